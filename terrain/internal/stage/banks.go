package stage

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// This file shapes rivers and lakes for detailed ground, which is seen from their very banks.

// winding gives the rivers the small bends that the survey's grid could not hold. Their ends stay where they are.
func winding(rivers []hydrology.River, key uint32) []hydrology.River {
	const (
		swing       = 0.22  // of the way to the next point
		brook, wide = 6, 25 // metres of width; a wide river turns more slowly than its points could show
		roundings   = 2
	)
	wound := slices.Clone(rivers)
	for k, river := range rivers {
		course := slices.Clone(river.Course)
		for i := 1; i < len(course)-1; i++ {
			before, after := river.Course[i-1], river.Course[i+1]
			draw := float64(noise.Unit(noise.Hash(key, int32(k), int32(i)))) - 0.5
			aside := float64(swing * draw * portable.Smoothstep(wide, brook, river.Widths[i]))
			course[i].X -= float64(aside * (after.Z - before.Z))
			course[i].Z += float64(aside * (after.X - before.X))
		}
		widths := river.Widths
		for range roundings {
			course = cutCorners(course, func(a, b hydrology.Point, t float64) hydrology.Point {
				x, z := portable.Lerp(a.X, b.X, t), portable.Lerp(a.Z, b.Z, t)
				return hydrology.Point{X: x, Z: z, Height: portable.Lerp(a.Height, b.Height, t)}
			})
			widths = cutCorners(widths, portable.Lerp[float64])
		}
		wound[k].Course, wound[k].Widths = course, widths
	}
	return wound
}

// cutCorners is one round of Chaikin's (1974) subdivision of an open line.
func cutCorners[T any](line []T, between func(a, b T, t float64) T) []T {
	cut := []T{line[0]}
	for i := 1; i < len(line); i++ {
		cut = append(cut, between(line[i-1], line[i], 0.25), between(line[i-1], line[i], 0.75))
	}
	return append(cut, line[len(line)-1])
}

// A closeView is what rivers and lakes need of detailed ground.
type closeView struct {
	plain    heightmap.Field // the ground without its detail
	smoothed heightmap.Field // the ground without its grain
	ragged   heightmap.Field // noise, which frays banks and shores
	valleys  riverMap        // of the courses as they were surveyed
}

func newCloseView(d *Detail) *closeView {
	const grain, fraying = 30, 55 // metres
	return &closeView{
		plain:    d.laid(d.relief.Bedrock),
		smoothed: heightmap.Blur(d.Bedrock, d.Frame, grain),
		ragged:   d.Noise("banks", noise.Simplex, fraying, 4, 0.5),
	}
}

// How far beyond its channel a river shapes the ground.
const (
	valleyCells = 3   // of the survey
	bankCells   = 0.4 // the same, for a river's own banks
)

// noiseGain brings the ragged noise to about ±1.
const noiseGain = 1.5

// The level ground beside a river, in metres.
const bankHeight = 0.45

// cutValleys brings the ground beside each river down, or up, to its banks. It follows the survey's own courses, which
// are smooth enough to be nearest to ground far away. The valley is cut into the smoothed ground, and the grain is put back.
func (in *inland) cutValleys(ground *heightmap.Grid, lakeShore []float32) {
	const (
		floorWidth, footRun = 0.5, 2 // metres beyond the channel; and over which the side then steepens
		valleySlope         = 0.7    // rise over run
		slopeByNoise        = 0.35
		grainRun            = 3          // metres, over which the grain comes back
		noValley, full      = 0.02, 0.06 // half widths, in cells
	)
	scale := in.channelScale(ground.Level, valleyCells)
	nearest := in.nearestRivers(&in.close.valleys, ground.Window, scale)
	if nearest == nil {
		return
	}
	smoothed, ragged := heightmap.Borrow(in.close.smoothed, ground.Window), heightmap.Borrow(in.close.ragged, ground.Window)
	defer heightmap.Release(smoothed, ragged)
	for i, river := range nearest {
		h, beyond := ground.Values[i], river.distance-scale.drawn(river.halfWidth)
		outward := beyond / scale.banks(river.halfWidth)
		if river.halfWidth == 0 || outward >= 1 || h < in.sea {
			continue
		}
		floor, side := river.evenLevel()+bankHeight, max(beyond-floorWidth, 0)
		slope := valleySlope * (1 + float32(slopeByNoise*portable.Clamp(noiseGain*ragged.Values[i], -1, 1)))
		grain := float32((h - smoothed.Values[i]) * portable.Smoothstep(0, grainRun, side))
		shaped := min(smoothed.Values[i], floor+slope*side*side/(side+footRun)) + grain
		if shaped < floor {
			shaped = portable.Lerp(floor, shaped, portable.Smoothstep(0.05, 0.6, outward))
		}
		shaped = portable.Lerp(shaped, h, portable.Smoothstep(0.35, 1, outward))
		if lakeShore != nil { // only the river's own bed may breach that
			shaped = portable.Lerp(shaped, h, portable.Smoothstep(0, fullyAshore, lakeShore[i]))
		}
		ground.Values[i] = portable.Lerp(shaped, h, portable.Smoothstep(full, noValley, river.halfWidth/scale.cell))
	}
}

