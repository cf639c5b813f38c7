package bake

import (
	"context"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/terrain/recipe"
)

func (m *modeller) adaptiveOptions() mesh.AdaptiveOptions {
	keys := m.Recipe.Mesh
	return mesh.AdaptiveOptions{
		MaxError: m.Thickness(keys.MaxError), MaxTriangles: keys.MaxTriangles, MaxEdge: m.Distance(keys.MaxEdge), Void: m.void(),
	}
}

// void is nil if nothing is cut out.
func (m *modeller) void() func(mesh.Point) bool {
	if m.Detail.Voids == nil {
		return nil
	}
	return func(p mesh.Point) bool { return m.Detail.Voids.At(int(p.X), int(p.Y), m.heights.Level) }
}

func (m *modeller) regular(ctx context.Context, step int) (*mesh.Triangulation, error) {
	return parallel.Await(ctx, func() (*mesh.Triangulation, error) {
		t, err := mesh.Regular(m.heights, step)
		if err == nil && m.void() != nil {
			t = t.Without(m.void())
		}
		return t, err
	})
}

// triangulate gives the shape of each level of detail. A coarser level's rim
// depends on the recipe's error alone, so that neighbours share it.
func (m *modeller) triangulate(ctx context.Context, levels int) (shapes []*mesh.Triangulation, err error) {
	shapes = make([]*mesh.Triangulation, levels)
	if !m.Recipe.Mesh.Adaptive() {
		for level := 0; level < levels && err == nil; level++ {
			shapes[level], err = m.regular(ctx, 1<<level)
		}
		return shapes, err
	}
	options := m.adaptiveOptions()
	if options.Guides, err = m.guides(ctx); err != nil {
		return nil, err
	}
	shapes[0], err = m.withinCap(ctx, options, func(t *mesh.Triangulation) (n int, _ error) {
		parts, err := m.parts(ctx, t)
		for _, p := range parts {
			n += len(p.shape.Indices) / 3
		}
		return n, err
	})
	for level := 1; level < levels && err == nil; level++ {
		coarse := mesh.AdaptiveOptions{
			MaxError: options.MaxError, MaxEdge: math.Ldexp(options.MaxEdge, level), Guides: options.Guides, Void: options.Void,
			MaxTriangles: max(len(shapes[level-1].Indices)/3/4, 2),
			RimError:     math.Ldexp(max(options.MaxError, m.Span/1e4, 1e-6), 2*level),
		}
		shapes[level], err = mesh.Adaptive(ctx, m.heights, m.Frame, coarse)
	}
	return shapes, err
}

// guides make the triangles follow the rock under layered snow, and colours that are stored per vertex.
func (m *modeller) guides(ctx context.Context) (guides []mesh.Guide, err error) {
	if m.rock != nil {
		guides = append(guides, mesh.Guide{Values: m.rock})
	}
	if r := &m.Recipe; r.Mesh.ColorError > 0 && r.Mesh.Texture == 0 && r.Light.Mode != recipe.NoLighting {
		colors, err := m.shadeWhole(ctx, groundView)
		if err != nil {
			return nil, err
		}
		guides = append(guides, mesh.Guide{Values: colors.brightness(m.heights.Window), Tolerance: r.Mesh.ColorError})
	}
	return guides, nil
}

// A triangleCounter says how many triangles are made of a surface in all.
type triangleCounter func(*mesh.Triangulation) (int, error)

// withinCap lowers the surface's share of the cap until all that is made of it fits.
func (m *modeller) withinCap(ctx context.Context, options mesh.AdaptiveOptions, count triangleCounter) (*mesh.Triangulation, error) {
	for limit := options.MaxTriangles; ; {
		m.Progress("mesh", 0)
		t, err := mesh.Adaptive(ctx, m.heights, m.Frame, options)
		m.Progress("mesh", 1)
		if err != nil || limit == 0 {
			return t, err
		}
		total, err := count(t)
		if err != nil || total <= limit {
			return t, err
		}
		surface := len(t.Indices) / 3
		if surface <= 2 || options.MaxTriangles == 2 {
			problem := fmt.Sprint("with its outline, walls, snow or water this mesh needs at least ", total)
			return nil, &recipe.KeyError{Key: "mesh.max_triangles", Value: fmt.Sprint(limit), Problem: problem}
		}
		options.MaxTriangles = max(int(0.99*float64(min(surface, options.MaxTriangles))*float64(limit)/float64(total)), 2)
	}
}
