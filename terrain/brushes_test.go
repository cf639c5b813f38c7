package terrain

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

// brushed is a world with more guides after its own.
func brushed(w *World, guides ...string) *World {
	r := w.Recipe()
	testtool.Must(0, r.Set("guides.features", cmp.Or(strings.Join(append([]string{r.Guides.Features}, guides...), ";"), "none")))
	return testtool.Must(w.With(context.Background(), r))
}

func allOf(w *World, field heightmap.Field) *heightmap.Grid {
	return testtool.Must(heightmap.Compute(context.Background(), field, w.Frame().Window(0)))
}

// heightOn takes metres east and north, as guides do.
func heightOn(w *World, east, north float64) float64 { return testtool.Must(w.HeightAt(east, -north)) }

func placeOf(w *World, g *heightmap.Grid, i int) plane.Point {
	return plane.Point{w.Frame().X(g.X+i%g.W, g.Level), -w.Frame().Z(g.Y+i/g.W, g.Level)}
}

// inputWith has a setting that an input would else start without.
func inputWith(shape func(x, z float64) float64, setting string) *World {
	w := inputWorld(shape)
	r := w.Recipe()
	key, value, _ := strings.Cut(setting, "=")
	testtool.Must(0, r.Set(key, value))
	return testtool.Must(w.With(context.Background(), r))
}

func plain(_, _ float64) float64 { return 100 }

// valley has every stage at work: detail, snow, lakes, rivers, the sea, a road and two pads.
var valley = sync.OnceValue(func() *World {
	return worldOf("alps", "world.extent=1600", "world.height=260", "erosion.grid=129", "world.spacing=8", "detail.amount=1",
		"water.level=12%", "water.lakes=1", "water.rivers=0.9", "guides.features=lake 100,100 400,100 400,350 100,350;"+
			"road -700,-300 0,-100 650,-400; flat -40,-130 30,-130 30,-70 -40,-70; flat -400,300 -360,300 -360,340")
})

// randomStroke lies within so many metres of the centre.
func randomStroke(random *rand.Rand, kind guide.Kind, within, radius float64) guide.Feature {
	f := guide.Feature{Kind: kind, Radius: radius, Amount: math.Ceil(radius * 0.6 * random.Float64())}
	if kind == guide.Smooth {
		f.Amount = 1
	}
	step := func(metres float64) float64 { return math.Round(metres * (2*random.Float64() - 1)) }
	line := []plane.Point{{step(within), step(within)}}
	for range random.IntN(5) {
		last := line[len(line)-1]
		line = append(line, plane.Point{last[0] + step(2*radius), last[1] + step(2*radius)})
	}
	f.Parts = [][]plane.Point{line}
	return f
}

var sculpting = []guide.Kind{guide.Raise, guide.Lower, guide.Smooth}

func textOf(f guide.Feature) string { return guide.Format([]guide.Feature{f}) }

func sculpted(w *World, strokes int) *World {
	random, texts := rand.New(rand.NewPCG(1, 2)), []string{}
	for k := range strokes {
		texts = append(texts, textOf(randomStroke(random, sculpting[k%3], 800, 20+float64(k%7)*25)))
	}
	return brushed(w, texts...)
}

func TestAStrokeChangesNoBitBeyondThreeRadii(t *testing.T) {
	bumpy := func(x, z float64) float64 { return 100 + 0.2*x + math.Sin(z/3) }
	expectLocalStrokes(t, brushed(inputWorld(bumpy), "road width=3 -50,5 50,-9", "flat 0,20 6,20 6,26"), 9, 30, 16, 2, 5, 9)
}

func TestAStrokeChangesNoBitBeyondThreeRadiiWithEveryStageOn(t *testing.T) {
	testtool.Slow(t)
	expectLocalStrokes(t, valley(), 21, 500, 170, 12, 45, 90)
}

