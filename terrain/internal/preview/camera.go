package preview

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Camera is the preview's.
func Camera(ctx context.Context, world *bake.Baker) (shading.Camera, error) {
	return cameraFor(ctx, world, world.Recipe.Preview)
}

// WideCamera draws the preview's back to frame the whole world, unless the recipe names a place to look at.
func WideCamera(ctx context.Context, world *bake.Baker) (shading.Camera, error) {
	const leastElevation = 24 // degrees
	keys := world.Recipe.Preview
	if !keys.Target.Given {
		keys.Elevation = max(keys.Elevation, leastElevation)
		keys.Zoom = 1
	}
	return cameraFor(ctx, world, keys)
}

func cameraFor(ctx context.Context, world *bake.Baker, keys recipe.Preview) (shading.Camera, error) {
	heights, err := heightmap.Compute(ctx, world.Cover.Top, shown(world))
	if err != nil {
		return shading.Camera{}, err
	}
	v, err := aim(ctx, world, keys, heights)
	return v.camera, err
}

// A view is a world and a camera in it.
type view struct {
	world  *bake.Baker
	keys   recipe.Preview
	camera shading.Camera
	target r3.Vector // what it looks at, if the keys name an eye or a target
	land   *land     // or nil, if only the camera is wanted

	shortenedFocal float64 // pixels, from affordableFocal; or 0 for the camera's own
}

// aim places the camera. heights is the ground that is shown.
func aim(ctx context.Context, world *bake.Baker, keys recipe.Preview, heights *heightmap.Grid) (v *view, err error) {
	v = &view{world: world, keys: keys}
	if !keys.Eye.Given && !keys.Target.Given {
		from := shading.Viewpoint{Azimuth: keys.Azimuth, Elevation: keys.Elevation, FOV: keys.FOV, Zoom: keys.Zoom, Aspect: v.aspect()}
		v.camera, err = v.framing(ctx, heights, from)
		return v, err
	}
	if keys.Target.Given {
		v.target, err = v.pointOver(ctx, "preview.target", keys.Target, 0)
		if err != nil {
			return v, err
		}
	}
	var eye r3.Vector
	if keys.Eye.Given {
		eye, err = v.pointOver(ctx, "preview.eye", keys.Eye, v.eyeHeight())
		if err != nil {
			return v, err
		}
	} else {
		eye = v.eyeOnTarget(ctx)
	}
	if !keys.Target.Given {
		v.target = summit(heights, world.Frame)
		v.target.Y = (v.target.Y + eye.Y) / 2 // so that the summit and the ground before the eye both show
	}
	sight := v.target.Sub(eye)
	v.camera = shading.Camera{
		Position: [3]float64{eye.X, eye.Y, eye.Z},
		Heading:  math.Atan2(sight.X, -sight.Z) * 180 / math.Pi,
		Pitch:    math.Atan2(sight.Y, math.Hypot(sight.X, sight.Z)) * 180 / math.Pi,
		FOV:      keys.FOV,
		Aspect:   v.aspect(),
	}
	return v, nil
}

// framing looks at some ground from a viewpoint, or from higher up if the land around would hide much of it.
func (v *view) framing(ctx context.Context, heights *heightmap.Grid, from shading.Viewpoint) (shading.Camera, error) {
	const step, steepest = 4, 60 // degrees
	whole := v.world.Overview(surveyed)
	if heights.Window == whole {
		return shading.FrameCamera(heights, v.world.Frame, from)
	}
	around, err := heightmap.Compute(ctx, v.world.Cover.Top, whole)
	for ; err == nil; from.Elevation += step {
		camera, err := shading.FrameCamera(heights, v.world.Frame, from)
		if err != nil || from.Elevation >= steepest || !v.isHidden(heights, around, camera.Position) {
			return camera, err
		}
	}
	return shading.Camera{}, err
}

