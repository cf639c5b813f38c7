package evolve

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/testtool"
)

// Each test here sets a process to work on ground so plain that the form which it should make is known.

// headOfAValley is a river that is too small for any trough, so all that ice cuts is its cirque. Its lip is at node 21.
func headOfAValley(line float32) (before, after *heightmap.Grid) {
	r := straightRiver(Options{Height: 1000, Hillslope: 2000, Concavity: 0.1}, 32, 100)
	r.Glaciers.Amount, r.Glaciers.Line = 1, line
	h := slopesBeside(r)
	r.grade(1)
	h.raise(r, 1)
	before = h.height.Crop(h.height.Window)
	newGlaciers(r).carve(h)
	return before, h.height
}

func TestIceScoopsACirqueWhereAValleyBeginsAboveTheSnowLine(t *testing.T) {
	const lip = 21 * 4 // its column
	before, after := headOfAValley(0)
	if dug := before.At(lip+16, 64) - after.At(lip+16, 64); dug < 50 {
		t.Errorf("400 m behind the lip the ice digs %g m", dug)
	}
	if rise := after.At(lip+12, 72) - after.At(lip+12, 64); rise > 10 {
		t.Errorf("its floor rises %g m in 200 m, where the valley's side rose 100", rise)
	}
	if before.At(8, 64) != after.At(8, 64) {
		t.Error("the valley far below it is cut too")
	}
	if before, after := headOfAValley(5000); !slices.Equal(before.Values, after.Values) {
		t.Error("there is a cirque below the snow line")
	}
}

func TestCirquesFavourShadySlopes(t *testing.T) {
	r := straightRiver(Options{Height: 1000, Hillslope: 100}, 2, 100)
	r.Glaciers.Amount, r.height[1] = 1, 500
	g := &glaciers{rivers: r, line: 500}
	if shady, sunny := g.cirqueStrength(1, point{0, 1}), g.cirqueStrength(1, point{0, -1}); shady < 0.9 || sunny > 0.1 {
		t.Errorf("at the snow line a cirque has a strength of %g facing north and %g facing south", shady, sunny)
	}
}

// bedAt is a height in the middle of the hardest bed, or of a soft one, with its hardness.
func bedAt(b *beds, hard bool) (height, hardness float32) {
	hardness = 0.5
	for h := float32(0); h < 160; h += 0.1 {
		if here := b.hardness(h, 0.3); hard && here > hardness || !hard && here < hardness {
			height, hardness = h, here
		}
	}
	return height, hardness
}

func TestHardBedsStandSteeperThanSoftOnes(t *testing.T) {
	g := evenGeology(Options{Height: 1e6}, 2, 1)
	hard, hardness := bedAt(g.beds, true)
	soft, softness := bedAt(g.beds, false)
	for _, bedded := range []float32{0, 0.5, 1} {
		at := &site{slope: 0.5, bedded: bedded, oldSurface: 1e9}
		ratio := g.slopeAt(at, hard, 0.3) / g.slopeAt(at, soft, 0.3)
		// The hardest rock stands six times as steep as the softest.
		near(t, "the ratio of their slopes", ratio, math.Pow(6, float64(bedded*(hardness-softness))), 0.02)
	}
}

func TestAHillsideIsSteepWhereItCrossesAHardBed(t *testing.T) {
	r := straightRiver(Options{Height: 1e6, Hillslope: 1, Concavity: 0.9}, 32, 4)
	r.Geology.Cliffs, r.beds, r.sites[0].bedded = 1, newBeds(1, 30), 1
	h := slopesBeside(r)
	h.shape(r, 1)
	var hard, soft []float32
	for y := 70; y < 128; y++ {
		foot, top := h.height.At(20, y), h.height.At(20, y+1)
		if hardness := r.beds.hardness((foot+top)/2, 1); hardness > 0.5 {
			hard = append(hard, top-foot)
		} else if hardness < 0.01 {
			soft = append(soft, top-foot)
		}
	}
	if len(hard) == 0 || len(soft) == 0 || slices.Min(hard) < 2*slices.Max(soft) {
		t.Errorf("it rises %.2f in hard beds and %.2f in soft", hard, soft)
	}
}