// expectLocalStrokes adds one stroke after another, within so many metres of the centre.
func expectLocalStrokes(t *testing.T, w *World, strokes int, within float64, radii ...float64) {
	random := rand.New(rand.NewPCG(3, 4))
	for k := range strokes {
		stroke := randomStroke(random, sculpting[k%3], within, radii[k%len(radii)])
		next, changed := brushed(w, textOf(stroke)), 0
		for _, field := range []func(*World) heightmap.Field{(*World).Surface, (*World).Bedrock, (*World).WaterLevel} {
			before, after := allOf(w, field(w)), allOf(next, field(next))
			for i, h := range after.Values {
				if math.Float32bits(h) == math.Float32bits(before.Values[i]) {
					continue
				}
				changed++
				if away := plane.Nearest(stroke.Parts[0], placeOf(w, after, i)).Distance; away > 3*stroke.Radius || h != h {
					t.Fatalf("%s moves a sample %.1f m away from %g to %g", textOf(stroke), away, before.Values[i], h)
				}
			}
		}
		if changed == 0 {
			t.Errorf("%s changes nothing", textOf(stroke))
		}
		w = next
	}
}

func TestStrokesAreTheSameInAnyWindowAndAfterAnyEdit(t *testing.T) {
	testtool.Slow(t)
	edited := sculpted(valley(), 18)
	allOf(edited, edited.WaterLevel())
	r := sculpted(valley(), 12).Recipe()
	r.Guides.Features += "; lower radius=90 amount=25 0,0 200,90"
	edited = testtool.Must(edited.With(t.Context(), r))
	fresh := testtool.Must(New(t.Context(), r, Options{}))
	for level := range 3 {
		whole := heightmap.Read(edited.WaterLevel(), edited.Frame().Window(level))
		for _, part := range slices.Backward(whole.Split(23)) {
			if !slices.Equal(heightmap.Read(fresh.WaterLevel(), part).Values, whole.Crop(part).Values) {
				t.Fatalf("%v differs from the crop of the edited world", part)
			}
		}
	}
}

func TestAStrokeSolvesNothingAgain(t *testing.T) {
	testtool.Slow(t)
	r := valley().Recipe()
	testtool.Must(0, r.Set("world.region", "auto,400"))
	w := testtool.Must(valley().With(t.Context(), r))
	r.Guides.Features += fmt.Sprintf("; raise radius=200 amount=300 %g,%g", w.Recipe().World.Region.X, -w.Recipe().World.Region.Z)
	next := testtool.Must(w.With(t.Context(), r))
	if next.stages.Water != w.stages.Water || next.stages.Works.Road == nil || next.Region() != w.Region() {
		t.Errorf("the water was found again, or the region went from %v to %v", w.Region(), next.Region())
	}
	if painted := brushed(next, "forest 0,0"); painted.stages.Cover != next.stages.Cover {
		t.Error("a forest made the heights again")
	}
}

func TestStrokesHaveTheirAmountsOnAnInput(t *testing.T) {
	w := brushed(inputWorld(plain), "raise radius=10 amount=5 -25,25", "lower radius=8 amount=3 10,-30 40,-30", "raise radius=12 50,50")
	for place, want := range map[plane.Point]float64{{-25, 25}: 105, {25, -30}: 97, {50, 50}: 103, {-25, 32.5}: 102.6, {-30, -30}: 100} {
		if got := heightOn(w, place[0], place[1]); math.Abs(got-want) > 0.15 {
			t.Errorf("%v is at %g m, want %g", place, got, want)
		}
	}
	if bounds := testtool.Must(w.Bounds(t.Context())); bounds != wholeOf(w).Heights().Range() || bounds.Span() < 7 {
		t.Errorf("the bounds are %v, and the heights %v", bounds, wholeOf(w).Heights().Range())
	}
}

