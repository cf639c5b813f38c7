// Package scape is massif's 1D mode. [New] makes layered 2D mountain pictures from ridge
// lines, and [Cut] takes the height profile along a line through a world.
package scape

import (
	"context"

	"github.com/massif-terrain/massif/terrain"
)

// jsonVersion is that of the JSON of a [Scape] and a [Section].
const jsonVersion = 1

// A Scape is ridges that fade into the distance. As JSON it is the command's .json file.
// Places are pixels from the top left corner.
type Scape struct {
	Version int     `json:"version"`
	Title   string  `json:"title"`
	Size    [2]int  `json:"size"`
	Shore   float64 `json:"shore"` // the y at which the land ends
	Wrap    bool    `json:"wrap"`
	Ridges  []Ridge `json:"ridges"` // from far to near

	picture Picture
}

// A Ridge is a skyline from the picture's left edge to its right.
type Ridge struct {
	Name   string       `json:"name"`
	Points [][2]float64 `json:"points"`
}

// New makes the scape that a recipe's seed and scape keys describe. Only the
// terrain method uses the options and the rest of the recipe, to make a world.
func New(ctx context.Context, recipe terrain.Recipe, options terrain.Options) (*Scape, error) {
	recipe, err := recipe.Normalized()
	if err != nil {
		return nil, err
	}
	var world *terrain.World
	if recipe.Scape.Method == "terrain" {
		if world, err = terrain.New(ctx, recipe, options); err != nil {
			return nil, err
		}
	}
	scene, err := newScene(ctx, recipe, world)
	if err != nil {
		return nil, err
	}
	keys := recipe.Scape
	s := &Scape{
		Version: jsonVersion, Title: keys.Title, Size: [2]int{keys.Size.W, keys.Size.H}, Shore: scene.shore, Wrap: keys.Wrap,
		picture: Picture{*scene.picture()},
	}
	for i, rg := range scene.ridges {
		s.Ridges = append(s.Ridges, Ridge{ridgeName(i), rg.line})
	}
	return s, nil
}

// Picture is the scape as [New] painted it.
func (s *Scape) Picture() Picture { return s.picture }

// LayerNames are those of the layers in the picture of a recipe's scape, from the back to the front.
func LayerNames(recipe terrain.Recipe) []string {
	names := []string{"sky"}
	for i := range recipe.Scape.Ridges {
		names = append(names, ridgeName(i))
	}
	if recipe.Scape.Lake > 0 {
		names = append(names, "lake")
	}
	return names
}
