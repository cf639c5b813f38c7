package terrain

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/internal/portable"
)

// mostSurveyed is the most samples that stand for the whole world in its bounds and its picture.
const mostSurveyed = 2200 * 2200

// overview is the finest level of the whole world that has at most so many samples, or that is 2 samples across.
func (w *World) overview(samples int) heightmap.Window {
	window := w.frame.Window(0)
	for window.W*window.H > samples && min(window.W, window.H) > 2 {
		window = w.frame.Window(window.Level + 1)
	}
	return window
}

// Bounds holds every height of the surface and the bedrock. It is exact for worlds of
// up to about 2200² samples. A larger one is read at a coarser level, with room for
// what the finer ones add, so the cost stays bounded.
func (w *World) Bounds(ctx context.Context) (heightmap.Range, error) {
	if err := w.check(); err != nil {
		return heightmap.Range{}, err
	}
	w.bounds.Lock()
	defer w.bounds.Unlock()
	if w.bounds.found == nil {
		found, err := w.findBounds(ctx)
		if err != nil {
			return heightmap.Range{}, err
		}
		w.bounds.found = &found
	}
	return *w.bounds.found, nil
}

func (w *World) findBounds(ctx context.Context) (heightmap.Range, error) {
	if w.unchangedInput() {
		return w.input.Range(), nil
	}
	window := w.overview(mostSurveyed)
	blocks := window.Split(heightmap.BlockSide)
	ranges := make([]heightmap.Range, len(blocks))
	err := w.eachBlock(ctx, "range", blocks, func(i int, block heightmap.Window) {
		if block.Level == 0 {
			ranges[i] = heightmap.Read(w.Surface(), block).Range().Union(heightmap.Read(w.bedrock, block).Range())
		} else {
			ranges[i] = reach(heightmap.Read(w.Surface(), block.Grow(1))).Union(reach(heightmap.Read(w.bedrock, block.Grow(1))))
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
	if w.input != nil {
		bounds = bounds.Union(w.input.Range())
	} else if e := w.recipe.Erosion; e.Amount < 1 || e.Method != erosion.Uplift {
		fractal, err := w.noise.fractal(w.frame)
		if err != nil {
			return bounds, err
		}
		margin += float64(fractal.Hidden(window.Level) * float64(w.noise.swing*w.noise.scale))
	}
	// Dunes too small for the coarse level are missing from it.
	var dunes float64
	if spacing := w.distance(w.recipe.Snow.Dunes); spacing < 6*max(w.frame.Cell(window.Level)) {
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
