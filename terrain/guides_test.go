package terrain

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

// valleyGuides suit the 24 km of the preset cordillera.
const valleyGuides = "peak height=2100 5000,6000; peak height=1200 -7000,-6500; ridge 1000,8000 5000,6000 8000,2000; " +
	"river -8000,3000 -4000,1000 -1000,-3000 1500,-7000 3000,-12000; lake -2200,-2200 -600,-2000 100,-3800 -1200,-4200; " +
	"flat 600,-4600 1100,-4600 1100,-5000 600,-5000; road 900,-5000 2200,-7200 2900,-10000"

var guidedLakeMiddle = plane.Point{-1000, 3000}

// onGround is a guide's outline in metres east and south.
func onGround(f guide.Feature) (line []plane.Point) {
	for _, p := range f.Parts[0] {
		line = append(line, plane.Point{p[0], -p[1]})
	}
	return line
}

// samplesWithin calls visit for each sample inside a ring.
func samplesWithin(frame heightmap.Frame, ring []plane.Point, visit func(x, y int)) {
	box := plane.BoxOf(ring)
	for y := range frame.H {
		z := frame.Z(y, 0)
		for x := 0; x < frame.W && z >= box.Min[1] && z <= box.Max[1]; x++ {
			if plane.Inside([][]plane.Point{ring}, plane.Point{frame.X(x, 0), z}) {
				visit(x, y)
			}
		}
	}
}

// steepestAlong is the greatest rise over run between points of a line that are a step apart.
func steepestAlong(w *World, line []plane.Point, step float64) (steepest float64) {
	points := plane.Resampled(line, step)
	heightAt := func(p plane.Point) float64 {
		return testtool.Must(w.HeightAt(p[0], p[1]))
	}
	for i := 1; i < len(points); i++ {
		steepest = max(steepest, math.Abs(heightAt(points[i])-heightAt(points[i-1]))/plane.Distance(points[i-1], points[i]))
	}
	return steepest
}

func TestEachGuideIsMadeAsAsked(t *testing.T) {
	testtool.Slow(t)
	skipIfShort(t)
	for seed := range testtool.Rounds(1, 5) {
		w := worldOf("cordillera", fmt.Sprint("world.seed=", seed+1), "guides.features="+valleyGuides)
		peaks := testtool.Must(w.Peaks(t.Context()))
		for _, f := range testtool.Must(guide.Parse(valleyGuides)) {
			if figure, holds := measureGuide(t, w, peaks, f); holds {
				t.Logf("seed %d, %s: %s", seed+1, f, figure)
			} else {
				t.Errorf("seed %d, %s: %s", seed+1, f, figure)
			}
		}
	}
}

// On these seeds the land grows its own summit near the peak, and lifting the peak could carry that above it.
func TestNothingBesideAGuidedPeakOvertopsIt(t *testing.T) {
	testtool.Slow(t)
	skipIfShort(t)
	const guides = "guides.features=peak height=950 1700,2300; ridge -400,3200 1700,2300 2900,300; " +
		"river -2200,2600 -900,900 -200,-900 300,-2400 200,-4000"
	for _, seed := range []string{"1", "6", "7"} {
		w := worldOf("cordillera", "world.extent=8000", "world.height=750", "world.size=257", "world.seed="+seed, guides)
		ground, highest := wholeOf(w).Heights(), float32(0)
		samplesWithin(w.Frame(), []plane.Point{{700, -1300}, {2700, -1300}, {2700, -3300}, {700, -3300}, {700, -1300}}, func(x, y int) {
			highest = max(highest, ground.At(x, y))
		})
		if math.Abs(float64(highest)/950-1) > 0.02 {
			t.Errorf("seed %s: the land around a peak of 950 m rises to %g m", seed, highest)
		}
	}
}

func measureGuide(t *testing.T, w *World, peaks []hydrology.Peak, f guide.Feature) (figure string, holds bool) {
	line, frame, ground := onGround(f), w.Frame(), wholeOf(w).Heights()
	switch f.Kind {
	case guide.Peak:
		away := func(p hydrology.Peak) float64 { return plane.Distance(plane.Point{p.X, p.Z}, line[0]) }
		peak := slices.MinFunc(peaks, func(a, b hydrology.Peak) int { return cmp.Compare(away(a), away(b)) })
		off := math.Abs(peak.Height / *f.Height - 1)
		return fmt.Sprintf("%.0f m away and %.2f%% off", away(peak), 100*off), away(peak) <= 100 && off <= 0.02
	case guide.Ridge, guide.River:
		return measureCourse(t, w, f)
	case guide.Lake:
		var wet, all float64
		water := heightmap.Read(w.WaterLevel(), frame.Window(0))
		samplesWithin(frame, line, func(x, y int) {
			if all++; water.At(x, y) > ground.At(x, y) {
				wet++
			}
		})
		return fmt.Sprintf("%.3f covered", wet/all), wet/all >= 0.9
	case guide.Flat:
		var levels []float32
		samplesWithin(frame, line, func(x, y int) { levels = append(levels, ground.At(x, y)) })
		span := slices.Max(levels) - slices.Min(levels)
		return fmt.Sprintf("level within %g m", span), span <= 0.01
	}
	grade := steepestAlong(w, line, frame.CellX)
	return fmt.Sprintf("a grade of %.4f", grade), grade <= f.MaxGrade
}

