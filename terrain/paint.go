package terrain

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/mesh"
)

// A paint holds the vertex attributes that the recipe asks for; the others are nil.
type paint struct {
	normals  [][3]float32
	colors   [][4]uint16
	transfer [][9]float32
}

func (w *World) newPaint(vertices int) *paint {
	p := &paint{normals: make([][3]float32, vertices)}
	if w.recipe.Mesh.Texture == 0 {
		p.colors = make([][4]uint16, vertices)
	}
	if w.recipe.Light.Mode == Transfer {
		p.transfer = make([][9]float32, vertices)
	}
	return p
}

func (p *paint) shade(from *patch, sample, vertex int) {
	p.normals[vertex] = from.normal(sample)
	if p.colors != nil {
		p.colors[vertex] = from.color(sample).Linear16()
	}
	if p.transfer != nil {
		p.transfer[vertex] = *from.transfer(sample)
	}
}

// paintAll shades every sample of a window, row by row.
func (w *World) paintAll(ctx context.Context, v view, window heightmap.Window) (*paint, error) {
	p := w.newPaint(window.W * window.H)
	return p, w.eachSample(ctx, "light", v, window, p.shade)
}

// paintPoints shades only the points of a triangulation.
func (w *World) paintPoints(ctx context.Context, v view, t *mesh.Triangulation) (*paint, error) {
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
	p := w.newPaint(len(t.Points))
	return p, w.eachBlock(ctx, "light", blocks, func(i int, block heightmap.Window) {
		from := w.newPatch(v, block)
		for _, vertex := range inBlock[i] {
			p.shade(from, block.Index(int(t.Points[vertex].X), int(t.Points[vertex].Y)), int(vertex))
		}
	})
}

// pick takes a triangulation's points from the paint of its whole window.
func (p *paint) pick(t *mesh.Triangulation) *paint {
	return &paint{pick(p.normals, t), pick(p.colors, t), pick(p.transfer, t)}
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
func (p *paint) brightness(window heightmap.Window) *heightmap.Grid {
	g := heightmap.NewGrid(window)
	for i, c := range p.colors {
		g.Values[i] = portable.Sqrt(float32(2*int(c[0])+7*int(c[1])+int(c[2])) / (10 * 0xFFFF))
	}
	return g
}
