package evolve

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// geology is what a seed draws: the grain of the land, where it rises, and what it is made of.
// Its patterns are laid out in sides of the world, so that a larger extent is the same place, enlarged.
type geology struct {
	Options
	layout layout
	ground *heightmap.Grid // coarse, with a wide margin
	beds   *beds
	guides *guides // or nil

	grain    point   // the direction in which ridges, folds and belts of rock run
	stretch  float32 // how many times longer than wide they are
	dip      float32 // the rise of the beds over the run across the grain
	fold     float32 // metres from a fold's middle to its crest
	traits   traits
	patterns patterns
}

// traits are how this range differs from the average one. Each is within ±1.
type traits struct {
	bedding    float32
	dissection float32
	softness   float32
	age        float32
	cold       float32
	roughness  float32
}

// patterns vary the rock from place to place.
type patterns struct {
	bends, bendsAcross     fractal // of the grain
	crests                 fractal // 0 on the axis of a long uplift
	belts                  fractal // of hard and soft country
	knobs                  fractal // of hard rock
	folds                  fractal // of the beds
	outcrops               fractal // where the beds show
	ravines                fractal // where streams are close
	soils                  fractal // where crests are rounded
	oldLand                fractal // the swell of the old surface
	faults                 fractal // 0 on a fault
	winding, windingAcross fractal // of the valleys
	quarrying              fractal // where ice digs deepest; it alone is laid out in metres
}

func newGeology(ctx context.Context, layout layout, ground heightmap.Field, o Options) (*geology, error) {
	const (
		surveyLevel  = 5  // 128 cells
		surveyMargin = 32 // cells
		leastStretch = 1.8
		mostStretch  = 3.6
		leastFold    = 0.01 // sides, at full Folds
		mostFold     = 0.04
		thinnestBeds = 0.75 // of the Thickness
		thickestBeds = 1.35
	)
	survey, err := heightmap.Compute(ctx, ground, layout.Frame.Window(surveyLevel).Grow(surveyMargin))
	if err != nil {
		return nil, err
	}
	if err := worldgrid.CheckGround(survey); err != nil {
		return nil, err
	}
	g := &geology{
		Options:  o,
		layout:   layout,
		ground:   survey,
		beds:     newBeds(o.key("beds"), o.Geology.Thickness*o.draw("bed thickness", thinnestBeds, thickestBeds)),
		grain:    heading(o.draw("grain", 0, 180)),
		stretch:  o.draw("stretch", leastStretch, mostStretch),
		dip:      portable.Slope(float64(o.Geology.Dip * o.draw("dip", -1, 1))),
		fold:     o.Geology.Folds * o.draw("folds", leastFold, mostFold) * layout.side(),
		traits:   o.drawTraits(),
		patterns: o.drawPatterns(),
	}
	g.takeGuides(ctx, o.Guides)
	return g, ctx.Err()
}

func (o *Options) key(purpose string) uint32 { return noise.Key(int64(o.Key), purpose) }

func (o *Options) draw(purpose string, lo, hi float32) float32 {
	return portable.Lerp(lo, hi, noise.Unit(o.key(purpose)))
}

func (o *Options) drawTraits() traits {
	trait := func(purpose string) float32 { return o.Geology.Variety * o.draw(purpose, -1, 1) }
	return traits{
		bedding:    trait("bedding"),
		dissection: trait("dissection"),
		softness:   trait("softness"),
		age:        trait("age"),
		cold:       trait("cold"),
		roughness:  trait("roughness"),
	}
}

func (o *Options) drawPatterns() patterns {
	const basinLength = 3.5 // hillslopes
	key := func(number int32) pattern { return pattern(noise.Hash(o.key("patterns"), number, 0)) }
	return patterns{
		bends:         fractal{key: key(0), frequency: 2.2, octaves: 2, gain: 0.4},
		bendsAcross:   fractal{key: key(1), frequency: 2.2, octaves: 2, gain: 0.4},
		crests:        fractal{key: key(2), frequency: 2.3, octaves: 2, gain: 0.4},
		belts:         fractal{key: key(3), frequency: 5, octaves: 3, gain: 0.55},
		knobs:         fractal{key: key(4), frequency: 13, octaves: 3, gain: 0.7},
		folds:         fractal{key: key(5), frequency: 4.5, octaves: 3, gain: 0.3},
		outcrops:      fractal{key: key(6), frequency: 4, octaves: 3, gain: 0.6},
		ravines:       fractal{key: key(7), frequency: 7, octaves: 2, gain: 0.6},
		soils:         fractal{key: key(8), frequency: 6, octaves: 2, gain: 0.6},
		oldLand:       fractal{key: key(9), frequency: 3, octaves: 3, gain: 0.45},
		faults:        fractal{key: key(10), frequency: 2.6, octaves: 2, gain: 0.35},
		winding:       fractal{key: key(11), frequency: 26, octaves: 2, gain: 0.55},
		windingAcross: fractal{key: key(12), frequency: 26, octaves: 2, gain: 0.55},
		quarrying:     fractal{key: key(13), frequency: 1 / (basinLength * o.Hillslope), octaves: 2, gain: 0.5},
	}
}

// A setting is the part of a place's geology that no option changes. It steers the valleys.
type setting struct {
	plain  point   // the place in sides, in the grain's axes
	along  point   // the same, bent and stretched with the grain
	ground float32 // the share of Height
	crest  float32 // 1 on the axis of a long uplift, and about 0 between two
	belt   float32 // above 0 in hard country and below in soft
}

func (g *geology) settingAt(p point) (s setting) {
	const (
		bendReach     = 0.07 // sides
		highestGround = 2    // times Height
		crestFalloff  = 4
		raisedGround  = 0.75 // of Height: the least under a guided crest
	)
	s.plain = p.times(1 / g.layout.side()).turned(g.grain)
	bend := point{g.patterns.bends.at(s.plain), g.patterns.bendsAcross.at(s.plain)}
	s.along = s.plain.plus(bend.times(bendReach))
	s.along.x /= g.stretch
	s.ground = portable.Clamp(g.layout.read(g.ground, p)/g.Height, 0, highestGround)
	// The lines along which noise is 0 are long, and they fork.
	s.crest = 1 / (1 + float32(crestFalloff*square(g.patterns.crests.at(s.along))))
	s.belt = g.patterns.belts.at(s.along)
	if g.guides != nil {
		favour := g.favour(p)
		s.crest = max(s.crest, favour)
		s.ground = max(s.ground, raisedGround*favour)
	}
	return s
}
