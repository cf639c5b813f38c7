package hydrology

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/testtool"
)

var tenMetres = heightmap.Frame{W: 101, H: 101, CellX: 10, CellZ: 10}

func surveyed(height func(x, z float64) float64) *heightmap.Grid {
	return heightmap.Read(testtool.Formula(tenMetres, height), tenMetres.Window(0))
}

// signedArea is above 0 for a ring that runs anticlockwise on a map.
func signedArea(ring []Point) (area float64) {
	for i, p := range ring[1:] {
		area += (ring[i].Z*p.X - ring[i].X*p.Z) / 2
	}
	return area
}

func TestACraterFillsToItsNotchAroundItsIsland(t *testing.T) {
	ground := surveyed(func(x, z float64) float64 {
		r := math.Hypot(x, z)
		height := max(r/10, 100-r) // a bowl, with a cone in its middle
		if x > 0 && math.Abs(z) < 15 {
			height = max(min(height, 60-x/10), 100-r) // a notch to the east, whose sill is 30 m high
		}
		return height
	})
	waters := testtool.Must(FindWaters(ground, tenMetres, Options{LakeArea: 1000, RiverArea: 1e9}))
	if len(waters.Lakes) != 1 || len(waters.Lakes[0].Shores) != 2 || len(waters.Rivers) != 1 {
		t.Fatalf("there are %d lakes and %d rivers", len(waters.Lakes), len(waters.Rivers))
	}
	lake, outlet := waters.Lakes[0], waters.Rivers[0].Course
	outer, island := signedArea(lake.Shores[0])/(math.Pi*300*300), signedArea(lake.Shores[1])/(math.Pi*70*70)
	if lake.Level != 30 || math.Abs(outer-1) > 0.02 || math.Abs(island+1) > 0.05 {
		t.Errorf("the lake is at %g m, and its shores enclose %g and %g of their circles", lake.Level, outer, island)
	}
	if first, last := outlet[0], outlet[len(outlet)-1]; first.Height != 30 || last.X != 500 || last.Height != 10 {
		t.Errorf("its river runs from %+v to %+v", first, last)
	}
}

func TestASurveyedLakeIsFoundByItsLevelSurface(t *testing.T) {
	ground := surveyed(func(x, z float64) float64 {
		return math.Round(max(math.Hypot(x, z)/10, 20) - 5*max(x-190, 0)*max(1-math.Abs(z)/20, 0))
	})
	waters := testtool.Must(FindWaters(ground, tenMetres, Options{LakeArea: 1e4, Surveyed: true}))
	if len(waters.Lakes) != 1 || !waters.Lakes[0].BedUnknown || math.Abs(waters.Lakes[0].Area/(math.Pi*205*205)-1) > 0.05 {
		t.Errorf("there are %d lakes", len(waters.Lakes))
	}
}

func TestEveryRiverFallsAndWidensUntilItReachesWaterOrTheRim(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		key, sea := rapid.Uint32().Draw(t, "key"), rapid.Float64Range(-1, 0).Draw(t, "sea")
		hills := testtool.Must(noise.New(tenMetres, noise.Options{Key: key, Kind: noise.Simplex, Octaves: 4, Wavelength: 300}))
		ground := heightmap.Read(hills, tenMetres.Window(0))
		for i := range ground.Values {
			ground.Values[i] *= 50
		}
		sea = float64(float32(50 * sea))
		waters := testtool.Must(FindWaters(ground, tenMetres, Options{Key: key, LakeArea: 900, RiverArea: 5000, Sea: &sea, Meanders: true}))
		sources := map[Point]bool{}
		for _, river := range waters.Rivers {
			sources[river.Course[0]] = true
		}
		for _, river := range waters.Rivers {
			mouth := river.Course[len(river.Course)-1]
			inLake := slices.ContainsFunc(waters.Lakes, func(l Lake) bool { return l.Level == mouth.Height })
			if !(sources[mouth] || inLake || mouth.Height == sea || max(math.Abs(mouth.X), math.Abs(mouth.Z)) == 500) {
				t.Fatalf("a river ends at %+v", mouth)
			}
			falls := slices.IsSortedFunc(river.Course, func(a, b Point) int { return cmp.Compare(b.Height, a.Height) })
			if !falls || !slices.IsSorted(river.Widths) {
				t.Fatalf("a river rises or narrows: %+v", river)
			}
		}
		if len(waters.Rivers) == 0 {
			t.Fatalf("there is no river")
		}
	})
}

func TestProminenceIsTheHeightAboveTheSaddle(t *testing.T) {
	cone := func(x, z, top float64) float64 { return top - math.Hypot(x, z) }
	ground := surveyed(func(x, z float64) float64 {
		return max(cone(x+200, z, 400), cone(x-200, z, 300), cone(x-500, z-500, 350), 0)
	})
	want := []Peak{{Point{-200, 0, 400}, 400}, {Point{200, 0, 300}, 150}} // the third is on the rim
	if got := testtool.Must(FindPeaks(ground, tenMetres, 10)); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	_, err := FindWaters(ground, tenMetres, Options{LakeArea: math.NaN()})
	testtool.Refused(t, err, "0 or more")
}
