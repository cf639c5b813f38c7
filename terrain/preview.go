package terrain

import (
	"context"
	"image"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
)

// Preview draws the whole world under its sky, as the recipe's preview keys say.
func (w *World) Preview(ctx context.Context) (*image.NRGBA, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	keys, window := w.recipe.Preview, w.overview(mostSurveyed)
	heights, err := heightmap.Compute(ctx, w.flooded, window)
	if err != nil {
		return nil, err
	}
	camera, err := w.frameCamera(heights, keys.Elevation, keys.Zoom)
	if err != nil {
		return nil, err
	}
	scene := shading.Scene{Frame: w.frame, Heights: heights, Colors: make([]shading.RGB, len(heights.Values)), Light: w.look.light, Haze: keys.Haze}
	if err := w.eachSample(ctx, "preview", topView, window, func(p *patch, sample, i int) { scene.Colors[i] = p.lit(sample) }); err != nil {
		return nil, err
	}
	scene.Ocean = w.ocean(scene)
	return shading.Render(ctx, scene, camera, keys.Size.W, keys.Size.H)
}

// Camera frames the whole world from the preview's side, for an exported scene.
func (w *World) Camera(ctx context.Context) (shading.Camera, error) {
	if err := w.check(); err != nil {
		return shading.Camera{}, err
	}
	heights, err := heightmap.Compute(ctx, w.flooded, w.overview(300*300))
	if err != nil {
		return shading.Camera{}, err
	}
	return w.frameCamera(heights, max(w.recipe.Preview.Elevation, 24), 1)
}

func (w *World) frameCamera(heights *heightmap.Grid, elevation, zoom float64) (shading.Camera, error) {
	keys := w.recipe.Preview
	return shading.FrameCamera(heights, w.frame, shading.Viewpoint{
		Azimuth: keys.Azimuth, Elevation: elevation, FOV: keys.FOV, Zoom: zoom, Aspect: float64(keys.Size.W) / float64(keys.Size.H),
	})
}

// ocean carries the sea on to the horizon if it all but surrounds the land. The
// water near the rim fades into it, so that the world's square does not show.
func (w *World) ocean(scene shading.Scene) *shading.Ocean {
	level, exists := w.SeaLevel()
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
	ocean := &shading.Ocean{Level: level, Color: w.look.light.Shade(w.recipe.Palette.Water, shading.Vec{0, 1, 0}, nil, 1)}
	for i, h := range g.Values {
		if near := 1 - float32(16*fromRim(i))/float32(min(g.W, g.H)); near > 0 && h == float32(level) {
			for c, own := range scene.Colors[i] {
				scene.Colors[i][c] = own + near*(ocean.Color[c]-own)
			}
		}
	}
	return ocean
}
