package heightmap

import (
	"context"
	"errors"

	"github.com/massif-terrain/massif/internal/parallel"
)

// BlockSide is the most samples along a side of the pieces that work is cut into.
const BlockSide = 256

// A Field has a value at every sample of every level, inside the world and around it.
//
// A value depends on its sample and level alone, never on the window that asks
// for it, so windows join bit for bit. A coarser level shows the same ground
// without the detail that its cells cannot hold.
type Field interface {
	// Fill sets every value of dst, a grid that passes [Grid.Check].
	// It works on the calling goroutine and is safe to call from several.
	Fill(dst *Grid)
}

// FieldFunc makes a Field of a function.
type FieldFunc func(dst *Grid)

// Fill calls f.
func (f FieldFunc) Fill(dst *Grid) { f(dst) }

// Read returns a window of a field, computed on the calling goroutine. It is
// what one stage calls on another; a nil field or a bad window gives an empty grid.
func Read(field Field, w Window) *Grid {
	if field == nil {
		return &Grid{}
	}
	grid := NewGrid(w)
	if !grid.Empty() {
		field.Fill(grid)
	}
	return grid
}

// Compute returns a window of a field, computed in blocks on all cores.
// It returns as soon as ctx ends; the blocks that have been started are finished unseen.
func Compute(ctx context.Context, field Field, w Window) (*Grid, error) {
	if field == nil {
		return nil, errors.New("the field is nil, as it is when a stage is given a nil source, a bad frame or a value out of range")
	}
	if err := w.Check(); err != nil {
		return nil, err
	}
	return parallel.Await(ctx, func() (*Grid, error) {
		grid, blocks := NewGrid(w), w.Split(BlockSide)
		err := parallel.For(ctx, len(blocks), func(i int) error {
			block := Borrow(field, blocks[i])
			grid.Paste(block)
			Release(block)
			return nil
		})
		if err != nil {
			return nil, err
		}
		return grid, nil
	})
}
