// Package preview places a world's camera, and gathers the ground, water and plants that its picture needs.
//
// The world is carried on past its edges (land.go, outskirts.go), and cut into tiles that are finer near the eye (tiles.go).
// Those that the picture shows (sight.go) are coloured and lit (ground.go), and planted (props.go).
package preview

import (
	"context"
	"image"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// Draw draws the world's region under its sky, as the recipe's preview keys say.
func Draw(ctx context.Context, world *bake.Baker) (*image.NRGBA, error) {
	scene, camera, err := gather(ctx, world, false)
	if err != nil {
		return nil, err
	}
	size := world.Recipe.Preview.Size
	return shading.Render(ctx, scene, camera, size.W, size.H)
}

// Scene is what Draw draws, with coarse ground wherever the picture shows none.
func Scene(ctx context.Context, world *bake.Baker) (shading.Scene, shading.Camera, error) {
	return gather(ctx, world, true)
}

// surveyed is enough samples to frame a world by, and to tell which of its ground may show.
const surveyed = 400 * 400

// shown is the ground that a picture is of: the region, or for an eye the whole world.
func shown(world *bake.Baker) heightmap.Window {
	if world.Recipe.Preview.Eye.Given {
		return world.Overview(surveyed)
	}
	return world.OverviewOf(world.Region, surveyed)
}

func gather(ctx context.Context, world *bake.Baker, withUnseen bool) (scene shading.Scene, _ shading.Camera, _ error) {
	heights, err := heightmap.Compute(ctx, world.Cover.Top, shown(world))
	if err != nil {
		return scene, shading.Camera{}, err
	}
	v, err := aim(ctx, world, world.Recipe.Preview, heights)
	if err != nil {
		return scene, shading.Camera{}, err
	}
	// A picture of a region has the land around it. A scene does not, since a file of that region is made from it.
	if !withUnseen && world.Detail.Voids == nil && heights.Window != world.Overview(surveyed) {
		if heights, err = heightmap.Compute(ctx, world.Cover.Top, world.Overview(surveyed)); err != nil {
			return scene, v.camera, err
		}
	}
	if v.land, err = newLand(ctx, world, heights); err != nil {
		return scene, v.camera, err
	}
	overview, err := world.LitPatch(ctx, heights)
	if err != nil {
		return scene, v.camera, err
	}
	scene = shading.Scene{
		Frame:    world.Frame,
		Heights:  heights,
		Colors:   overview.Colors,
		Voids:    overview.Voids,
		Light:    world.Light,
		Haze:     world.Recipe.Preview.Haze,
		Ocean:    v.land.ocean(),
		Surfaces: world.Surfaces,
		Clarity:  world.Clarity(),
	}
	err = v.furnish(ctx, &scene, withUnseen)
	return scene, v.camera, err
}

// furnish gives a scene its ground and props. It works outwards from the eye, so that what is near can rule out what it hides.
func (v *view) furnish(ctx context.Context, scene *shading.Scene, withUnseen bool) error {
	const batch = 16 // tiles
	tiles := v.tiles(v.reach())
	sight, done := v.newSight(), 0
	v.shortenedFocal = v.affordableFocal(tiles, sight)
	var props [][]shading.Prop
	for part := range slices.Chunk(tiles, batch) {
		made := make([]furnished, len(part))
		err := parallel.Crowded(ctx, len(part), func(i int) (err error) {
			switch t := part[i]; {
			case v.land.isOpenSea(t.Window):
			case sight.shows(t):
				made[i], err = v.planted(ctx, t, sight)
			case withUnseen:
				made[i].ground = v.ground(v.coarsened(t.Window), 1)
			}
			return err
		})
		if err != nil {
			return err
		}
		for i, f := range made {
			if f.ground.Heights == nil {
				continue
			}
			scene.Ground = append(scene.Ground, f.ground)
			props = append(props, f.props)
			if f.ground.Heights.Window == part[i].Window {
				sight.add(&f.ground)
			}
		}
		sight.settle()
		done += len(part)
		v.world.Progress("preview", float64(done)/float64(len(tiles)))
	}
	if len(scene.Ground) == 0 { // it looks at nothing but the sky, and a scene without ground would show its overview
		scene.Ground = append(scene.Ground, v.ground(heightmap.Window{W: 2, H: 2}, 1))
	}
	scene.Props = slices.Concat(props...)
	return nil
}

// A furnished tile has its ground, and what stands on it.
type furnished struct {
	ground shading.Ground
	props  []shading.Prop
}