// measureCourse wants rivers along a guide river, and none on a ridge.
func measureCourse(t *testing.T, w *World, f guide.Feature) (figure string, holds bool) {
	var courses [][]plane.Point
	for _, river := range testtool.Must(w.Waters(t.Context())).Rivers {
		var course []plane.Point
		for i, p := range river.Course {
			if course = append(course, plane.Point{p.X, p.Z}); i > 0 && p.Height > river.Course[i-1].Height {
				return fmt.Sprintf("a river climbs at %+v", p), false
			}
		}
		courses = append(courses, course)
	}
	underTheGuidedLake := func(p plane.Point) bool { // a river ends at a lake's shore, and another leaves it
		return slices.ContainsFunc(testtool.Must(w.Waters(t.Context())).Lakes, func(lake hydrology.Lake) bool {
			var shore []plane.Point
			for _, q := range lake.Shores[0] {
				shore = append(shore, plane.Point{q.X, q.Z})
			}
			return plane.Inside([][]plane.Point{shore}, p) && plane.Inside([][]plane.Point{shore}, guidedLakeMiddle)
		})
	}
	points, near := slices.DeleteFunc(plane.Resampled(onGround(f), 50), underTheGuidedLake), 0.0
	for _, p := range points {
		if slices.ContainsFunc(courses, func(course []plane.Point) bool { return plane.Nearest(course, p).Distance <= 100 }) {
			near++
		}
	}
	near /= float64(len(points))
	return fmt.Sprintf("%.3f has a river within 100 m", near), f.Kind == guide.River && near >= 0.9 || f.Kind == guide.Ridge && near == 0
}

func TestWindowsOfAGuidedWorldEqualTheCropOfTheWhole(t *testing.T) {
	t.Parallel()
	settings := []string{"world.size=300", "erosion.grid=129", "guides.features=" + valleyGuides}
	whole := heightsOf("cordillera", settings...)
	for _, window := range []heightmap.Window{{X: 150, Y: 205, W: 14, H: 9}, {X: 161, Y: 150, W: 139, H: 130}} {
		part := heightmap.Read(worldOf("cordillera", settings...).Surface(), window)
		if !slices.Equal(part.Values, whole.Crop(window).Values) {
			t.Errorf("%+v differs", window)
		}
	}
}

func TestARoadKeepsItsGradeOnAnyGround(t *testing.T) {
	testtool.Slow(t)
	first := worldOf("classic", "world.size=129", "world.extent=1024", "world.height=250", "snow.amount=0")
	testtool.Property(t, func(t *rapid.T) {
		coordinate := func(name string) float64 { return float64(rapid.IntRange(-450, 450).Draw(t, name)) }
		road := guide.Feature{
			Kind: guide.Road, Width: rapid.Float64Range(3, 20).Draw(t, "width"), MaxGrade: rapid.Float64Range(0.02, 0.3).Draw(t, "grade"),
			Parts: [][][2]float64{{{-480, coordinate("west")}, {coordinate("x"), coordinate("y")}, {480, coordinate("east")}}},
		}
		r := first.Recipe()
		r.Guides.Features = guide.Format([]guide.Feature{road})
		w, line := testtool.Must(first.With(context.Background(), r)), onGround(road)
		if grade := max(steepestAlong(w, line[:2], 12), steepestAlong(w, line[1:], 12)); grade > road.MaxGrade {
			t.Fatalf("%s has a grade of %g", r.Guides.Features, grade)
		}
	})
}

func TestEarthworksOnAnInput(t *testing.T) {
	w := inputWorld(func(x, z float64) float64 { return 100 + 0.3*x })
	r := w.Recipe()
	testtool.Must(0, r.Set("guides.features", "flat height=104 -5,5 5,5 5,15 -5,15; road width=4 20,-40 20,40"))
	built := testtool.Must(w.With(t.Context(), r))
	for place, want := range map[[2]float64]float64{
		{0, -10}: 104, {-5, -15}: 104, // the pad
		{18, 30}: 106, {22, 30}: 106, // across the road
		{-45, 45}: 86.5, // untouched
	} {
		if got := testtool.Must(built.HeightAt(place[0], place[1])); math.Abs(got-want) > 0.01 {
			t.Errorf("%v is at %g m, want %g", place, got, want)
		}
	}
	mask := testtool.Must(wholeOf(built).Map(t.Context(), "road")).(*image.Gray)
	if on, off := mask.GrayAt(70, 50).Y, mask.GrayAt(76, 50).Y; on != 255 || off != 0 {
		t.Errorf("the road's mask is %d on it and %d beside it", on, off)
	}
}

func TestANewRoadSolvesNoRiver(t *testing.T) {
	var solves atomic.Int64
	r := recipeOf("cordillera", "world.size=65", "erosion.grid=65", "guides.features=peak height=900 0,0")
	first := testtool.Must(New(t.Context(), r, solveCounter(&solves)))
	for features, want := range map[string]int64{"peak height=900 name=Horn 0,0; road 0,500 900,900": 0, "peak height=950 0,0": 1} {
		solves.Store(0)
		r.Guides.Features = features
		shared := testtool.Must(first.With(t.Context(), r))
		if solves.Load() != want || !bytes.Equal(glbOf(shared), glbOf(testtool.Must(New(t.Context(), r, Options{})))) {
			t.Errorf("%s solves the rivers %d times, or gives another world than New", features, solves.Load())
		}
	}
}

func TestGuidesThatDoNotFitTheWorldAreRefused(t *testing.T) {
	for _, c := range []struct{ preset, features, words string }{
		{"alpine", "peak height=900 name=Horn 0,0", "evolve"},
		{"alps", "peak height=900 name=Horn 0,50000", "outside the world"},
		{"alps", "river name=Horn 7.658,45.976 7.749,46.02", "longitude"},
	} {
		r := testtool.Must(Preset(c.preset))
		r.Guides.Features = c.features
		_, err := New(t.Context(), r, Options{})
		testtool.Refused(t, err, "Horn", c.words)
	}
}
