package material

import (
	"math"
	"testing"
)

// entries name each colour of a palette.
func entries(p *Palette) map[string]*RGB {
	return map[string]*RGB{
		"grass": &p.Grass, "dry grass": &p.DryGrass, "forest": &p.Forest, "soil": &p.Soil, "scree": &p.Scree, "rock": &p.Rock,
		"pale rock": &p.PaleRock, "snow": &p.Snow, "sand": &p.Sand, "shallows": &p.Shallows, "water": &p.Water,
	}
}

// shareOf is how much of one colour of the palette shows in a material: that one alone is not black.
func shareOf(entry string, m Material, site Site) float64 {
	rules := alps
	*entries(&rules.Palette)[entry] = RGB{0.25, 0.25, 0.25}
	var weights Weights
	weights[m] = 1
	return float64(rules.Albedo(&site, &weights)[0] / 0.25)
}

func TestEachMaterialIsMostlyItsOwnColourAndOtherwiseItsSecond(t *testing.T) {
	site := Site{Height: 100, Normal: Vec{0, 1, 0}, Cover: 5, Depth: 90}
	for m, second := range map[Material]string{
		Grass: "dry grass", Forest: "grass", Soil: "scree", Scree: "rock", Rock: "pale rock", Snow: "", Sand: "soil", Water: "shallows",
	} {
		var total float64
		for entry := range entries(new(Palette)) {
			share := shareOf(entry, m, site)
			total += share
			if entry == m.String() && share < 0.6 || entry != m.String() && (share > 0) != (entry == second) {
				t.Errorf("%v is %g %s", m, share, entry)
			}
		}
		if math.Abs(total-1) > 1e-5 {
			t.Errorf("the shares of %v sum to %g", m, total)
		}
	}
}

func TestAMixtureIsTheMeanOfItsColours(t *testing.T) {
	rules := alps
	rules.Palette = Palette{Rock: RGB{1, 0, 0}, PaleRock: RGB{1, 0, 0}, Snow: RGB{0, 0, 1}}
	if got := rules.Albedo(&Site{}, &Weights{Rock: 0.25, Snow: 0.75}); got != (RGB{0.25, 0, 0.75}) {
		t.Errorf("it is %v", got)
	}
}

func TestWaterLosesHalfItsShallowTintAtEachClarity(t *testing.T) {
	for depth, want := range map[float32]float64{0: 1, alps.Clarity: 0.5, 2 * alps.Clarity: 0.25} {
		if got := shareOf("shallows", Water, Site{Depth: depth}); math.Abs(got-want) > 1e-3 {
			t.Errorf("at %g m it has %g of the tint", depth, got)
		}
	}
}

func TestColoursGoTheWayThatTheGroundSays(t *testing.T) {
	for what, c := range map[string]struct {
		entry      string
		m          Material
		less, more Site
	}{
		"grass is drier high up":     {"dry grass", Grass, Site{Height: 100}, Site{Height: 1000}},
		"grass is greener by water":  {"grass", Grass, Site{}, Site{Flow: 0.4}},
		"rock is darker in a crease": {"rock", Rock, Site{Crease: 0.8}, Site{}},
		"bare ice is darker":         {"snow", Snow, Site{Ice: 50}, Site{Ice: 50, Cover: 5}},
		"a crevasse is darker still": {"snow", Snow, Site{Ice: 50, Crevasse: 1}, Site{Ice: 50}},
		"a steep river foams":        {"snow", Water, Site{Bank: 1, Normal: upright(0, 0)}, Site{Bank: 1, Normal: upright(1, 0)}},
	} {
		if less, more := shareOf(c.entry, c.m, c.less), shareOf(c.entry, c.m, c.more); !(more > less+0.1) {
			t.Errorf("it should be that %s, but %s goes from %g to %g", what, c.entry, less, more)
		}
	}
}
