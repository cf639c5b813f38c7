package terrain_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// A game asks for the chunks around its player, in any order. Neighbours share their edge row.
func Example() {
	ctx := context.Background()
	recipe, err := terrain.Preset("range")
	if err != nil {
		log.Fatal(err)
	}
	recipe.World.Seed, recipe.World.Size = 7, terrain.Size{W: 16385, H: 16385}
	world, err := terrain.New(ctx, recipe, terrain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for x := 40; x < 42; x++ {
		chunk, err := world.Chunk(ctx, heightmap.Window{X: 128 * x, Y: 128 * 70, W: 129, H: 129})
		if err != nil {
			log.Fatal(err)
		}
		model, err := chunk.Model(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(model.Triangles(), model.Meshes[0].Translation, export.GLB(io.Discard, model.Meshes, export.GLBOptions{}))
	}
	// Output:
	// 32768 [-3671.875 0 1015.625] <nil>
	// 32768 [-3515.625 0 1015.625] <nil>
}

// A game finds the ground under its player, and the sample that the player is at.
func ExampleWorld_HeightAt() {
	recipe, _ := terrain.Preset("classic")
	recipe.Shape.Roughness, recipe.Shape.Falloff, recipe.Snow.Amount = 0, 4, 0 // a bare dome
	world, _ := terrain.New(context.Background(), recipe, terrain.Options{})
	fmt.Println(world.HeightAt(2000, 0))
	fmt.Println(world.Frame().Locate(2000, 0, 0))
	// Output:
	// 850 <nil>
	// 768 512
}

func ExampleRecipe_Set() {
	recipe, _ := terrain.Preset("island")
	fmt.Println(recipe.Set("water.level", "20%"), recipe.Water.Level)
	fmt.Println(recipe.Set("noise.octaves", "64"))
	// Output:
	// <nil> {20 %}
	// noise.octaves is "64"; it must be a whole number from 1 to 24
}
