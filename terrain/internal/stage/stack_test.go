package stage

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain/recipe"
)

func quiet(string, float64) {}

// recipeOf is a tiny world: a preset's name, and then KEY=VALUE settings.
func recipeOf(settings string) recipe.Recipe {
	preset, rest, _ := strings.Cut(settings, " ")
	r := testtool.Must(recipe.Preset(preset))
	set(&r, "world.size=33 erosion.grid=65 "+rest)
	return r
}

func set(r *recipe.Recipe, settings string) {
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
}

func stackOf(settings string) Stack {
	return testtool.Must(Build(context.Background(), recipeOf(settings), nil, Stack{}, quiet))
}

// stackOn is an input of 101 × 101 samples a metre apart, with guides and settings.
func stackOn(shape func(x, z float64) float64, guides, settings string) Stack {
	frame := heightmap.Frame{W: 101, H: 101, CellX: 1, CellZ: 1}
	input := &dem.Elevation{Heights: heightmap.Read(testtool.Formula(frame, shape), frame.Window(0)), CellX: 1, CellZ: 1}
	r := recipeOf("alpine").ForInput()
	set(&r, settings)
	r.Guides.Features = guides
	return testtool.Must(Build(context.Background(), r, input, Stack{}, quiet))
}

func whole(s Stack, field heightmap.Field) *heightmap.Grid {
	return heightmap.Read(field, s.Ground.Frame.Window(0))
}

func expectNear(t *testing.T, what string, got float32, want, within float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= within) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestEveryErosionKeyReachesTheOptionOfItsName(t *testing.T) {
	r := recipeOf("alps erosion.hillslope=5% geology.thickness=10% glaciers.line=40% strata.thickness=30 strata.amount=0.3")
	relief := &Relief{
		Scale:    Scale{Frame: heightmap.Frame{W: 3, H: 2, CellX: 1000, CellZ: 1000}, side: 2000, Base: 100, Span: 500},
		settings: reliefSettings{erosion: r.Erosion, geology: r.Geology, glaciers: r.Glaciers, strata: r.Strata},
	}
	o := relief.erosionOptions(quiet)
	inMetres := map[string]any{"Erosion.Hillslope": 100.0, "Geology.Thickness": 50.0, "Glaciers.Line": 300.0, "Strata.Thickness": 30.0}
	for _, pair := range [][2]any{{r.Erosion, o}, {r.Geology, o.Geology}, {r.Glaciers, o.Glaciers}, {r.Strata, o.Strata}} {
		section := reflect.ValueOf(pair[0])
		for field, key := range section.Fields() {
			name, want := section.Type().Name()+"."+field.Name, key.Interface()
			if _, isLength := want.(recipe.Length); isLength {
				want = inMetres[name]
			}
			if option := reflect.ValueOf(pair[1]).FieldByName(field.Name); !option.IsValid() || option.Interface() != want {
				t.Errorf("%s arrives as %v, want %v", name, option, want)
			}
		}
	}
}

func TestAChangeRebuildsItsOwnStageAndThoseAfterIt(t *testing.T) {
	const start = "alpine erosion.method=carve "
	first := stackOf(start)
	for setting, want := range map[string]string{
		"palette.rock=#f00": "=======", "snow.amount=1": "=====xx", "water.level=9%": "===xxxx",
		"detail.style=dry": "==xxxxx", "erosion.talus=30": "=xxxxxx", "world.seed=2": "xxxxxxx",
	} {
		s := testtool.Must(Build(t.Context(), recipeOf(start+setting), nil, first, quiet))
		got := ""
		for i := range reflect.TypeOf(s).NumField() {
			if !reflect.TypeOf(s).Field(i).IsExported() { // no stage
				continue
			}
			got += map[bool]string{true: "=", false: "x"}[reflect.ValueOf(s).Field(i).Equal(reflect.ValueOf(first).Field(i))]
		}
		if got != want {
			t.Errorf("with %s the stages that stay are %s, want %s", setting, got, want)
		}
	}
}

func TestACraterHasItsFloorBelowItsRim(t *testing.T) {
	s := stackOf("classic world.size=41 world.height=1000 shape.roughness=0 shape.crater=10% snow.amount=0")
	ground := whole(s, s.Cover.Surface)
	expectNear(t, "the rim", ground.At(24, 20), 1000, 3)
	expectNear(t, "the floor", ground.At(20, 20), 720, 3)
}

func TestSnowLiesAboveItsLineAndSandBelowIt(t *testing.T) {
	for _, method := range []string{"blanket", "drift"} {
		for material, want := range map[string][2]bool{"snow": {false, true}, "sand": {true, false}} {
			settings := "snow.amount=1 snow.line=50% snow.fade=5% snow.depth=10% snow.method=" + method + " snow.material=" + material
			s := stackOn(func(x, _ float64) float64 { return 0.1 * x }, "", settings)
			surface, bare := whole(s, s.Cover.Surface), whole(s, s.Cover.Bare)
			covered := func(x int) bool { return surface.At(x, 50) > bare.At(x, 50) }
			if got := [2]bool{covered(10), covered(90)}; got != want {
				t.Errorf("a %s of %s covers low and high ground: %v", method, material, got)
			}
		}
	}
}

