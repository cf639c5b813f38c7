package evolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// geology is what a seed draws: the grain of the land, where it rises, and what it is made of.
// Its patterns are laid out in sides of the world, so that a larger extent is the same place, enlarged.
type geology struct {
	Options
	layout Layout
	ground *heightmap.Grid // coarse, with a wide margin
	beds   *beds
	guides *guides // or nil

	grain   point   // the direction in which ridges, folds and belts of rock run
	stretch float32 // how many times longer than wide they are
	dip     float32 // the rise of the beds over the run across the grain
	fold    float32 // metres from a fold's middle to its crest
	// How this range differs from the average one. Each is within about ±1.
	bedding, dissection, softness, age, cold, roughness float32

	bends, bendsAcross, crests, belts, knobs, folds, outcrops          pattern
	ravines, soils, oldLand, faults, winding, windingAcross, quarrying pattern
}

func newGeology(ctx context.Context, layout Layout, ground heightmap.Field, o Options) (*geology, error) {
	const surveyLevel, surveyMargin = 5, 32 // 128 cells, and a quarter as many around them
	survey, err := heightmap.Compute(ctx, ground, layout.Frame.Window(surveyLevel).Grow(surveyMargin))
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(survey.Values, func(h float32) bool { return !(portable.Abs(h) < 1e15) }); i >= 0 {
		return nil, fmt.Errorf("the ground has a height of %g; each must be within ±1e15", survey.Values[i])
	}
	g := &geology{Options: o, layout: layout, ground: survey}
	g.grain, g.stretch = heading(g.draw("grain", 0, 180)), g.draw("stretch", 1.8, 3.6)
	lean := g.draw("dip", -1, 1)
	g.dip = portable.Slope(float64(o.Dip * lean))
	g.fold = o.Folds * g.draw("folds", 0.01, 0.04) * layout.side()
	g.beds = newBeds(g.key("beds"), o.BedThickness*g.draw("bed thickness", 0.75, 1.35))
	for purpose, trait := range map[string]*float32{
		"bedding": &g.bedding, "dissection": &g.dissection, "softness": &g.softness,
		"age": &g.age, "cold": &g.cold, "roughness": &g.roughness,
	} {
		*trait = o.Variety * g.draw(purpose, -1, 1)
	}
	for i, p := range []*pattern{
		&g.bends, &g.bendsAcross, &g.crests, &g.belts, &g.knobs, &g.folds, &g.outcrops,
		&g.ravines, &g.soils, &g.oldLand, &g.faults, &g.winding, &g.windingAcross, &g.quarrying,
	} {
		*p = pattern(noise.Hash(g.key("patterns"), int32(i), 0))
	}
	g.takeGuides(o.Guides)
	return g, nil
}

func (o *Options) key(purpose string) uint32 { return noise.Key(int64(o.Key), purpose) }

func (o *Options) draw(purpose string, lo, hi float32) float32 {
	return portable.Lerp(lo, hi, noise.Unit(o.key(purpose)))
}

// A setting is the part of a place's geology that no option changes. It steers the valleys.
type setting struct {
	plain, along point   // the place in sides of the world, in the grain's axes; and bent and stretched with the grain
	ground       float32 // the share of Height
	crest        float32 // 1 on the axis of a long uplift, and about 0 between two
	belt         float32 // above 0 in hard country and below in soft
}

func (g *geology) settingAt(p point) (s setting) {
	const (
		bendsPerSide, bendReach = 2.2, 0.07
		crestsPerSide           = 2.3
		beltsPerSide            = 5
	)
	s.plain = p.times(1 / g.layout.side()).turned(g.grain)
	bend := point{g.bends.octaves(s.plain.times(bendsPerSide), 2, 0.4), g.bendsAcross.octaves(s.plain.times(bendsPerSide), 2, 0.4)}
	s.along = s.plain.plus(bend.times(bendReach))
	s.along.x /= g.stretch
	s.ground = portable.Clamp(g.layout.read(g.ground, p)/g.Height, 0, 2)
	// The lines along which noise is 0 are long, and they fork.
	s.crest = 1 / (1 + float32(4*square(g.crests.octaves(s.along.times(crestsPerSide), 2, 0.4))))
	s.belt = g.belts.octaves(s.along.times(beltsPerSide), 3, 0.55)
	if g.guides != nil {
		const raisedGround = 0.75
		favour := g.favour(p)
		s.crest, s.ground = max(s.crest, favour), max(s.ground, raisedGround*favour)
	}
	return s
}

func square(v float32) float32 { return float32(v * v) }
