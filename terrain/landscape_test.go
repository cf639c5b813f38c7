package terrain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
)

func rmsDifference(a, b *heightmap.Grid) float64 {
	var sum float64
	for i, h := range a.Values {
		sum += float64((h - b.Values[i]) * (h - b.Values[i]))
	}
	return math.Sqrt(sum / float64(len(a.Values)))
}

func TestEachControlOfEvolveIsSmoothAndShows(t *testing.T) {
	testtool.Slow(t)
	skipIfShort(t)
	start := recipeOf("alps", "world.size=129x65", "erosion.grid=129", "erosion.plateau=0.3", "erosion.amount=0.9")
	first := testtool.Must(New(t.Context(), start, Options{}))
	before := wholeOf(first).Heights()
	for _, k := range Keys() {
		section, _, _ := strings.Cut(k.Name, ".")
		text, unit, _ := strings.Cut(testtool.Must(start.Get(k.Name))+"%", "%")
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || k.Name == "erosion.grid" || !slices.Contains([]string{"erosion", "geology", "glaciers"}, section) {
			continue
		}
		r := start
		testtool.Must(0, r.Set(k.Name, fmt.Sprint(0.99*value, unit)))
		moved := rmsDifference(before, wholeOf(testtool.Must(first.With(t.Context(), r))).Heights()) / before.Range().Span()
		if !(moved > 0 && moved <= 0.02) {
			t.Errorf("1%% of %s moves the heights by %.2f%% of the relief", k.Name, 100*moved)
		}
	}
}

func TestLakesAreLevelAndRiversLieInTheirBedsAtAnySize(t *testing.T) {
	testtool.Slow(t)
	skipIfShort(t)
	w := worldOf("alps", "world.size=16385x8193", "erosion.grid=257")
	waters, frame := testtool.Must(w.Waters(t.Context())), w.Frame()
	around := func(p hydrology.Point) (water, ground *heightmap.Grid, chunk *Chunk) {
		x, y := frame.Locate(p.X, p.Z, 0)
		window := heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1}.Grow(40).Intersect(frame.Window(0))
		chunk = testtool.Must(w.Chunk(t.Context(), window))
		return heightmap.Read(w.WaterLevel(), window), chunk.Heights(), chunk
	}
	lake := slices.MaxFunc(waters.Lakes, func(a, b hydrology.Lake) int { return cmp.Compare(a.Area, b.Area) })
	// Squared, which orders them alike.
	fromRivers := func(p hydrology.Point) float64 {
		nearest := math.Inf(1)
		for _, river := range waters.Rivers {
			for _, q := range river.Course {
				nearest = min(nearest, (p.X-q.X)*(p.X-q.X)+(p.Z-q.Z)*(p.Z-q.Z))
			}
		}
		return nearest
	}
	quietest := slices.MaxFunc(lake.Shores[0], func(a, b hydrology.Point) int { return cmp.Compare(fromRivers(a), fromRivers(b)) })
	water, ground, chunk := around(quietest)
	wet := 0
	for i, level := range water.Values {
		if level > ground.Values[i] {
			if wet++; float64(level) != lake.Level {
				t.Fatalf("a lake at %g m has water at %g", lake.Level, level)
			}
		}
	}
	sheet := named(testtool.Must(chunk.Model(t.Context())), "water")
	if lo, hi := sheet.Bounds(); wet < 100 || wet == len(water.Values) || hi[1]-lo[1] > 0.01 {
		t.Errorf("%d samples at the shore are wet, and the mesh runs from %g to %g m", wet, lo[1], hi[1])
	}

	river := slices.MaxFunc(waters.Rivers, func(a, b hydrology.River) int { return len(a.Course) - len(b.Course) })
	middle, width := river.Course[len(river.Course)/2], river.Widths[len(river.Course)/2]
	water, ground, _ = around(middle)
	x, y := frame.Locate(middle.X, middle.Z, 0)
	level, bed, wet := water.At(int(x), int(y)), ground.At(int(x), int(y)), 0
	for i := range water.Values {
		if water.Values[i] > ground.Values[i] {
			wet++
		}
	}
	if drawn := float64(wet) / 81 * frame.CellX; math.Abs(float64(level)-middle.Height) > 0.5 || bed >= level || drawn < width/2 ||
		drawn > 2*width {
		t.Errorf("a river %g m wide at %g m is drawn %g m wide at %g, over a bed at %g", width, middle.Height, drawn, level, bed)
	}
}

func TestAnEyeOnTheGroundSeesNoHole(t *testing.T) {
	r := recipeOf("classic", "world.size=33", "preview.size=64x48", "preview.eye=100,3500,2", "preview.target=150,3400", "preview.haze=0")
	r.Palette = shading.Palette{} // the land is black, and the sky is not
	picture := testtool.Must(testtool.Must(New(t.Context(), r, Options{})).Preview(t.Context()))
	for x := range 64 {
		if c := picture.NRGBAAt(x, 47); c.B > 10 {
			t.Fatalf("the sky shows underfoot, at %d: %v", x, c)
		}
	}
	r.Preview.Eye.X = 1e5
	_, err := testtool.Must(New(t.Context(), r, Options{})).Preview(t.Context())
	testtool.Refused(t, err, "preview.eye", "off the terrain")
}

func TestSnowRunsFromNoneToBuriedInEachEvolvedPreset(t *testing.T) {
	skipIfShort(t)
	for _, preset := range []string{"alps", "cordillera", "dolomites", "fjords", "uplands"} {
		const noIceWaterOrShedding = "glaciers.ice=0 water.level=none water.lakes=0 water.rivers=0 snow.max_slope=90"
		first := worldOf(preset, append(strings.Fields(noIceWaterOrShedding), "world.size=65", "erosion.grid=65")...)
		var shares []float64
		for _, amount := range []float64{0, 0.5, 1} {
			r := first.Recipe()
			r.Snow.Amount = amount
			w := testtool.Must(first.With(t.Context(), r))
			rock, covered := testtool.Must(heightmap.Compute(t.Context(), w.Bedrock(), w.Frame().Window(0))).Values, 0
			for i, h := range wholeOf(w).Heights().Values {
				if h > rock[i] {
					covered++
				}
			}
			shares = append(shares, float64(covered)/float64(len(rock)))
		}
		if !(shares[0] == 0 && shares[1] > 0 && shares[1] < shares[2] && shares[2] > 0.9) {
			t.Errorf("snow covers %.2f of %s at amounts of 0, 0.5 and 1", shares, preset)
		}
	}
}
