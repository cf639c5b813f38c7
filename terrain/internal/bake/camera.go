package bake

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Camera is the preview's. With whole set it draws back to frame the world, unless the recipe names a place.
func (b *Baker) Camera(ctx context.Context, whole bool) (shading.Camera, error) {
	const surveyed, leastElevation = 300 * 300, 24
	heights, err := heightmap.Compute(ctx, b.Cover.Top, b.Overview(surveyed))
	if err != nil {
		return shading.Camera{}, err
	}
	keys := b.recipe.Preview
	if whole && !keys.Target.Given {
		keys.Elevation, keys.Zoom = max(keys.Elevation, leastElevation), 1
	}
	camera, _, err := b.placeCamera(ctx, heights, keys.Elevation, keys.Zoom)
	return camera, err
}

// placeCamera also gives the point that it looks at, if the recipe names a place. heights is the whole world.
func (b *Baker) placeCamera(ctx context.Context, heights *heightmap.Grid, elevation, zoom float64) (shading.Camera, r3.Vector, error) {
	const eyeHeight = 1.0 / 1000 // of the world's side
	keys := b.recipe.Preview
	aspect := float64(keys.Size.W) / float64(keys.Size.H)
	if !keys.Eye.Given && !keys.Target.Given {
		view := shading.Viewpoint{Azimuth: keys.Azimuth, Elevation: elevation, FOV: keys.FOV, Zoom: zoom, Aspect: aspect}
		camera, err := shading.FrameCamera(heights, b.Frame, view)
		return camera, r3.Vector{}, err
	}
	target, targetErr := b.pointOver(ctx, "preview.target", keys.Target, 0)
	eye, eyeErr := b.pointOver(ctx, "preview.eye", keys.Eye, eyeHeight*b.Side())
	if !keys.Target.Given {
		top := slices.Index(heights.Values, slices.Max(heights.Values))
		target = r3.Vector{X: b.Frame.X(top%heights.W, heights.Level), Z: b.Frame.Z(top/heights.W, heights.Level)}
		target.Y = (float64(heights.Values[top]) + eye.Y) / 2 // so that the summit and the ground before the eye both show
	}
	if !keys.Eye.Given { // at a zoom of 1 the picture is as wide as the world
		distance := b.Side() / zoom / (2 * aspect * math.Tan(keys.FOV*math.Pi/360))
		away := shading.Direction(keys.Azimuth, elevation)
		eye = target.Add(r3.Vector{X: float64(away[0]), Y: float64(away[1]), Z: float64(away[2])}.Mul(distance))
		if ground, err := b.pointOver(ctx, "", recipe.Place{Given: true, X: eye.X, Z: eye.Z}, eyeHeight*b.Side()); err == nil {
			eye.Y = max(eye.Y, ground.Y)
		}
	}
	sight := target.Sub(eye)
	return shading.Camera{
		Position: [3]float64{eye.X, eye.Y, eye.Z}, FOV: keys.FOV, Aspect: aspect,
		Heading: math.Atan2(sight.X, -sight.Z) * 180 / math.Pi, Pitch: math.Atan2(sight.Y, math.Hypot(sight.X, sight.Z)) * 180 / math.Pi,
	}, target, cmp.Or(targetErr, eyeErr)
}

// pointOver finds a key's place over the ground or the water. above is its height if it has none of its own.
func (b *Baker) pointOver(ctx context.Context, key string, p recipe.Place, above float64) (r3.Vector, error) {
	at := [2]float64{p.X, p.Z}
	if err := b.Frame.CheckPlace(at); err != nil {
		return r3.Vector{}, &recipe.KeyError{Key: key, Problem: err.Error()}
	}
	ground, err := heightmap.Profile(ctx, b.Cover.Top, b.Frame, at, at, 2)
	if err != nil {
		return r3.Vector{}, err
	}
	return r3.Vector{X: p.X, Y: float64(ground[0]) + cmp.Or(p.Above, above), Z: p.Z}, nil
}
