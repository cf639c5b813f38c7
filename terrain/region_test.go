package terrain

import (
	"bytes"
	"image"
	"math"
	"sync/atomic"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

// smallAlps has the preset's slopes and, near enough, its solver's cell, in a quarter of its width.
var smallAlps = []string{"world.extent=5000", "world.height=900", "erosion.hillslope=12%", "erosion.grid=257", "detail.amount=1"}

func changedWorld(t *testing.T, w *World, settings ...string) *World {
	r := w.Recipe()
	for i := 0; i < len(settings); i += 2 {
		testtool.Must(0, r.Set(settings[i], settings[i+1]))
	}
	return testtool.Must(w.With(t.Context(), r))
}

func regionOf(t *testing.T, w *World, field heightmap.Field) *heightmap.Grid {
	return testtool.Must(heightmap.Compute(t.Context(), field, w.Region()))
}

func TestRegionsAreReadAsTheyAreTyped(t *testing.T) {
	for text, want := range map[string]string{
		"0,0,1024": "0,0,1024", " -50 , 2.5, 100, 60 ": "-50,2.5,100,60", "[1, 2, 3, 3]": "1,2,3",
		"AUTO": "auto,2048", "auto,500,300": "auto,500,300",
		"46.80N,9.82E,2000": "46.8N,9.82E,2000", "70.5°w, 33°s, 10": "33S,70.5W,10", "none": "none",
		"1,2": "", "1,2,0": "", "1,2,3,4,5": "", "auto,": "", "46N,9,100": "", "91N,9E,100": "", "46N,47S,100": "", "-4N,9E,5": "", "": "",
	} {
		r := recipeOf("alps")
		err := r.Set("world.region", text)
		if got, _ := r.Get("world.region"); want == "" && err == nil || want != "" && got != want {
			t.Errorf("%q is read as %q (%v), want %q", text, got, err, want)
		}
		if again := testtool.Must(Parse([]byte(r.TOML()))); again.World != r.World {
			t.Errorf("%q is stored as %+v", text, again.World.Region)
		}
	}
}

func TestSamplesLieAtWholeSpacingsFromTheCentre(t *testing.T) {
	for _, c := range []struct {
		settings    []string
		w, h        int
		west, north float64
	}{
		{[]string{"world.region=0,0,1024", "world.spacing=2"}, 513, 513, -512, -512},
		{[]string{"world.region=101,-49,300,90", "world.spacing=3"}, 101, 31, -48, -93},
		{[]string{"world.region=1000,0,512", "world.size=129"}, 129, 129, 744, -256},
		{[]string{"world.spacing=7000"}, 3, 3, -7000, -7000},
		{[]string{"world.region=9500,0,1000", "world.spacing=7"}, 144, 144, 8995, -497}, // it touches the edge
	} {
		r := recipeOf("alps", c.settings...)
		frame, window := testtool.Must(r.Frame(nil)), testtool.Must(r.Window(nil))
		if x, z := frame.X(window.X, 0), frame.Z(window.Y, 0); window.W != c.w || window.H != c.h || x != c.west || z != c.north {
			t.Errorf("%s gives %dx%d from %g, %g", c.settings, window.W, window.H, x, z)
		}
	}
}

func TestARegionThatDoesNotFitIsRefusedWithOneThatDoes(t *testing.T) {
	for region, fits := range map[string]string{
		"9800,-20000,1000": "9500,-9500,1000", "5,0,30000,100": "0,0,20000,100", "auto,21000": "auto,20000",
	} {
		_, err := recipeOf("alps", "world.spacing=2", "world.region="+region).Window(nil)
		testtool.Refused(t, err, "world.region", "10000 m east and west", "; "+fits+" fits")
		testtool.Must(recipeOf("alps", "world.spacing=2", "world.region="+fits).Window(nil))
	}
	_, err := recipeOf("alps", "world.spacing=0.001").Frame(nil)
	testtool.Refused(t, err, "world.spacing", "from 0.02 to 9500 m")
	_, err = New(t.Context(), recipeOf("classic", "world.region=46N,9E,100"), Options{})
	testtool.Refused(t, err, "world.region", "no coordinates")
}

func TestWithoutDetailARegionIsAPartOfTheWorldAtThatSize(t *testing.T) {
	whole := heightsOf("alps", "world.size=201", "erosion.grid=65")
	part := worldOf("alps", "world.spacing=100", "world.region=3000,-2000,4000", "erosion.grid=65")
	testtool.SameBits(t, regionOf(t, part, part.Surface()), whole)

	// A spacing that does not divide the extent must not give another mountain.
	odd := worldOf("alps", "world.spacing=97", "erosion.grid=65")
	for _, x := range []float64{-6000, 0, 3100} {
		if a, b := testtool.Must(odd.HeightAt(x, x/2)), testtool.Must(part.HeightAt(x, x/2)); math.Abs(a-b) > 40 {
			t.Errorf("at %g m the ground is %g m high at one spacing and %g at another", x, a, b)
		}
	}
}

func TestOverlappingRegionsShareTheirHeightsAndColours(t *testing.T) {
	first := worldOf("alps", append(smallAlps, "world.spacing=4", "world.region=100,60,400")...)
	second := worldOf("alps", append(smallAlps, "world.spacing=4", "world.region=-64,-112,520,400")...)
	a, b := regionOf(t, first, first.Surface()), regionOf(t, second, second.Surface())
	shared := a.Intersect(b.Window)
	testtool.SameBits(t, a.Crop(shared), b)
	litRow := func(w *World, y int) []byte {
		lit := testtool.Must(testtool.Must(w.Chunk(t.Context(), w.Region())).Map(t.Context(), "lit")).(*image.NRGBA)
		return lit.Pix[lit.PixOffset(shared.X-w.Region().X, y-w.Region().Y):][:4*shared.W]
	}
	if shared.W < 50 || !bytes.Equal(litRow(first, shared.Y+9), litRow(second, shared.Y+9)) {
		t.Error("their light differs")
	}
}

func TestANewRegionSpacingOrDetailSolvesNoRiver(t *testing.T) {
	var solves atomic.Int64
	first := testtool.Must(New(t.Context(), recipeOf("alps", "erosion.grid=65", "detail.amount=1"), solveCounter(&solves)))
	changedWorld(t, first, "world.region", "auto", "world.spacing", "3", "detail.amount", "0.4", "detail.style", "dry")
	if solves.Load() != 1 {
		t.Errorf("the rivers are solved %d times", solves.Load())
	}
}

func TestDetailedWaterIsLevelClosedAndRunsDownhill(t *testing.T) {
	skipIfShort(t)
	w := worldOf("alps", append(smallAlps, "world.seed=2", "world.spacing=2", "snow.amount=0", "water.lakes=0.7", "water.rivers=0.3")...)
	waters := testtool.Must(w.Waters(t.Context()))
	if len(waters.Lakes) == 0 {
		t.Fatal("there is no lake")
	}
	shore := waters.Lakes[0].Shores[0][0]
	x, y := w.Frame().Locate(shore.X, shore.Z, 0)
	window := heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1}.Grow(200).Intersect(w.Frame().Window(0))
	top, wet := heightmap.Read(w.WaterLevel(), window), w.stages.Works.Wetness(window)
	level, flooded := float32(waters.Lakes[0].Level), 0
	for i, depth := range wet.Depth {
		x, y := window.X+i%window.W, window.Y+i/window.W
		if wet.Bank[i] > 0 || wet.Level[i] != level || depth == 0 || !window.Grow(-1).Contains(x, y) {
			continue
		}
		flooded++
		for _, near := range []int{i, i - 1, i + 1, i - window.W, i + window.W} {
			if wet.Bank[near] == 0 && top.Values[near] < level {
				t.Fatalf("at %d,%d the lake, at %g m, stands above dry ground at %g", x, y, level, top.Values[near])
			}
		}
	}
	if flooded < 200 {
		t.Errorf("only %d samples are under the lake", flooded)
	}

	river := waters.Rivers[0]
	for _, other := range waters.Rivers {
		if other.Area*float64(min(len(other.Course), 20)) > river.Area*float64(min(len(river.Course), 20)) {
			river = other
		}
	}
	before := math.Inf(1)
	for i, p := range river.Course[2:min(len(river.Course)-2, 24)] {
		x, y := w.Frame().Locate(p.X, p.Z, 0)
		window := heightmap.Window{X: int(math.Round(x)), Y: int(math.Round(y)), W: 1, H: 1}.Grow(3)
		wet, deepest := w.stages.Works.Wetness(window), 0
		for k, depth := range wet.Depth {
			if depth > wet.Depth[deepest] {
				deepest = k
			}
		}
		depth, width := float64(wet.Depth[deepest]), river.Widths[i+2]
		if float64(wet.Level[deepest]) > before || depth < width/25 || depth > width/4 {
			t.Fatalf("point %d of a river %.1f m wide is at %g m, after %g, and %.2f m deep", i, width, wet.Level[deepest], before, depth)
		}
		before = float64(wet.Level[deepest])
	}
}

