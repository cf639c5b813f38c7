package evolve

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/testtool"
)

// evenGeology has no patterns, on n × n samples.
func evenGeology(o Options, n int, cell float64) *geology {
	frame := heightmap.Frame{W: n, H: n, CellX: cell, CellZ: cell}
	return &geology{Options: o, layout: layout{worldgrid.Layout{Frame: frame}}, beds: newBeds(1, 10)}
}

// slopesBeside has everywhere the rock of a river's first node.
func slopesBeside(r *rivers) *slopes {
	h := &slopes{geology: r.geology, cell: r.layout.cell(0), height: heightmap.NewGrid(r.layout.Window(0))}
	h.sites = slices.Repeat(r.sites[:1], len(h.height.Values))
	return h
}

// flatLand is n × n samples a metre apart, of even rock, at the heights of a formula.
func flatLand(n int, o Options, height func(x, y float64) float64) *land {
	l := newLand(evenGeology(o, n, 1), 0)
	for i := range l.height {
		l.height[i], l.usualSlope[i] = float32(height(float64(i%n), float64(i/n))), 1
	}
	return l
}

func near(t *testing.T, what string, got float32, want, share float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// straightRiver runs west along the middle of a world, and each node adds the same area.
func straightRiver(o Options, nodes int, spacing float32) *rivers {
	const cells = 128
	cell := float64(spacing) * float64(nodes) / cells
	r := &rivers{
		geology: evenGeology(o, cells+1, cell),
		valleys: &valleys{spacing: spacing}, height: make([]float32, nodes),
	}
	for i := range int32(nodes) {
		r.places = append(r.places, point{spacing * float32(int(i)-nodes/2), 0})
		r.receiver, r.order, r.mainStem = append(r.receiver, max(i-1, 0)), append(r.order, i), append(r.mainStem, i+1)
		r.area = append(r.area, float32(nodes-int(i))*square(spacing))
		r.sites = append(r.sites, site{slope: 0.5, fall: 0.5, oldSurface: 1e9})
	}
	r.mainStem[nodes-1] = none
	return r
}

// At rest, a river's slope is a power of its area (Flint 1974).
func TestASteadyRiverFollowsFlintsLaw(t *testing.T) {
	for _, concavity := range []float32{0.3, 0.6} {
		r := straightRiver(Options{Height: 1e6, Hillslope: 10, Concavity: concavity}, 200, 100)
		r.grade(1)
		lower, upper := r.height[40]-r.height[39], r.height[160]-r.height[159] // they drain 160 nodes and 40
		near(t, "the ratio of slopes", upper/lower, math.Pow(4, float64(concavity)), 0.01)
	}
}

// Between two streams, creep and an even uplift U make a parabola of curvature −U/D (Culling 1960).
func TestCreepMakesAParabola(t *testing.T) {
	const n, rate, uplift = 21, 0.2, 0.01
	l := flatLand(n, Options{}, func(_, _ float64) float64 { return 0 })
	h, rates := l.height, slices.Repeat([]float32{rate}, n*n)
	for range 2500 {
		l.inner(func(from, to int) {
			for i := from; i < to; i++ {
				h[i] += uplift
			}
		})
		copy(h[:n], h[n:]) // the hill has no end to the north or south
		copy(h[n*(n-1):], h[n*(n-2):])
		l.diffuse(rates)
	}
	for _, x := range []int{3, 10, 16} {
		near(t, "the height", h[10*n+x], uplift/rate/2*float64(x*(n-1-x)), 0.025)
	}
}

func TestSlopesRiseInRoundCones(t *testing.T) {
	g := &heightmap.Grid{Window: heightmap.Window{W: 101, H: 101}, Values: slices.Repeat([]float32{math.MaxFloat32}, 101*101)}
	g.Values[g.Index(50, 50)] = 0
	march(g, nil, func(_ int32, _, cells float32) float32 { return 2 * cells })
	for _, p := range [][2]int{{45, 0}, {40, 17}, {30, 30}, {-12, -44}, {-37, 25}} {
		near(t, "the cone", g.At(50+p[0], 50+p[1]), 2*math.Hypot(float64(p[0]), float64(p[1])), 0.004)
	}
}

func TestAHardBedStandsAsACliff(t *testing.T) {
	g := &heightmap.Grid{Window: heightmap.Window{W: 60, H: 3}, Values: slices.Repeat([]float32{math.MaxFloat32}, 180)}
	g.Values[0], g.Values[60], g.Values[120] = 0, 0, 0
	march(g, nil, func(_ int32, from, cells float32) float32 {
		if from >= 20 && from < 60 {
			return 4 * cells
		}
		return cells
	})
	if row := g.Row(1); row[20] != 20 || row[30] != 60 || row[50] != 80 {
		t.Errorf("the profile is %v", row)
	}
}

func TestBedsAverageAsTheirPlainTwinDoes(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		b := newBeds(rapid.Uint32().Draw(t, "key"), 100)
		height, reach := rapid.Float32Range(-5000, 5000).Draw(t, "height"), rapid.Float32Range(20, 400).Draw(t, "reach")
		var mean float32
		for i := range 2000 {
			mean += b.hardness(height+reach*(float32(i)-999.5)/1000, 0) / 2000
		}
		if got := b.hardness(height, reach); portable.Abs(got-mean) > 0.02 || got < -1e-3 || got > 1.001 {
			t.Fatalf("the mean hardness is %g, want %g", got, mean)
		}
	})
}

