// Package engine knows what Blender, Unity, Unreal and Godot expect of a terrain.
package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// A Target is a program to export for, or none.
type Target struct {
	Name    string
	Formats []string // extensions and maps that it takes by default
	sizes   []int    // samples that a side may have; nil is any
	square  bool
}

var targets = []Target{
	{Formats: []string{"glb", "png"}},
	{Name: "blender", Formats: []string{"glb"}},
	{Name: "unity", Formats: []string{"raw", "splat"}, sizes: []int{33, 65, 129, 257, 513, 1025, 2049, 4097}, square: true},
	{Name: "unreal", Formats: []string{"png"}, sizes: []int{127, 253, 505, 1009, 2017, 4033, 8129}},
	{Name: "godot", Formats: []string{"exr", "albedo"}, sizes: []int{64, 65, 128, 129, 256, 257, 512, 513, 1024, 1025, 2048, 2049, 4096, 4097, 8192, 16384}},
}

// Of is the target that a recipe names.
func Of(r terrain.Recipe) Target {
	return targets[max(slices.IndexFunc(targets, func(t Target) bool { return t.Name == r.Output.Engine }), 0)]
}

// Suit changes the settings that a user who names a program would otherwise have to.
func Suit(r *terrain.Recipe, tiled bool) {
	if r.Output.Engine != "godot" {
		return
	}
	// Terrain3D's regions take 2ⁿ samples, and Godot's 8-bit vertex colours band where a texture does not.
	for _, side := range []*int{&r.World.Size.W, &r.World.Size.H, &r.Tiles.Size} {
		if isPowerOfTwo(*side-1) && *side > 64 {
			*side--
		}
	}
	if r.Mesh.Texture == 0 && tiled {
		r.Mesh.Texture = 512
	} else if r.Mesh.Texture == 0 {
		r.Mesh.Texture = 2048
	}
}

func isPowerOfTwo(n int) bool { return n > 0 && n&(n-1) == 0 }

// Nearest is the legal size that is closest to size.
func (t Target) Nearest(size terrain.Size) terrain.Size {
	if t.square {
		size.W = max(size.W, size.H)
		size.H = size.W
	}
	return terrain.Size{W: t.nearestSide(size.W), H: t.nearestSide(size.H)}
}

func (t Target) nearestSide(side int) int {
	if t.sizes == nil {
		return side
	}
	distance := func(legal int) int { return max(legal-side, side-legal) }
	return slices.MinFunc(t.sizes, func(a, b int) int { return distance(a) - distance(b) })
}

// Check says why a size is not legal and which are, if it is not.
func (t Target) Check(size terrain.Size) error {
	for _, side := range []int{size.W, size.H} {
		if i, legal := slices.BinarySearch(t.sizes, side); t.sizes != nil && !legal {
			nearest := strings.Trim(fmt.Sprint(t.sizes[max(i-1, 0):min(i+1, len(t.sizes))]), "[]")
			return fmt.Errorf("%s does not take a side of %d samples; the nearest that it takes: %s", t.Name, side, strings.ReplaceAll(nearest, " ", " and "))
		}
	}
	if t.square && size.W != size.H {
		return fmt.Errorf("%s takes only square terrain, such as %d or %d", t.Name, size.W, size.H)
	}
	return nil
}

// SouthFirst reports whether a heights file of a format starts with its south row.
func (t Target) SouthFirst(format string) bool {
	return t.Name == "unity" && (format == "raw" || format == "r16")
}

// Stride is how many samples lie between the first columns of neighbouring tiles.
// It is the whole side where the program lays tiles side by side with no shared row.
func (t Target) Stride(side int) int {
	if t.Name == "unreal" || t.Name == "godot" && isPowerOfTwo(side) {
		return side
	}
	return side - 1
}

// TileName is a tile's file name without its extension. detail is a map, a level such as lod1, or "".
func (t Target) TileName(x, y, rows int, detail string) string {
	place := fmt.Sprintf("x%d_y%d", x, y)
	if t.Name == "unity" {
		place = fmt.Sprintf("%d_%d", x, rows-1-y) // its z runs north
	}
	switch {
	case detail == "":
		return "tile_" + place
	case t.Name == "unity" || t.Name == "unreal": // they look for the place at the end
		return detail + "_" + place
	}
	return "tile_" + place + "_" + detail
}

// Scale is that of a GLB's nodes. For Blender it is the power of ten that keeps
// the terrain, and a view of all of it, inside the viewport's clip at 1000 units.
func (t Target) Scale(frame heightmap.Frame, heights heightmap.Range) float64 {
	const longest = 250
	size, shrink := max(frame.Width(), frame.Depth(), math.Abs(heights.Lo), math.Abs(heights.Hi)), 1.0
	for t.Name == "blender" && size/shrink > longest {
		shrink *= 10
	}
	return 1 / shrink
}