func TestAnOldSurfaceIsGentleAndHighRockIsSteep(t *testing.T) {
	g := evenGeology(Options{Height: 1000}, 2, 1)
	g.Glaciers.Amount = 1
	young, old := &site{slope: 1, oldSurface: 1e9}, &site{slope: 1, oldSurface: 500}
	near(t, "a low slope", g.slopeAt(young, 100, 1), 0.95, 1e-3)
	near(t, "a slope that frost has shattered", g.slopeAt(young, 1000, 1), 1.65, 1e-3)
	near(t, "the old surface", g.slopeAt(old, 700, 1), 0.38, 1e-3)
}

func TestAGreatRiverHasAGorgeInHardRock(t *testing.T) {
	r := straightRiver(Options{Height: 1000, Hillslope: 500}, 32, 400)
	h := slopesBeside(r)
	h.steepenGorges(r)
	beside, far := h.sites[h.height.Index(20, 65)].slope, h.sites[h.height.Index(20, 80)].slope
	if beside < 1.5*far || far != 0.5 {
		t.Errorf("the slope is %g beside the river and %g far from it", beside, far)
	}
}

func TestGravelFloorsAGreatRiversValley(t *testing.T) {
	r := straightRiver(Options{Height: 1000, Hillslope: 300, Concavity: 0.9, Sediment: 1}, 32, 400)
	for i := range r.sites {
		r.sites[i].softness = 1
	}
	h := slopesBeside(r)
	h.shape(r, 1)
	l := h.land(newGlaciers(r))
	l.fillPlains()
	middle, aside, hill := l.Index(20, 64), l.Index(20, 65), l.Index(20, 80)
	near(t, "the plain's rise in 100 m", l.height[aside]-l.height[middle], 1.2, 0.01)
	if l.deposit[middle] < 10 || l.deposit[hill] != 0 {
		t.Errorf("the gravel is %g m deep in the valley and %g on the hill", l.deposit[middle], l.deposit[hill])
	}
}

func TestTodaysIceLiesInTheHighValleyAndAddsToItsHeight(t *testing.T) {
	r := straightRiver(Options{Height: 1000, Hillslope: 500}, 32, 400)
	r.Glaciers.Ice = 0.5
	for i := 24; i < 32; i++ {
		r.height[i] = 1000
	}
	l := newLand(r.geology, 0)
	l.freeze(slopesBeside(r), r)
	high, low, aside := l.Index(104, 64), l.Index(8, 64), l.Index(104, 100)
	if l.ice[high] < 10 || l.ice[low] != 0 || l.ice[aside] != 0 || !slices.Equal(l.ice, l.height) {
		t.Errorf("the ice is %g m deep in the high valley, %g in the low and %g beside them", l.ice[high], l.ice[low], l.ice[aside])
	}
}

func TestWeatherBringsOutTheTopOfAHardBed(t *testing.T) {
	const n = 60
	l := flatLand(n, Options{}, func(x, _ float64) float64 { return x })
	l.bedded = slices.Repeat([]float32{1}, n*n)
	l.weather(make([]float32, n*n), weathering{ledges: 1})
	var hard, soft float32 // how much steeper each has become
	for x := 1; x < n-2; x++ {
		steeper := l.height[30*n+x+1] - l.height[30*n+x] - 1
		if l.beds.hardness(float32(x)+0.5, 0.5) > 0.4 {
			hard += steeper
		} else {
			soft += steeper
		}
	}
	if hard < 1 || soft > -1 {
		t.Errorf("the hard beds gain %g m and the soft %g", hard, soft)
	}
}

func TestOnlySteepBareRockFractures(t *testing.T) {
	const n = 40
	moved := func(slope float64, deposit float32) (sum float32) {
		l := flatLand(n, Options{Detail: 1}, func(x, _ float64) float64 { return slope * x })
		l.grain, l.deposit = heading(30), slices.Repeat([]float32{deposit}, n*n)
		l.fracture(make([]float32, n*n), 1)
		for i, h := range l.height {
			sum += portable.Abs(h - float32(slope*float64(i%n)))
		}
		return sum / (n * n)
	}
	if meadow, cliff, scree := moved(0.2, 0), moved(1.5, 0), moved(1.5, 5); meadow != 0 || cliff < 0.2 || scree > cliff/10 {
		t.Errorf("a meadow moves by %g m, a cliff by %g and scree by %g", meadow, cliff, scree)
	}
}