func TestIceGathersAboveTheLineAndMeltsBelowIt(t *testing.T) {
	r := straightRiver(Options{Height: 1000, Hillslope: 100}, 40, 100)
	for i := 30; i < 40; i++ {
		r.height[i] = 2000
	}
	flux := r.iceFlux(1000, 1)
	if near(t, "the ice that leaves ten snowy nodes", flux[30], 10*100*100, 1e-6); !slices.IsSorted(flux[:31]) || flux[20] != 0 {
		t.Errorf("below the line the flux is %v", flux[:31])
	}
}

func TestAGlacierTurnsAVIntoAU(t *testing.T) {
	shape := func(amount float32) (floor float32, flat int) {
		r := straightRiver(Options{Height: 1000, Hillslope: 300, Concavity: 0.9}, 32, 400)
		r.Glaciers.Amount, r.Glaciers.Line = amount, -1000
		h := slopesBeside(r)
		h.shape(r, 1)
		floor = h.height.At(20, 64)
		for y := range h.height.H {
			if h.height.At(20, y) < floor+20 {
				flat++
			}
		}
		return floor, flat
	}
	riverFloor, riverFlat := shape(0)
	if floor, flat := shape(1); floor > riverFloor-20 || riverFlat != 1 || flat < 3 {
		t.Errorf("the floor goes from %g m and %d samples to %g m and %d", riverFloor, riverFlat, floor, flat)
	}
}

func TestRunoffLosesNoWaterAndItsTwoSumsAgree(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		const n = 14
		bumps := fractal{key: pattern(rapid.Uint32().Draw(t, "key")), frequency: 0.2, octaves: 2, gain: 0.5}
		l := flatLand(n, Options{}, func(x, y float64) float64 {
			return float64(bumps.at(point{float32(x), float32(y)}))
		})
		l.runoff.route(l, l.height, l.texture(texture{"wander", 4, 1}))
		l.runoff.accumulate()
		var stopped float32
		for i, arrived := range l.runoff.carry(slices.Repeat([]load{{rain: 1}}, n*n), 4*n) {
			if area := l.runoff.area[i]; portable.Abs(arrived.rain+1-area) > 1e-3*area {
				t.Fatalf("sample %d drains %g cells, and %g arrive step by step", i, area, arrived.rain)
			} else if l.runoff.outflow[i].stops() {
				stopped += area
			}
		}
		if portable.Abs(stopped-n*n) > 0.01 {
			t.Fatalf("%g cells of water arrive, of %d", stopped, n*n)
		}
	})
}

func TestAGullyCutsDownToItsGradeAndNoFurther(t *testing.T) {
	const n = 41
	l := flatLand(n, Options{Gullies: 1, Hillslope: 1e6, Concavity: 0.5}, func(x, y float64) float64 { return x + 3*math.Abs(y-20) })
	h, gullies := l.height, l.newGullies()
	gullies.walls = slices.Repeat([]float32{1.5}, n*n)
	for i := range n { // its banks are too high to be cut below it
		h[i*n] = 0
	}
	for range 40 {
		l.runoff.route(l, h, nil)
		l.runoff.accumulate()
		gullies.cut(20)
	}
	const graded = 0.28 // of the usual slope, where debris flows rule
	near(t, "the bed's slope", (h[20*n+15]-h[20*n+5])/10, graded, 0.1)
}

func TestDebrisRestsOnTheFlatAndNotOnACliff(t *testing.T) {
	const n, fallen = 41, 0.5
	l := flatLand(n, Options{Sediment: 1, Hillslope: 1e6}, func(x, _ float64) float64 { return 0.01*x + 2*max(x-30, 0) })
	l.runoff.route(l, l.height, nil)
	l.runoff.accumulate()
	debris := make([]float32, n*n)
	debris[20*n+38] = fallen
	l.newSediment().carry(debris)
	var laid, onCliff, left float32
	for i, depth := range l.deposit {
		if laid += depth; i%n > 30 {
			onCliff += depth
		}
		if l.runoff.outflow[i].stops() {
			left += debris[i]
		}
	}
	if near(t, "the debris", laid+left, fallen, 1e-4); onCliff != 0 || laid < 0.9*fallen {
		t.Errorf("%g lies on the cliff and %g in all", onCliff, laid)
	}
}

func TestTheValleysDependOnTheSeedAndTheGroundAlone(t *testing.T) {
	grids := layout{worldgrid.Layout{Frame: heightmap.Frame{W: 4097, H: 1025, CellX: 2, CellZ: 2}}}
	network := func(o Options) []int32 {
		o.Height, o.Geology.Thickness = 1, 1
		g := testtool.Must(newGeology(t.Context(), grids, heightmap.Falloff(grids.Frame, 1), o))
		return testtool.Must(newValleys(t.Context(), g)).receiver
	}
	plain := network(Options{})
	other := Options{Talus: 70, Hardness: 1, Concavity: 0.8, Contrast: 3}
	other.Geology.Ridges, other.Geology.Cliffs, other.Geology.Variety = 1, 1, 1
	if !slices.Equal(plain, network(other)) {
		t.Error("an option moves the valleys")
	}
	if slices.Equal(plain, network(Options{Key: 1})) {
		t.Error("the seed does not move them")
	}
}
