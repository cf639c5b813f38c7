package enginetable

import (
	"fmt"
	"math"
)

// What follows is how Terrain3D 1.0 places a file. It cuts the file into regions, and puts
// each in the region that its corner falls in: floor(metres ÷ vertex spacing ÷ region size).

// Its world is so many regions a side, about the origin.
const regionsAcross = 32

// The sizes of a region, in samples.
const (
	smallestRegion = 64
	usualRegion    = 256
	largestRegion  = 2048
)

const (
	farthestPosition = 8192  // metres; its importer takes whole numbers up to this
	spacingRounding  = 0.001 // metres; Godot's inspector keeps three decimals
)

// hasExactSpacing reports whether the edges of regions are whole metres, even after the spacing has been typed in.
func hasExactSpacing(t Terrain) bool {
	const eighths = 8 // the finest binary fraction that three decimals hold
	return t.CellX*eighths == math.Round(t.CellX*eighths)
}

// usableRegions is one short of all unless positions lie right on the edges, since it refuses a file that ends beyond its last region.
func usableRegions(t Terrain) int {
	if hasExactSpacing(t) {
		return regionsAcross
	}
	return regionsAcross - 1
}

// regionSize is the usual one, unless the world needs larger regions or its tiles are smaller than one.
func regionSize(t Terrain) int {
	size := usualRegion
	for size > smallestRegion && size > t.W && !t.isWhole() {
		size /= 2
	}
	for size < largestRegion && size*usableRegions(t) < max(t.WorldW, t.WorldH) {
		size *= 2
	}
	return size
}

// firstSample is where a side of so many samples starts, counted from the origin: about the middle, on the edge of a region.
func firstSample(t Terrain, samples int) int {
	region := regionSize(t)
	return -(samples/region + 1) / 2 * region
}

// importPosition is in whole metres, and lies in the region where the file with the north-west sample x, y must start.
func importPosition(t Terrain, x, y int) []float64 {
	return []float64{positionAlong(t, x, t.WorldW), positionAlong(t, y, t.WorldH)}
}

func positionAlong(t Terrain, sample, samples int) float64 {
	region := regionSize(t)
	start := float64(firstSample(t, samples) + sample)
	margin := math.Abs(start) * spacingRounding // a position just short of its edge would land a whole region early
	position := start * t.CellX
	if !hasExactSpacing(t) {
		position = math.Ceil(position + margin)
	}
	// A position that the importer cannot take may still have one in its region that it can.
	regionEnd := (start+float64(region))*t.CellX - margin
	hasSpareRegion := samples <= (regionsAcross-1)*region
	if position < -farthestPosition && regionEnd > -farthestPosition && hasSpareRegion {
		return -farthestPosition
	}
	return position + 0 // never −0
}

// centreOffset is the metres from Terrain3D's origin to the world's centre, east and south.
func centreOffset(t Terrain) []float64 {
	along := func(samples int) float64 {
		const centimetres = 100
		metres := (float64(firstSample(t, samples)) + float64(samples-1)/2) * t.CellX
		return math.Round(metres*centimetres)/centimetres + 0
	}
	return []float64{along(t.WorldW), along(t.WorldH)}
}

func terrain3DWarnings(t Terrain) (warnings []string) {
	const leastSpacing, mostSpacing, roundingError = 0.25, 100, 1e-3
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if t.CellX < leastSpacing || t.CellX > mostSpacing {
		warn("Terrain3D clamps its vertex spacing to between %v and %v, and these cells are %.4g m; change --extent or the size",
			leastSpacing, mostSpacing, t.CellX)
	}
	if math.Abs(t.CellZ/t.CellX-1) > roundingError {
		warn("Terrain3D has one vertex spacing, and these cells are %.4g by %.4g m; "+
			"use a --size in the proportion of its width and depth, or a mesh", t.CellX, t.CellZ)
	}
	longest, usable, region := max(t.WorldW, t.WorldH), usableRegions(t), regionSize(t)
	if longest > usable*largestRegion {
		warn("Terrain3D holds at most %d samples a side, and this world has %d", usable*largestRegion, longest)
	} else if longest > usable*usualRegion {
		warn("Terrain3D holds %d samples a side at its usual region size, and this world has %d; "+
			"set its Region Size to %d before importing", usable*usualRegion, longest, region)
	}
	if !t.isWhole() && t.W < region {
		warn("Terrain3D needs regions of %d samples for this world, and smaller tiles would replace each other there; "+
			"use --tile-size %[1]d", region)
	}
	first, last := importPosition(t, 0, 0), importPosition(t, t.WorldW-t.W, t.WorldH-t.H)
	if min(first[0], first[1]) < -farthestPosition || max(last[0], last[1]) > farthestPosition {
		warn("Terrain3D's importer clamps its Import Position to ±%d m, and this world reaches further; "+
			"pass the printed position to data.import_images in a script, or use a smaller --extent", farthestPosition)
	}
	return warnings
}