func TestAStrokeIsTheSameAtAnySpacingOnAnyGround(t *testing.T) {
	testtool.Slow(t)
	for _, preset := range []string{"hills", "desert", "canyon", "classic"} {
		for _, samples := range []string{"world.size=129", "world.spacing=4"} {
			w := worldOf(preset, "world.extent=2048", "world.height=200", "erosion.grid=65", "water.lakes=0", samples)
			lift := func(w *World) float64 {
				x, y := w.Frame().Locate(256, -128, 0)
				return float64(heightmap.Read(w.Bedrock(), heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1}).Values[0])
			}
			// That is more than world.height allows a world without strokes.
			if got := lift(brushed(w, "raise radius=600 amount=500 256,128")) - lift(w); math.Abs(got-500) > 60 {
				t.Errorf("%s with %s rises by %g m, want 500", preset, samples, got)
			}
		}
	}
}

func TestAStrokeOfAnySizeBehaves(t *testing.T) {
	w := inputWorld(plain)
	for stroke, want := range map[string]float64{
		"raise radius=1e6 amount=7 0,0":                   107,
		"raise radius=0.01 amount=7 -1e9,0 1e9,0":         107,
		"lower radius=0.01 amount=7 0.5,0.5":              100,
		"raise radius=200 amount=2 -150,0":                101, // its middle is off the ground
		"smooth radius=1e6 0,0; smooth radius=0.01 0,0":   100,
		"forest radius=1e6 0,0; clearing radius=0.01 0,0": 100,
	} {
		next := brushed(w, stroke)
		testtool.Must(wholeOf(next).Map(t.Context(), "forest"))
		if got := heightOn(next, 0, 0); !(math.Abs(got-want) < 0.5) || len(next.Warnings()) > 0 {
			t.Errorf("%s gives %g m, want %g; warnings: %q", stroke, got, want, next.Warnings())
		}
	}
}

func TestTheGreatestStrokesLeaveSoundHeights(t *testing.T) {
	testtool.Slow(t)
	w := brushed(valley(), "raise radius=1e6 amount=1e4 0,0", "smooth radius=1e6 0,0", "lower radius=0.01 amount=1e4 -1e9,0 1e9,0")
	heights := allOf(w, w.WaterLevel())
	if slices.ContainsFunc(heights.Values, func(h float32) bool { return !(math.Abs(float64(h)) < 2e4) }) {
		t.Errorf("the heights are %v", heights.Range())
	}
}

func TestTheBoundsOfALargeWorldHoldANarrowStroke(t *testing.T) {
	w := brushed(worldOf("classic", "world.extent=8192", "world.height=100", "world.size=2305", "snow.amount=0", "noise.octaves=1"),
		"raise radius=2 amount=400 3.556,3.556")
	if top, bounds := heightOn(w, 3.556, 3.556), testtool.Must(w.Bounds(t.Context())); top < 390 || bounds.Hi < top {
		t.Errorf("the top is at %g m, and the bounds are %v", top, bounds)
	}
}

// roughnessAt is the mean of how far the samples around a place stand from their neighbours.
func roughnessAt(w *World, east, north float64, samples int) (sum float64) {
	x, y := w.Frame().Locate(east, -north, 0)
	window := heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1}.Grow(samples)
	g := heightmap.Read(w.Surface(), window.Grow(1))
	for i := range window.W * window.H {
		x, y := window.X+i%window.W, window.Y+i/window.W
		sum += math.Abs(float64(g.At(x, y) - (g.At(x-1, y)+g.At(x+1, y)+g.At(x, y-1)+g.At(x, y+1))/4))
	}
	return sum / float64(window.W*window.H)
}

