package stage

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain/recipe"
)

func hillside(x, z float64) float64 { return 300 + 0.3*z + 4*math.Sin(x/40) }

const upTheHillside = "road route=true 0,150 0,-150"

// worksWith builds on an input of 600 m, and takes what it can from an earlier stack.
func worksWith(t *testing.T, earlier Stack, shape func(x, z float64) float64, settings ...string) (Stack, error) {
	frame := heightmap.Frame{W: 151, H: 151, CellX: 4, CellZ: 4}
	input := &dem.Elevation{Heights: heightmap.Read(testtool.Formula(frame, shape), frame.Window(0)), CellX: 4, CellZ: 4}
	r := recipeOf("alpine").ForInput()
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	return Build(t.Context(), r, input, earlier, quiet)
}

func TestARoutedRoadsBedIsAtItsCourseAndKeepsTheGrade(t *testing.T) {
	s := testtool.Must(worksWith(t, Stack{}, hillside, "guides.features="+upTheHillside))
	course, p := s.Routes()[0].Course, &worksPlan{frame: s.Works.Frame}
	if first, last := course[0], course[len(course)-1]; first.X != 0 || first.Z != -150 || last.X != 0 || last.Z != 150 {
		t.Errorf("it runs from %v to %v", first, last)
	}
	for i := 4; i < len(course)-2; i++ { // its round end is level
		from, to := plane.Point{course[i-4].X, course[i-4].Z}, plane.Point{course[i].X, course[i].Z}
		bed := p.heightOf(s.Works.Bedrock, to, 0)
		grade := math.Abs(bed-p.heightOf(s.Works.Bedrock, from, 0)) / plane.Distance(from, to)
		if math.Abs(bed-course[i].Height) > 0.05 || grade > 0.12 {
			t.Fatalf("at %v the bed is at %.2f m, with a grade of %.3f", course[i], bed, grade)
		}
	}
}

// A crease shows as a jump in the slope, however short the steps are.
func TestARoutedRoadsBanksHaveNoCrease(t *testing.T) {
	const step, reach = 0.01, 60 // metres
	sharpest := func(hillside float64, bank func(d *dig, ground, beyond float64)) (jump float64) {
		height := func(beyond float64) float64 {
			d, ground := dig{}, hillside*(beyond+5)
			bank(&d, ground, beyond)
			return ground - d.cut + d.fill
		}
		for beyond := 0.0; beyond < reach; beyond += step {
			jump = max(jump, math.Abs(height(beyond-step)-2*height(beyond)+height(beyond+step))/step)
		}
		return jump
	}
	for _, hillside := range []float64{0.1, 0.5, 1.2, -0.1, -0.5, -1.2} {
		slope := math.Abs(hillside)
		flat := sharpest(hillside, func(d *dig, ground, beyond float64) { d.slopeFrom(ground, 0, beyond, reach) })
		blended := sharpest(hillside, func(d *dig, ground, beyond float64) { d.blendFrom(ground, 0, beyond, reach, slope, 0.5) })
		if blended > 0.1 || flat < 0.3 {
			t.Errorf("on a hillside of %g the slope jumps by %.2f, and beside a plain road by %.2f", hillside, blended, flat)
		}
	}
}

func TestADeepRoadIsWarnedOfUnderItsPresentName(t *testing.T) {
	ridge := func(x, z float64) float64 { return 100 + max(110-math.Hypot(x, z), 0) }
	pit := func(x, z float64) float64 { return 400 - ridge(x, z) }
	straight := testtool.Must(worksWith(t, Stack{}, ridge, "guides.features=road -250,0 250,0"))
	renamed := testtool.Must(worksWith(t, straight, ridge, "guides.features=road name=pass -250,0 250,0"))
	if got := strings.Join(renamed.Warnings(), "\n"); !strings.Contains(got, `"pass" (feature 1) needs a cutting 5`) ||
		!strings.Contains(got, `"route": true`) || renamed.Works != straight.Works {
		t.Errorf("a cutting gives %q", got)
	}
	overThePit := testtool.Must(worksWith(t, Stack{}, pit, "guides.features="+strings.Repeat("road -250,0 250,0;", 5)))
	if got := overThePit.Warnings(); len(got) != 4 || !strings.Contains(got[0], "an embankment 5") || !strings.Contains(got[3], "5 roads") {
		t.Errorf("five embankments give %q", got)
	}
	if got := testtool.Must(worksWith(t, straight, ridge, "guides.features=road route=true -250,0 250,0")).Warnings(); len(got) > 0 {
		t.Errorf("a route gives %q", got)
	}
}

