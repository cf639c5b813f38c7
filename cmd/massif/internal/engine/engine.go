// Package engine fits a recipe and its files to the program that --for names, by that program's row in enginetable.
package engine

import (
	"cmp"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/terrain"
)

// A Target is a program to export for, or none.
type Target struct {
	enginetable.Engine
	longestSide float64 // in its own units
}

// Of is the target that a recipe names.
func Of(r terrain.Recipe) Target {
	return Target{enginetable.Named(r.Output.Engine), r.Output.BlenderSize}
}

// ApplyDefaults changes the settings that a user who names a program would otherwise have to.
// chosen is the same recipe with the user's own settings, which are applied again afterwards.
func ApplyDefaults(r *terrain.Recipe, chosen terrain.Recipe, tiled bool) {
	t := Of(*r)
	if t.Streams {
		const lightTriangles, jpegQuality = 250_000, 85
		r.Output.Compress, r.Output.JPEGQuality = cmp.Or(r.Output.Compress, "meshopt"), cmp.Or(r.Output.JPEGQuality, jpegQuality)
		if t.TileTexture = min(chosen.Tiles.Size, 2048); !tiled && !chosen.Mesh.Adaptive() {
			r.Mesh.MaxTriangles = lightTriangles
		}
	}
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

// CheckCompression refuses a GLB that the program would not load.
func (t Target) CheckCompression(compression string) error {
	if why := t.Refuses[compression]; why != "" {
		return usage.Errorf("%s cannot load a GLB with --compress %s, because %s; use --compress none, or --for none",
			t.Name, compression, why)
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

// FrameOf has the size and the cells of a world's region, which is all that a program is given.
func FrameOf(world *terrain.World) heightmap.Frame {
	frame := world.Frame()
	frame.W, frame.H = world.Region().W, world.Region().H
	return frame
}

// Scale is that of a GLB's nodes: the power of ten that brings the terrain within the program's longest side.
func (t Target) Scale(frame heightmap.Frame, heights heightmap.Range) float64 {
	size, shrink := max(frame.Width(), frame.Depth(), math.Abs(heights.Lo), math.Abs(heights.Hi)), 1.0
	for t.Shrinks && size/shrink > t.longestSide {
		shrink *= 10
	}
	return 1 / shrink
}

// Describe is a world in files of w × h samples, whose 16-bit values span over, as the engine's row takes it.
func (t Target) Describe(frame heightmap.Frame, w, h int, over heightmap.Range) enginetable.Terrain {
	return enginetable.Terrain{
		W: w, H: h, WorldW: frame.W, WorldH: frame.H, CellX: frame.CellX, CellZ: frame.CellZ,
		Lo: over.Lo, Hi: over.Hi, Scale: t.Scale(frame, over),
	}
}
