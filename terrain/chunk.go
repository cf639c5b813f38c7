package terrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
)

// A Chunk is a window of a world. Chunks whose windows share an edge row have the
// same heights, normals and colours along it.
type Chunk struct {
	world   *World
	heights *heightmap.Grid
}

// Chunk computes the heights of a window, which must lie within Frame().Window of its level.
func (w *World) Chunk(ctx context.Context, window heightmap.Window) (*Chunk, error) {
	if err := cmp.Or(w.check(), window.Check()); err != nil {
		return nil, err
	}
	if whole := w.frame.Window(window.Level); window.Intersect(whole) != window {
		return nil, fmt.Errorf("the window %+v reaches outside the world, which has %dx%d samples at that level", window, whole.W, whole.H)
	}
	if w.unchangedInput() && window == w.input.Window {
		return &Chunk{w, w.input}, nil
	}
	c := &Chunk{w, heightmap.NewGrid(window)}
	err := w.eachBlock(ctx, "heights", window.Split(heightmap.BlockSide), func(_ int, block heightmap.Window) {
		c.heights.Paste(heightmap.Read(w.Surface(), block))
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (w *World) unchangedInput() bool {
	return w.unresampled() && w.eroded == nil && w.recipe.Snow.Amount == 0 && !w.recipe.Water.Flatten
}

// Heights is the surface in metres. It must not be changed.
func (c *Chunk) Heights() *heightmap.Grid { return c.heights }

func (c *Chunk) check() error {
	if c == nil || c.world == nil {
		return errors.New("the chunk is empty; get one from a World")
	}
	return nil
}

// eachBlock works on all cores and reports its progress. It goes along bands of a few
// blocks, column by column, so that the margins of a block are still cached from its neighbours.
func (w *World) eachBlock(ctx context.Context, stage string, blocks []heightmap.Window, work func(i int, block heightmap.Window)) error {
	const bandRows = 8 * heightmap.BlockSide
	order := make([]int, len(blocks))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(blocks[i].Y/bandRows-blocks[j].Y/bandRows, blocks[i].X-blocks[j].X)
	})
	var done atomic.Int64
	return parallel.For(ctx, len(blocks), func(turn int) error {
		work(order[turn], blocks[order[turn]])
		w.progress(stage, float64(done.Add(1))/float64(len(blocks)))
		return nil
	})
}

// eachSample visits a view's samples with their places in their patch and in the window.
func (w *World) eachSample(ctx context.Context, stage string, v view, window heightmap.Window, visit func(p *patch, inPatch, inWindow int)) error {
	return w.eachBlock(ctx, stage, window.Split(heightmap.BlockSide), func(_ int, block heightmap.Window) {
		p := w.newPatch(v, block)
		for y := range block.H {
			first := window.Index(block.X, block.Y+y)
			for x := range block.W {
				visit(p, y*block.W+x, first+x)
			}
		}
	})
}
