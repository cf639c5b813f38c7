package terrain

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/mesh"
)

func (r *Recipe) adaptive() bool { return r.Mesh.MaxError.Unit != "" || r.Mesh.MaxTriangles > 0 }

func (w *World) adaptiveOptions() mesh.AdaptiveOptions {
	m := w.recipe.Mesh
	return mesh.AdaptiveOptions{MaxError: w.thickness(m.MaxError), MaxTriangles: m.MaxTriangles, MaxEdge: w.distance(m.MaxEdge)}
}

// triangulate gives the shape of each level of detail. A coarser level's rim
// depends on the recipe's error alone, so that neighbours share it.
func (m *modeller) triangulate(ctx context.Context, levels int) (shapes []*mesh.Triangulation, err error) {
	shapes = make([]*mesh.Triangulation, levels)
	if !m.recipe.adaptive() {
		for level := 0; level < levels && err == nil; level++ {
			shapes[level], err = mesh.Regular(m.heights, 1<<level)
		}
		return shapes, err
	}
	options := m.adaptiveOptions()
	if options.Guides, err = m.guides(ctx); err != nil {
		return nil, err
	}
	shapes[0], err = m.withinCap(ctx, options, func(t *mesh.Triangulation) (n int, _ error) {
		for _, p := range m.parts(t) {
			n += len(p.shape.Indices) / 3
		}
		return n, nil
	})
	for level := 1; level < levels && err == nil; level++ {
		coarse := mesh.AdaptiveOptions{
			MaxError: options.MaxError, MaxEdge: math.Ldexp(options.MaxEdge, level), Guides: options.Guides,
			MaxTriangles: max(len(shapes[level-1].Indices)/3/4, 2), RimError: math.Ldexp(max(options.MaxError, m.relief/1e4, 1e-6), 2*level),
		}
		shapes[level], err = mesh.Adaptive(ctx, m.heights, m.frame, coarse)
	}
	return shapes, err
}

// guides make the triangles follow the rock under layered snow, and colours that are stored per vertex.
func (m *modeller) guides(ctx context.Context) (guides []mesh.Guide, err error) {
	if m.rock != nil {
		guides = append(guides, mesh.Guide{Values: m.rock})
	}
	if r := &m.recipe; r.Mesh.ColorError > 0 && r.Mesh.Texture == 0 && r.Light.Mode != NoLighting {
		colors, err := m.paintWhole(ctx, groundView)
		if err != nil {
			return nil, err
		}
		guides = append(guides, mesh.Guide{Values: colors.brightness(m.heights.Window), Tolerance: r.Mesh.ColorError})
	}
	return guides, nil
}

// withinCap lowers the surface's share of the cap until all that is made of it fits.
func (m *modeller) withinCap(ctx context.Context, options mesh.AdaptiveOptions, count func(*mesh.Triangulation) (int, error)) (*mesh.Triangulation, error) {
	for limit := options.MaxTriangles; ; {
		m.progress("mesh", 0)
		t, err := mesh.Adaptive(ctx, m.heights, m.frame, options)
		m.progress("mesh", 1)
		if err != nil || limit == 0 {
			return t, err
		}
		total, err := count(t)
		if err != nil || total <= limit {
			return t, err
		}
		surface := len(t.Indices) / 3
		if surface == 2 {
			return nil, m.recipe.refuse("mesh.max_triangles", "with its walls, snow or water this mesh needs at least %d", total)
		}
		options.MaxTriangles = max(int(0.99*float64(surface)*float64(limit)/float64(total)), 2)
	}
}

// Solid is the chunk's surface closed into a solid for [export.STL], on a base as
// thick as the recipe's print keys say. It has one mesh, with positions only.
func (c *Chunk) Solid(ctx context.Context) (Model, error) {
	m, err := c.newModeller()
	if err != nil {
		return Model{}, err
	}
	cellX, _ := m.frame.Cell(m.heights.Level)
	lowest, print := m.heights.Range().Lo, m.recipe.Output
	if m.heights.Window != m.frame.Window(m.heights.Level) { // pieces of one world stand on one floor
		bounds, err := m.Bounds(ctx)
		if err != nil {
			return Model{}, err
		}
		lowest = min(lowest, bounds.Lo)
	}
	floor := lowest - max(print.PrintBase/print.PrintWidth*cellX*float64(m.heights.W-1), math.Abs(lowest)/1e6)
	var solid *mesh.Mesh
	build := func(t *mesh.Triangulation) (_ int, err error) {
		if solid, err = mesh.New(t, m.heights, m.frame); err != nil {
			return 0, err
		}
		solid.Name, err = "terrain", solid.Close(t, floor)
		return solid.Triangles(), err
	}
	var t *mesh.Triangulation
	if m.recipe.adaptive() {
		t, err = m.withinCap(ctx, m.adaptiveOptions(), build)
	} else {
		t, err = mesh.Regular(m.heights, 1)
	}
	if err == nil && solid == nil {
		_, err = build(t)
	}
	if err != nil {
		return Model{}, err
	}
	return Model{[]*mesh.Mesh{solid}, t.MaxError}, nil
}
