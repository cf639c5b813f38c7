package studio

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// A piece is a window of ground that the page draws as one layer.
type piece struct {
	kind   string // of its message
	window heightmap.Window
	names  layerNames // for view
	works  *works     // for view, once it is sharp
	name   string     // for detail
	// backdrop is the whole world, for a ring of a finer one.
	backdrop *terrain.World
}

// A ground says where the samples of a message lie.
type ground struct {
	Names  layerNames `json:"names"`
	Works  *works     `json:"works"`
	Name   string     `json:"name"`
	Size   [2]int     `json:"size"`
	Corner [2]float64 `json:"corner"` // metres east and south of the centre
	Cell   [2]float64 `json:"cell"`
	// Map is the guides' coordinates at the centre, and how they change with a metre east and a metre south.
	Map     [3][2]float64 `json:"map"`
	IsWorld bool          `json:"isWorld"` // it reaches all of the world's edges
	Setting setting       `json:"setting"`
}

// gather gives the piece's place, the planes of its colours, and its heights.
func (p piece) gather(ctx context.Context, world *terrain.World) (g ground, colors [][]byte, top *heightmap.Grid, _ error) {
	w, frame := p.window, world.Frame()
	if p.backdrop != nil {
		if err := shareOut(ctx, world, w); err != nil {
			return g, nil, nil, err
		}
	}
	chunk, err := world.Chunk(ctx, w)
	if err != nil {
		return g, nil, nil, err
	}
	blocks, err := chunk.Ground(ctx, 1)
	if err != nil {
		return g, nil, nil, err
	}
	if top, err = heightmap.Compute(ctx, world.WaterLevel(), w); err != nil {
		return g, nil, nil, err
	}
	g = ground{Names: p.names, Works: p.works, Name: p.name, Size: [2]int{w.W, w.H}, IsWorld: w == frame.Window(w.Level)}
	g.Corner = [2]float64{frame.X(w.X, w.Level), frame.Z(w.Y, w.Level)}
	g.Cell[0], g.Cell[1] = frame.Cell(w.Level)
	perMetre := world.Georeference().Part(float64(frame.W-1)/2, float64(frame.H-1)/2, 1/frame.CellX, 1/frame.CellZ)
	g.Map = [3][2]float64{perMetre.Origin, perMetre.Column, perMetre.Row}
	g.Setting = settingOf(world, top, slices.ContainsFunc(blocks, func(b shading.Ground) bool { return b.Voids != nil }))
	colors, err = colorPlanes(ctx, w, blocks)
	return g, colors, top, err
}

// send sends the planes of the piece's colours. With shape set, its heights and sky transfer follow.
func (p piece) send(ctx context.Context, out *stream, world *terrain.World, shape bool) error {
	g, parts, top, err := p.gather(ctx, world)
	if err != nil {
		return err
	}
	if shape {
		transfer, err := transferBytes(ctx, shading.Relief{Frame: world.Frame(), Surface: p.skyline(world)}, p.window)
		if err != nil {
			return err
		}
		parts = append(parts, floatBytes(top.Values), transfer)
	}
	return out.send(p.kind, g, parts...)
}

// skyline is the ground that hides the sky from the piece. Far off, the backdrop does that as well as detail, and is at hand.
func (p piece) skyline(world *terrain.World) heightmap.Field {
	if p.backdrop == nil || p.backdrop.Frame() == world.Frame() {
		return world.WaterLevel()
	}
	far := heightmap.Reframe(p.backdrop.WaterLevel(), p.backdrop.Frame(), world.Frame())
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		if dst.Level > p.window.Level+1 {
			far.Fill(dst)
		} else {
			world.WaterLevel().Fill(dst)
		}
	})
}

// shareOut makes a ring's costliest fields on every core. A chunk would give each block, and so most of a ring, to one.
func shareOut(ctx context.Context, world *terrain.World, w heightmap.Window) error {
	const side = 96 // samples
	fields, blocks := []heightmap.Field{world.WaterLevel(), world.Deposit()}, w.Split(side)
	return parallel.For(ctx, len(fields)*len(blocks), func(i int) error {
		heightmap.Release(heightmap.Borrow(fields[i/len(blocks)], blocks[i%len(blocks)]))
		return nil
	})
}

