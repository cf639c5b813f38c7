package preview

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/scattergrid"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/scatter"
)

// Ground is all of a window, whatever a camera sees, in blocks that share their edge samples. It has no light.
func Ground(ctx context.Context, world *bake.Baker, window heightmap.Window, mostFineness int) ([]shading.Ground, error) {
	blocks := scatter.Blocks(window, heightmap.BlockSide-1)
	grounds, relief := make([]shading.Ground, len(blocks)), shading.Relief{Frame: world.Frame, Surface: world.Cover.Top}
	err := world.Progress.EachBlock(ctx, "ground", blocks, func(i int, block heightmap.Window) {
		grounds[i] = world.Ground(block, mostFineness)
		grounds[i].Normals = relief.Normals(block)
	})
	if err != nil {
		return nil, err
	}
	return grounds, nil
}

// EachProp visits all the trees and boulders of a window, whatever a camera sees, on the calling goroutine and in a fixed order.
func EachProp(ctx context.Context, world *bake.Baker, window heightmap.Window, visit func(shading.Prop)) error {
	const batch = 16 // blocks
	density := foliage.Density(world.Recipe.Scatter.Density)
	if density == 0 {
		return nil
	}
	if err := scattergrid.Check(scatter.Places(world.Frame, window)); err != nil {
		return err
	}
	for blocks := range slices.Chunk(scatter.Blocks(window, heightmap.BlockSide-1), batch) {
		props := make([][]shading.Prop, len(blocks))
		err := parallel.For(ctx, len(blocks), func(i int) error {
			sower := scatter.NewSower(world, blocks[i], density)
			defer sower.Release()
			return sower.Sow(ctx, func(sprout *scatter.Sprout) { props[i] = append(props[i], propOf(sprout)) })
		})
		if err != nil {
			return err
		}
		for _, inBlock := range props {
			for _, p := range inBlock {
				visit(p)
			}
		}
	}
	return nil
}

// propOf is a tree or a boulder in the open.
func propOf(sprout *scatter.Sprout) shading.Prop {
	model := sprout.Model()
	return shading.Prop{
		Kind:     shading.PropKind(sprout.Kind),
		Model:    model,
		Position: linear.Narrow(linear.Place(sprout.Position)),
		Height:   model.Height * sprout.Scale,
		Yaw:      sprout.Yaw,
		Albedo:   varied(sprout, model.Albedo),
		Ground:   linear.Up,
		Sunlight: 1,
	}
}
