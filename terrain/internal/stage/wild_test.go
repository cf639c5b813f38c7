package stage

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain/recipe"
)

var namedHeight = regexp.MustCompile(`--height (\S+) works`)

// soundOrRefused checks that a recipe's heights are sound, or that it is refused with a height whose own are sound and not cut off.
func soundOrRefused(t *testing.T, r recipe.Recipe) (refused bool) {
	t.Helper()
	s, err := Build(t.Context(), r, nil, Stack{}, quiet)
	if refused = err != nil; refused {
		named := namedHeight.FindStringSubmatch(err.Error())
		if wrong, ok := errors.AsType[*recipe.KeyError](err); !ok || wrong.Key != "world.height" || named == nil {
			t.Fatalf("the refusal names no height: %v", err)
		}
		testtool.Must(0, r.Set("world.height", named[1]))
		if s, err = Build(t.Context(), r, nil, Stack{}, quiet); err != nil {
			t.Fatalf("the height that was named is refused too: %v", err)
		}
		testtool.SameBits(t, whole(s, s.Cover.Surface), whole(s, s.Cover.unheld))
	}
	lowest, highest := float32(-0.5*r.World.Height), float32(2*r.World.Height)
	for _, field := range []heightmap.Field{s.Cover.Surface, s.Cover.Rock, s.Cover.Bare} {
		for _, h := range whole(s, field).Values {
			if !(h >= lowest && h <= highest) {
				t.Fatalf("with a world.height of %g there is a height of %g", r.World.Height, h)
			}
		}
	}
	return refused
}

func TestWildHeightsAreRefusedWithAHeightThatWorks(t *testing.T) {
	for _, settings := range []string{
		"alps world.extent=100",
		"alps world.height=50",
		"alps world.height=50 world.size=300",
		"desert world.extent=200000 world.height=20 world.size=129",
		"desert world.extent=200000 world.height=20 world.size=600 snow.dunes=1%", // too fine for the survey to see
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			if !soundOrRefused(t, recipeOf(settings)) {
				t.Error("it is not refused")
			}
		})
	}
}

func TestNoPresetHasAWildHeightAtAnyExtentOrHeight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, random.Float64()) }
	for _, preset := range slices.Repeat(recipe.PresetNames(), testtool.Rounds(2, 20)) {
		settings := fmt.Sprintf("%s world.seed=%d world.extent=%.3g world.height=%.3g world.size=%dx33",
			preset, random.IntN(100), between(1, 1e7), between(0.1, 1e5), 33+random.IntN(200))
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			soundOrRefused(t, recipeOf(settings))
		})
	}
}

func TestSoundHeightsAreLeftAloneHoweverNearTheLimit(t *testing.T) {
	s := stackOf("desert world.extent=200000 world.height=440 world.size=300")
	surface := whole(s, s.Cover.Surface)
	if top := surface.Range().Hi / 440; top < 1.7 || top > 2 {
		t.Fatalf("the dunes reach %g times the height, which does not try the limit", top)
	}
	testtool.SameBits(t, surface, whole(s, s.Cover.unheld))
}

func TestWhatNoHeightTamesIsCutOffAlikeInEveryWindow(t *testing.T) {
	const settings = "classic world.size=40 world.height=100 snow.depth=1e9 snow.max_slope=90"
	s := stackOf(settings)
	surface := whole(s, s.Cover.Surface)
	if top := surface.Range().Hi; top != 200 {
		t.Errorf("the snow reaches %g m", top)
	}
	testtool.SameBits(t, heightmap.Read(stackOf(settings).Cover.Surface, heightmap.Window{X: 17, Y: 3, W: 9, H: 30}), surface)
}

func TestAHeightThatIsAskedForInMetresIsNotWild(t *testing.T) {
	r := recipeOf("classic world.height=100 snow.amount=0")
	r.Guides.Features = "flat height=900 0,0 900,0 900,900 0,900; flat height=-400 -3000,0 -2000,0 -2000,900 -3000,900"
	s := testtool.Must(Build(t.Context(), r, nil, Stack{}, quiet))
	if got := whole(s, s.Cover.Surface).Range(); got != (heightmap.Range{Lo: -400, Hi: 900}) {
		t.Errorf("two pads span %+v", got)
	}
	s = stackOf("classic world.height=100 water.level=500 water.flatten=true")
	if got := whole(s, s.Cover.Surface).Range(); got != (heightmap.Range{Lo: 500, Hi: 500}) {
		t.Errorf("a flattened sea spans %+v", got)
	}
}
