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
