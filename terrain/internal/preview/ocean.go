package preview

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// addOcean carries the sea on to the horizon if it all but surrounds the land. The
// water near the rim fades into it, so that the world's square does not show.
func addOcean(world *bake.Baker, scene *shading.Scene) {
	const fadesInSide = 16 // the water fades over the world's shorter side divided by this
	level, exists := world.Water.SeaLevel()
	heights := scene.Heights
	if !exists || scene.Voids != nil || !surrounded(heights, float32(level)) {
		return
	}
	color := world.Light.Shade(world.Recipe.Palette.Water, linear.Up, nil, 1)
	scene.Ocean = &shading.Ocean{Level: level, Color: color}
	for i, height := range heights.Values {
		faded := 1 - float32(fadesInSide*fromRim(heights, i))/float32(min(heights.W, heights.H))
		if faded > 0 && height == float32(level) {
			scene.Colors[i] = scene.Colors[i].Towards(color, faded)
		}
	}
}

// surrounded reports whether at most a tenth of a grid's rim is dry.
func surrounded(heights *heightmap.Grid, seaLevel float32) bool {
	var rim, dry int
	for i, height := range heights.Values {
		if fromRim(heights, i) == 0 {
			rim++
			if height > seaLevel {
				dry++
			}
		}
	}
	return 10*dry <= rim
}

// fromRim is how many cells lie between a grid's i-th sample and its nearest edge.
func fromRim(g *heightmap.Grid, i int) int {
	x, y := i%g.W, i/g.W
	return min(x, y, g.W-1-x, g.H-1-y)
}