func TestStonesFromACliffHeapUpAtItsFoot(t *testing.T) {
	const n = 41
	l := flatLand(n, Options{Sediment: 1}, func(x, _ float64) float64 { return 0.1*x + 2*max(x-25, 0) })
	l.flow = make([]float32, n*n)
	l.runoff.route(l, l.height, nil)
	l.rainAndRockfall()
	if far, foot, cliff := l.deposit[20*n+8], l.deposit[20*n+23], l.deposit[20*n+32]; far != 0 || foot < 0.3 || cliff != 0 {
		t.Errorf("the stones lie %g m deep far off, %g at the foot and %g on the cliff", far, foot, cliff)
	}
}

func TestAFinerGridKeepsTheSlope(t *testing.T) {
	g := evenGeology(Options{}, 65, 1)
	g.layout.Margin = 16
	coarse := newLand(g, 1)
	for i := range coarse.height {
		coarse.height[i] = 3 * g.layout.placeOf(coarse.Window, i).x
	}
	fine := newLand(coarse.geology, coarse.Level-1)
	coarse.refine(fine)
	for i, h := range fine.height {
		// The push may move a lookup by a coarse cell, but by only 15% of that up the slope.
		if want := 3 * g.layout.placeOf(fine.Window, i).x; portable.Abs(h-want) > 1.2 {
			t.Fatalf("sample %d is at %g m, want %g", i, h, want)
		}
	}
}

func TestAgeCutsAHillsideAndLaysTheDebrisAtItsFoot(t *testing.T) {
	const n = 41
	hillside := func(x, _ float64) float64 { return 0.01*x + max(x-20, 0) }
	l := flatLand(n, Options{Height: 20, Hillslope: 1e6, Concavity: 0.5, Gullies: 1, Sediment: 1}, hillside)
	testtool.Must(0, l.age(t.Context()))
	var worn, laid float32
	for y := range n {
		worn += l.wear[y*n+25] / n
		laid += l.deposit[y*n+19] / n
	}
	if worn < 0.05 || laid < 0.01 || l.deposit[20*n+35] != 0 {
		t.Errorf("the hillside loses %g m and its foot gains %g", worn, laid)
	}
}

// smallWorld is 12 km wide, and is solved on 65 and then 129 samples.
func smallWorld(ctx context.Context, guides string) (*Result, error) {
	grids := worldgrid.NewLayout(heightmap.Frame{W: 129, H: 65, CellX: 100, CellZ: 100}, 129)
	grids.Draft++
	o := Options{Height: 1500, Hillslope: 600, Concavity: 0.5, Talus: 30, Contrast: 1, Guides: testtool.Must(guide.Parse(guides))}
	o.Geology.Thickness = 400
	o.Glaciers.Ice = 0.5
	ground := testtool.Formula(grids.Frame, func(_, _ float64) float64 { return 1000 })
	return Solve(ctx, grids, ground, o, func(int) {})
}

const someGuides = "peak height=1800 3200,-1600; lake level=100 -4000,500 -2000,500 -2000,2000 -4000,2000; river -1000,-2500 -3000,1000"

func TestTheLandReachesItsHeightAndHeedsItsGuides(t *testing.T) {
	grids := testtool.Must(smallWorld(t.Context(), "")).Grids
	plain := grids[worldgrid.Height]
	if depths := grids[Ice].Range(); depths.Lo != 0 || depths.Hi < 20 {
		t.Errorf("the ice is from %g to %g m deep", depths.Lo, depths.Hi)
	}
	near(t, "the highest peak", float32(plain.Crop(heightmap.Window{W: 129, H: 65}).Range().Hi), 1500, 0.15)
	guided := testtool.Must(smallWorld(t.Context(), someGuides)).Grids[worldgrid.Height]
	near(t, "the guided peak", guided.At(96, 16), 1800, 0.02)
	if bed := guided.At(34, 45); bed > 70 {
		t.Errorf("the bed of a lake at 100 m lies at %g", bed)
	}
}

func TestSolveStopsWhenItIsInterrupted(t *testing.T) {
	for guides, leastPolls := range map[string]int{"": 40, someGuides: 5000} {
		polls := testtool.Interrupts(t, 4, func(ctx context.Context) error {
			_, err := smallWorld(ctx, guides)
			return err
		})
		if polls < leastPolls { // five steps in each of eight rounds; and once for each node that guides may bar
			t.Errorf("it looks at its context only %d times", polls)
		}
	}
}
