package main

import (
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
	frame, err := s.Recipe.Frame(s.Input)
	if err != nil {
		return err
	}
	target, size := engine.Of(s.Recipe), terrain.Size{W: frame.W, H: frame.H}
	switch {
	case target.Suits(size) || target.Fits != nil && c.chose("world.size", s):
		return nil
	case c.sets("world.size"):
		return usage.Errorf("--size is %dx%d, but %w (--for none allows any)", size.W, size.H, target.ValidateSize(size))
	}
	nearest := target.NearestSize(size)
	if s.Recipe.World.Size = nearest; s.Input != nil || s.RecipePath != "" {
		c.warn("%s does not take %dx%d samples, so the size is changed to %dx%d", target.Name, size.W, size.H, nearest.W, nearest.H)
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
