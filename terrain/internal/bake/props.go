package bake

import (
	"context"
	"math"
	"sync"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Flora is scatter.flora, with auto settled.
func (b *Baker) Flora() prop.Flora {
	const tropic = 23.4 // degrees
	latitude, hasPlace := b.Latitude()
	return floraOf(&b.Recipe, hasPlace && math.Abs(latitude) < tropic)
}

func floraOf(r *recipe.Recipe, inTheTropics bool) prop.Flora {
	const arid = 0.5 // of materials.vegetation; below it, much level ground is bare soil
	switch {
	case r.Scatter.Flora != "":
		return r.Scatter.Flora
	case r.Materials.Vegetation < arid:
		return prop.Dry
	case inTheTropics:
		return prop.Tropical
	}
	return prop.Temperate
}

// latestProps spares the next world the work of making its models, since an edit seldom changes them.
var latestProps struct {
	sync.Mutex
	flora   prop.Flora
	palette material.Palette
	set     *prop.Set
}

// Props are the models of the world's plants and stones. Every call gives the same set.
func (b *Baker) Props() *prop.Set {
	b.propsOnce.Do(func() { b.props = propsOf(b.Flora(), propPalette(&b.Recipe, b.Surfaces)) })
	return b.props
}

func propsOf(flora prop.Flora, palette material.Palette) *prop.Set {
	latest := &latestProps
	latest.Lock()
	defer latest.Unlock()
	if latest.flora != flora || latest.palette != palette {
		latest.flora, latest.palette, latest.set = flora, palette, prop.NewSet(flora, palette)
	}
	return latest.set
}

// PrepareForEye makes the textures and models that a view from the ground is likely to need, until ctx ends.
// The solver leaves a core idle for it.
func PrepareForEye(ctx context.Context, r recipe.Recipe, surfaces *surface.Set) {
	for _, kind := range []surface.Kind{surface.Grass, surface.Rock, surface.Scree, surface.Soil} {
		if ctx.Err() == nil {
			var shares [laying.Count]float32
			shares[kind] = 1
			surfaces.Lay(&surface.Spot{Normal: linear.Up, Shares: shares[:]}) // which makes all that the kind needs
		}
	}
	if r.Scatter.Density == 0 {
		return
	}
	props := propsOf(floraOf(&r, false), propPalette(&r, surfaces))
	for kind := prop.Conifer; kind <= prop.Stone; kind++ {
		for variant := 0; variant < props.Variants(kind) && ctx.Err() == nil; variant++ {
			props.Model(kind, variant)
		}
	}
}