func TestGuidesHoldUnderDetail(t *testing.T) {
	skipIfShort(t)
	r := recipeOf("cordillera", append(smallAlps, "world.spacing=2", "snow.amount=0")...)
	road := []plane.Point{{-300, -200}, {0, -150}, {200, -260}}
	r.Guides.Features = guide.Format([]guide.Feature{
		{Kind: guide.Peak, Parts: [][]plane.Point{{{600, 700}}}, Height: new(950.0)},
		{Kind: guide.Flat, Parts: [][]plane.Point{{{-300, 0}, {-200, 0}, {-200, 80}, {-300, 80}, {-300, 0}}}, Height: new(400.0)},
		{Kind: guide.Road, Parts: [][]plane.Point{road}, Width: 8, MaxGrade: 0.1},
	})
	w := testtool.Must(New(t.Context(), r, Options{}))
	heightsIn := func(w *World, region string) heightmap.Range {
		part := changedWorld(t, w, "world.region", region)
		return regionOf(t, part, part.Surface()).Range()
	}
	if top := heightsIn(w, "600,-700,160").Hi; math.Abs(top-950) > 3 {
		t.Errorf("the peak is %g m high", top)
	}
	if pad := heightsIn(w, "-250,-40,100,80"); pad != (heightmap.Range{Lo: 400, Hi: 400}) {
		t.Errorf("the pad runs from %g to %g m", pad.Lo, pad.Hi)
	}
	if grade := steepestAlong(w, onGround(guide.Feature{Parts: [][]plane.Point{road}}), 10); grade > 0.1 {
		t.Errorf("the road's grade is %g", grade)
	}
}

