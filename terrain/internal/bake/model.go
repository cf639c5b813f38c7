package bake

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/terrain/internal/stage"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A Model is a window at one level of detail, as terrain.Model describes it.
type Model struct {
	Meshes   []*mesh.Mesh
	MaxError float64
}

// A modeller holds what a chunk's levels of detail share.
type modeller struct {
	*Baker
	heights  *heightmap.Grid
	rock     *heightmap.Grid      // or nil without layers
	wet      *stage.Wetness       // or nil without lakes and rivers
	shaded   map[view]*vertexData // of the whole window
	textured map[view]*texture
}

// A part is one mesh of a model, before it is coloured.
type part struct {
	name    string
	view    view
	shape   *mesh.Triangulation
	heights *heightmap.Grid
}

func (b *Baker) newModeller(heights *heightmap.Grid) *modeller {
	return &modeller{Baker: b, heights: heights, shaded: map[view]*vertexData{}, textured: map[view]*texture{}}
}

// Models meshes, colours and lights a window of the surface at n levels of detail.
func (b *Baker) Models(ctx context.Context, heights *heightmap.Grid, n int, skirts bool) (_ []Model, err error) {
	m := b.newModeller(heights)
	m.wet, err = parallel.Await(ctx, func() (*stage.Wetness, error) { return b.Works.Wetness(heights.Window), nil })
	if err != nil {
		return nil, err
	}
	if m.Recipe.Mesh.Layers && m.Recipe.Snow.Amount > 0 {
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
		parts, err := m.parts(ctx, shape)
		if err != nil {
			return nil, err
		}
		for _, p := range parts {
			made, err := m.buildMesh(ctx, p, n > 1)
			if err == nil && skirts && p.name != "water" {
				err = await(ctx, func() error { return made.AddSkirt(p.shape, depth) })
			}
			if err != nil {
				return nil, err
			}
			models[level].Meshes = append(models[level].Meshes, made)
		}
	}
	return models, nil
}

// await is [parallel.Await] for a step of package mesh that changes a mesh which nobody else has yet.
func await(ctx context.Context, step func() error) error {
	_, err := parallel.Await(ctx, func() (struct{}, error) { return struct{}{}, step() })
	return err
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
	cells := 0.5
	if m.streams { // in a tileset the neighbour may be several levels coarser
		cells = 12
	}
	return 2*(worst+snow) + cells*max(m.Frame.Cell(m.heights.Level))
}

// gap is how far apart two sheets are kept so that they do not z-fight.
func (b *Baker) gap() float32 {
	const (
		ofSide = 1.0 / 20000
		ofCell = 1.0 / 20 // at the most, where a spacing can make cells far finer than the world
	)
	if b.Recipe.World.Spaced() {
		return float32(min(ofSide*b.Side(), ofCell*b.Frame.CellX))
	}
	return float32(ofSide * b.Side())
}

// parts are the ground, and any snow and water on it. There are none if it is all void.
func (m *modeller) parts(ctx context.Context, shape *mesh.Triangulation) ([]part, error) {
	if len(shape.Indices) == 0 {
		return nil, nil
	}
	return parallel.Await(ctx, func() ([]part, error) {
		ground := part{name: "terrain", view: groundView, shape: shape, heights: m.heights}
		if m.rock != nil {
			ground.view = bareView
			ground.heights = m.rock
		}
		parts := []part{ground}
		if snow, exists := m.snowPart(shape); exists {
			parts = append(parts, snow)
		}
		if water, exists := m.waterPart(shape, ground.heights); exists {
			parts = append(parts, water)
		}
		return parts, nil
	})
}

// snowPart is a layer that stays clear of the rock, and dives through it at its edge.
func (m *modeller) snowPart(shape *mesh.Triangulation) (_ part, exists bool) {
	if m.rock == nil {
		return part{}, false
	}
	covered := shape.Where(func(p mesh.Point) bool { return m.heights.At(int(p.X), int(p.Y)) > m.rock.At(int(p.X), int(p.Y)) })
	if len(covered.Indices) == 0 {
		return part{}, false
	}
	heights, gap := heightmap.NewGrid(shape.Window), m.gap()
	for i, rock := range m.rock.Values {
		if surface := m.heights.Values[i]; surface > rock {
			heights.Values[i] = max(surface, rock+gap)
		} else {
			heights.Values[i] = rock - gap
		}
	}
	return part{name: "snow", view: groundView, shape: covered, heights: heights}, true
}

func (m *modeller) shadeWhole(ctx context.Context, v view) (_ *vertexData, err error) {
	if m.shaded[v] == nil {
		m.shaded[v], err = m.shadeAll(ctx, v, m.heights.Window)
	}
	return m.shaded[v], err
}

// buildMesh gives a part its positions, colours and textures. With again set, other levels will need the same samples.
func (m *modeller) buildMesh(ctx context.Context, p part, again bool) (*mesh.Mesh, error) {
	made, err := parallel.Await(ctx, func() (*mesh.Mesh, error) { return mesh.New(p.shape, p.heights, m.Frame) })
	if err != nil {
		return nil, err
	}
	var attributes *vertexData
	everySample := !m.Recipe.Mesh.Adaptive() && p.name == "terrain" && len(p.shape.Points) == len(m.heights.Values)
	if !everySample && !again && m.shaded[p.view] == nil {
		attributes, err = m.shadePoints(ctx, p.view, p.shape)
	} else {
		attributes, err = m.shadeWhole(ctx, p.view)
		if err == nil && !everySample {
			whole := attributes
			attributes, err = parallel.Await(ctx, func() (*vertexData, error) { return whole.pick(p.shape), nil })
		}
	}
	if err != nil {
		return nil, err
	}
	made.Name, made.Unlit = p.name, m.Recipe.Light.Mode == recipe.Baked
	made.Normals, made.Colors, made.Transfer = attributes.normals, attributes.colors, attributes.transfer
	if m.Recipe.Mesh.Texture > 0 {
		return made, m.addTextures(ctx, made, p)
	}
	if m.Recipe.Mesh.UV {
		made.UVs = uvs(p.shape, recipe.Size{W: m.heights.W, H: m.heights.H})
	}
	return made, nil
}
