package stage

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// worksOn is an input of side × side samples, a cell apart, with guides.
func worksOn(side int, cell float64, shape func(x, z float64) float64, guides string) Stack {
	frame := heightmap.Frame{W: side, H: side, CellX: cell, CellZ: cell}
	input := &dem.Elevation{Heights: heightmap.Read(testtool.Formula(frame, shape), frame.Window(0)), CellX: cell, CellZ: cell}
	r := recipeOf("alpine").ForInput()
	r.Guides.Features = guides
	return testtool.Must(Build(context.Background(), r, input, Stack{}, quiet))
}

func largestDifference(a, b *heightmap.Grid) (largest float64) {
	for i := range a.Values {
		largest = max(largest, math.Abs(float64(a.Values[i]-b.Values[i])))
	}
	return largest
}

func TestADoubledRoadIsGradedAsOne(t *testing.T) {
	const road = "road -240,0 -60,0 240,90"
	var strayingBack, laps string
	for x := 230; x >= -240; x -= 10 {
		strayingBack += fmt.Sprintf(" %d,%.1f", x, 0.3*max(float64(x+60), 0)+3*math.Sin(float64(x)/25))
	}
	for range 4 {
		laps += " -60,0 -240,0 -60,0 240,90"
	}
	// The second slope is too steep for the road, which then has to cut and fill as one road would.
	for grade, cell := range map[float64]float64{0.08: 10, 0.1: 4, 0.15: 10} {
		ground := worksOn(int(600/cell)+1, cell, func(x, _ float64) float64 { return 300 + grade*x }, "")
		single := planOn(ground, road).stations
		for name, guides := range map[string]string{
			"there and back":     road + " -60,0 -240,0",
			"back with jitter":   road + strayingBack,
			"in laps":            road + laps,
			"twice":              road + "; " + road,
			"once each way":      road + "; road 240,90 -60,0 -240,0",
			"a part again":       road + "; road -200,0 -60,0 140,60",
			"a dual carriageway": road + "; road 240,97 -60,7 -240,7",
		} {
			var worst float64
			for _, s := range planOn(ground, guides).stations {
				k, _ := slices.BinarySearchFunc(single, s.at[0], func(s station, x float64) int { return cmp.Compare(s.at[0], x) })
				k = min(max(k, 1), len(single)-1)
				a, b := single[k-1], single[k]
				worst = max(worst, math.Abs(s.level-a.level-(b.level-a.level)*(s.at[0]-a.at[0])/(b.at[0]-a.at[0])))
			}
			if worst > 1.2 {
				t.Errorf("%s, at %g and cells of %g m, is %.2f m from one road", name, grade, cell, worst)
			}
		}
	}
}

// planOn grades guides on a stack's ground. North is taken for south, which its slopes do not mind.
func planOn(s Stack, guides string) *worksPlan {
	return testtool.Must(surveyWorks(context.Background(), testtool.Must(guide.Parse(guides)), s.Works))
}

func TestATrackThatComesBackLeavesOneRoad(t *testing.T) {
	p := planOn(worksOn(61, 10, func(x, _ float64) float64 { return x / 10 }, ""), "road mapped=true -250,0 250,0 240,4 0,-6 -250,5")
	for _, s := range p.stations {
		if s.at[0] < 230 && s.at[1] != 0 {
			t.Fatalf("it passes %v", s.at)
		}
	}
}

func planOf(s Stack) *worksPlan {
	return testtool.Must(surveyWorks(context.Background(), s.Works.guides, s.Works))
}

func TestForksAndHairpinsAreNoDoubles(t *testing.T) {
	for _, guides := range []string{
		"road -200,0 200,0 -200,60 200,120", "road 0,0 40,5 0,10 40,15 0,20 40,25 0,30", "road -200,0 200,0 200,14 -200,14",
		"road -200,0 200,0; road -100,0 200,50", "road -200,0 0,0; road 0,0 200,0", "road -200,0 200,0; road -200,-40 200,40",
	} {
		for _, cell := range []float64{3, 30} {
			for i, s := range planOf(worksOn(int(600/cell)+1, cell, func(x, _ float64) float64 { return x / 10 }, guides)).stations {
				if s.original != i {
					t.Fatalf("%s, in cells of %g m, is doubled at %v", guides, cell, s.at)
				}
			}
		}
	}
}

func TestAMappedRoadKeepsToTheGroundThroughJointsAndHairpins(t *testing.T) {
	var ways []string
	for x := -240; x < 240; x += 40 {
		ways = append(ways, fmt.Sprintf("road mapped=true %d,0 %d,0", x, x+40))
	}
	const zigzag = "road mapped=true max_grade=0.4 -240,-60 -210,60 -180,-60 -150,60 -120,-60 -90,60 -60,-60 -30,60 0,-60"
	for guides, grade := range map[string]float64{strings.Join(ways, ";"): 0.11, zigzag: 0.5} {
		for _, s := range planOf(worksOn(61, 10, func(x, _ float64) float64 { return grade * x }, guides)).stations {
			if s.depth > 2 {
				t.Fatalf("%.60s is %g m from the ground at %v", guides, s.depth, s.at)
			}
		}
	}
}

