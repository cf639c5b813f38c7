package level

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
)

// overlap is the cells of a hole that the strip and its texels reach into.
const overlap = 3

// paint makes the ring's heights and pictures, and its water and trees up to the box of what lies within it.
func (r *ring) paint(ctx context.Context, inner plane.Box) error {
	w, light := r.outer, r.World.Light()
	r.heights, r.normals = heightmap.NewGrid(w), make([]shading.Vec, w.W*w.H)
	r.color, r.lit = image.NewNRGBA(image.Rect(0, 0, w.W, w.H)), image.NewNRGBA(image.Rect(0, 0, w.W, w.H))
	unseen := r.hole.Grow(-min(overlap, (r.hole.W-2)/2, (r.hole.H-2)/2))
	var blocks []heightmap.Window
	for _, part := range aroundWindow(unseen, w) {
		blocks = append(blocks, blocksOf(part)...)
	}
	r.water, r.trees = make([]*shape, len(blocks)), make([][]shading.Prop, len(blocks))
	grounds := make([]shading.Ground, len(blocks))
	err := parallel.Crowded(ctx, len(blocks), func(b int) (err error) {
		grounds[b] = r.scenery.Ground(blocks[b])
		var waters []*shape
		for _, strip := range around(inner, r.boxOf(w)) {
			waters = append(waters, r.waterOn(&grounds[b], strip))
		}
		r.water[b] = joined(waters)
		if r.isFirst {
			r.trees[b], err = r.fringe(ctx, grounds[b], inner)
		}
		return err
	})
	if err != nil {
		return err
	}
	for b, g := range grounds {
		for i, height := range g.Heights.Values {
			at := w.Index(blocks[b].X+i%blocks[b].W, blocks[b].Y+i/blocks[b].W)
			r.heights.Values[at], r.normals[at] = height, g.Normals[i]
			sun := light.SunColor.Scaled(g.Sunlight[i] * max(g.Normals[i].Dot(light.Sun), 0))
			setPixel(r.color, at, g.Albedos[i].SRGB())
			setPixel(r.lit, at, g.Albedos[i].Times(g.Skylight[i].Plus(sun)).ToneMapped().SRGB())
		}
	}
	unseen.X, unseen.Y = unseen.X-w.X, unseen.Y-w.Y
	fillFromRim(r.color, unseen)
	fillFromRim(r.lit, unseen)
	return nil
}

// aroundWindow cuts what lies between two windows into eight, which share whole edges with each other.
func aroundWindow(h, o heightmap.Window) (parts []heightmap.Window) {
	columns, rows := [4]int{o.X, h.X, h.X + h.W - 1, o.X + o.W - 1}, [4]int{o.Y, h.Y, h.Y + h.H - 1, o.Y + o.H - 1}
	for i := range 9 {
		if x, y := i%3, i/3; x != 1 || y != 1 {
			parts = append(parts, heightmap.Window{
				X: columns[x], Y: rows[y], W: columns[x+1] - columns[x] + 1, H: rows[y+1] - rows[y] + 1, Level: o.Level,
			})
		}
	}
	return parts
}

// fillFromRim gives each pixel within a window the nearest on its rim, so that no black bleeds into a mipmap.
func fillFromRim(picture *image.NRGBA, w heightmap.Window) {
	for i := range w.W * w.H {
		x, y := i%w.W, i/w.W
		from := image.Pt(x, y)
		switch min(x, y, w.W-1-x, w.H-1-y) {
		case x:
			from.X = 0
		case y:
			from.Y = 0
		case w.W - 1 - x:
			from.X = w.W - 1
		default:
			from.Y = w.H - 1
		}
		picture.SetNRGBA(w.X+x, w.Y+y, picture.NRGBAAt(w.X+from.X, w.Y+from.Y))
	}
}

// fringe carries the forest on past the level's edge, ever thinner, so that it does not end in a line.
func (r *ring) fringe(ctx context.Context, g shading.Ground, level plane.Box) ([]shading.Prop, error) {
	trees, err := r.scenery.Plant(ctx, g, prop.Conifer, prop.Broadleaf)
	breadth := r.boxOf(r.outer).Max[0] - level.Max[0]
	trees = slices.DeleteFunc(trees, func(p shading.Prop) bool {
		at := r.local(float64(p.Position[0]), 0, float64(p.Position[2]))
		beyond := max(level.Min[0]-at[0], at[0]-level.Max[0], level.Min[1]-at[2], at[2]-level.Max[1])
		chance := noise.Unit(noise.Hash(0, int32(math.Float32bits(p.Position[0])), int32(math.Float32bits(p.Position[2]))))
		return beyond <= 0 || float64(chance) >= portable.Smoothstep(breadth, breadth/4, beyond)
	})
	for i := range trees {
		trees[i].Position[1] -= float32(r.mostError()) // so that none floats over the mesh
	}
	return trees, err
}
