package bake

import (
	"context"
	"image"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// Preview draws the whole world under its sky, as the recipe's preview keys say.
func (b *Baker) Preview(ctx context.Context) (*image.NRGBA, error) {
	keys, window := b.recipe.Preview, b.Overview(stage.MostSurveyed)
	heights, err := heightmap.Compute(ctx, b.Cover.Top, window)
	if err != nil {
		return nil, err
	}
	camera, err := b.frameCamera(heights, keys.Elevation, keys.Zoom)
	if err != nil {
		return nil, err
	}
	colors, err := b.Lit(ctx, window)
	if err != nil {
		return nil, err
	}
	scene := shading.Scene{Frame: b.Frame, Heights: heights, Colors: colors, Light: b.light, Haze: keys.Haze}
	scene.Ocean = b.ocean(scene)
	return shading.Render(ctx, scene, camera, keys.Size.W, keys.Size.H)
}

// Camera frames the whole world from the preview's side, for an exported scene.
func (b *Baker) Camera(ctx context.Context) (shading.Camera, error) {
	heights, err := heightmap.Compute(ctx, b.Cover.Top, b.Overview(300*300))
	if err != nil {
		return shading.Camera{}, err
	}
	return b.frameCamera(heights, max(b.recipe.Preview.Elevation, 24), 1)
}

func (b *Baker) frameCamera(heights *heightmap.Grid, elevation, zoom float64) (shading.Camera, error) {
	keys := b.recipe.Preview
	return shading.FrameCamera(heights, b.Frame, shading.Viewpoint{
		Azimuth: keys.Azimuth, Elevation: elevation, FOV: keys.FOV, Zoom: zoom, Aspect: float64(keys.Size.W) / float64(keys.Size.H),
	})
}

// ocean carries the sea on to the horizon if it all but surrounds the land. The
// water near the rim fades into it, so that the world's square does not show.
func (b *Baker) ocean(scene shading.Scene) *shading.Ocean {
	level, exists := b.Water.SeaLevel()
	g, rim, dry := scene.Heights, 0, 0
	fromRim := func(i int) int { return min(i%g.W, i/g.W, g.W-1-i%g.W, g.H-1-i/g.W) }
	for i := 0; exists && i < len(g.Values); i++ {
		if fromRim(i) == 0 {
			if rim++; g.Values[i] > float32(level) {
				dry++
			}
		}
	}
	if !exists || 10*dry > rim {
		return nil
	}
	ocean := &shading.Ocean{Level: level, Color: b.light.Shade(b.recipe.Palette.Water, shading.Vec{0, 1, 0}, nil, 1)}
	for i, h := range g.Values {
		if near := 1 - float32(16*fromRim(i))/float32(min(g.W, g.H)); near > 0 && h == float32(level) {
			for c, own := range scene.Colors[i] {
				scene.Colors[i][c] = own + near*(ocean.Color[c]-own)
			}
		}
	}
	return ocean
}

// Lit is the colour of each sample of a window as it is seen from above, not yet tone-mapped.
func (b *Baker) Lit(ctx context.Context, window heightmap.Window) ([]shading.RGB, error) {
	colors := make([]shading.RGB, window.W*window.H)
	return colors, b.eachSample(ctx, "preview", topView, window, func(s *shader, sample, i int) { colors[i] = s.lit(sample) })
}