func TestBridgesAndTunnelsLeaveTheGroundAsItIs(t *testing.T) {
	waves := func(x, _ float64) float64 { return 20 * math.Sin(x/10) }
	bare := stackOn(waves, "", "")
	for guides, changes := range map[string]bool{"road bridge=yes": false, "road tunnel=true": false, "road bridge=no": true} {
		s := stackOn(waves, guides+" -40,0 40,0", "")
		if off := largestDifference(whole(s, s.Cover.Surface), whole(bare, bare.Cover.Surface)); (off > 0) != changes {
			t.Errorf("%s moves the ground by %g m", guides, off)
		}
	}
}

func TestMappedHousesStepUpTheirStreet(t *testing.T) {
	guides := "road mapped=true max_grade=0.25 -50,0 50,0"
	for x := -40; x < 40; x += 10 {
		guides += fmt.Sprintf("; flat mapped=true %d,4 %d,4 %[2]d,14 %[1]d,14", x, x+10)
	}
	s := stackOn(func(x, _ float64) float64 { return 0.2 * x }, guides, "")
	for x := -35; x < 40; x += 10 {
		expectNear(t, "a house", whole(s, s.Cover.Surface).At(50+x, 41), 0.2*float64(x), 0.1)
		expectNear(t, "the street", whole(s, s.Cover.Surface).At(50+x, 50), 0.2*float64(x), 0.1)
	}
}

func TestAPitAndClippedGuidesAreWarnedOf(t *testing.T) {
	for guides, words := range map[string]string{"flat height=9 0,0 9,0 9,9": "320 m below", "road 0,0 900,0": "1 cut"} {
		warnings := stackOn(func(_, _ float64) float64 { return 329 }, guides, "").Warnings()
		if len(warnings) != 1 || !strings.Contains(warnings[0], words) {
			t.Errorf("%s warns %q", guides, warnings)
		}
	}
}

func TestSpreadingGivesTheBitsOfSweepingUntilNothingChanges(t *testing.T) {
	p := planOf(stackOn(func(_, _ float64) float64 { return 0 }, "road -40,0 40,0 -40,20; road max_grade=0.3 0,-30 0,40", ""))
	testtool.Property(t, func(t *rapid.T) {
		limits := rapid.SliceOfN(rapid.Float64Range(-30, 30), len(p.stations), len(p.stations)).Draw(t, "limits")
		sign := rapid.SampledFrom([]float64{1, -1}).Draw(t, "sign")
		want := slices.Clone(limits)
		for changed := true; changed; {
			changed = false
			for i, s := range p.stations {
				for _, l := range s.links {
					if reached := want[l.to] + float64(sign*l.rise); sign*reached < sign*want[i] {
						want[i], changed = reached, true
					}
				}
			}
		}
		if got := p.ceiling(context.Background(), limits, sign); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestTheSamplesThatAStationPassesOverAreThoseItCannotChange(t *testing.T) {
	s := worksOn(61, 5, func(x, z float64) float64 { return 30*math.Sin(x/30) + 20*math.Cos(z/17) }, "")
	p := planOn(s, "road -140,0 100,20 -90,50; road width=20 mapped=true 0,-140 30,140; flat 60,-90 90,-90 90,-50; "+
		"road route=true -130,-120 -20,-70 -60,130")
	for level := range 3 {
		p.unhurried = false
		quick := p.draw(s.Ground.Frame.Window(level))
		p.unhurried = true
		for i, want := range p.draw(s.Ground.Frame.Window(level)) {
			testtool.SameBits(t, quick[i], want)
		}
	}
}

// A town of streets 50 m long, with a house to every fourth, on as much ground as it needs. The time for a kilometre should not grow.
func BenchmarkRoads(b *testing.B) {
	const block, cell = 50, 4 // metres
	hills := func(x, z float64) float64 { return 14*math.Sin(x/170) + 9*math.Cos(z/110) }
	for _, blocks := range []int{12, 25, 50} { // along a side
		var guides []string
		for i := range blocks * blocks {
			x, y := (i%blocks-blocks/2)*block, (i/blocks-blocks/2)*block
			guides = append(guides, fmt.Sprintf("road %d,%d %d,%[2]d; road %[1]d,%[2]d %[1]d,%[4]d", x, y, x+block, y+block))
			if i%2 == 0 {
				guides = append(guides, fmt.Sprintf("flat %d,%d %d,%[2]d %[3]d,%d", x+18, y+9, x+32, y+25))
			}
		}
		roads := 2 * blocks * blocks
		b.Run(fmt.Sprint(roads), func(b *testing.B) {
			for b.Loop() {
				s := worksOn((blocks+2)*block/cell+1, cell, hills, strings.Join(guides, ";"))
				whole(s, s.Works.Bedrock)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N)/(float64(roads*block)/1000), "ms/km")
		})
	}
}

func TestARegionThatIsAutoGoesToTheRoads(t *testing.T) {
	for _, east := range []float64{-2600, 1900} {
		guides := fmt.Sprintf("road %g,2500 %g,2600; road 0,0 50,0", east-100, east+100)
		s := worksOn(61, 100, func(x, z float64) float64 { return 50 * math.Sin(x/500) * math.Cos(z/400) }, guides)
		place := testtool.Must(s.Works.Locate(t.Context(), recipe.Region{Auto: true, Width: 300, Depth: 300}, quiet))
		if math.Abs(place.X-east) > 50 || math.Abs(place.Z+2550) > 100 {
			t.Errorf("%s is not within %+v", guides, place)
		}
	}
}