func TestAHillGrowsDetailAndSmoothTakesItOffInOrder(t *testing.T) {
	const raise, smooth = "raise radius=30 amount=15 0,0", "smooth radius=25 -10,0 30,0"
	roughness := func(w *World, strokes ...string) float64 { return roughnessAt(brushed(w, strokes...), 18, 0, 6) }
	detailed := inputWith(plain, "detail.amount=1")
	blob, grown := roughness(inputWorld(plain), raise), roughness(detailed, raise)
	if smoothed, late := roughness(detailed, raise, smooth), roughness(detailed, smooth, raise); grown < 1.5*blob || smoothed > grown/4 ||
		math.Abs(late-grown) > grown/100 {
		t.Errorf("the roughness is %g without detail, %g with it, %g smoothed after, and %g smoothed before", blob, grown, smoothed, late)
	}
	snowy := worldOf("alpine", "world.extent=400", "world.height=90", "erosion.amount=0", "world.spacing=2",
		"detail.amount=1", "snow.amount=0.6")
	if before, after := roughnessAt(snowy, 0, 0, 6), roughnessAt(brushed(snowy, "smooth radius=40 0,0"), 0, 0, 6); after > before/4 {
		t.Errorf("smoothing takes a snowy hillside's roughness from %g to %g", before, after)
	}
}

// tallestWall is the most by which water stands over a dry neighbour, beyond what it did in another world.
func tallestWall(was, w *World) (tallest float32, at plane.Point) {
	wallsOf := func(w *World, dryOnly bool) []float32 {
		top, ground := allOf(w, w.WaterLevel()), allOf(w, w.Surface())
		walls := make([]float32, len(top.Values))
		for i, h := range allOf(w, w.stages.Cover.Bare).Values { // snow holds back no water
			dry := ground.Values[i] == top.Values[i]
			if !dry {
				h = top.Values[i]
			}
			for near := 0; near < 9 && (dry || !dryOnly); near++ {
				if x, y := i%top.W+near%3-1, i/top.W+near/3-1; top.At(x, y) > ground.At(x, y) {
					walls[i] = max(walls[i], top.At(x, y)-h)
				}
			}
		}
		return walls
	}
	before := wallsOf(was, false)
	for i, wall := range wallsOf(w, true) {
		if wall-before[i] > tallest {
			tallest, at = wall-before[i], placeOf(w, &heightmap.Grid{Window: w.Frame().Window(0)}, i)
		}
	}
	return tallest, at
}

func TestNoStrokeLeavesAWallOfWater(t *testing.T) {
	testtool.Slow(t)
	waters := testtool.Must(valley().Waters(t.Context()))
	if len(waters.Lakes) == 0 || len(waters.Rivers) == 0 {
		t.Fatal("the valley needs lakes and rivers")
	}
	for _, w := range []*World{sculpted(valley(), 30), brushed(valley(), "lower radius=900 amount=70 200,200")} {
		if wall, at := tallestWall(valley(), w); wall > 0.001 {
			t.Errorf("water stands %g m over the ground at %v", wall, at)
		}
	}
}

func depthOn(w *World, east, north float64) float64 {
	at := [2]float64{east, -north}
	top := testtool.Must(heightmap.Profile(context.Background(), w.WaterLevel(), w.Frame(), at, at, 2))
	return float64(top[0]) - heightOn(w, east, north)
}

func TestIslandsAndBays(t *testing.T) {
	// A bowl with a shelf around it, and then a fall.
	bowl := func(x, z float64) float64 {
		away := math.Hypot(x, z)
		return min(104+0.3*away, 110+0.02*away, 111-0.8*(away-38))
	}
	for _, water := range []string{"water.lakes=1", "water.level=109"} {
		was := inputWith(bowl, water)
		level := heightOn(was, 0, 0) + depthOn(was, 0, 0)
		w := brushed(was, "raise radius=5 amount=9 0,0", "lower radius=3 amount=4 15,0 48,0", "lower radius=8 amount=20 -38,0")
		if depthOn(was, 0, 0) < 4 || depthOn(w, 0, 0) != 0 || depthOn(w, 0, 10) == 0 {
			t.Errorf("%s: there is no island", water)
		}
		if got := heightOn(w, 24, 0) + depthOn(w, 24, 0); depthOn(w, 24, 0) < 1 || math.Abs(got-level) > 1e-4 {
			t.Errorf("%s: the bay is %g m deep at a level of %g m, want %g", water, depthOn(w, 24, 0), got, level)
		}
		if wall, at := tallestWall(was, w); wall > 0.001 {
			t.Errorf("%s: water stands %g m over the ground at %v", water, wall, at)
		}
	}
}

