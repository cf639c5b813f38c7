package bake

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/mesh"
)

// Solid closes a window of the surface into a solid, on a base as thick as the print keys say.
func (b *Baker) Solid(ctx context.Context, heights *heightmap.Grid) (_ Model, err error) {
	m := b.newModeller(heights)
	cellX, _ := m.Frame.Cell(m.heights.Level)
	lowest, keys := m.heights.Range().Lo, m.Recipe.Output
	whole := m.heights.Window == m.Frame.Window(m.heights.Level)
	if !whole { // pieces of one world stand on one floor
		bounds, err := m.Cover.Bounds(ctx, m.Progress)
		if err != nil {
			return Model{}, err
		}
		lowest = min(lowest, bounds.Lo)
	}
	var solid *mesh.Mesh
	build := func(t *mesh.Triangulation) (_ int, err error) {
		if solid, err = mesh.New(t, m.heights, m.Frame); err != nil || len(t.Indices) == 0 {
			return 0, err
		}
		width := cellX * float64(m.heights.W-1)
		if lo, hi := solid.Bounds(); whole && m.Ground.Voids != nil {
			width = float64(hi[0] - lo[0])
		}
		floor := lowest - max(keys.PrintBase/keys.PrintWidth*width, math.Abs(lowest)/1e6)
		solid.Name, err = "terrain", solid.Close(t, floor)
		return solid.Triangles(), err
	}
	var t *mesh.Triangulation
	if m.Recipe.Mesh.Adaptive() {
		t, err = m.withinCap(ctx, m.adaptiveOptions(), build)
	} else {
		t, err = m.regular(1)
	}
	if err == nil && solid == nil {
		_, err = build(t)
	}
	if err != nil || solid.Triangles() == 0 {
		return Model{}, err
	}
	return Model{[]*mesh.Mesh{solid}, t.MaxError}, nil
}
