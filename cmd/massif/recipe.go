package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/terrain"
)

var recipeCommand = command{
	name: "recipe", argument: "[FILE]", summary: "print a complete, commented recipe",
	about:    "Prints every setting as TOML, after any flags. FILE is a recipe, or a .glb, height .png or tile folder that massif wrote.",
	examples: []string{"massif recipe --preset canyon --seed 4 > canyon.toml", "massif recipe mountain.glb"},
	groups: []flagGroup{
		startFlags, sizeFlags, worldFlags, regionFlags, snowFlags, shapeFlags, inputFlags, lightFlags, exportFlags, tileFlags, scapeFlags,
	},
	hints:  map[string]string{"output": "it prints the recipe, so add > FILE"},
	action: (*call).printRecipe,
}

func (c *call) printRecipe(context.Context) error {
	if c.argument() != "" && c.last("recipe") != "" {
		return usage.Errorf("both %s and --recipe %s are given; name one", c.argument(), c.last("recipe"))
	}
	forInput := slices.ContainsFunc(c.settings, func(s setting) bool {
		key, value, _ := s.assignment()
		return strings.HasPrefix(s.key, "input.") || key == "source" && value == "input"
	})
	source := output.Source{}
	var err error
	if source.Recipe, err = c.recipe(cmp.Or(c.argument(), c.last("recipe")), forInput, false); err != nil {
		return err
	}
	if c.sets("output.engine") && source.Recipe.Source == terrain.FromNoise {
		if err := c.fitSize(&source); err != nil {
			return err
		}
	}
	fmt.Fprint(c.stdout, source.Recipe.CommentedTOML())
	return nil
}
