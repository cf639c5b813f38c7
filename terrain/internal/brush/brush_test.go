package brush

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
)

// square is 81 by 81 places, a cell apart.
func square(cell float64) Places {
	frame := heightmap.Frame{W: 81, H: 81, CellX: cell, CellZ: cell}
	return PlacesOf(frame, frame.Window(0))
}

// scribble wanders about the centre.
func scribble(seed uint64, points int, step float64) []plane.Point {
	random, line := rand.New(rand.NewPCG(seed, 0)), []plane.Point{{}}
	for heading := 0.0; len(line) < points; heading += random.NormFloat64() / 2 {
		last := line[len(line)-1]
		line = append(line, plane.Point{last[0] + step*math.Cos(heading), last[1] + step*math.Sin(heading)})
	}
	return line
}

func TestTheIndexFindsWhatASearchOfAllDoes(t *testing.T) {
	var boxes []plane.Box
	for i, p := range scribble(1, 200, 9) {
		boxes = append(boxes, plane.Box{Min: p, Max: p}.Grown(float64(i%13)))
	}
	index := NewIndex(boxes)
	for _, box := range boxes {
		var want []int
		for i, other := range boxes {
			if other.Meets(box) {
				want = append(want, i)
			}
		}
		if got := index.Meeting(box); !slices.Equal(got, want) {
			t.Fatalf("%v meets %v, want %v", box, got, want)
		}
	}
}

func TestDistancesAreThoseToTheNearestOfAllPieces(t *testing.T) {
	const half, reach, slack = 1.5, 12, 0.4
	line, places := scribble(2, 150, 1.3), square(1)
	merged := Merged(PiecesOf(line, half), slack)
	rough := NewLines(merged).Distances(places, math.Inf(1))
	for i, got := range NewLines(PiecesOf(line, half)).Distances(places, reach) {
		want := plane.Nearest(line, places.At(i)).Distance - half
		if want > reach && got != Far || want <= reach && math.Abs(float64(got)-want) > 1e-5 {
			t.Fatalf("%v is %g m away, want %g", places.At(i), got, want)
		}
		if short := want - float64(rough[i]); short < -1e-5 || short > 2*slack || len(merged) > 75 {
			t.Fatalf("%d merged pieces come %g m nearer to %v", len(merged), short, places.At(i))
		}
	}
}

func weightsOf(s Shape, places Places) []float32 {
	weights := make([]float32, places.Len())
	s.Weigh(places, func(i int, t Touch) { weights[i] = t.Value })
	return weights
}

func TestAShapeIsTheSameHoweverItIsAskedFor(t *testing.T) {
	for _, radius := range []float64{0.4, 1.1, 9} { // the first has too many nodes to keep, or to take at once
		s, places := NewShape(scribble(3, 30, 3), radius), square(1)
		weights := weightsOf(s, places)
		s.whole = nil
		for i, weight := range weights {
			away := plane.Nearest(scribble(3, 30, 3), places.At(i)).Distance
			misplaced := weight > 0 && away > ShapeReach*radius || weight < 0.4 && away < radius/2
			if alone := s.At(places.At(i)); alone != float64(weight) || misplaced {
				t.Fatalf("with a radius of %g, a place %g m away weighs %g, and %g alone", radius, away, weight, alone)
			}
		}
	}
}

// A crease would bend the more sharply, the finer the samples are. These are a fortieth of the radius apart.
func TestAStrokeHasNoCreaseAndNoDoubleHeight(t *testing.T) {
	const cell = 0.025 // radii
	// Two sides that meet differ in slope by up to 2. That is to be spread over a quarter of a radius; in one cell it would be 80.
	const sharpest = 8
	for name, line := range map[string][]plane.Point{
		"a dab":      {{0, 0}},
		"a corner":   {{-3, -0.5}, {0.5, -0.5}, {0.5, 3}},
		"a crossing": {{-3, 0}, {3, 0}, {0, 3}, {0, -3}},
		"a hairpin":  {{-3, -0.6}, {3, -0.6}, {3, 0.6}, {-3, 0.6}},
		"to and fro": {{-3, 0}, {3, 0}, {-3, 0}, {3, 0.01}},
	} {
		weights := weightsOf(NewShape(line, 1), square(cell))
		if top := slices.Max(weights); math.Abs(float64(top)-1) > 0.03 {
			t.Errorf("%s weighs %g at most", name, top)
		}
		for i := 82; i < len(weights)-82; i++ {
			across, down := weights[i-1]+weights[i+1]-2*weights[i], weights[i-81]+weights[i+81]-2*weights[i]
			if bend := max(math.Abs(float64(across)), math.Abs(float64(down))) / (cell * cell); i%81 > 0 && i%81 < 80 && bend > sharpest {
				t.Fatalf("%s bends by %g at %v", name, bend, square(cell).At(i))
			}
		}
	}
}

func TestAPatchIsRaggedNearItsEdgeAlone(t *testing.T) {
	rings := [][]plane.Point{{{-30, -30}, {30, -30}, {30, 30}, {-30, 30}, {-30, -30}}}
	places := square(1)
	for radius, beyond := range map[float64]func(plane.Point) float64{
		0:  func(p plane.Point) float64 { return plane.Beyond(rings, p) },
		10: func(p plane.Point) float64 { return plane.Nearest(rings[0], p).Distance - 10 },
	} {
		patch, shares, astray := NewPatch(rings, radius), make([]float32, places.Len()), 0
		patch.Cover(places, 7, func(i int, share float32) { shares[i] = share })
		for i, share := range shares {
			out := beyond(places.At(i))
			if out > 7 && share > 0 || out < -7 && share < 1 {
				t.Fatalf("with a radius of %g, a place %g m outside has a share of %g", radius, out, share)
			}
			if math.Abs(out) >= 1 && (out > 0) == (share > 0.5) {
				astray++
			}
		}
		if astray < 60 {
			t.Errorf("with a radius of %g, the edge strays by only %d samples", radius, astray)
		}
	}
}

func TestAMemoKeepsTheLatestAndForgetsTheRest(t *testing.T) {
	memo, found := Memo[int, int]{Room: 2}, 0
	for _, key := range []int{1, 2, 1, 3, 2, 4, 5, 6, 1} {
		if got := memo.Get(key, func() int { found++; return -key }); got != -key {
			t.Errorf("%d gives %d", key, got)
		}
	}
	if found != 7 {
		t.Errorf("it found %d values, want 7", found)
	}
}