func TestAutoFindsGroundToWalkOnAndStoresItsPlace(t *testing.T) {
	skipIfShort(t)
	w := worldOf("alps", append(smallAlps, "world.region=auto,640", "world.spacing=8")...)
	walkable := func(w *World) (share float64) {
		ground, top := regionOf(t, w, w.Surface()), regionOf(t, w, w.WaterLevel())
		for i, h := range ground.Values {
			x, y := ground.X+i%ground.W, ground.Y+i/ground.W
			slope := math.Hypot(float64(ground.At(x+1, y)-ground.At(x-1, y)), float64(ground.At(x, y+1)-ground.At(x, y-1))) / 16
			if top.Values[i] == h && slope < math.Tan(math.Pi/6) {
				share += 1 / float64(len(ground.Values))
			}
		}
		return share
	}
	place := w.Recipe().World.Region
	if share := walkable(w); place.Auto || share < 0.6 || max(math.Abs(place.X), math.Abs(place.Z)) > 2500-320-300 {
		t.Errorf("at %+v, %.2f of the ground can be walked", place, share)
	}
	if finer := changedWorld(t, w, "world.region", "auto,640", "world.spacing", "1"); finer.Recipe().World.Region != place {
		t.Errorf("at another spacing it picks %+v", finer.Recipe().World.Region)
	}
}
