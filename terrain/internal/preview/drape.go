package preview

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/stage"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// refinedForDrape gives a small world's scene more samples, where its drape has the pixels for them.
func refinedForDrape(ctx context.Context, world *bake.Baker, coarse shading.Scene) (shading.Scene, error) {
	times := refinement(world)
	if times == 1 || coarse.Heights.Window != world.Frame.Window(0) {
		return coarse, nil
	}
	fine := coarse
	fine.Frame.W = (coarse.Frame.W-1)*times + 1
	fine.Frame.H = (coarse.Frame.H-1)*times + 1
	fine.Frame.CellX /= float64(times)
	fine.Frame.CellZ /= float64(times)
	fine.Water = repeated(coarse.Water, coarse.Heights.Window, fine.Frame, times)
	fine.Voids = repeated(coarse.Voids, coarse.Heights.Window, fine.Frame, times)

	stretched, err := heightmap.Stretch(coarse.Heights, fine.Frame)
	if err != nil {
		return fine, err
	}
	fine.Heights, err = heightmap.Compute(ctx, stretched, fine.Frame.Window(0))
	if err != nil {
		return fine, err
	}
	fine.Colors, err = world.LitTexels(ctx, coarse.Heights.Window, recipe.Size{W: fine.Frame.W, H: fine.Frame.H})
	return fine, err
}

// refinement is how many cells to make along each one.
func refinement(world *bake.Baker) int {
	affordable := func(times int) bool { return world.Frame.W*world.Frame.H*times*times <= stage.MostSurveyed }
	times := 1
	for float64(times) < world.DrapeFineness() && affordable(times+1) {
		times++
	}
	return times
}

// repeated gives each sample of a finer frame the nearest of some values, if there are any.
func repeated[T any](values []T, coarse heightmap.Window, fine heightmap.Frame, times int) []T {
	if values == nil {
		return nil
	}
	nearest := func(i int) int { return (i + times/2) / times }
	all := make([]T, fine.W*fine.H)
	for y := range fine.H {
		for x := range fine.W {
			all[y*fine.W+x] = values[coarse.Index(nearest(x), nearest(y))]
		}
	}
	return all
}
