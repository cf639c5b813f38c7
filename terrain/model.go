package terrain

import (
	"context"
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/mesh"
)

// MaxLODs is the most levels of detail of a chunk.
const MaxLODs = 12

// A Model is a chunk at one level of detail.
type Model struct {
	// Meshes are "terrain", then "snow" and "water" if the recipe asks for them and the chunk has any.
	Meshes []*mesh.Mesh
	// MaxError is the largest vertical distance from any sample to the surface, in metres.
	MaxError float64
}

// Triangles is how many the meshes have together.
func (m Model) Triangles() (n int) {
	for _, part := range m.Meshes {
		if part != nil {
			n += part.Triangles()
		}
	}
	return n
}

// Model meshes, colours and lights the chunk as the recipe's mesh and light keys say.
func (c *Chunk) Model(ctx context.Context) (Model, error) {
	models, err := c.models(ctx, 1, false)
	if err != nil {
		return Model{}, err
	}
	return models[0], nil
}

// LODs gives n models, each with about a quarter of the triangles of the one before.
// Their skirts are deep enough to meet a neighbouring chunk at any of its n levels.
func (c *Chunk) LODs(ctx context.Context, n int) ([]Model, error) {
	if n < 1 || n > MaxLODs {
		return nil, fmt.Errorf("%d levels of detail are asked for; there can be from 1 to %d", n, MaxLODs)
	}
	return c.models(ctx, n, true)
}

// A modeller holds what a chunk's levels of detail share.
type modeller struct {
	*World
	heights  *heightmap.Grid
	rock     *heightmap.Grid // or nil without layers
	painted  map[view]*paint // of the whole window
	textured map[view]*texture
}

// A part is one mesh of a model, before it is coloured.
type part struct {
	name    string
	view    view
	shape   *mesh.Triangulation
	heights *heightmap.Grid
}

func (c *Chunk) newModeller() (*modeller, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return &modeller{World: c.world, heights: c.heights, painted: map[view]*paint{}, textured: map[view]*texture{}}, nil
}

func (c *Chunk) models(ctx context.Context, n int, skirts bool) ([]Model, error) {
	m, err := c.newModeller()
	if err != nil {
		return nil, err
	}
	if m.recipe.Mesh.Layers && m.recipe.Snow.Amount > 0 {
		if m.rock, err = heightmap.Compute(ctx, m.viewed(bareView), m.heights.Window); err != nil {
			return nil, err
		}
	}
	shapes, err := m.triangulate(ctx, n)
	if err != nil {
		return nil, err
	}
	var depth float64
	if skirts {
		depth = m.skirtDepth(shapes)
	}
	models := make([]Model, n)
	for level, shape := range shapes {
		models[level].MaxError = shape.MaxError
		for _, p := range m.parts(shape) {
			made, err := m.dress(ctx, p, n > 1)
			if err == nil && skirts && p.name != "water" {
				err = made.AddSkirt(p.shape, depth)
			}
			if err != nil {
				return nil, err
			}
			models[level].Meshes = append(models[level].Meshes, made)
		}
	}
	return models, nil
}

// skirtDepth spans any crack: a neighbour's rim at some level is this chunk's own
// rim at that level, and each of two rims is within its error of the samples.
func (m *modeller) skirtDepth(shapes []*mesh.Triangulation) float64 {
	var worst float64
	for _, shape := range shapes {
		worst = max(worst, shape.MaxError)
	}
	var snow float64 // the rock's error is at most the surface's and the snow's depth
	for i := 0; m.rock != nil && i < len(m.rock.Values); i++ {
		snow = max(snow, float64(m.heights.Values[i]-m.rock.Values[i]))
	}
	return 2*(worst+snow) + max(m.frame.Cell(m.heights.Level))/2
}

// gap is how far apart two sheets are kept so that they do not z-fight.
func (w *World) gap() float32 { return float32(longerSide(w.frame) / 20000) }

func (m *modeller) parts(shape *mesh.Triangulation) []part {
	at := func(g *heightmap.Grid, p mesh.Point) float32 { return g.At(int(p.X), int(p.Y)) }
	parts := []part{{"terrain", groundView, shape, m.heights}}
	add := func(name string, v view, covers func(mesh.Point) bool, height func(i int) float32) {
		if covered := shape.Where(covers); len(covered.Indices) > 0 {
			heights := heightmap.NewGrid(shape.Window)
			for i := range heights.Values {
				heights.Values[i] = height(i)
			}
			parts = append(parts, part{name, v, covered, heights})
		}
	}
	if m.rock != nil {
		parts[0].view, parts[0].heights = bareView, m.rock
		// Snow stays clear of the rock, and dives through it at its edge.
		add("snow", groundView, func(p mesh.Point) bool { return at(m.heights, p) > at(m.rock, p) }, func(i int) float32 {
			if surface, rock := m.heights.Values[i], m.rock.Values[i]; surface > rock {
				return max(surface, rock+m.gap())
			}
			return m.rock.Values[i] - m.gap()
		})
	}
	if sea, exists := m.SeaLevel(); exists {
		level := float32(sea)
		if m.recipe.Water.Flatten {
			level += m.gap()
		}
		add("water", topView, func(p mesh.Point) bool { return at(parts[0].heights, p) <= float32(sea) }, func(int) float32 { return level })
	}
	return parts
}

func (m *modeller) paintWhole(ctx context.Context, v view) (_ *paint, err error) {
	if m.painted[v] == nil {
		m.painted[v], err = m.paintAll(ctx, v, m.heights.Window)
	}
	return m.painted[v], err
}

// dress gives a part its positions, colours and textures. With again set, other levels will need the same samples.
func (m *modeller) dress(ctx context.Context, p part, again bool) (*mesh.Mesh, error) {
	made, err := mesh.New(p.shape, p.heights, m.frame)
	if err != nil {
		return nil, err
	}
	var attributes *paint
	everySample := !m.recipe.adaptive() && p.name == "terrain" && len(p.shape.Points) == len(m.heights.Values)
	if !everySample && !again && m.painted[p.view] == nil {
		attributes, err = m.paintPoints(ctx, p.view, p.shape)
	} else if attributes, err = m.paintWhole(ctx, p.view); !everySample {
		attributes = attributes.pick(p.shape)
	}
	if err != nil {
		return nil, err
	}
	made.Name, made.Unlit = p.name, m.recipe.Light.Mode == Baked
	made.Normals, made.Colors, made.Transfer = attributes.normals, attributes.colors, attributes.transfer
	if m.recipe.Mesh.Texture > 0 {
		return made, m.addTextures(ctx, made, p)
	}
	if m.recipe.Mesh.UV {
		made.UVs = uvs(p.shape, Size{m.heights.W, m.heights.H})
	}
	return made, nil
}