func TestARoadWithNoWayIsRefusedWithItsPoints(t *testing.T) {
	islands := func(x, _ float64) float64 { return math.Abs(x) / 20 }
	for guides, words := range map[string][]string{
		"road route=true name=ferry -250,-200 -250,0 250,0": {`"ferry"`, "between its points 2 and 3"},
		"road route=true -250,0 0,0":                        {"point 2", "in the sea"},
	} {
		_, err := worksWith(t, Stack{}, islands, "water.level=3", "guides.features="+guides)
		testtool.Refused(t, err, words...)
		if _, isOfAKey := err.(*recipe.KeyError); !isOfAKey {
			t.Errorf("%v names no key", err)
		}
	}
}

func TestARouteIsFoundOnceAndNeitherDetailNorSpacingMovesIt(t *testing.T) {
	first := testtool.Must(worksWith(t, Stack{}, hillside, "guides.features="+upTheHillside))
	line := first.routing.lines[0].Points
	const others = "; flat 200,200 230,200 230,230; road 9,280 99,280"
	more := testtool.Must(worksWith(t, first, hillside, "guides.features="+upTheHillside+others))
	if &more.routing.lines[0].Points[0] != &line[0] {
		t.Error("a pad and a later road made it search again")
	}
	fine := testtool.Must(worksWith(t, Stack{}, hillside, "guides.features="+upTheHillside, "detail.amount=1", "world.spacing=8"))
	if !slices.Equal(fine.routing.lines[0].Points, line) {
		t.Error("it takes another way on detailed ground")
	}
}

func TestARouteGoesRoundAnEarlierPadUnlessItHasAPointThere(t *testing.T) {
	const dry, pad = "water.rivers=0", "guides.features=flat -60,-60 60,-60 60,60 -60,60; "
	gentle := func(_, z float64) float64 { return 100 + 0.05*z }
	crosses := func(s Stack) bool {
		return slices.ContainsFunc(s.routing.lines[0].Points, func(p plane.Point) bool { return max(math.Abs(p[0]), math.Abs(p[1])) < 63 })
	}
	alone := testtool.Must(worksWith(t, Stack{}, gentle, dry, "guides.features=road route=true 0,200 0,-200"))
	if round := testtool.Must(worksWith(t, alone, gentle, dry, pad+"road route=true 0,200 0,-200")); !crosses(alone) || crosses(round) {
		t.Errorf("it crosses the place: %t alone, and %t after a pad", crosses(alone), crosses(round))
	}
	through := testtool.Must(worksWith(t, alone, gentle, dry, pad+"road route=true 0,200 0,0 0,-200"))
	if length := plane.Length(through.routing.lines[0].Points); length > 405 {
		t.Errorf("with a point on the pad it is %.0f m long", length)
	}
}

func TestTwoRoutesSideBySideEachStayOnTheGround(t *testing.T) {
	s := worksOn(41, 10, func(_, z float64) float64 { return 100 + 0.5*z }, "")
	for _, station := range planOn(s, "road route=true -150,10 150,10; road route=true -150,-10 150,-10").stations {
		if station.depth > 0.1 {
			t.Fatalf("at %v a bed is %.1f m off the ground", station.at, station.depth)
		}
	}
}
