package scape_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/massif-terrain/massif/scape"
	"github.com/massif-terrain/massif/terrain"
)

func ExampleNew() {
	recipe, _ := terrain.Preset("alpine")
	recipe.Scape.Palette, recipe.Scape.Ridges = "dusk", 3
	s, err := scape.New(context.Background(), recipe, terrain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, ridge := range s.Ridges {
		fmt.Println(ridge.Name, "has", len(ridge.Points), "points")
	}
	if err := s.Picture().SVG(io.Discard); err != nil { // or a file
		log.Fatal(err)
	}
	// Output:
	// ridge-1 has 2048 points
	// ridge-2 has 2048 points
	// ridge-3 has 2048 points
}

func ExampleCut() {
	ctx := context.Background()
	recipe, _ := terrain.Preset("classic")
	world, err := terrain.New(ctx, recipe, terrain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	section, err := scape.Cut(ctx, world, [2]float64{0, 0}, [2]float64{3000, 4000}, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(section.Distance, len(section.Surface))
	// Output: [0 2500 5000] 3
}