// A survey records a lake or the sea as level ground.
func TestAnIslandInWaterWithNoBedEndsAtItsFoot(t *testing.T) {
	for _, water := range []string{"water.lakes=1", "water.level=100"} {
		was := inputWith(func(x, z float64) float64 { return min(max(100, 80+0.5*math.Abs(z), 60-x), 145-x) }, water)
		w := brushed(was, "raise radius=12 amount=6 0,0")
		if top, foot := heightOn(w, 0, 0), heightOn(w, 18, 0); top < 104 || depthOn(w, 0, 0) != 0 || foot != 100 {
			t.Errorf("%s: the island is %g m high, and the water beside it lies on %g m", water, top, foot)
		}
	}
}

func TestARiverKeepsItsBed(t *testing.T) {
	testtool.Slow(t)
	was := worldOf("alps", "world.extent=1600", "world.height=260", "erosion.grid=129", "world.spacing=8", "water.lakes=0")
	top, ground := allOf(was, was.WaterLevel()), allOf(was, was.Surface())
	for _, stroke := range []string{"raise radius=900 amount=80 0,0", "lower radius=900 amount=80 0,0", "smooth radius=900 0,0"} {
		w, wet := brushed(was, stroke), 0
		newTop, newGround := allOf(w, w.WaterLevel()), allOf(w, w.Surface())
		for _, river := range testtool.Must(was.Waters(t.Context())).Rivers {
			for _, p := range river.Course {
				column, row := was.Frame().Locate(p.X, p.Z, 0)
				x, y := int(math.Round(column)), int(math.Round(row))
				if top.At(x, y) == ground.At(x, y) || math.Hypot(column-float64(x), row-float64(y)) > 0.5 {
					continue
				}
				if wet++; newTop.At(x, y) != top.At(x, y) || newGround.At(x, y) != ground.At(x, y) {
					t.Fatalf("%s moves a river from %g to %g m", stroke, top.At(x, y), newTop.At(x, y))
				}
			}
		}
		if wall, at := tallestWall(was, w); wall > 0.001 || wet < 50 {
			t.Errorf("%s: water stands %g m over the ground at %v; %d samples are wet", stroke, wall, at, wet)
		}
	}
}

func TestPadsAndRoadsFollowTheStrokes(t *testing.T) {
	const pad, knoll = " -5,-5 5,-5 5,5 -5,5", "raise radius=18 amount=8 0,0"
	for guides, want := range map[string]float64{
		knoll + "; flat" + pad:                                    107.3,
		knoll + "; flat height=103" + pad:                         103,
		knoll + "; flat" + pad + "; lower radius=18 amount=8 0,0": 100,
		"raise radius=2 amount=8 5,5; smooth 0,0; flat" + pad:     100, // it lies partly out of reach
	} {
		w := brushed(inputWith(plain, "detail.amount=1"), guides)
		if got := heightOn(w, 0, 0); math.Abs(got-want) > 0.3 || heightOn(w, 5, 5) != got || heightOn(w, -5, 3) != got {
			t.Errorf("%s: the pad is at %g m, and its corner at %g; want %g", guides, got, heightOn(w, 5, 5), want)
		}
	}
	road := []plane.Point{{-48, 0}, {48, 0}}
	for stroke, want := range map[string]float64{"raise radius=25 amount=1.5 0,0": 101.5, "lower radius=14 amount=12 0,0": 97} {
		w := brushed(inputWith(plain, "detail.amount=1"), stroke, "road width=4 -50,0 50,0")
		got, tilt, steepest := heightOn(w, 0, 0), heightOn(w, 9, 2)-heightOn(w, 9, -2), steepestAlong(w, road, 2)
		if math.Abs(got-want) > 0.4 || math.Abs(tilt) > 0.01 || steepest > 0.12 {
			t.Errorf("%s: the road is at %g m, want %g; it tilts by %g m, and climbs at %g", stroke, got, want, tilt, steepest)
		}
	}
}

