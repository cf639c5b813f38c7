package bake

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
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
	m.wet = b.Works.Wetness(heights.Window)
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
		for _, p := range m.parts(shape) {
			made, err := m.buildMesh(ctx, p, n > 1)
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
	cells := 0.5
	if m.streams { // in a tileset the neighbour may be several levels coarser
		cells = 12
	}
	return 2*(worst+snow) + cells*max(m.Frame.Cell(m.heights.Level))
}

// gap is how far apart two sheets are kept so that they do not z-fight.
func (b *Baker) gap() float32 { return float32(b.Side() / 20000) }

func (m *modeller) parts(shape *mesh.Triangulation) []part {
	at := func(g *heightmap.Grid, p mesh.Point) float32 { return g.At(int(p.X), int(p.Y)) }
	if len(shape.Indices) == 0 { // it is all void
		return nil
	}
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
	if water, exists := m.waterPart(shape, parts[0].heights); exists {
		parts = append(parts, water)
	}
	return parts
}

func (m *modeller) shadeWhole(ctx context.Context, v view) (_ *vertexData, err error) {
	if m.shaded[v] == nil {
		m.shaded[v], err = m.shadeAll(ctx, v, m.heights.Window)
	}
	return m.shaded[v], err
}

// buildMesh gives a part its positions, colours and textures. With again set, other levels will need the same samples.
func (m *modeller) buildMesh(ctx context.Context, p part, again bool) (*mesh.Mesh, error) {
	made, err := mesh.New(p.shape, p.heights, m.Frame)
	if err != nil {
		return nil, err
	}
	var attributes *vertexData
	everySample := !m.Recipe.Mesh.Adaptive() && p.name == "terrain" && len(p.shape.Points) == len(m.heights.Values)
	if !everySample && !again && m.shaded[p.view] == nil {
		attributes, err = m.shadePoints(ctx, p.view, p.shape)
	} else if attributes, err = m.shadeWhole(ctx, p.view); !everySample {
		attributes = attributes.pick(p.shape)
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
