package studio

import (
	"context"
	"image"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// view sends the world's region, as a quick draft and then sharper. It leaves out the layers that the page has already.
func (s *Server) view(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	final, first := namesOf(r), sketchPass
	if final == asked.Have {
		return nil
	}
	if last := s.worlds.lastOf(draftPass); last != nil {
		if draft, _, _ := s.worlds.resized(r, draftPass); namesOf(last.Recipe()).Land == namesOf(draft).Land {
			first = draftPass
		}
	}
	for p := first; p <= finalPass; p++ {
		sized, exists, err := s.worlds.resized(r, p)
		if err != nil {
			return err
		} else if !exists {
			continue
		}
		world, err := s.worlds.make(ctx, sized, p)
		if err != nil {
			return err
		}
		window := world.Region()
		for (window.W*window.H > mostShown || max(window.W, window.H) > longestShown) && min(window.W, window.H) > 2 {
			window = regionAt(world, window.Level+1)
		}
		window.W, window.H = min(window.W, longestShown), min(window.H, longestShown)
		if err := sendGround(ctx, out, world, window, namesOf(sized), final.Shape != asked.Have.Shape); err != nil {
			return err
		}
	}
	return nil
}

// regionAt is the samples of a level that enclose the world's region.
func regionAt(world *terrain.World, level int) heightmap.Window {
	return world.Region().Coarser(level).Intersect(world.Frame().Window(level))
}

// A ground says where the samples of a message lie.
type ground struct {
	Names  layerNames `json:"names"`
	Size   [2]int     `json:"size"`
	Corner [2]float64 `json:"corner"` // metres east and south of the centre
	Cell   [2]float64 `json:"cell"`
	// Map is the guides' coordinates at the centre, and how they change with a metre east and a metre south.
	Map [3][2]float64 `json:"map"`
}

// sendGround sends a window's albedo, with its share of water for alpha. With shape set, its heights and sky transfer follow.
func sendGround(ctx context.Context, out *stream, world *terrain.World, w heightmap.Window, names layerNames, shape bool) error {
	chunk, err := world.Chunk(ctx, w)
	if err != nil {
		return err
	}
	albedo, err := chunk.Map(ctx, "albedo")
	if err != nil {
		return err
	}
	top, err := heightmap.Compute(ctx, world.WaterLevel(), w)
	if err != nil {
		return err
	}
	parts := [][]byte{albedo.(*image.NRGBA).Pix}
	for i, bed := range chunk.Heights().Values {
		if top.Values[i] <= bed {
			parts[0][4*i+3] = 0
		}
	}
	if shape {
		transfer, err := transferBytes(ctx, world, w)
		if err != nil {
			return err
		}
		parts = append(parts, floatBytes(top.Values), transfer)
	}
	frame := world.Frame()
	g := ground{Names: names, Size: [2]int{w.W, w.H}, Corner: [2]float64{frame.X(w.X, w.Level), frame.Z(w.Y, w.Level)}}
	g.Cell[0], g.Cell[1] = frame.Cell(w.Level)
	perMetre := world.Georeference().Part(float64(frame.W-1)/2, float64(frame.H-1)/2, 1/frame.CellX, 1/frame.CellZ)
	g.Map = [3][2]float64{perMetre.Origin, perMetre.Column, perMetre.Row}
	return out.send("ground", g, parts...)
}

// transferBytes are three RGB pictures, one after another. A byte is 128 at 0, and steps by 1/384.
func transferBytes(ctx context.Context, world *terrain.World, w heightmap.Window) ([]byte, error) {
	const perUnit = 384 // no coefficient passes ±0.33
	relief, blocks := shading.Relief{Frame: world.Frame(), Surface: world.WaterLevel()}, w.Split(heightmap.BlockSide)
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