func TestARoadKeepsItsGradeUnderManyStrokes(t *testing.T) {
	testtool.Slow(t)
	if steepest := steepestAlong(sculpted(valley(), 30), []plane.Point{{-700, 300}, {0, 100}, {650, 400}}, 8); steepest > 0.12 {
		t.Errorf("the valley's road climbs at %g", steepest)
	}
}

func TestARouteKeepsItsWayAndRisesWithTheGround(t *testing.T) {
	was := brushed(worldOf("hills", "world.extent=800", "world.height=20", "erosion.amount=0", "world.spacing=4"),
		"road route=true -350,0 350,0")
	w := brushed(was, "raise radius=90 amount=5 0,-300 0,300")
	before, most := was.Routes()[0].Course, 0.0
	for i, p := range w.Routes()[0].Course {
		if ground := heightOn(w, p.X, -p.Z); p.X != before[i].X || p.Z != before[i].Z || math.Abs(p.Height-ground) > 0.2 {
			t.Fatalf("the route went from %v to %v, where the ground is at %g m", before[i], p, ground)
		}
		most = max(most, p.Height-before[i].Height)
	}
	if most < 3.5 {
		t.Errorf("it rose by %g m", most)
	}
}

// BenchmarkStrokes makes the whole of a world of 1025² samples, which is ready but for its strokes.
func BenchmarkStrokes(b *testing.B) {
	w := worldOf("alps", "world.extent=8192", "world.height=1100", "erosion.grid=257", "world.spacing=8", "detail.amount=1")
	allOf(w, w.WaterLevel())
	for _, strokes := range []int{10, 100, 1000} {
		guides := typicalStrokes(strokes, 4000)
		b.Run(fmt.Sprint(strokes), func(b *testing.B) {
			for b.Loop() {
				next := brushed(w, guides)
				allOf(next, next.WaterLevel())
			}
		})
	}
}

// BenchmarkOneMoreStroke is from the recipe to the 257² samples at a metre around the new stroke.
func BenchmarkOneMoreStroke(b *testing.B) {
	w := worldOf("alps", "world.extent=8192", "world.height=1100", "erosion.grid=257", "world.spacing=1", "detail.amount=1")
	around := heightmap.Window{X: 4096, Y: 4096, W: 1, H: 1}.Grow(128)
	for _, strokes := range []int{0, 1000} {
		before := brushed(w, typicalStrokes(strokes, 2000), "raise 9,9")
		for _, kind := range sculpting {
			b.Run(fmt.Sprint(kind, "/after_", strokes), func(b *testing.B) {
				stroke := func() {
					next := brushed(before, fmt.Sprint(kind, " radius=40 -60,0 0,20 60,0"))
					testtool.Must(heightmap.Compute(b.Context(), next.WaterLevel(), around))
				}
				stroke() // makes the plain ground
				for b.Loop() {
					stroke()
				}
			})
		}
	}
}

// typicalStrokes have 25 points each, to the centimetre.
func typicalStrokes(count int, within float64) string {
	random, strokes := rand.New(rand.NewPCG(5, 6)), make([]guide.Feature, count)
	for k := range strokes {
		strokes[k] = randomStroke(random, sculpting[k%3], within, 40)
		start, line := strokes[k].Parts[0][0], make([]plane.Point, 25)
		for i := range line {
			east, north := start[0]+6.13*float64(i), start[1]+30*math.Sin(float64(i+k)/5)
			line[i] = plane.Point{math.Round(100*east) / 100, math.Round(100*north) / 100}
		}
		strokes[k].Parts[0] = line
	}
	return guide.Format(strokes)
}

func TestAThousandStrokesFitInARecipe(t *testing.T) {
	r := recipeOf("alps", "guides.features="+typicalStrokes(1000, 9000))
	if features := testtool.Must(guide.Parse(r.Guides.Features)); len(features) != 1000 {
		t.Errorf("it has %d", len(features))
	}
}