func TestDunesHaveLongBacksAndSteepFaces(t *testing.T) {
	s := stackOf("desert erosion.amount=0 strata.amount=0 world.size=801x21 world.extent=4000 snow.dunes=200")
	dunes := whole(s, s.Cover.dunes())
	var rising float32
	for y := range dunes.H {
		for x := range dunes.W - 1 {
			if dunes.At(x+1, y) > dunes.At(x, y) {
				rising++
			}
		}
	}
	// Straight dunes of one size would have 0.72, and even waves 0.5.
	if share := rising / float32(len(dunes.Values)); share < 0.58 || share > 0.72 {
		t.Errorf("%g of the ground faces the wind", share)
	}
	if top := dunes.Range().Hi; top < 15 || top > 26 {
		t.Errorf("dunes 200 m apart are up to %g m high", top)
	}
}

func TestAPadsSidesHaveTheSlopesOfCuttingsAndEmbankments(t *testing.T) {
	for level, slope := range map[float64]float64{90: 1, 110: -0.67} {
		s := stackOn(func(_, _ float64) float64 { return 100 }, fmt.Sprintf("flat height=%g -10,-10 10,-10 10,10 -10,10", level), "")
		ground := whole(s, s.Cover.Surface)
		expectNear(t, "the pad", ground.At(55, 45), level, 0)
		expectNear(t, "its side's slope", (ground.At(68, 50)-ground.At(64, 50))/4, slope, 1e-4)
		expectNear(t, "the ground beyond", ground.At(95, 50), 100, 0)
	}
}

func TestAPadsGaugeSparesOnlyDistancesThatDoNotMatter(t *testing.T) {
	f := testtool.Must(guide.Parse("flat height=0 -30,-20 25,-28 5,0 33,30 -18,22 / -15,-5 -5,-5 -10,8"))[0]
	pad, spared := newPad(f, nil), 0
	for _, pad.overlapped = range []bool{false, true} {
		gauge := padGauge{pad: &pad, farthest: 10}
		for i := range 100 * 100 {
			at := plane.Point{float64(i%100 - 50), float64(i/100 - 50)}
			got, want := gauge.beyond(at), plane.Beyond(f.Parts, at)
			if got == want {
				continue
			}
			spared++
			if bothInside := got < 0 && want < 0 && !pad.overlapped; !bothInside && min(got, want) <= 10 {
				t.Fatalf("%v lies %g beyond, want %g", at, got, want)
			}
		}
	}
	if spared < 5000 {
		t.Errorf("only %d searches are spared", spared)
	}
}

func TestPadsThatTouchShareALevel(t *testing.T) {
	s := stackOn(func(x, _ float64) float64 { return 0.2 * x }, "flat -30,0 -5,0 -5,20 -30,20; flat -10,5 20,5 20,15 -10,15", "")
	ground := whole(s, s.Cover.Surface)
	expectNear(t, "the first, which balances cut and fill,", ground.At(25, 40), -3.5, 0.1)
	expectNear(t, "the second", ground.At(65, 40), float64(ground.At(25, 40)), 0)
}

func TestALakeFillsItsBasinToTheSill(t *testing.T) {
	bowl := func(x, z float64) float64 { return 20 - math.Abs(math.Hypot(x, z)-30)/2 } // its rim is 20 m high, 30 m out
	s := stackOn(bowl, "", "water.lakes=0.5")
	expectNear(t, "the bed", whole(s, s.Cover.Surface).At(50, 50), 5, 0)
	expectNear(t, "the water", whole(s, s.Cover.Top).At(50, 50), 20, 0.4)
}

func TestEveryStageStopsWhenItIsInterrupted(t *testing.T) {
	for _, settings := range []string{"alpine water.lakes=0.5", "range erosion.method=carve", "alps", "classic world.size=600"} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			testtool.Interrupts(t, 5, func(ctx context.Context) error {
				s, err := Build(ctx, recipeOf(settings), nil, Stack{}, quiet)
				if err == nil {
					_, err = s.Cover.Peaks(ctx, s.Cover.Frame.Window(0))
				}
				return err
			})
		})
	}
}

func TestEarthworksLookAtTheContextForEachPadAndStation(t *testing.T) {
	outline := make([][2]float64, 40001)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%40000) / 40000)
		outline[i] = [2]float64{20 * cos, 20 * sin}
	}
	features := testtool.Must(guide.Parse("road -45,-40 0,0 45,-40"))
	features = append(features, guide.Feature{Kind: guide.Flat, Parts: [][][2]float64{outline}})
	works := stackOn(func(x, _ float64) float64 { return 0.05 * x }, "", "").Works
	stations := 0
	polls := testtool.Interrupts(t, 12, func(ctx context.Context) error {
		plan, err := surveyWorks(ctx, features, works)
		if err == nil {
			stations = len(plan.stations)
		}
		return err
	})
	if stations < 50 || polls < 3*stations { // as each is placed, linked and measured
		t.Errorf("%d stations are surveyed with %d looks", stations, polls)
	}
}

func TestGuidesBeyondTheLimitsAreRefusedBeforeAnythingIsSolved(t *testing.T) {
	r := recipeOf("alps")
	r.Guides.Features = "road" + strings.Repeat(" -9000,0 9000,0", 200)
	_, err := Build(t.Context(), r, nil, Stack{}, func(task string, _ float64) { t.Errorf("%s has begun", task) })
	testtool.Refused(t, err, "over the limit")
}
