package bake

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A vertexData holds the vertex attributes that the recipe asks for; the others are nil.
type vertexData struct {
	normals  [][3]float32
	colors   [][4]uint16
	transfer [][9]float32
}

func (b *Baker) newVertexData(vertices int) *vertexData {
	p := &vertexData{normals: make([][3]float32, vertices)}
	if b.Recipe.Mesh.Texture == 0 {
		p.colors = make([][4]uint16, vertices)
	}
	if b.Recipe.Light.Mode == recipe.Transfer {
		p.transfer = make([][9]float32, vertices)
	}
	return p
}

// shade gives the vertices from one on the samples of a shader from one on. albedos has room for as many as there are.
func (p *vertexData) shade(from *Shader, sample, vertex int, albedos []shading.RGB) {
	from.Normal(sample)
	for i := range albedos {
		p.normals[vertex+i] = from.normals[sample+i]
		if p.transfer != nil {
			p.transfer[vertex+i] = *from.transfer(sample + i)
		}
		if p.colors != nil {
			from.findAlbedo(sample+i, &albedos[i])
		}
	}
	if p.colors == nil {
		return
	}
	var light []shading.RGB
	if from.Recipe.Light.Mode == recipe.Baked {
		from.falling(sample)
		light = from.lights[sample:]
	}
	linear.Store16(p.colors[vertex:][:len(albedos)], albedos, light)
}

// shadeAll shades every sample of a window, row by row.
func (b *Baker) shadeAll(ctx context.Context, v view, window heightmap.Window) (*vertexData, error) {
	p := b.newVertexData(window.W * window.H)
	return p, b.Progress.EachBlock(ctx, "light", window.Split(heightmap.BlockSide), func(_ int, block heightmap.Window) {
		from, albedos := b.newShader(v, block), make([]shading.RGB, block.W)
		defer from.Release()
		for y := range block.H {
			p.shade(from, y*block.W, window.Index(block.X, block.Y+y), albedos)
		}
	})
}

// shadePoints shades only the points of a triangulation.
func (b *Baker) shadePoints(ctx context.Context, v view, t *mesh.Triangulation) (*vertexData, error) {
	const side = heightmap.BlockSide
	across, down := (t.Window.W-1)/side+1, (t.Window.H-1)/side+1
	blocks, inBlock := make([]heightmap.Window, across*down), make([][]int32, across*down)
	for i := range blocks {
		blocks[i] = t.Window.Intersect(heightmap.Window{X: t.Window.X + i%across*side, Y: t.Window.Y + i/across*side, W: side, H: side})
	}
	for vertex, point := range t.Points {
		i := (int(point.Y)-t.Window.Y)/side*across + (int(point.X)-t.Window.X)/side
		inBlock[i] = append(inBlock[i], int32(vertex))
	}
	p := b.newVertexData(len(t.Points))
	return p, b.Progress.EachBlock(ctx, "light", blocks, func(i int, block heightmap.Window) {
		from, albedo := b.newShader(v, block), make([]shading.RGB, 1)
		defer from.Release()
		for _, vertex := range inBlock[i] {
			p.shade(from, block.Index(int(t.Points[vertex].X), int(t.Points[vertex].Y)), int(vertex), albedo)
		}
	})
}

// pick takes a triangulation's points from the vertexData of its whole window.
func (p *vertexData) pick(t *mesh.Triangulation) *vertexData {
	return &vertexData{pick(p.normals, t), pick(p.colors, t), pick(p.transfer, t)}
}

func pick[T any](all []T, t *mesh.Triangulation) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(t.Points))
	for i, point := range t.Points {
		picked[i] = all[t.Window.Index(int(point.X), int(point.Y))]
	}
	return picked
}

// brightness is about what the eye makes of the colours of a whole window, from 0 to 1.
func (p *vertexData) brightness(window heightmap.Window) *heightmap.Grid {
	g := heightmap.NewGrid(window)
	for i, c := range p.colors {
		g.Values[i] = portable.Sqrt(float32(2*int(c[0])+7*int(c[1])+int(c[2])) / (10 * 0xFFFF))
	}
	return g
}