// cutBeds gives each river a channel of a true depth, between low banks.
func (in *inland) cutBeds(ground *heightmap.Grid, wet *Wetness, inLake []bool) {
	const (
		depthAtAMetre, depthPower  = 0.27, 0.55 // metres, by the width (Leopold & Maddock 1953)
		bankRun                    = 1          // metres, in which a bank gains half its height
		steepBank                  = 1.1        // rise over run
		widthByNoise, depthByNoise = 0.3, 0.2
		noBed, fullBed             = 0.05, 0.11 // half widths, in cells
		gravelWidth                = 0.7        // of the half width
	)
	scale := in.channelScale(ground.Level, bankCells)
	nearest := in.nearestRivers(&in.rivers, ground.Window, scale)
	if nearest == nil {
		return
	}
	ragged := heightmap.Borrow(in.close.ragged, ground.Window)
	defer heightmap.Release(ragged)
	for i, river := range nearest {
		h := ground.Values[i]
		outward := (river.distance - scale.drawn(river.halfWidth)) / scale.banks(river.halfWidth)
		if river.halfWidth == 0 || outward >= 1 || h < in.sea || inLake != nil && inLake[i] {
			continue
		}
		river.level = river.evenLevel()
		fray := portable.Clamp(noiseGain*ragged.Values[i], -1, 1)
		depth := depthAtAMetre * portable.Pow(2*river.halfWidth, depthPower) * (1 + float32(depthByNoise*fray))
		bed := portable.Smoothstep(fullBed, noBed, river.halfWidth/scale.cell)
		river.halfWidth = float32(river.halfWidth * (1 + float32(widthByNoise*fray)))
		channel := scale.drawn(river.halfWidth)
		beyond := river.distance - channel
		var shaped float32
		if across := river.distance / channel; beyond < 0 {
			shaped = river.level - float32(depth*(1-float32(across*across)))
		} else {
			lowest, highest := river.level+bankHeight*beyond/(beyond+bankRun), river.level+float32(steepBank*beyond)
			shaped = portable.Lerp(portable.Clamp(h, lowest, highest), h, portable.Smoothstep(0.2, 1, outward))
		}
		ground.Values[i] = portable.Lerp(shaped, h, bed)
		if beyond < 0 {
			wet.Level[i], wet.Depth[i] = river.level, max(river.level-ground.Values[i], 0)
		} else if wet.Level[i] == NoWater {
			wet.Level[i] = river.level
		}
		wet.Share[i], wet.Bank[i] = scale.shareAndBank(river, gravelWidth)
	}
}

// fullyAshore is the nearness to a lake from which its shore is wholly the lake's own.
const fullyAshore = 0.75

// A lakeside is the ground of a window, as detailed lakes need it.
type lakeside struct{ plain, smoothed, ragged []float32 }

func (c *closeView) lakeside(w heightmap.Window) *lakeside {
	return &lakeside{heightmap.Read(c.plain, w).Values, heightmap.Read(c.smoothed, w).Values, heightmap.Read(c.ragged, w).Values}
}

// shaped is the height of a sample in or beside a lake. The lake was found on the ground without its detail, so there only
// the grain is kept. Where that would still open a way out, the ground is lifted to a low shore that shelves into the lake.
func (l *lakeside) shaped(i int, h, level, inside, ashore, deepest float32) float32 {
	const (
		shoreHeight, shelfDepth = 0.3, 1.5 // metres
		insideByNoise           = 1.2
		keptGrain               = 0.6
	)
	shaped := l.plain[i] + float32(keptGrain*(h-l.smoothed[i]))
	if inside < 1 {
		frayed := portable.Clamp(inside*(1+float32(insideByNoise*l.ragged[i]*(1-inside))), 0, 1)
		cubed := float32(frayed * frayed * frayed)
		shaped = max(shaped, level+shoreHeight-float32(shelfDepth*frayed)-float32(deepest*cubed*cubed))
	}
	return portable.Lerp(h, shaped, portable.Smoothstep(0, fullyAshore, ashore))
}
