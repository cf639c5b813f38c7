package bake

import (
	"context"
	"maps"

	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Surfaces are a recipe's surfaces, with what they were made from. The zero value has none yet.
type Surfaces struct {
	Set *surface.Set
	// Keys are the recipe's, with the checksum of each material that was read.
	Keys    recipe.Surfaces
	options surface.Options
	own     map[surface.Kind]*surface.Surface
}

// With gives a recipe's surfaces, which are s itself if their settings are the same. It reads the user's materials that s lacks.
// No built-in texture is made until it is asked for.
func (s Surfaces) With(ctx context.Context, r recipe.Recipe) (_ Surfaces, err error) {
	next := Surfaces{Set: s.Set, Keys: r.Surfaces, options: surface.Options{Palette: r.Palette, Banding: r.Materials.Banding}}
	next.own = map[surface.Kind]*surface.Surface{}
	for _, k := range surface.Kinds() {
		wanted, had := next.Keys.Of(k), s.Keys.Of(k)
		if wanted.File == had.File && wanted.Size == had.Size && (wanted.Checksum == 0 || wanted.Checksum == had.Checksum) {
			next.own[k], *wanted = s.own[k], *had
			continue
		}
		next.own[k], wanted.Checksum, err = r.ReadSurface(ctx, k, 0)
		if err != nil {
			return s, err
		}
	}
	if next.Set == nil || next.options != s.options || !maps.Equal(next.own, s.own) {
		next.Set, err = surface.NewSet(next.options, next.own)
	}
	return next, err
}

// ownColors are the means of the user's materials, so that each has its own colour from afar too.
func ownColors(r *recipe.Recipe, set *surface.Set) (colors material.OwnColors) {
	meanOf := func(k surface.Kind) *material.RGB {
		if r.Surfaces.Of(k).File.Path == "" {
			return nil
		}
		return new(set.Mean(k))
	}
	for m, kind := range surfaceOf {
		colors.Of[m] = meanOf(kind)
	}
	colors.Ice, colors.Road = meanOf(surface.Ice), meanOf(surface.Road)
	return colors
}

// propPalette makes stones and tufts match the user's own ground.
func propPalette(r *recipe.Recipe, set *surface.Set) material.Palette {
	p, own := r.Palette, ownColors(r, set).Of
	if grass := own[material.Grass]; grass != nil {
		p.Grass, p.DryGrass = *grass, *grass
	}
	if scree := own[material.Scree]; scree != nil {
		p.Scree = *scree
	}
	if rock := own[material.Rock]; rock != nil {
		p.Rock, p.PaleRock = *rock, *rock
	}
	return p
}
