package main

import (
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/tiles"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/terrain"
)

// chose reports whether the user gave a key its value for the present engine: by a flag, or in the run that wrote the recipe's file.
func (c *call) chose(key string, s *output.Source) bool {
	fromAnOutput := s.RecipePath != "" && output.Extension(s.RecipePath) != "toml"
	return c.sets(key) || fromAnOutput && !c.sets("output.engine") && !c.sets("tiles.grid")
}

// fitSize gives a world a size that its engine takes. It leaves one that the user chose, or refuses it.
func (c *call) fitSize(s *output.Source) error {
	window, err := s.Recipe.Window(s.Input)
	if err != nil {
		return err
	}
	target, size := engine.Of(s.Recipe), terrain.Size{W: window.W, H: window.H}
	switch {
	case target.Suits(size) || target.Fits != nil && c.chose("world.size", s):
		return nil
	case c.sets("world.size") && s.Recipe.World.Spacing == 0:
		return usage.Errorf("--size is %dx%d, but %w (--for none allows any)", size.W, size.H, target.ValidateSize(size))
	}
	nearest := target.NearestSize(size)
	if s.Recipe.World.Spaced() {
		return c.fitRegion(s, size, nearest)
	}
	if s.Recipe.World.Size = nearest; s.Input != nil || s.RecipePath != "" {
		c.warn("%s does not take %dx%d samples, so the size is changed to %dx%d", target.Name, size.W, size.H, nearest.W, nearest.H)
	}
	return nil
}

// fitRegion gives a region the samples that its engine takes. It keeps a spacing that was chosen, and else the region's width.
func (c *call) fitRegion(s *output.Source, size, nearest terrain.Size) error {
	world, name := &s.Recipe.World, engine.Of(s.Recipe).Name
	if world.Spacing == 0 {
		world.Spacing = world.Region.Width / float64(nearest.W-1)
	}
	asked := world.Region
	world.Region.Width, world.Region.Depth = float64(nearest.W-1)*world.Spacing, float64(nearest.H-1)*world.Spacing
	if _, err := s.Recipe.Window(s.Input); err != nil {
		return usage.Errorf("%s does not take %dx%d samples, and the nearest that it does, %dx%d, would pass the world's edge; "+
			"use a smaller --region or --spacing", name, size.W, size.H, nearest.W, nearest.H)
	}
	if math.Abs(world.Region.Width-asked.Width)+math.Abs(world.Region.Depth-asked.Depth) >= world.Spacing {
		c.warn("%s does not take %dx%d samples, so the region is changed to %.7g by %.7g m, which is %dx%d",
			name, size.W, size.H, world.Region.Width, world.Region.Depth, nearest.W, nearest.H)
	}
	return nil
}

// fitTileSize does the same for tiles.
func (c *call) fitTileSize(request *tiles.Request) error {
	keys, target := &request.Recipe.Tiles, engine.Of(request.Recipe)
	size := terrain.Size{W: keys.Size, H: keys.Size}
	switch {
	case target.Fits != nil && (c.chose("tiles.size", &request.Source) || target.Suits(target.Tiled(keys.Grid, keys.Size))):
		return nil
	case c.sets("tiles.size") && !target.Suits(size):
		return usage.Errorf("--tile-size is %d, but %w", size.W, target.ValidateSize(size))
	}
	// Release 1 chose a size for the tile alone, and a folder that it began must be finished with that.
	keys.Size = target.NearestSize(size).W
	begun, err := terrain.Load(request.Dir)
	if err != nil || request.Force || begun.Tiles.Grid != keys.Grid || begun.Tiles.Size != keys.Size {
		keys.Size = target.DefaultTileSize(keys.Grid, keys.Size)
	}
	if keys.Size != size.W && request.RecipePath != "" {
		c.warn("tiles of %d samples do not suit %s, so their size is changed to %d", size.W, target.Name, keys.Size)
	}
	return nil
}
