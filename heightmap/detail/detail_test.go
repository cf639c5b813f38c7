package detail

import (
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

// groundOf is a square of 30 m cells, about 2 km wide.
func groundOf(shape func(x, z float64) float64) Ground {
	frame := heightmap.Frame{W: 65, H: 65, CellX: 30, CellZ: 30}
	return Ground{Frame: frame, Height: sampled(frame, shape)}
}

func sampled(frame heightmap.Frame, shape func(x, z float64) float64) heightmap.Field {
	return testtool.Must(heightmap.Pyramid(heightmap.Read(testtool.Formula(frame, shape), frame.Window(0))))
}

// escarpment is a plateau in the north, a cliff, a slope, and a plain from 400 m south of the centre.
func escarpment(x, z float64) float64 {
	z += 25 * math.Sin(x/170)
	return 1.5*min(max(-200-z, 0), 300) + 0.45*min(max(400-z, 0), 600) - 0.01*z
}

func frameOf(spacing float64) heightmap.Frame {
	samples := 2*int(960/spacing) + 1
	return heightmap.Frame{W: samples, H: samples, CellX: spacing, CellZ: spacing}
}

// around is the samples within so many metres of a place.
func around(frame heightmap.Frame, x, z, metres float64) heightmap.Window {
	column, row := frame.Locate(x, z, 0)
	return heightmap.Window{X: int(column), Y: int(row), W: 1, H: 1}.Grow(int(metres / frame.CellX))
}

func detailed(ground Ground, spacing float64, options Options) (*Terrain, heightmap.Frame) {
	return testtool.Must(New(ground, frameOf(spacing), options)), frameOf(spacing)
}

// usualBend is the median of how many metres a sample stands from the mean of its neighbours.
func usualBend(g *heightmap.Grid) float64 {
	var bends []float64
	for y := g.Y + 1; y < g.Y+g.H-1; y++ {
		for x := g.X + 1; x < g.X+g.W-1; x++ {
			bends = append(bends, math.Abs(float64(g.At(x, y)-(g.At(x-1, y)+g.At(x+1, y)+g.At(x, y-1)+g.At(x, y+1))/4)))
		}
	}
	slices.Sort(bends)
	return bends[len(bends)/2]
}

func mean(values []float32) (sum float64) {
	for _, v := range values {
		sum += float64(v)
	}
	return sum / float64(len(values))
}

// The ladder's cache always asks for the same blocks, which would hide too short a margin. So this goes around it.
func TestEveryRungIsTheSameInAnyWindow(t *testing.T) {
	l := newLadder(groundOf(escarpment), Options{Key: 3, Amount: 1, Style: Dry})
	expectSame := func(field heightmap.FieldFunc, level int) {
		column, row := l.frame.Locate(0, -230, level) // at the cliff's foot
		whole := heightmap.Read(field, heightmap.Window{X: int(column), Y: int(row), W: 1, H: 1, Level: level}.Grow(34))
		for _, part := range whole.Split(24) {
			testtool.SameBits(t, heightmap.Read(field, part), whole)
		}
	}
	for level := l.top; level >= testtool.Rounds(1, 0); level-- {
		expectSame(l.fillRung, level)
	}
	for plane := range 2 {
		expectSame(func(dst *heightmap.Grid) { dst.Paste(l.mantle.bury(dst.Window)[plane]) }, l.mantle.level)
	}
	expectSame(l.fillBare, l.mantle.level)
}

func TestAPlaceIsTheSameAtAnySpacing(t *testing.T) {
	ground, options := groundOf(escarpment), Options{Amount: 1}
	fine, fineFrame := detailed(ground, 2, options)
	coarse, coarseFrame := detailed(ground, 4, options)
	want := heightmap.Read(coarse.Height, around(coarseFrame, 0, -200, 200))
	halved := want.Window
	halved.Level = 1
	got := heightmap.Read(fine.Height, halved)
	testtool.SameBits(t, &heightmap.Grid{Window: want.Window, Values: got.Values}, want)

	odd, oddFrame := detailed(ground, 3, options)
	threes, twos := heightmap.Read(odd.Height, around(oddFrame, 0, -204, 60)), heightmap.Read(fine.Height, around(fineFrame, 0, -204, 60))
	for i := range 21 * 21 { // every 6 m they share a sample
		if a, b := threes.At(threes.X+i%21*2, threes.Y+i/21*2), twos.At(twos.X+i%21*3, twos.Y+i/21*3); a != b {
			t.Fatalf("a place is %g m high at 3 m, and %g m at 2 m", a, b)
		}
	}
}

func TestEachKindOfGroundHasItsOwnForm(t *testing.T) {
	made, frame := detailed(groundOf(escarpment), 4, Options{Amount: 1})
	read := func(field heightmap.Field, z, depth float64) *heightmap.Grid {
		w := around(frame, 0, z, depth/2)
		w.X, w.W = frame.W/2-120, 240
		return heightmap.Read(field, w)
	}
	each := func(field heightmap.Field, measure func(*heightmap.Grid) float64) (cliff, foot, plain float64) {
		return measure(read(field, -350, 160)), measure(read(field, -90, 80)), measure(read(field, 700, 160))
	}
	cliff, foot, plain := each(made.Height, usualBend)
	if !(cliff > 3*foot && cliff > 5*plain && plain < 0.05 && plain > 0) {
		t.Errorf("the cliff, the scree below it and the plain bend by %.3f, %.3f and %.3f m", cliff, foot, plain)
	}
	onCliff, below, away := each(made.Scree, func(g *heightmap.Grid) float64 { return mean(g.Values) })
	if !(below > 0.5 && onCliff < 0.05 && away < 0.05) {
		t.Errorf("scree covers %.2f of the cliff, %.2f of its foot and %.2f of the plain", onCliff, below, away)
	}
}

func TestStylesSeedsAndAmountsDiffer(t *testing.T) {
	ground := groundOf(func(x, z float64) float64 { return 0.6 * z })
	bendOf := func(options Options) float64 {
		made, frame := detailed(ground, 8, options)
		return usualBend(heightmap.Read(made.Height, around(frame, 0, 0, 600)))
	}
	none, half, whole := bendOf(Options{}), bendOf(Options{Amount: 0.5}), bendOf(Options{Amount: 1})
	if !(none < 1e-3 && half > 0.02 && whole > 1.4*half) {
		t.Errorf("amounts of 0, 0.5 and 1 bend by %g, %g and %g m", none, half, whole)
	}
	if soil := bendOf(Options{Amount: 1, Style: Soil}); soil > 0.85*whole {
		t.Errorf("soil bends by %g m, and alpine ground by %g", soil, whole)
	}
	if bendOf(Options{Amount: 1, Key: 1}) == whole || bendOf(Options{Amount: 1, Style: Dry}) == whole {
		t.Error("another key or style gives the same ground")
	}
}

func TestASurveyAveragedBackIsItself(t *testing.T) {
	hills := func(x, z float64) float64 { return 90*math.Sin(x/160)*math.Cos(z/210) + 9*math.Sin(x/37+z/45) + 0.4*z }
	ground := groundOf(hills)
	ground.Surveyed = true
	made, frame := detailed(ground, 6, Options{Amount: 1})
	fine := heightmap.Read(made.Height, around(frame, 0, 0, 630))
	var drift, added, shift float64
	const cells = 41 * 41
	for i := range cells {
		x, z := float64(30*(i%41-20)), float64(30*(i/41-20))
		cell := fine.Crop(around(frame, x, z, 12))
		off := mean(cell.Values) - hills(x, z)
		drift, shift = drift+off*off/cells, shift+off/cells
		added += math.Pow(float64(cell.Values[0])-hills(x-12, z-12), 2) / cells
	}
	t.Logf("cells are off by %.2f m and shifted by %.3f m; samples differ by %.2f m", math.Sqrt(drift), shift, math.Sqrt(added))
	const mostDrift = 0.02 * 30 // a fiftieth of a cell
	if math.Sqrt(drift) > mostDrift || math.Abs(shift) > 0.05 || added < 2*drift {
		t.Error("detail has moved the land, or added nothing")
	}
}

func TestASurveysLevelWaterStaysExactlyLevel(t *testing.T) {
	ground := groundOf(func(x, z float64) float64 { return max(0.7*(math.Hypot(x, z)-300), 0) + 12.5 })
	ground.Surveyed = true
	made, frame := detailed(ground, 4, Options{Amount: 1})
	if lake := heightmap.Read(made.Height, around(frame, 0, 0, 160)).Range(); lake != (heightmap.Range{Lo: 12.5, Hi: 12.5}) {
		t.Errorf("the lake runs from %g to %g m", lake.Lo, lake.Hi)
	}
}

func TestAPeakKeepsItsHeight(t *testing.T) {
	ground := groundOf(func(x, z float64) float64 { return 1000 - 0.9*math.Hypot(x-90, z+60) })
	topOf := func() float64 {
		made, frame := detailed(ground, 4, Options{Amount: 1})
		return heightmap.Read(made.Height, around(frame, 90, -60, 300)).Range().Hi
	}
	free := topOf()
	ground.Peaks = [][2]float64{{90, -60}}
	if kept := topOf(); math.Abs(kept-1000) > 0.5 || math.Abs(free-1000) < 1 {
		t.Errorf("the top is at %g m as a peak, and else at %g; want 1000", kept, free)
	}
}

func TestIceIsSmoothAndItsEdgeFollowsNoGrid(t *testing.T) {
	// A trough that runs askew, filled to 100 m. The coarse ice ends in steps.
	across := func(x, z float64) float64 { return math.Abs(0.8*x + 0.6*z) }
	ground := groundOf(func(x, z float64) float64 { return max(0.8*across(x, z)-100, 100) })
	ground.Ice = sampled(ground.Frame, func(x, z float64) float64 { return 60 * math.Ceil(min(max(250-across(x, z), 0), 1)) })
	made, frame := detailed(ground, 4, Options{Amount: 1})
	if bend := usualBend(heightmap.Read(made.Height, around(frame, 0, 0, 100))); bend > 1e-3 {
		t.Errorf("the ice bends by %g m", bend)
	}
	// Along its edge, the steps come every 40 m southwards.
	ice := heightmap.Read(made.Ice, around(frame, 312, 0, 480))
	var cosine, sine float64
	const rows = 160
	for y := frame.H/2 - rows/2; y < frame.H/2+rows/2; y++ {
		x := ice.X + ice.W - 1
		for x > ice.X && ice.At(x, y) < 0.5 {
			x--
		}
		z := frame.Z(y, 0)
		wander := across(frame.X(x, 0), z) - 250
		if math.Abs(wander) > 70 {
			t.Fatalf("the ice ends %g m from where it did", wander)
		}
		cosine, sine = cosine+wander*math.Cos(2*math.Pi*z/40), sine+wander*math.Sin(2*math.Pi*z/40)
	}
	if teeth := 2 * math.Hypot(cosine, sine) / rows; teeth > 1.5 {
		t.Errorf("the edge has teeth of %.1f m", teeth)
	}
}

func TestStreamsRunDownhillJoinAndFollowNoAxis(t *testing.T) {
	frame := heightmap.Frame{W: 120, H: 120, CellX: 1, CellZ: 1}
	dice := newLadder(groundOf(escarpment), Options{Style: Alpine}).dice("streams", 0)
	for _, degrees := range []float64{0, 11, 22, 34, 45, 200} {
		east, south := math.Cos(degrees*math.Pi/180), math.Sin(degrees*math.Pi/180)
		slope := testtool.Formula(frame, func(x, z float64) float64 { return -east*x - south*z })
		s := findStreams(heightmap.Read(slope, frame.Window(0)), 1, dice)
		var sum point
		var largest float32
		s.each(streamMargin, func(i, _, _ int) {
			if below := s.height[s.next(i, s.down[i])]; below >= s.height[i] {
				t.Fatalf("a stream runs from %g up to %g", s.height[i], below)
			}
			step := s.stepDown(i)
			sum, largest = point{sum.x + step.x, sum.z + step.z}, max(largest, s.area[i])
		})
		aside := math.Asin((float64(sum.z)*east-float64(sum.x)*south)/math.Hypot(float64(sum.x), float64(sum.z))) * 180 / math.Pi
		if math.Abs(aside) > 2.5 || largest < 4*rainSteps {
			t.Errorf("on a slope that faces %g°, streams run %.1f° aside, and the largest drains %g nodes", degrees, aside, largest)
		}
	}
}

func TestANodesAreaCountsTheRainThatReachesIt(t *testing.T) {
	l := newLadder(groundOf(escarpment), Options{Style: Alpine})
	s := findStreams(heightmap.Read(l.ground.Height, heightmap.Window{W: 90, H: 70}), 1, l.dice("streams", 0))
	reached := make([]float32, s.W*s.H)
	s.each(1, func(i, _, _ int) {
		for range rainSteps {
			reached[i]++
			if s.down[i] == nowhere {
				break
			}
			i = s.next(i, s.down[i])
		}
	})
	s.each(streamMargin, func(i, x, y int) {
		if s.area[i] != reached[i] {
			t.Fatalf("the area at %d,%d is %g, and the rain of %g nodes reaches it", x, y, s.area[i], reached[i])
		}
		stem, below := s.next(i, s.up[i]), s.next(i, s.down[i])
		if stem != i && s.next(stem, s.down[stem]) != i || below != i && s.area[s.next(below, s.up[below])] < s.area[i] {
			t.Fatalf("the main stem at %d,%d is not its largest donor", x, y)
		}
	})
}

func TestSharpeningRestoresARoundedCrestAndLeavesAPlane(t *testing.T) {
	l := newLadder(groundOf(escarpment), Options{Amount: 1, Style: Alpine})
	level := l.levelOf(32)
	lift := func(shape func(x, z float64) float64) float64 {
		centre := heightmap.Window{X: l.frame.W / 2 >> level, Y: l.frame.H / 2 >> level, W: 1, H: 1, Level: level}
		dst := heightmap.NewGrid(centre)
		l.sharpen(dst, heightmap.Read(testtool.Formula(l.frame, shape), centre.Grow(facetMargin)))
		return float64(dst.Values[0]) - shape(0, 0)
	}
	const rounding = 20 // metres below the line in which the slopes would meet
	crest := lift(func(x, _ float64) float64 { return -math.Hypot(0.8*x, rounding) })
	plane := lift(func(x, z float64) float64 { return 0.5*x - 0.25*z })
	if crest < rounding/4 || crest > rounding || math.Abs(plane) > 1e-4 {
		t.Errorf("a crest is lifted by %g m, and a plane by %g", crest, plane)
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	ground, frame := groundOf(escarpment), frameOf(8)
	refused := func(ground Ground, frame heightmap.Frame, options Options, words string) {
		_, err := New(ground, frame, options)
		testtool.Refused(t, err, words)
	}
	refused(Ground{Frame: ground.Frame}, frame, Options{}, "Height is nil")
	refused(Ground{Height: ground.Height}, frame, Options{}, "0x0")
	refused(ground, heightmap.Frame{}, Options{}, "0x0")
	refused(ground, frame, Options{Amount: math.NaN()}, "from 0 to 1")
	refused(ground, heightmap.Frame{W: 9, H: 9, CellX: 1e9, CellZ: 1e9}, Options{}, "too wide")
	refused(ground, frame, Options{Style: "wet"}, "alpine, soil or dry")
	refused(ground, frame, Options{Origin: [2]float64{math.Inf(1), 0}}, "origin")
}

func TestAnyScaleOfGroundGivesFiniteHeights(t *testing.T) {
	for _, cell := range []float64{1e-4, 0.3, 1, 7, 900, 3e6} {
		frame := heightmap.Frame{W: 3, H: 2, CellX: cell, CellZ: 1.5 * cell}
		ground := Ground{Frame: frame, Height: sampled(frame, func(x, z float64) float64 { return 40 * x }), Surveyed: cell > 1}
		fine := heightmap.Frame{W: 9, H: 7, CellX: cell / 4, CellZ: cell / 4}
		heights := heightmap.Read(testtool.Must(New(ground, fine, Options{Amount: 1})).Height, fine.Window(0)).Range()
		if !(heights.Span() > 60*cell && heights.Span() < 110*cell) {
			t.Errorf("with cells of %g m, 80 cells of relief become %g", cell, heights.Span()/cell)
		}
	}
}
