package main

import (
	"context"
	"fmt"
	"os"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	recipe := must(terrain.Preset("range")) // or terrain.Load("mountain.glb")
	recipe.World.Size = terrain.Size{W: 16385, H: 16385}
	world := must(terrain.New(ctx, recipe, terrain.Options{})) // solves the rivers, once
	for x := range 3 {
		chunk := must(world.Chunk(ctx, heightmap.Window{X: 128 * x, Y: 8960, W: 129, H: 129}))
		model := must(chunk.Model(ctx))
		file := must(os.Create(fmt.Sprintf("chunk%d.glb", x)))
		must(0, export.GLB(file, model.Meshes, export.GLBOptions{}))
		must(0, file.Close())
	}
}
