package stage

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// MostSurveyed is the most samples that stand for the whole world in its bounds and its picture.
const MostSurveyed = 2200 * 2200

// Bounds holds every height of the surface and the bedrock in a part of the world. One of more than MostSurveyed
// samples is read at a coarser level, with room for what the finer ones add.
func (c *Cover) Bounds(ctx context.Context, part heightmap.Window, progress Progress) (heightmap.Range, error) {
	bounds, _ := c.bounds.LoadOrStore(part, new(lazy[heightmap.Range]))
	return bounds.(*lazy[heightmap.Range]).get(func() (heightmap.Range, error) {
		return parallel.Await(ctx, func() (heightmap.Range, error) { return c.findBounds(ctx, part, progress) })
	})
}

func (c *Cover) findBounds(ctx context.Context, part heightmap.Window, progress Progress) (heightmap.Range, error) {
	if input := c.UnchangedInput(); input != nil && part == input.Window {
		return input.Range(), nil
	}
	bedrock, relief := c.Rock, c.water.relief
	window := c.OverviewOf(part, MostSurveyed)
	blocks := window.Split(heightmap.BlockSide)
	ranges := make([]heightmap.Range, len(blocks))
	err := progress.EachBlock(ctx, "range", blocks, func(i int, block heightmap.Window) {
		if block.Level == 0 {
			ranges[i] = heightmap.Read(c.Surface, block).Range().Union(heightmap.Read(bedrock, block).Range())
		} else {
			ranges[i] = reach(heightmap.Read(c.Surface, block.Grow(1))).Union(reach(heightmap.Read(bedrock, block.Grow(1))))
		}
		if block.Level > 0 && c.sculptor != nil {
			unseen := c.sculptor.unseen(block)
			ranges[i] = heightmap.Range{Lo: ranges[i].Lo + unseen.Lo, Hi: ranges[i].Hi + unseen.Hi}
		}
	})
	bounds := ranges[0]
	for _, r := range ranges {
		bounds = bounds.Union(r)
	}
	if err != nil || window.Level == 0 {
		return bounds, err
	}
	margin := bounds.Span() / 400
	whole := part == c.Frame.Window(0)
	if c.water.Cleared != nil && whole {
		bounds = bounds.Union(c.water.levels)
	}
	if ground := relief.ground; ground.input != nil && whole {
		bounds = bounds.Union(ground.input.Range())
	} else if e := relief.settings.erosion; ground.input == nil && (e.Amount < 1 || e.Method == erosion.Carve) {
		fractal, err := ground.noise.fractal(c.Frame)
		if err != nil {
			return bounds, err
		}
		margin += float64(fractal.Hidden(window.Level) * float64(ground.noise.swing*ground.noise.scale))
	}
	// Dunes too small for the coarse level are missing from it.
	var dunes float64
	if spacing := c.Distance(c.settings.Dunes); spacing < 6*max(c.Frame.Cell(window.Level)) {
		dunes = float64(duneRise * spacing)
	}
	return heightmap.Range{Lo: bounds.Lo - margin, Hi: bounds.Hi + margin + dunes}, nil
}

// reach is how far finer levels may go from the inner samples of g: detail is
// smaller than the steps between the samples that it lies among.
func reach(g *heightmap.Grid) heightmap.Range {
	lo, hi := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for y := g.Y + 1; y < g.Y+g.H-1; y++ {
		north, row, south := g.Row(y-1), g.Row(y), g.Row(y+1)
		for x := 1; x < g.W-1; x++ {
			h := row[x]
			step := max(portable.Abs(row[x-1]-h), portable.Abs(row[x+1]-h), portable.Abs(north[x]-h), portable.Abs(south[x]-h))
			lo, hi = min(lo, h-(step+step)), max(hi, h+(step+step))
		}
	}
	return heightmap.Range{Lo: float64(lo), Hi: float64(hi)}
}
