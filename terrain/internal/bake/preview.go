package bake

import (
	"context"
	"image"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/stage"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Preview draws the whole world under its sky, as the recipe's preview keys say.
func (b *Baker) Preview(ctx context.Context) (*image.NRGBA, error) {
	keys, window := b.recipe.Preview, b.Overview(stage.MostSurveyed)
	heights, err := heightmap.Compute(ctx, b.Cover.Top, window)
	if err != nil {
		return nil, err
	}
	camera, focus, err := b.placeCamera(ctx, heights, keys.Elevation, keys.Zoom)
	if err != nil {
		return nil, err
	}
	whole, err := b.LitPatch(ctx, heights)
	if err != nil {
		return nil, err
	}
	scene := shading.Scene{Frame: b.Frame, Heights: heights, Colors: whole.Colors, Water: whole.Water, Light: b.light, Haze: keys.Haze}
	if scene.Voids = whole.Voids; scene.Voids == nil {
		scene.Ocean = b.ocean(scene)
	}
	if err := b.refineForDrape(ctx, &scene); err != nil {
		return nil, err
	}
	layers := []heightmap.Window{window}
	for level := window.Level - 1; level >= 0 && (keys.Eye.Given || keys.Target.Given); level-- {
		if heights, err = heightmap.Compute(ctx, b.Cover.Top, b.patchWindow(camera, focus, level)); err != nil {
			return nil, err
		}
		patch, err := b.LitPatch(ctx, heights)
		if err != nil {
			return nil, err
		}
		scene.Patches, layers = append(scene.Patches, patch), append(layers, heights.Window)
	}
	if b.recipe.Scatter.Density > 0 {
		if scene.Props, err = b.props(ctx, camera, layers); err != nil {
			return nil, err
		}
	}
	return shading.Render(ctx, scene, camera, keys.Size.W, keys.Size.H)
}

// refineForDrape gives a small world's scene more samples, where its drape has the pixels for them.
func (b *Baker) refineForDrape(ctx context.Context, scene *shading.Scene) (err error) {
	coarse, times := *scene, 1
	for b.drape != nil && float64(times) < b.drape.pixelsPerSample && b.Frame.W*b.Frame.H*(times+1)*(times+1) <= stage.MostSurveyed {
		times++
	}
	if times == 1 {
		return nil
	}
	f := &scene.Frame
	f.W, f.H, f.CellX, f.CellZ = (f.W-1)*times+1, (f.H-1)*times+1, f.CellX/float64(times), f.CellZ/float64(times)
	heights, err := heightmap.Stretch(coarse.Heights, *f)
	if err != nil {
		return err
	}
	if scene.Heights, err = heightmap.Compute(ctx, heights, f.Window(0)); err != nil {
		return err
	}
	scene.Colors, scene.Water = make([]shading.RGB, f.W*f.H), make([]float32, f.W*f.H)
	if coarse.Voids != nil {
		scene.Voids = make([]bool, f.W*f.H)
	}
	return b.eachTexel(ctx, topView, coarse.Heights.Window, recipe.Size{W: f.W, H: f.H}, func(s *texelShader) func(x, y int) {
		colorAt := s.colors(true, func(c shading.RGB) shading.RGB { return c })
		return func(x, y int) {
			nearest := coarse.Heights.Index((x+times/2)/times, (y+times/2)/times)
			if scene.Colors[y*f.W+x], scene.Water[y*f.W+x] = colorAt(x, y), coarse.Water[nearest]; scene.Voids != nil {
				scene.Voids[y*f.W+x] = coarse.Voids[nearest]
			}
		}
	})
}

// voidsIn says which of a window's samples are cut out. It is nil if the world has none.
func (b *Baker) voidsIn(w heightmap.Window) (voids []bool) {
	for i := 0; b.Ground.Voids != nil && i < w.W*w.H; i++ {
		voids = append(voids, b.Ground.Voids.At(w.X+i%w.W, w.Y+i/w.W, w.Level))
	}
	return voids
}

// patchWindow is the part of a level that a close view needs: around the target, or ahead of the eye.
func (b *Baker) patchWindow(camera shading.Camera, focus r3.Vector, level int) heightmap.Window {
	const halfSide, shareAhead = 850, 0.9 // samples
	x, y := b.Frame.Locate(focus.X, focus.Z, level)
	if b.recipe.Preview.Eye.Given {
		ahead := shading.Direction(camera.Heading, 0)
		x, y = b.Frame.Locate(camera.Position[0], camera.Position[2], level)
		x, y = x+shareAhead*halfSide*float64(ahead[0]), y+shareAhead*halfSide*float64(ahead[2])
	}
	return heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1, Level: level}.Grow(halfSide).Intersect(b.Frame.Window(level))
}

// LitPatch gives the colour of each height as it is seen from above, not yet tone-mapped.
func (b *Baker) LitPatch(ctx context.Context, heights *heightmap.Grid) (shading.Patch, error) {
	patch := shading.Patch{Heights: heights, Colors: make([]shading.RGB, len(heights.Values)), Water: make([]float32, len(heights.Values))}
	patch.Voids = b.voidsIn(heights.Window)
	return patch, b.eachSample(ctx, "preview", topView, heights.Window, func(s *shader, sample, i int) {
		patch.Colors[i], patch.Water[i] = s.lit(sample), s.mirror(sample)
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
