package terrain

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

var routeInput = flag.String("dem", "", "an elevation file for BenchmarkRoute")

// A trial is a routed road between two places that are 6 km apart, and the straight one.
type trial struct {
	bare, routed, straight *World
	took                   time.Duration // to route and grade it
}

// newTrial draws places until both are on dry land.
func newTrial(bare *World, seed uint64) trial {
	const apart = 6000
	random, frame := rand.New(rand.NewPCG(seed, 0)), bare.Frame()
	withRoad := func(road guide.Feature) (*World, error) {
		r := bare.Recipe()
		r.Guides.Features = guide.Format([]guide.Feature{road})
		return bare.With(context.Background(), r)
	}
	for {
		x, z := (random.Float64()-0.5)*(frame.Width()-apart), (random.Float64()-0.5)*(frame.Depth()-apart)
		bearing := random.Float64() * math.Pi
		road := guide.Feature{Kind: guide.Road, Width: 6, MaxGrade: 0.12, Route: true, Parts: make([][][2]float64, 1)}
		for _, half := range []float64{-apart / 2, apart / 2} {
			column, row := frame.Locate(x+half*math.Cos(bearing), z+half*math.Sin(bearing), 0)
			road.Parts[0] = append(road.Parts[0], bare.Georeference().Part(column, row, 1, 1).Origin)
		}
		start := time.Now()
		routed, err := withRoad(road)
		took := time.Since(start)
		if refusal, is := errors.AsType[*KeyError](err); is && strings.Contains(refusal.Problem, "no way to its point") {
			continue
		}
		road.Route = false
		return trial{bare: bare, routed: testtool.Must(routed, err), straight: testtool.Must(withRoad(road)), took: took}
	}
}

func (t trial) line() (line []plane.Point) {
	for _, p := range t.routed.Routes()[0].Course {
		line = append(line, plane.Point{p.X, p.Z})
	}
	return line
}

// earthShare is what the routed road moves, over what the straight one does.
func (t trial) earthShare() float64 {
	frame, box := t.bare.Frame(), plane.BoxOf(t.line()).Grown(1500)
	left, top := frame.Locate(box.Min[0], box.Min[1], 0)
	right, bottom := frame.Locate(box.Max[0], box.Max[1], 0)
	window := heightmap.Window{X: int(left), Y: int(top), W: int(right - left), H: int(bottom - top)}.Intersect(frame.Window(0))
	read := func(w *World) []float32 {
		return testtool.Must(heightmap.Compute(context.Background(), w.Bedrock(), window)).Values
	}
	before := read(t.bare)
	moved := func(w *World) (sum float64) {
		for i, height := range read(w) {
			sum += math.Abs(float64(height - before[i]))
		}
		return sum
	}
	return moved(t.routed) / moved(t.straight)
}

// steepest is measured on the heights, over steps of 10 m.
func (t trial) steepest() float64 { return steepestAlong(t.routed, t.line(), 10) }

func TestARoutedRoadKeepsItsGradeAndMovesLittleEarth(t *testing.T) {
	testtool.Slow(t)
	skipIfShort(t)
	for seed := range 5 {
		bare := worldOf("cordillera", fmt.Sprint("world.seed=", seed+1), "world.spacing=6")
		trial := newTrial(bare, uint64(seed+1))
		if grade, share := trial.steepest(), trial.earthShare(); grade > 0.12 || share > 0.1 {
			t.Errorf("seed %d has a grade of %.3f, and moves %.3f of the straight road's earth", seed+1, grade, share)
		}
		for line, i := plane.Resampled(trial.line(), 10), 7; i < len(line); i++ {
			if apart := plane.Nearest(line[:i-6], line[i]).Distance; apart < 18 {
				t.Errorf("on seed %d the road comes within %.0f m of itself at %v", seed+1, apart, line[i])
			}
		}
		for _, lake := range testtool.Must(bare.Waters(t.Context())).Lakes {
			var shores [][]plane.Point
			for i, shore := range lake.Shores {
				shores = append(shores, nil)
				for _, p := range shore {
					shores[i] = append(shores[i], plane.Point{p.X, p.Z})
				}
			}
			for _, at := range plane.Resampled(trial.line(), 20) {
				if plane.Inside(shores, at) {
					t.Fatalf("on seed %d the road is in a lake at %v", seed+1, at)
				}
			}
		}
	}
}

// Five seeds of cordillera, and five places on the file that -dem names. The time is to route the road and to grade it.
func BenchmarkRoute(b *testing.B) {
	run := func(name string, bare func() *World, seed int) {
		b.Run(fmt.Sprint(name, seed), func(b *testing.B) {
			world := bare()
			testtool.Must(world.Waters(b.Context()))
			testtool.Medians(b, func() map[string]float64 {
				return map[string]float64{"s": newTrial(world, uint64(seed)).took.Seconds()}
			})
			r := world.Recipe()
			testtool.Must(0, r.Set("world.spacing", "6"))
			fine := newTrial(testtool.Must(world.With(b.Context(), r)), uint64(seed))
			b.ReportMetric(plane.Length(fine.line())/1000, "km")
			b.ReportMetric(100*fine.steepest(), "%grade")
			b.ReportMetric(100*fine.earthShare(), "%earth")
		})
	}
	for seed := 1; seed <= 5; seed++ {
		run("cordillera", func() *World { return worldOf("cordillera", fmt.Sprint("world.seed=", seed)) }, seed)
	}
	for seed := 1; seed <= 5 && *routeInput != ""; seed++ {
		run("input", func() *World {
			input := testtool.Must(dem.Open(*routeInput, dem.Options{}))
			return testtool.Must(New(b.Context(), recipeOf("alpine").ForInput(), Options{Input: input}))
		}, seed)
	}
}
