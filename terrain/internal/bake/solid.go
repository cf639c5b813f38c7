package bake

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/mesh"
)

// Solid closes a window of the surface into a solid, on a base as thick as the print keys say.
func (b *Baker) Solid(ctx context.Context, heights *heightmap.Grid) (_ Model, err error) {
	m := b.newModeller(heights)
	lowest, err := m.lowestGround(ctx)
	if err != nil {
		return Model{}, err
	}
	var solid *mesh.Mesh
	build := func(t *mesh.Triangulation) (triangles int, err error) {
		solid, err = parallel.Await(ctx, func() (*mesh.Mesh, error) { return m.closed(t, lowest) })
		if err != nil {
			return 0, err
		}
		return solid.Triangles(), nil
	}
	var surface *mesh.Triangulation
	if m.Recipe.Mesh.Adaptive() {
		surface, err = m.withinCap(ctx, m.adaptiveOptions(), build)
	} else {
		surface, err = m.regular(ctx, 1)
	}
	if err == nil && solid == nil { // there was no cap to count against
		_, err = build(surface)
	}
	if err != nil || solid.Triangles() == 0 {
		return Model{}, err
	}
	return Model{Meshes: []*mesh.Mesh{solid}, MaxError: surface.MaxError}, nil
}

func (m *modeller) isWholeWorld() bool {
	return m.heights.Window == m.Region || m.heights.Window == m.Frame.Window(m.heights.Level)
}

// lowestGround is that of the whole world, so that its pieces stand on one floor.
func (m *modeller) lowestGround(ctx context.Context) (float64, error) {
	lowest := m.heights.Range().Lo
	if m.isWholeWorld() {
		return lowest, nil
	}
	bounds, err := m.Cover.Bounds(ctx, m.Region, m.Progress)
	return min(lowest, bounds.Lo), err
}

// closed has no triangles if the surface is all void.
func (m *modeller) closed(surface *mesh.Triangulation, lowest float64) (*mesh.Mesh, error) {
	solid, err := mesh.New(surface, m.heights, m.Frame)
	if err != nil || len(surface.Indices) == 0 {
		return solid, err
	}
	cellX, _ := m.Frame.Cell(m.heights.Level)
	width := cellX * float64(m.heights.W-1)
	if m.isWholeWorld() && m.Detail.Voids != nil { // the print is as wide as what is left
		lo, hi := solid.Bounds()
		width = float64(hi[0] - lo[0])
	}
	keys := m.Recipe.Output
	thinnest := math.Abs(lowest) / 1e6 // that float32 can tell from the ground
	base := max(keys.PrintBase/keys.PrintWidth*width, thinnest)
	solid.Name = "terrain"
	return solid, solid.Close(surface, lowest-base)
}
