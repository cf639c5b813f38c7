package route

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

var (
	lane  = Road{Width: 6, MaxGrade: 0.12}
	frame = heightmap.Frame{W: 101, H: 101, CellX: 10, CellZ: 10}
)

func level(_, _ float64) float64 { return 0 }

// groundOf is a square kilometre. barred may be nil.
func groundOf(height func(x, z float64) float64, barred func(x, z float64) bool) Ground {
	asShare := func(x, z float64) float64 {
		if barred != nil && barred(x, z) {
			return 1
		}
		return 0
	}
	shares := heightmap.Read(testtool.Formula(frame, asShare), frame.Window(0))
	return Ground{Frame: frame, Height: testtool.Formula(frame, height), Barred: shares}
}

func find(ground Ground, road Road, points ...plane.Point) []plane.Point {
	return testtool.Must(Find(context.Background(), ground, road, points))
}

func leastRadiusOf(line []plane.Point) float64 {
	least := math.Inf(1)
	for i := 1; i+1 < len(line); i++ {
		a, b, c := line[i-1], line[i], line[i+1]
		sides := plane.Distance(a, b) * plane.Distance(b, c) * plane.Distance(c, a)
		least = min(least, sides/(4*plane.Area([]plane.Point{a, b, c, a})))
	}
	return least
}

func TestOnLevelGroundARoadIsStraight(t *testing.T) {
	line := find(groundOf(level, nil), lane, plane.Point{-400, -130}, plane.Point{400, 270})
	if length, direct := plane.Length(line), math.Hypot(800, 400); length > 1.002*direct {
		t.Errorf("it is %.1f m long, for %.1f", length, direct)
	}
}

func TestARoadClimbsASlopeInHairpinsAndStaysNearTheGround(t *testing.T) {
	slope := func(_, z float64) float64 { return 0.35 * z }
	line := plane.Resampled(find(groundOf(slope, nil), lane, plane.Point{0, -250}, plane.Point{0, 250}), 2.5)
	if length, least := plane.Length(line), 0.35*500/lane.MaxGrade; length < least || length > 1.5*least {
		t.Errorf("it is %.0f m long, where its grade needs %.0f", length, least)
	}
	var ground []float64
	hairpins := 0
	for i, p := range line {
		ground = append(ground, slope(p[0], p[1]))
		if i > 1 && (p[0] > line[i-1][0]) != (line[i-1][0] > line[i-2][0]) {
			hairpins++
		}
		if i > 20 && plane.Nearest(line[:i-20], p).Distance < 3*lane.Width {
			t.Errorf("it comes back to itself at %v", p)
		}
	}
	if hairpins < 1 || hairpins > 4 {
		t.Errorf("it has %d hairpins", hairpins)
	}
	levels := Profile(lane, line, slices.Clone(ground))
	for i := 1; i < len(line); i++ {
		grade := math.Abs(levels[i]-levels[i-1]) / plane.Distance(line[i], line[i-1])
		if off := math.Abs(levels[i] - ground[i]); grade > lane.MaxGrade || off > 6 {
			t.Fatalf("at %v it has a grade of %.3f, and is %.1f m off the ground", line[i], grade, off)
		}
	}
}

func TestARoadGoesRoundAHillAndALake(t *testing.T) {
	for name, ground := range map[string]Ground{
		"hill": groundOf(func(x, z float64) float64 { return max(150-math.Hypot(x, z), 0) }, nil),
		"lake": groundOf(level, func(x, z float64) bool { return math.Hypot(x, z) < 150 }),
	} {
		line := find(ground, lane, plane.Point{-400, 0}, plane.Point{400, 0})
		// Two tangents and an arc of the circle are 857 m long.
		if nearest, length := plane.Nearest(line, plane.Point{}).Distance, plane.Length(line); nearest < 148 || length > 1.06*857 {
			t.Errorf("it comes within %.0f m of the %s's middle, and is %.0f m long", nearest, name, length)
		}
	}
}

func TestARoadCrossesARiverSquarely(t *testing.T) {
	ground := groundOf(level, nil)
	ground.Lines = []Line{{Points: []plane.Point{{-500, 0}, {0, 0}, {500, 0}}, Width: 10}}
	line := find(ground, lane, plane.Point{-400, -60}, plane.Point{400, 60})
	i := slices.IndexFunc(line, func(p plane.Point) bool { return p[1] > 0 })
	if degrees := math.Acos(math.Abs(headingOf(line[i-1], line[i])[0])) * 180 / math.Pi; degrees < 70 {
		t.Errorf("it crosses at %.0f°", degrees)
	}
}

func TestWhereThereIsNoWayTheErrorSaysBetweenWhichPoints(t *testing.T) {
	for name, ground := range map[string]Ground{
		"moat":  groundOf(level, func(x, z float64) bool { return math.Abs(math.Hypot(x-300, z)-100) < 25 }),
		"tower": groundOf(func(x, z float64) float64 { return 900 * float64(min(max(9-int(math.Hypot(x-300, z)/10), 0), 1)) }, nil),
	} {
		_, err := Find(t.Context(), ground, lane, []plane.Point{{-400, 0}, {-399, 1}, {0, 0}, {300, 0}})
		if got, _ := errors.AsType[NoWay](err); got != (NoWay{From: 2, To: 3}) {
			t.Errorf("the %s gives %v", name, err)
		}
	}
}

