// Package engine fits a recipe and its files to the program that --for names, by that program's row in enginetable.
package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/terrain"
)

// A Target is a program to export for, or none.
type Target struct{ enginetable.Engine }

// Of is the target that a recipe names.
func Of(r terrain.Recipe) Target { return Target{enginetable.Named(r.Output.Engine)} }

// ApplyDefaults changes the settings that a user who names a program would otherwise have to.
func ApplyDefaults(r *terrain.Recipe, tiled bool) {
	t := Of(*r)
	for _, side := range []*int{&r.World.Size.W, &r.World.Size.H, &r.Tiles.Size} {
		if t.PowerOfTwo && enginetable.IsPowerOfTwo(*side-1) && *side > t.Sides[0] {
			*side--
		}
	}
	if tiled {
		r.Mesh.Texture = cmp.Or(r.Mesh.Texture, t.TileTexture)
	} else {
		r.Mesh.Texture = cmp.Or(r.Mesh.Texture, t.Texture)
	}
}

// NearestSize is the legal size that is closest to size.
func (t Target) NearestSize(size terrain.Size) terrain.Size {
	if t.Square {
		size.W = max(size.W, size.H)
		size.H = size.W
	}
	return terrain.Size{W: t.nearestSide(size.W), H: t.nearestSide(size.H)}
}

func (t Target) nearestSide(side int) int {
	if t.Sides == nil {
		return side
	}
	distance := func(legal int) int { return max(legal-side, side-legal) }
	return slices.MinFunc(t.Sides, func(a, b int) int { return distance(a) - distance(b) })
}

// ValidateSize says why a size is not legal and which are, if it is not.
func (t Target) ValidateSize(size terrain.Size) error {
	for _, side := range []int{size.W, size.H} {
		if i, legal := slices.BinarySearch(t.Sides, side); t.Sides != nil && !legal {
			nearest := strings.Trim(fmt.Sprint(t.Sides[max(i-1, 0):min(i+1, len(t.Sides))]), "[]")
			nearest = strings.ReplaceAll(nearest, " ", " and ")
			return fmt.Errorf("%s does not take a side of %d samples; the nearest that it takes: %s", t.Name, side, nearest)
		}
	}
	if t.Square && size.W != size.H {
		return fmt.Errorf("%s takes only square terrain, such as %d or %d", t.Name, size.W, size.H)
	}
	return nil
}

// Stride is how many samples lie between the first columns of neighbouring tiles.
func (t Target) Stride(side int) int {
	if t.SharesNoRow != nil && t.SharesNoRow(side) {
		return side
	}
	return side - 1
}

// TileName is a tile's file name without its extension. detail is a map, a level such as lod1, or "".
func (t Target) TileName(x, y, rows int, detail string) string {
	place := fmt.Sprintf("x%d_y%d", x, y)
	if t.TilePlace != nil {
		place = t.TilePlace(x, y, rows)
	}
	switch {
	case detail == "":
		return "tile_" + place
	case t.PlaceLast:
		return detail + "_" + place
	}
	return "tile_" + place + "_" + detail
}

// Scale is that of a GLB's nodes: the power of ten that brings the terrain within the program's longest side.
func (t Target) Scale(frame heightmap.Frame, heights heightmap.Range) float64 {
	size, shrink := max(frame.Width(), frame.Depth(), math.Abs(heights.Lo), math.Abs(heights.Hi)), 1.0
	for t.LongestSide > 0 && size/shrink > t.LongestSide {
		shrink *= 10
	}
	return 1 / shrink
}

// Settings are those for files of w × h samples of a frame, whose 16-bit values span over.
func (t Target) Settings(frame heightmap.Frame, w, h int, over heightmap.Range) enginetable.Settings {
	if t.Import == nil {
		return nil
	}
	return t.Import(enginetable.Terrain{
		W: w, H: h, CellX: frame.CellX, CellZ: frame.CellZ, Lo: over.Lo, Hi: over.Hi, Scale: t.Scale(frame, over),
	})
}
