package stage

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
)

// Progress hears how much of a task is done, from 0 to 1. Several goroutines may call it at once.
type Progress func(task string, done float64)

// EachBlock works on all cores and reports its progress. It goes along bands of a few
// blocks, column by column, so that the margins of a block are still cached from its neighbours.
func (p Progress) EachBlock(ctx context.Context, task string, blocks []heightmap.Window, work func(int, heightmap.Window)) error {
	return p.eachBlock(ctx, task, blocks, parallel.For, work)
}

// EachBlockCrowded is EachBlock for blocks of detailed heights, which often wait for the same coarser ground.
func (p Progress) EachBlockCrowded(ctx context.Context, task string, blocks []heightmap.Window, work func(int, heightmap.Window)) error {
	return p.eachBlock(ctx, task, blocks, parallel.Crowded, work)
}

// A loop is one of package parallel's.
type loop func(ctx context.Context, n int, work func(i int) error) error

func (p Progress) eachBlock(ctx context.Context, task string, blocks []heightmap.Window, run loop, work func(int, heightmap.Window)) error {
	const bandRows = 8 * heightmap.BlockSide
	order := make([]int, len(blocks))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(blocks[i].Y/bandRows-blocks[j].Y/bandRows, blocks[i].X-blocks[j].X)
	})
	var done atomic.Int64
	return run(ctx, len(blocks), func(turn int) error {
		work(order[turn], blocks[order[turn]])
		if ctx.Err() == nil { // or whoever listens may have gone
			p(task, float64(done.Add(1))/float64(len(blocks)))
		}
		return nil
	})
}