func TestPointsTooFarApartAreRefusedBeforeTheyFillMemory(t *testing.T) {
	ground := groundOf(level, nil)
	ground.Frame.CellX, ground.Frame.CellZ = 10000, 10000
	_, err := Find(t.Context(), ground, lane, []plane.Point{{-4e5, -4e5}, {4e5, 4e5}})
	if got, _ := errors.AsType[NoWay](err); got != (NoWay{From: 0, To: 1, IsTooFar: true}) {
		t.Errorf("it gives %v", err)
	}
}

func TestAPointBeyondTheEdgeStandsForTheNearestOnIt(t *testing.T) {
	line := find(groundOf(level, nil), Road{Width: 2, MaxGrade: 0.12}, plane.Point{-519, 0}, plane.Point{-400, 0}, plane.Point{-400, 520})
	if first, last := line[0], line[len(line)-1]; first != (plane.Point{-500, 0}) || last != (plane.Point{-400, 500}) {
		t.Errorf("it runs from %v to %v", first, last)
	}
}

func TestEveryPointThatCrowdsTheLastIsPassedOver(t *testing.T) {
	if kept := spaced([]plane.Point{{0, 0}, {300, 0}, {361, 0}, {302, 0}}, lane); !slices.Equal(kept, []int{0, 3}) {
		t.Errorf("it keeps %v", kept)
	}
}

func TestARoadPassesThroughItsPointsInSmoothCurves(t *testing.T) {
	place := rapid.Custom(func(t *rapid.T) plane.Point {
		return plane.Point{float64(rapid.IntRange(-12, 12).Draw(t, "x") * 17), float64(rapid.IntRange(-12, 12).Draw(t, "z") * 17)}
	})
	draws := rapid.SliceOfN(place, 2, 4)
	for seed := range testtool.Rounds(4, 30) {
		points, road := draws.Example(seed), Road{Width: float64(2 + seed%5*2), MaxGrade: 0.08 + float64(seed%3)*0.05}
		hills := func(x, z float64) float64 { return 14*math.Sin(x/70+float64(seed)) + 9*math.Cos(z/55) }
		line := find(groundOf(hills, nil), road, points...)
		for _, i := range spaced(points, road) {
			if !slices.Contains(line, points[i]) {
				t.Errorf("%v misses %v", points, points[i])
			}
		}
		if radius := leastRadiusOf(line); len(line) > len(points) && radius < 0.999*road.LeastRadius() {
			t.Errorf("%v has a bend of %.2f m, for %+v", points, radius, road)
		}
	}
}

func TestAnArcLiesOnItsCircle(t *testing.T) {
	start := pose{at: plane.Point{10, 0}, heading: plane.Point{0, 1}}
	end, curvature := start.arcTo(plane.Point{0, 10})
	if math.Abs(curvature-0.1) > 1e-12 || plane.Distance(end.heading, plane.Point{-1, 0}) > 1e-12 {
		t.Errorf("a quarter circle ends on %v, with a curvature of %g", end.heading, curvature)
	}
	for i, p := range start.appendArc(nil, end.at, 3) {
		angle := float64(i+1) * math.Pi / 16
		if plane.Distance(p, plane.Point{10 * math.Cos(angle), 10 * math.Sin(angle)}) > 1e-12 {
			t.Errorf("point %d is %v", i, p)
		}
	}
}

// The slow twin is Hildreth's method: each pair that is too far apart is pulled together, and let go again when it can be.
func TestTheProfileIsTheNearestThatKeepsTheGrade(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 12).Draw(t, "stations")
		targets := rapid.SliceOfN(rapid.Float64Range(-20, 20), n, n).Draw(t, "targets")
		weights := rapid.SliceOfN(rapid.Float64Range(1, 5), n, n).Draw(t, "weights")
		rises := rapid.SliceOfN(rapid.Float64Range(0, 3), n, n).Draw(t, "rises")
		want, pulls := slices.Clone(targets), make([]float64, n)
		for range 3000 {
			for i := 1; i < n; i++ {
				give := 1/weights[i] + 1/weights[i-1]
				free := want[i] - want[i-1] + pulls[i]*give
				pull := (free - min(max(free, -rises[i]), rises[i])) / give
				want[i], want[i-1] = want[i]-(pull-pulls[i])/weights[i], want[i-1]+(pull-pulls[i])/weights[i-1]
				pulls[i] = pull
			}
		}
		for i, got := range nearestWithin(targets, weights, rises) {
			if math.Abs(got-want[i]) > 1e-6 {
				t.Fatalf("level %d is %g, not %g", i, got, want[i])
			}
		}
	})
}

func TestTheQueueSorts(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		keys := rapid.SliceOf(rapid.Float32Range(0, 100)).Draw(t, "keys")
		var q queue
		for i, key := range keys {
			q.push(key, i)
		}
		for _, want := range slices.Sorted(slices.Values(keys)) {
			if key, i := q.pop(); key != want || keys[i] != want {
				t.Fatalf("got %g, not %g", key, want)
			}
		}
	})
}

func TestASearchCanBeInterrupted(t *testing.T) {
	ground := groundOf(func(_, z float64) float64 { return 0.35 * z }, nil)
	testtool.Interrupts(t, 3, func(ctx context.Context) error {
		_, err := Find(ctx, ground, lane, []plane.Point{{0, -100}, {0, 100}})
		return err
	})
}
