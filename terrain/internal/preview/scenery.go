package preview

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/scatter"
)

// Scenery gives any window of the land as an eye in the world sees it.
func Scenery(ctx context.Context, world *bake.Baker) (func(heightmap.Window) shading.Ground, error) {
	r := world.Recipe
	r.Preview.Eye.Given = true
	world = world.WithPreview(r.Preview)
	heights, err := heightmap.Compute(ctx, world.Cover.Top, shown(world))
	if err != nil {
		return nil, err
	}
	v := &view{world: world}
	if v.land, err = newLand(ctx, world, heights); err != nil {
		return nil, err
	}
	return func(w heightmap.Window) shading.Ground { return v.ground(w, 1) }, nil
}

// Plant stands every prop of some kinds on a ground, whoever looks at it.
func Plant(ctx context.Context, world *bake.Baker, g *shading.Ground, kinds []prop.Kind) (props []shading.Prop, _ error) {
	p := planter{view: &view{world: world}, ground: g}
	p.keys.Eye.Given = true
	w := g.Heights.Intersect(world.Frame.Window(g.Heights.Level))
	if p.density() <= 0 || min(w.W, w.H) < 2 {
		return nil, nil
	}
	stand := func(sprout *scatter.Sprout) {
		x, z := sprout.Position[0], sprout.Position[2]
		i, toEast, toSouth := p.cellAt(x, z)
		i += int(toEast+0.5) + int(toSouth+0.5)*g.Heights.W
		if !slices.Contains(kinds, sprout.Kind) || g.Depths != nil && g.Depths[i] > 0 {
			return
		}
		props = append(props, shading.Prop{
			Kind:     shading.PropKind(sprout.Kind),
			Model:    sprout.Model(),
			Position: shading.Vec{float32(x), p.heightAt(x, z), float32(z)},
			Height:   sprout.Model().Height * sprout.Scale,
			Yaw:      sprout.Yaw,
			Albedo:   varied(sprout, sprout.Model().Albedo),
		})
	}
	sower := scatter.NewSower(world, w, p.density())
	defer sower.Release()
	if err := sower.Sow(ctx, stand); err != nil {
		return nil, err
	}
	for _, u := range undergrowths {
		if !slices.Contains(kinds, u.kind) {
			continue
		}
		if err := sower.SowUndergrowth(ctx, scatter.Bed{Kind: u.kind, Reach: math.MaxFloat32}, stand); err != nil {
			return nil, err
		}
	}
	return props, nil
}