// sendPatch leaves out the transfer, which needs the ground far around.
func (p piece) sendPatch(ctx context.Context, out *stream, world *terrain.World) error {
	g, parts, top, err := p.gather(ctx, world)
	if err != nil {
		return err
	}
	return out.send(p.kind, g, append(parts, floatBytes(top.Values))...)
}

// colorPlanes are five pictures: the albedo, with the last surface's share for alpha; two of four shares each; the water's albedo,
// with its rapids for alpha; and its depth. The last two are empty on dry ground. A void has no shares.
func colorPlanes(ctx context.Context, w heightmap.Window, blocks []shading.Ground) ([][]byte, error) {
	plane := func() []byte { return make([]byte, 4*w.W*w.H) }
	p := planes{albedo: plane(), firstShares: plane(), secondShares: plane()}
	if slices.ContainsFunc(blocks, func(b shading.Ground) bool { return b.Depths != nil }) {
		p.water, p.depths = plane(), plane()
	}
	err := parallel.For(ctx, len(blocks), func(b int) error {
		block := blocks[b].Heights.Window
		own := block // without the samples that it shares with the next blocks
		if own.X+own.W < w.X+w.W {
			own.W--
		}
		if own.Y+own.H < w.Y+w.H {
			own.H--
		}
		for y := own.Y; y < own.Y+own.H; y++ {
			for x := own.X; x < own.X+own.W; x++ {
				p.set(4*w.Index(x, y), &blocks[b], block.Index(x, y))
			}
		}
		return nil
	})
	return [][]byte{p.albedo, p.firstShares, p.secondShares, p.water, p.depths}, err
}

type planes struct{ albedo, firstShares, secondShares, water, depths []byte }

// set writes one sample of a ground at a byte of each plane.
func (p *planes) set(at int, g *shading.Ground, i int) {
	const dry = -1000 // metres
	*(*[3]byte)(p.albedo[at:]) = g.Albedos[i].SRGB()
	if g.Voids == nil || !g.Voids[i] {
		var all [laying.Count]uint8
		for k := range surface.Kind(laying.Count) {
			all[k] = g.Shares[i].Of(k)
		}
		shares := [9]uint8(all) // the planes have room for no more
		copy(p.firstShares[at:], shares[:4])
		copy(p.secondShares[at:], shares[4:8])
		p.albedo[at+3] = shares[8]
	}
	if g.Depths != nil {
		*(*[3]byte)(p.water[at:]) = g.WaterAlbedos[i].SRGB()
		p.water[at+3] = byte(math.MaxUint8*g.Rapids[i] + 0.5)
		binary.LittleEndian.PutUint32(p.depths[at:], math.Float32bits(g.Depths[i]))
	} else if p.depths != nil {
		binary.LittleEndian.PutUint32(p.depths[at:], math.Float32bits(dry))
	}
}

// transferBytes are three RGB pictures, one after another. A byte is 128 at 0, and steps by 1/384.
func transferBytes(ctx context.Context, relief shading.Relief, w heightmap.Window) ([]byte, error) {
	const perUnit = 384 // no coefficient passes ±0.33
	blocks := w.Split(min(heightmap.BlockSide, max(w.W, w.H)/2+1))
	pictures := make([]byte, 9*w.W*w.H)
	return pictures, parallel.For(ctx, len(blocks), func(b int) error {
		block := blocks[b]
		for i, transfer := range relief.Transfer(block, relief.Normals(block)) {
			pixel := 3 * w.Index(block.X+i%block.W, block.Y+i/block.W)
			for k, v := range transfer {
				pictures[k/3*3*w.W*w.H+pixel+k%3] = byte(portable.Clamp(128.5+perUnit*v, 0, 255))
			}
		}
		return nil
	})
}
