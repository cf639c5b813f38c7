package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

func (c *call) startingRecipe(path string, forInput bool) (r terrain.Recipe, err error) {
	switch preset := c.last("preset"); {
	case path != "" && preset != "":
		return r, usage.Errorf("--preset %s and the recipe %s are both given; start from one of them", preset, path)
	case path != "" && forInput:
		r, c.chosen, err = recipe.LoadWithKeys(path, terrain.FromInput)
		return r, err
	case path != "":
		r, c.chosen, err = recipe.LoadWithKeys(path, terrain.FromNoise)
		return r, err
	default:
		if r, err = terrain.Preset(cmp.Or(preset, terrain.PresetNames()[0])); err != nil {
			return r, usage.Errorf("--%w", err)
		}
	}
	if forInput {
		r = r.ForInput()
	}
	return r, nil
}

// recipe is the preset or the recipe at path, then what --for suggests, then the flags in their order.
func (c *call) recipe(path string, forInput, tiled bool) (terrain.Recipe, error) {
	r, err := c.startingRecipe(path, forInput)
	if err != nil {
		return r, err
	}
	trial := r
	if err := c.apply(&trial); err != nil {
		return r, err
	}
	if trial.Output.Engine != r.Output.Engine {
		r.Output.Engine = trial.Output.Engine
		engine.ApplyDefaults(&r, trial, tiled)
	}
	if path == "" && output.OutgrowsCloseUp(trial, tiled) { // a recipe's camera is the user's own
		whole := r.ForInput().Preview
		r.Preview.Elevation, r.Preview.Zoom = whole.Elevation, whole.Zoom
	}
	c.warnOfToyRange(r, trial)
	if err := c.apply(&r); err != nil {
		return r, err
	}
	if c.last("size") != "" && c.last("spacing") != "" && r.World.Spacing > 0 {
		return r, usage.Errorf("--size and --spacing both say how far apart the samples are; give one of them")
	} else if c.last("size") != "" && !c.sets("world.spacing") {
		r.World.Spacing = 0 // a recipe's gives way
	}
	if c.sets("snow.amount") && r.Snow.Amount == 0 && !c.sets("materials.snow_line") && r.Materials.SnowLine.Unit == recipe.Climatic {
		r.Materials.SnowLine = terrain.Length{} // --snow 0 asks for none at all
	}
	if err := r.Check(); err != nil {
		return r, err
	}
	c.warnOfIgnoredKeys(r)
	return r, nil
}

// warnOfToyRange points to --region if --extent alone squeezes a mountain range into the room for a level.
func (c *call) warnOfToyRange(start, chosen terrain.Recipe) {
	const widestLevel = 5000 // metres
	extent := chosen.World.Extent
	squeezed := extent <= min(widestLevel, start.World.Extent/2) && !c.sets("world.height")
	if squeezed && chosen.Source == terrain.FromNoise && chosen.Erosion.Amount > 0 && c.last("region") == "" {
		c.warn("--extent %g squeezes a whole range into %g m; for a part of it at true scale, use --region auto,%g --detail 1 instead",
			extent, extent, extent)
	}
}

// warnOfIgnoredKeys names each key that the user set, by a flag or in a recipe of their own, and that has no effect.
func (c *call) warnOfIgnoredKeys(r terrain.Recipe) {
	keys := slices.Clone(c.chosen)
	for _, s := range c.settings {
		if key, _, assigns := s.assignment(); assigns {
			keys = append(keys, strings.ToLower(strings.TrimSpace(key)))
		}
	}
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if reason := r.Ignores(key); reason != "" {
			c.warn("%s has no effect: %s", key, reason)
		}
	}
}

func (c *call) apply(r *terrain.Recipe) error {
	if err := c.applyGuides(r); err != nil {
		return err
	}
	var drapes []string // that --drape has named since the last none
	for _, s := range c.settings {
		if s.name == "surface" {
			if err := checkSurfaceFlag(s.text); err != nil {
				return err
			}
		}
		key, value, ok := s.assignment()
		if !ok && s.name == "set" {
			return usage.Errorf("--set is %q; it must be KEY=VALUE, such as noise.gain=0.45", s.text)
		} else if !ok {
			continue
		}
		if s.name == "set" && len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
			value = value[1 : len(value)-1] // as it stands in a recipe
		}
		if s.name == "drape" {
			drapes = withDrape(drapes, strings.TrimSpace(value))
			value = cmp.Or(strings.Join(drapes, namedfile.Separator), value)
		}
		err := r.Set(key, value)
		if wrong, ok := errors.AsType[*terrain.KeyError](err); ok && s.name != "set" {
			wrong.Key = "--" + s.name
			return usage.Errorf("%w", wrong)
		} else if err != nil {
			return usage.Errorf("--set %w", err)
		}
	}
	return nil
}

// withDrape adds a file to a mosaic, or those that a pattern matches if there is no file of its name.
func withDrape(drapes []string, path string) []string {
	if strings.EqualFold(path, "none") {
		return nil
	}
	if _, err := os.Stat(path); err != nil {
		if matches := filesMatching(path); matches != nil {
			return append(drapes, matches...)
		}
	}
	return append(drapes, path)
}

// source is the recipe for the command's argument, if it has one. The input is not yet read.
func (c *call) source(tiled bool) (s output.Source, err error) {
	s = output.Source{RecipePath: c.last("recipe"), InputPaths: c.arguments, GuidePaths: c.guidePaths()}
	c.guidesAwaitInput = len(c.arguments) > 0
	s.Progress = c.bars.show
	for i, path := range c.arguments {
		if _, err := os.Stat(path); i > 0 && errors.Is(err, fs.ErrNotExist) {
			return s, usage.Errorf("%q is given as a further input, but there is no such file; each output needs its own -o", path)
		}
	}
	for _, given := range c.settings {
		key, _, _ := given.assignment()
		section, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(key)), ".")
		if section == "input" && c.argument() == "" {
			return s, usage.Errorf("--%s %s describes an elevation file, but none is given", given.name, given.text)
		}
		if (section == "noise" || section == "shape") && c.argument() != "" {
			return s, usage.Errorf("--%s %s shapes noise, so it cannot go with the input %s", given.name, given.text, c.argument())
		}
	}
	s.Recipe, err = c.recipe(s.RecipePath, c.argument() != "", tiled)
	if err == nil && c.argument() != "" && s.Recipe.Source != terrain.FromInput {
		err = usage.Errorf("source is set to noise, so the input %s would go unused", c.argument())
	}
	s.AskedForBaked = c.sets("light.mode") && s.Recipe.Light.Mode == terrain.Baked
	s.ShortenPaths()
	c.warnOfUnreadMaps(s.Recipe)
	return s, err
}