// isHidden reports whether the land outside some ground comes between an eye and that ground's middle.
func (v *view) isHidden(ground, around *heightmap.Grid, eye [3]float64) bool {
	const (
		steps    = 200
		headroom = 1.5 // times its height over the middle, which keeps a ridge from filling the foreground
	)
	frame, x, y := v.world.Frame, ground.X+ground.W/2, ground.Y+ground.H/2
	middle := r3.Vector{X: frame.X(x, ground.Level), Y: float64(ground.At(x, y)), Z: frame.Z(y, ground.Level)}
	way := linear.Place(eye).Sub(middle)
	for i := 1.0; i <= steps; i++ {
		at := middle.Add(way.Mul(i / steps))
		column, row := frame.Locate(at.X, at.Z, ground.Level)
		isOutside := !ground.Contains(int(column), int(row)) && frame.CheckPlace([2]float64{at.X, at.Z}) == nil
		if isOutside && headroom*(float64(between(around, frame, at.X, at.Z))-middle.Y) > at.Y-middle.Y {
			return true
		}
	}
	return false
}

func (v *view) aspect() float64 { return float64(v.keys.Size.W) / float64(v.keys.Size.H) }

// eyeHeight is the metres from the ground to an eye that has no height of its own.
func (v *view) eyeHeight() float64 {
	const ofSide = 1.0 / 1000
	return ofSide * v.world.RegionSide()
}

// halfHeight is half the height of a picture with a field of view, at a depth of 1.
func halfHeight(fov float64) float64 { return math.Tan(fov * math.Pi / 360) }

// eyeOnTarget stands back from the target so far that, at a zoom of 1, the picture is as wide as the world. It stays above ground.
func (v *view) eyeOnTarget(ctx context.Context) r3.Vector {
	distance := v.world.RegionSide() / v.keys.Zoom / (2 * v.aspect() * halfHeight(v.keys.FOV))
	away := linear.Wide(shading.Direction(v.keys.Azimuth, v.keys.Elevation))
	eye := v.target.Add(away.Mul(distance))
	lowest, err := v.pointOver(ctx, "", recipe.Place{X: eye.X, Z: eye.Z}, v.eyeHeight())
	if insideWorld := err == nil; insideWorld {
		eye.Y = max(eye.Y, lowest.Y)
	}
	return eye
}

// pointOver finds a key's place over the ground or the water. above is its height if it has none of its own.
func (v *view) pointOver(ctx context.Context, key string, place recipe.Place, above float64) (r3.Vector, error) {
	at := [2]float64{place.X, place.Z}
	if err := v.world.Frame.CheckPlace(at); err != nil {
		return r3.Vector{}, &recipe.KeyError{Key: key, Problem: err.Error()}
	}
	if err := v.warm(ctx, place); err != nil {
		return r3.Vector{}, err
	}
	ground, err := heightmap.Profile(ctx, v.world.Cover.Top, v.world.Frame, at, at, 2)
	if err != nil {
		return r3.Vector{}, err
	}
	if place.Above != 0 {
		above = place.Above
	}
	return r3.Vector{X: place.X, Y: float64(ground[0]) + above, Z: place.Z}, nil
}

// warm makes the coarser ground around a place on all cores. One detailed sample needs kilometres of it, and would make them on one.
func (v *view) warm(ctx context.Context, place recipe.Place) error {
	const (
		coarsest = 16 // metres between samples
		reach    = 48 // samples
		side     = 32
	)
	frame := v.world.Frame
	for level := bits.Len(uint(coarsest/frame.CellX)) - 1; level > 0 && v.world.Detail.IsOn(); level-- {
		x, y := frame.Locate(place.X, place.Z, level)
		blocks := heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1, Level: level}.Grow(reach).Split(side)
		err := parallel.Crowded(ctx, len(blocks), func(i int) error {
			heightmap.Release(heightmap.Borrow(v.world.Cover.Top, blocks[i]))
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// summit is the highest sample.
func summit(heights *heightmap.Grid, frame heightmap.Frame) r3.Vector {
	highest := slices.Max(heights.Values)
	i := slices.Index(heights.Values, highest)
	x, y := heights.X+i%heights.W, heights.Y+i/heights.W
	return r3.Vector{X: frame.X(x, heights.Level), Y: float64(highest), Z: frame.Z(y, heights.Level)}
}
