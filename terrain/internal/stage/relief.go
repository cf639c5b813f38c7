package stage

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/samename"
	"github.com/massif-terrain/massif/terrain/recipe"
)

type reliefSettings struct {
	erosion  recipe.Erosion
	geology  recipe.Geology
	glaciers recipe.Glaciers
	strata   recipe.Strata
	guides   string
}

// Relief is the ground after erosion and strata.
type Relief struct {
	Scale
	Bedrock heightmap.Field
	// Eroded has the traces of erosion. It is nil with neither erosion nor strata.
	Eroded *erosion.Landscape

	settings reliefSettings
	ground   *Ground
	guides   placedGuides
	drainage lazy[heightmap.Field] // of ground that is not eroded
}

func newRelief(ctx context.Context, s reliefSettings, guides placedGuides, ground *Ground, progress Progress) (r *Relief, err error) {
	r = &Relief{Scale: ground.Scale, settings: s, ground: ground, guides: guides}
	if s.erosion.Amount > 0 || s.strata.Amount > 0 {
		if r.Eroded, err = erosion.New(ctx, r.Frame, ground.on, r.erosionOptions(progress)); err != nil {
			return nil, err
		}
		r.Bedrock = r.Eroded.Height
		return r, nil
	}
	if r.Bedrock, err = ground.on(r.Frame); !ground.keepsInputSamples() {
		r.Bedrock = heightmap.Cache(r.Bedrock, r.Frame, cacheSamples)
	}
	return r, err
}

// erosionOptions are the keys of the same names, with each length in metres.
func (r *Relief) erosionOptions(progress Progress) erosion.Options {
	const farthest = 1e9 // metres; package erosion takes no more
	s := r.settings
	o := erosion.Options{
		Key:      r.Key("erosion"),
		Height:   min(r.Span, farthest),
		Guides:   r.guides,
		Progress: func(done float64) { progress("erosion", done) },
	}
	samename.Copy(&o, s.erosion)
	samename.Copy(&o.Geology, s.geology)
	samename.Copy(&o.Glaciers, s.glaciers)
	samename.Copy(&o.Strata, s.strata)
	o.Hillslope = portable.Clamp(r.Distance(s.erosion.Hillslope), r.Side()/1e5, 10*r.Side())
	o.Geology.Thickness = portable.Clamp(r.Thickness(s.geology.Thickness), r.Span/1e3, farthest)
	o.Glaciers.Line = portable.Clamp(r.Altitude(s.glaciers.Line), -farthest, farthest)
	o.Strata.Thickness = r.BedThickness()
	return o
}

// BedThickness is that of the average stratum, in metres.
func (r *Relief) BedThickness() float64 {
	return portable.Clamp(r.Thickness(r.settings.strata.Thickness), 1e-6, 1e9)
}

// Flow is the drainage area on a log scale. Without erosion, the first call routes water over the ground as it is.
func (r *Relief) Flow(ctx context.Context, progress Progress) (heightmap.Field, error) {
	if r.settings.erosion.Amount > 0 {
		return r.Eroded.Flow, nil
	}
	return r.drainage.get(func() (heightmap.Field, error) {
		return erosion.Drainage(ctx, r.Frame, r.ground.on, r.erosionOptions(progress))
	})
}

// Evolved reports whether the evolve method made the relief.
func (r *Relief) Evolved() bool {
	return r.settings.erosion.Amount > 0 && r.settings.erosion.Method == erosion.Evolve
}

// Ice is the depth of the glaciers in metres, or nil without any.
func (r *Relief) Ice() heightmap.Field {
	if r.Eroded == nil {
		return nil
	}
	return r.Eroded.Ice
}
