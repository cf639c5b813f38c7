package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/engine"
	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/terrain"
)

// all is every value given to a flag.
func (c *call) all(name string) (texts []string) {
	for _, s := range c.settings {
		if s.name == name {
			texts = append(texts, s.text)
		}
	}
	return texts
}

// last is the value that a flag was given last, or "".
func (c *call) last(name string) string {
	texts := append([]string{""}, c.all(name)...)
	return texts[len(texts)-1]
}

func (c *call) has(name string) bool { return c.last(name) == "true" }

// count reads a whole number, or gives 0 if the flag is absent.
func (c *call) count(name string, least, most int) (int, error) {
	text := c.last(name)
	n, err := strconv.Atoi(text)
	if text != "" && (err != nil || n < least || n > most) {
		return 0, job.Misuse("--%s is %q; it must be a whole number from %d to %d", name, text, least, most)
	}
	return n, nil
}

// assignment is the key and the value that a setting gives the recipe, if it gives any.
func (s setting) assignment() (key, value string, ok bool) {
	if s.name == "set" {
		return strings.Cut(s.text, "=")
	}
	return s.key, s.text, s.key != ""
}

// sets reports whether a flag sets a key.
func (c *call) sets(key string) bool {
	return slices.ContainsFunc(c.settings, func(s setting) bool {
		given, _, _ := s.assignment()
		return strings.EqualFold(strings.TrimSpace(given), key)
	})
}

func (c *call) startingRecipe(path string, forInput bool) (r terrain.Recipe, err error) {
	switch preset := c.last("preset"); {
	case path != "" && preset != "":
		return r, job.Misuse("--preset %s and the recipe %s are both given; start from one of them", preset, path)
	case path != "" && forInput:
		return terrain.LoadForInput(path)
	case path != "":
		return terrain.Load(path)
	default:
		if r, err = terrain.Preset(cmp.Or(preset, terrain.PresetNames()[0])); err != nil {
			return r, job.Misuse("--%w", err)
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
		engine.Suit(&r, tiled)
	}
	// A preset's close-up suits only the square world that it was chosen for.
	size := trial.World.Size
	if tiled || path == "" && (trial.Shape.Mask.Path != "" || 2*max(size.W, size.H) > 3*min(size.W, size.H)) {
		whole := r.ForInput().Preview
		r.Preview.Elevation, r.Preview.Zoom = whole.Elevation, whole.Zoom
	}
	if err := c.apply(&r); err != nil {
		return r, err
	}
	return r, r.Check()
}

func (c *call) apply(r *terrain.Recipe) error {
	for _, s := range c.settings {
		key, value, ok := s.assignment()
		if !ok && s.name == "set" {
			return job.Misuse("--set is %q; it must be KEY=VALUE, such as noise.gain=0.45", s.text)
		} else if !ok {
			continue
		}
		if s.name == "set" && len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
			value = value[1 : len(value)-1] // as it stands in a recipe
		}
		err := r.Set(key, value)
		if wrong, ok := errors.AsType[*terrain.KeyError](err); ok && s.name != "set" {
			wrong.Key = "--" + s.name
			return job.Misuse("%w", wrong)
		} else if err != nil {
			return job.Misuse("--set %w", err)
		}
	}
	return nil
}

// source is the recipe for the command's argument, if it has one. The input is not yet read.
func (c *call) source(tiled bool) (s job.Source, err error) {
	s = job.Source{RecipePath: c.last("recipe"), InputPath: c.argument, Options: terrain.Options{Progress: c.bars.show}}
	for _, given := range c.settings {
		key, _, _ := given.assignment()
		section, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(key)), ".")
		if section == "input" && c.argument == "" {
			return s, job.Misuse("--%s %s describes an elevation file, but none is given", given.name, given.text)
		}
		if (section == "noise" || section == "shape") && c.argument != "" {
			return s, job.Misuse("--%s %s shapes noise, so it cannot go with the input %s", given.name, given.text, c.argument)
		}
	}
	if s.Recipe, err = c.recipe(s.RecipePath, c.argument != "", tiled); err == nil && c.argument != "" && s.Recipe.Source != terrain.FromInput {
		err = job.Misuse("source is set to noise, so the input %s would go unused", c.argument)
	}
	return s, err
}

// readInput reads the source's elevation file, if it has one, and says what was assumed about it.
func (c *call) readInput(ctx context.Context, s *job.Source) (err error) {
	if s.InputPath == "" {
		return nil
	}
	done := make(chan struct{})
	var input *dem.Elevation
	var readErr error
	go func() {
		defer close(done)
		input, readErr = s.Recipe.ReadInput(s.InputPath)
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-done:
	}
	if s.Input = input; readErr != nil {
		return readErr
	}
	for _, doubt := range input.Assumptions {
		settled := doubt.Option == dem.CellOption && s.Recipe.World.Extent > 0 || doubt.Option == dem.RangeOption && s.Recipe.World.Height > 0
		if !settled {
			c.warn("%s: %s; %s", s.InputPath, doubt.Text, remedies[doubt.Option])
		}
	}
	if input.Voids > 0 {
		c.warn("%s: %d voids (%.2g%% of its samples) were filled from their surroundings", s.InputPath, input.Voids, 100*float64(input.Voids)/float64(len(input.Heights.Values)))
	}
	if input.Step > 0 && s.Recipe.Input.Smooth == 0 {
		c.warn("%s: with 8 bits or fewer its heights come in steps of %.3g m, which show as terraces; --smooth 3 evens them out", s.InputPath, input.Step)
	}
	return nil
}

// fitSize gives a world a size that its engine takes, and refuses another that a flag asked for.
func (c *call) fitSize(s *job.Source) error {
	frame, err := s.Recipe.Frame(s.Input)
	if err != nil {
		return err
	}
	target, size := engine.Of(s.Recipe), terrain.Size{W: frame.W, H: frame.H}
	if err := target.Check(size); err != nil && c.sets("world.size") {
		return job.Misuse("--size is %dx%d, but %w (--for none allows any)", size.W, size.H, err)
	} else if err != nil {
		if s.Recipe.World.Size = target.Nearest(size); s.Input != nil || s.RecipePath != "" {
			c.warn("%s does not take %dx%d samples, so the size is changed to %dx%d", target.Name, size.W, size.H, s.Recipe.World.Size.W, s.Recipe.World.Size.H)
		}
	}
	return nil
}
