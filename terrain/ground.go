package terrain

import (
	"context"

	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain/internal/preview"
)

// Ground is the chunk for a renderer that lays [World.Surfaces] on it: heights, normals, colours, shares and water, with no light.
// It comes in blocks of any size, which share their edge samples and run row by row.
// A drape has at most so many cells along each of theirs.
func (c *Chunk) Ground(ctx context.Context, mostFineness int) ([]shading.Ground, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	return preview.Ground(ctx, c.world.baker, c.heights.Window, max(mostFineness, 1))
}

// Surfaces are the textures of the world's ground: the recipe's own, or else the built-in ones in its palette.
func (w *World) Surfaces() *surface.Set { return w.surfaces.Set }

// Clarity is the metres of the world's water that hide half of a ground's bed.
// It grows with the recipe's water.clarity, but is not that.
func (w *World) Clarity() float64 {
	if w.check() != nil {
		return 0
	}
	return w.baker.Clarity()
}
