package material

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/internal/testtool"
)

var alps = Rules{
	TreeLine: 700, GrassLine: 1100, Blend: 150, Forest: 0.9, Vegetation: 1, RockSlope: 1,
	Rivers: 0.5, Variation: 1, Clarity: 30, Veneer: 1, Beach: 10,
}

func upright(x, z float32) Vec { return Vec{x, 1, z}.Unit() }

func TestMaterialsGoWhereTheyBelong(t *testing.T) {
	level, slope, cliff := Vec{0, 1, 0}, upright(0.5, 0), upright(2, 0)
	for want, site := range map[Material]Site{
		Forest: {Height: 300, Normal: slope},
		Grass:  {Height: 880, Normal: level},
		Rock:   {Height: 300, Normal: cliff},
		Scree:  {Height: 1800, Normal: slope, Deposit: 9},
		Snow:   {Height: 1800, Normal: slope, Cover: 3},
		Sand:   {Height: 2, Normal: level},
		Water:  {Height: -20, Normal: level, Depth: 20},
	} {
		var weights Weights
		if alps.Weigh(&site, &weights); weights[want] < 0.7 {
			t.Errorf("%+v should be %v, but has %v", site, want, weights)
		}
	}
}

func TestWeightsSumToOne(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		draw := func(lo, hi float32) float32 { return rapid.Float32Range(lo, hi).Draw(t, "value") }
		site := Site{
			Height: draw(-100, 3000), Normal: upright(draw(-3, 3), draw(-3, 3)), Cover: draw(0, 2), Depth: draw(0, 5),
			Flow: draw(0, 1), Deposit: draw(0, 9), Hollow: draw(-1, 1),
			Broad: draw(-2, 2), Patchy: draw(-2, 2), Grain: draw(-2, 2), Bed: draw(-1, 1),
		}
		var weights Weights
		var sum float32
		alps.Weigh(&site, &weights)
		for _, weight := range weights {
			sum += weight
		}
		if math.Abs(float64(sum-1)) > 1e-5 || slices.Min(weights[:]) < 0 {
			t.Fatalf("%+v has %v", site, weights)
		}
	})
}

func weightOf(rules Rules, m Material, site Site) float32 {
	var weights Weights
	rules.Weigh(&site, &weights)
	return weights[m]
}

func TestEachRuleMovesItsOwnLine(t *testing.T) {
	slope := upright(0.5, 0)
	for what, c := range map[string]struct {
		change func(*Rules)
		site   Site
		m      Material // that it takes away
	}{
		"a lower tree line":  {func(r *Rules) { r.TreeLine = 0 }, Site{Height: 300, Normal: slope}, Forest},
		"no forest":          {func(r *Rules) { r.Forest = 0 }, Site{Height: 300, Normal: slope}, Forest},
		"a lower grass line": {func(r *Rules) { r.GrassLine = 500 }, Site{Height: 880, Normal: upright(0, 0)}, Grass},
		"no vegetation":      {func(r *Rules) { r.Vegetation = 0 }, Site{Height: 880, Normal: upright(0, 0)}, Grass},
		"a steeper rock":     {func(r *Rules) { r.RockSlope = 4 }, Site{Height: 300, Normal: upright(2, 0)}, Rock},
		"a blanket of sand":  {func(r *Rules) { r.SandCover = true }, Site{Height: 1800, Normal: slope, Cover: 3}, Snow},
		"no beach":           {func(r *Rules) { r.Beach = 0 }, Site{Height: 2, Normal: upright(0, 0)}, Sand},
		"no rivers":          {func(r *Rules) { r.Rivers = 0 }, Site{Height: 300, Normal: upright(0, 0), Flow: 1}, Water},
	} {
		changed := alps
		c.change(&changed)
		if before, after := weightOf(alps, c.m, c.site), weightOf(changed, c.m, c.site); before < 0.7 || after > 0.05 {
			t.Errorf("with %s, %v goes from %g to %g", what, c.m, before, after)
		}
	}
}

func TestForestPrefersTheShadySide(t *testing.T) {
	facing := func(south float32) float32 {
		return weightOf(alps, Forest, Site{Height: 705, Normal: upright(0, south)})
	}
	if north, south := facing(-0.5), facing(0.5); north < south+0.5 {
		t.Errorf("at the tree line, slopes that face north and south have %g and %g", north, south)
	}
}
