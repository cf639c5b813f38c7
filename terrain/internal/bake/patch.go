package bake

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// LitPatch gives the colour of each height as it is seen from above, not yet tone-mapped.
func (b *Baker) LitPatch(ctx context.Context, heights *heightmap.Grid) (shading.Patch, error) {
	patch := shading.Patch{
		Heights: heights,
		Colors:  make([]shading.RGB, len(heights.Values)),
		Water:   make([]float32, len(heights.Values)),
		Voids:   b.VoidsIn(heights.Window),
	}
	return patch, b.eachSample(ctx, "preview", topView, heights.Window, func(s *Shader, inBlock, inWindow int) {
		patch.Colors[inWindow] = s.lit(inBlock)
		patch.Water[inWindow] = s.mirror(inBlock)
	})
}

// LitTexels gives a LitPatch's colours at another size, row by row. They show as much of a drape as they can hold.
func (b *Baker) LitTexels(ctx context.Context, window heightmap.Window, size recipe.Size) ([]shading.RGB, error) {
	colors := make([]shading.RGB, size.W*size.H)
	unmapped := func(c shading.RGB) shading.RGB { return c }
	return colors, b.eachTexel(ctx, topView, window, size, func(s *texelShader) func(x, y int) {
		colorAt := s.colors(true, unmapped)
		return func(x, y int) { colors[y*size.W+x] = colorAt(x, y) }
	})
}

// DrapeFineness is how many of the drape's pixels lie along one cell. It is 0 without a drape.
func (b *Baker) DrapeFineness() float64 {
	if b.drape == nil {
		return 0
	}
	return b.drape.pixelsPerSample
}
