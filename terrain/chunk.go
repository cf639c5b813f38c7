package terrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/terrain/internal/bake"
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
	if whole := w.Frame().Window(window.Level); window.Intersect(whole) != window {
		return nil, fmt.Errorf("the window %+v reaches outside the world, which has %dx%d samples at that level",
			window, whole.W, whole.H)
	}
	if input := w.stages.Cover.UnchangedInput(); input != nil && window == input.Window {
		return &Chunk{w, input}, nil
	}
	// A block under a long road in a deep cutting takes seconds, which an interruption must not wait for.
	return parallel.Await(ctx, func() (*Chunk, error) { return w.computeChunk(ctx, window) })
}

func (w *World) computeChunk(ctx context.Context, window heightmap.Window) (*Chunk, error) {
	c := &Chunk{w, heightmap.NewGrid(window)}
	eachBlock := w.progress.EachBlock
	if w.stages.Detail.IsOn() {
		eachBlock = w.progress.EachBlockCrowded
	}
	err := eachBlock(ctx, "heights", window.Split(heightmap.BlockSide), func(_ int, block heightmap.Window) {
		heights := heightmap.Borrow(w.Surface(), block)
		c.heights.Paste(heights)
		heightmap.Release(heights)
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Heights is the surface in metres. It must not be changed.
func (c *Chunk) Heights() *heightmap.Grid { return c.heights }

func (c *Chunk) check() error {
	if c == nil || c.world == nil {
		return errors.New("the chunk is empty; get one from a World")
	}
	return nil
}

// MapNames lists what [Chunk.Map] takes. The last eight are the materials' weights.
func MapNames() []string { return bake.MapNames() }

// Map draws one pixel for each sample, north up, as docs/formats.md describes:
// an *image.NRGBA, an *image.Gray or, for slope, flow, wear and deposit, an *image.Gray16.
func (c *Chunk) Map(ctx context.Context, name string) (image.Image, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return c.world.baker.Map(ctx, name, c.heights.Window)
}
