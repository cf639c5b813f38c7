package render

import (
	"context"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
)

// earth is the albedo of a cut face.
var earth = rgb{0.13, 0.11, 0.095}

// plinth is the height down to which a picture draws the terrain's cut sides.
func plinth(heights *heightmap.Grid, frame heightmap.Frame) float64 {
	const thickness = 0.012 // sides of the world
	return heights.Range().Lo - thickness*sideOf(heights, frame)
}

// pointOf is where a sample lies. It is counted from the grid's own corner.
func pointOf(frame heightmap.Frame, heights *heightmap.Grid, x, y int) r3.Vector {
	return r3.Vector{
		X: frame.X(heights.X+x, heights.Level),
		Y: float64(heights.Values[y*heights.W+x]),
		Z: frame.Z(heights.Y+y, heights.Level),
	}
}

// project gives a point its place in the picture, and dims it by the haze.
func (r *renderer) project(point r3.Vector, color rgb, water float32) vertex {
	sight := point.Sub(r.eye)
	clearness := r.clearness(sight.Norm(), point.Y)
	perSide := r.focalSamples() / r.side
	return r.lens.project(eyePoint{
		across:   float32(sight.Dot(r.right) * perSide),
		down:     float32(-sight.Dot(r.up) * perSide),
		depth:    float32(sight.Dot(r.forward) / r.side),
		fragment: fragment{color: color.Scaled(clearness), clearness: clearness, water: water},
	})
}

// sheets are the ground of each layer and, unless an ocean hides them, the terrain's cut sides.
func (r *renderer) sheets(ctx context.Context) (sheets []*sheet, _ error) {
	base := plinth(r.whole.Heights, r.Frame)
	for k := range r.Layers {
		ground, err := r.groundSheet(ctx, &r.Layers[k], r.holeIn(k), base)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, ground)
	}
	if r.Ocean != nil {
		return sheets, nil
	}
	for _, edge := range edgesOf(r.whole.Heights) {
		cut, err := r.cutSheet(ctx, edge, base)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, cut)
	}
	return sheets, nil
}

// holeIn is the part of a layer that the next one replaces. They overlap a little, which hides the crack between them.
func (r *renderer) holeIn(layer int) heightmap.Window {
	const overlap = 2 // cells
	if layer+1 == len(r.Layers) {
		return heightmap.Window{}
	}
	own, next := r.Layers[layer].Heights, r.Layers[layer+1].Heights
	if next.Level >= own.Level {
		return heightmap.Window{}
	}
	return next.Coarser(own.Level - next.Level).Grow(-overlap - 1)
}

func (r *renderer) groundSheet(ctx context.Context, layer *Layer, hole heightmap.Window, base float64) (*sheet, error) {
	heights := layer.Heights
	return newSheet(ctx, heights.W, heights.H, func(x, y int) vertex {
		if hole.Contains(heights.X+x, heights.Y+y) {
			return vertex{}
		}
		if layer.voidAt(x, y) {
			return r.footOfWall(layer, x, y, base)
		}
		i := y*heights.W + x
		return r.project(pointOf(r.Frame, heights, x, y), layer.Colors[i], layer.waterAt(i))
	})
}

// footOfWall lowers a void beside the ground to the plinth. Any other is a hole.
func (r *renderer) footOfWall(layer *Layer, x, y int, base float64) vertex {
	const brightness = 0.4
	for south := -1; south <= 1; south++ {
		for east := -1; east <= 1; east++ {
			if !layer.voidAt(x+east, y+south) {
				foot := pointOf(r.Frame, layer.Heights, x, y)
				foot.Y = base
				return r.project(foot, earth.Times(r.Light.OnCut(linear.Up)).Scaled(brightness), 0)
			}
		}
	}
	return vertex{}
}

// An edge is one side of a grid, walked from left to right as it is seen from outside.
type edge struct {
	x, y         int // its first sample
	stepX, stepY int
	samples      int
	facing       vec
}

func edgesOf(g *heightmap.Grid) []edge {
	east, south := g.W-1, g.H-1
	return []edge{
		{x: 0, y: south, stepX: 1, samples: g.W, facing: vec{0, 0, 1}},
		{x: east, y: south, stepY: -1, samples: g.H, facing: vec{1, 0, 0}},
		{x: east, y: 0, stepX: -1, samples: g.W, facing: vec{0, 0, -1}},
		{x: 0, y: 0, stepY: 1, samples: g.H, facing: vec{-1, 0, 0}},
	}
}

// cutSheet is the face under an edge of the terrain. Its first row is the ground, and its second the plinth.
func (r *renderer) cutSheet(ctx context.Context, e edge, base float64) (*sheet, error) {
	const brightnessAtFoot = 0.6
	color := earth.Times(r.Light.OnCut(e.facing))
	return newSheet(ctx, e.samples, 2, func(i, row int) vertex {
		x, y := e.x+i*e.stepX, e.y+i*e.stepY
		if r.whole.voidAt(x, y) {
			return vertex{}
		}
		point := pointOf(r.Frame, r.whole.Heights, x, y)
		if row == 0 {
			return r.project(point, color, 0)
		}
		point.Y = base
		return r.project(point, color.Scaled(brightnessAtFoot), 0)
	})
}

// sideOf is the metres along the longer side of some ground, which may be only a part of its frame.
func sideOf(heights *heightmap.Grid, frame heightmap.Frame) float64 {
	cellX, cellZ := frame.Cell(heights.Level)
	return max(float64(heights.W-1)*cellX, float64(heights.H-1)*cellZ)
}
