// Package preview places a world's camera, and gathers the ground, sea and trees that its picture needs.
package preview

import (
	"context"
	"image"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// Draw draws the world's region under its sky, as the recipe's preview keys say.
func Draw(ctx context.Context, world *bake.Baker) (*image.NRGBA, error) {
	keys := world.Recipe.Preview
	heights, err := heightmap.Compute(ctx, world.Cover.Top, shown(world, stage.MostSurveyed))
	if err != nil {
		return nil, err
	}
	view, err := aim(ctx, world, keys, heights)
	if err != nil {
		return nil, err
	}
	scene, err := view.scene(ctx, heights)
	if err != nil {
		return nil, err
	}
	return shading.Render(ctx, scene, view.camera, keys.Size.W, keys.Size.H)
}

// shown is the ground in a picture, in at most so many samples. From the air that is the region. An eye sees past it, to the world's edge.
func shown(world *bake.Baker, samples int) heightmap.Window {
	if world.Recipe.Preview.Eye.Given {
		return world.Overview(samples)
	}
	return world.OverviewOf(world.Region, samples)
}

// scene is all that the view shows. heights is the ground that is shown.
func (v *view) scene(ctx context.Context, heights *heightmap.Grid) (shading.Scene, error) {
	scene, err := wholeScene(ctx, v.world, heights)
	if err != nil {
		return scene, err
	}
	closer := v.closerWindows(heights.Level)
	for _, window := range closer {
		finer, err := heightmap.Compute(ctx, v.world.Cover.Top, window)
		if err != nil {
			return scene, err
		}
		patch, err := v.world.LitPatch(ctx, finer)
		if err != nil {
			return scene, err
		}
		scene.Patches = append(scene.Patches, patch)
	}
	if v.world.Recipe.Scatter.Density > 0 {
		scene.Props, err = v.props(ctx, append([]heightmap.Window{heights.Window}, closer...))
	}
	return scene, err
}

// wholeScene is the lit world, whatever the camera.
func wholeScene(ctx context.Context, world *bake.Baker, heights *heightmap.Grid) (shading.Scene, error) {
	lit, err := world.LitPatch(ctx, heights)
	if err != nil {
		return shading.Scene{}, err
	}
	scene := shading.Scene{
		Frame:   world.Frame,
		Heights: heights,
		Colors:  lit.Colors,
		Water:   lit.Water,
		Voids:   lit.Voids,
		Light:   world.Light,
		Haze:    world.Recipe.Preview.Haze,
	}
	addOcean(world, &scene)
	return refinedForDrape(ctx, world, scene)
}

// closerWindows are the parts of each finer level that a close view needs: around the target, or ahead of the eye.
func (v *view) closerWindows(wholeLevel int) (windows []heightmap.Window) {
	const (
		halfSide   = 850 // samples
		shareAhead = 0.9 // of the half side: how far a window's centre lies before the eye
	)
	if !v.keys.Eye.Given && !v.keys.Target.Given {
		return nil
	}
	frame := v.world.Frame
	for level := wholeLevel - 1; level >= 0; level-- {
		x, y := frame.Locate(v.target.X, v.target.Z, level)
		if v.keys.Eye.Given {
			ahead := shading.Direction(v.camera.Heading, 0)
			x, y = frame.Locate(v.camera.Position[0], v.camera.Position[2], level)
			x += shareAhead * halfSide * float64(ahead[0])
			y += shareAhead * halfSide * float64(ahead[2])
		}
		centre := heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1, Level: level}
		windows = append(windows, centre.Grow(halfSide).Intersect(v.limit(level)))
	}
	return windows
}

// limit is the ground that is shown, at a level.
func (v *view) limit(level int) heightmap.Window {
	whole := v.world.Frame.Window(level)
	if v.keys.Eye.Given {
		return whole
	}
	return v.world.Region.Coarser(level).Intersect(whole)
}
