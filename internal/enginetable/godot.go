package enginetable

import (
	"fmt"
	"math"
)

var godot = Engine{
	Name: "godot", Formats: []string{"exr", "albedo"},
	Sides:      []int{64, 65, 128, 129, 256, 257, 512, 513, 1024, 1025, 2048, 2049, 4096, 4097, 8192, 16384},
	PowerOfTwo: true, SharesNoRow: IsPowerOfTwo, // as Terrain3D's regions are
	Texture: 2048, TileTexture: 512, // its 8-bit vertex colours band, and a texture does not
	Refuses: map[string]string{
		"quantize": "its importer lacks KHR_mesh_quantization", "meshopt": "its importer lacks EXT_meshopt_compression",
	},
	Import: func(t Terrain) Settings {
		settings := Settings{
			numbers("vertex_spacing", "Vertex Spacing X, Z", t.CellX, t.CellZ),
			numbers("import_scale", "Import Scale", 1),
			numbers("height_offset", "Height Offset", 0),
			numbers("r16_range", "R16 Range (for .r16 only)", t.Lo, t.Hi),
			numbers("r16_size", "R16 Size (for .r16 only)", float64(t.W), float64(t.H)),
			numbers("region_size", "Region Size", float64(regionSize(t))),
		}
		if t.W == t.WorldW && t.H == t.WorldH { // tiles each have their own
			settings = append(settings, numbers("import_position", "Import Position X, Z", importPosition(t, 0, 0)...))
		}
		return settings
	},
	Position: importPosition,
	Warnings: func(t Terrain) (warnings []string) {
		const leastSpacing, mostSpacing, roundingError = 0.25, 100, 1e-3
		if t.CellX < leastSpacing || t.CellX > mostSpacing {
			warnings = append(warnings, fmt.Sprintf("Terrain3D clamps its vertex spacing to between %v and %v, "+
				"and these cells are %.4g m; change --extent or the size", leastSpacing, mostSpacing, t.CellX))
		}
		if math.Abs(t.CellZ/t.CellX-1) > roundingError {
			warnings = append(warnings, fmt.Sprintf("Terrain3D has one vertex spacing, and these cells are %.4g by %.4g m; "+
				"use a --size in the proportion of its width and depth, or a mesh", t.CellX, t.CellZ))
		}
		if longest := max(t.WorldW, t.WorldH); longest > regionsAcross*largestRegion {
			warnings = append(warnings, fmt.Sprintf("Terrain3D holds at most %d samples a side, and this world has %d",
				regionsAcross*largestRegion, longest))
		} else if longest > regionsAcross*usualRegion {
			warnings = append(warnings, fmt.Sprintf("Terrain3D holds %d samples a side at its usual region size, and this world has %d; "+
				"set its Region Size to %d before importing", regionsAcross*usualRegion, longest, regionSize(t)))
		}
		return warnings
	},
}

// Terrain3D's world is so many regions a side, about the origin. Their sizes are in samples.
const regionsAcross, smallestRegion, usualRegion, largestRegion = 32, 64, 256, 2048

// regionSize is the usual one, unless the world needs larger regions or its tiles are smaller than one.
func regionSize(t Terrain) int {
	size := usualRegion
	for size > smallestRegion && size > t.W && t.W < t.WorldW {
		size /= 2
	}
	for size < largestRegion && size*regionsAcross < max(t.WorldW, t.WorldH) {
		size *= 2
	}
	return size
}

// importPosition is that of a file's north-west corner. It puts the world about the origin, on the edges of regions.
func importPosition(t Terrain, x, y int) []float64 {
	region := regionSize(t)
	fromOrigin := func(sample, samples int) float64 { return float64(sample-(samples/region+1)/2*region)*t.CellX + 0 }
	return []float64{fromOrigin(x, t.WorldW), fromOrigin(y, t.WorldH)}
}
