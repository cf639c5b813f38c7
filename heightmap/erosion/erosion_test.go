package erosion

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestSlumpKeepsTheVolumeAndLeavesScree(t *testing.T) {
	l := &local{Options: Options{Talus: 30}, frame: heightmap.Frame{W: 21, H: 21, CellX: 1, CellZ: 1}}
	height, deposit := heightmap.NewGrid(l.frame.Window(0)), heightmap.NewGrid(l.frame.Window(0))
	height.Values[height.Index(10, 10)] = 50
	l.slump(height, deposit)
	var volume float64
	for _, h := range height.Values {
		volume += float64(h)
	}
	if math.Abs(volume-50) > 1e-3 || height.At(10, 10) > 25 || deposit.At(11, 10) <= 0 {
		t.Errorf("the volume is %g, the top %g and the scree %g", volume, height.At(10, 10), deposit.At(11, 10))
	}
}

func dome(frame heightmap.Frame) (heightmap.Field, error) {
	return testtool.Formula(frame, func(x, z float64) float64 { return 1000 / (1 + (x*x+z*z)/4e6) }), nil
}

func TestStrataMakeTerracesThatNeverRunUphill(t *testing.T) {
	frame := heightmap.Frame{W: 1001, H: 2, CellX: 1, CellZ: 1}
	ramp := func(frame heightmap.Frame) (heightmap.Field, error) {
		return testtool.Formula(frame, func(x, _ float64) float64 { return 0.1 * x }), nil
	}
	land := testtool.Must(New(t.Context(), frame, ramp, Options{Strata: Strata{Amount: 1, Thickness: 20}}))
	row := heightmap.Read(land.Height, frame.Window(0)).Row(0)
	if bench, cliff := row[505]-row[500], row[618]-row[613]; !slices.IsSorted(row) || bench > 0.05 || cliff < 2 {
		t.Errorf("in 5 m a bench rises %g m and a cliff %g m, where the ramp rose 0.5", bench, cliff)
	}
}

// The stages themselves are asked, since a cache would hand every window the same blocks.
func TestWindowsEqualTheCropOfTheWhole(t *testing.T) {
	frame := heightmap.Frame{W: 531, H: 300, CellX: 20, CellZ: 23}
	for _, method := range []Method{Uplift, Carve, Evolve} {
		s := testtool.Must(newSolver(t.Context(), frame, dome, Options{
			Method: method, Amount: 0.9, Height: 1000, Grid: 129, Hardness: 0.4, Sediment: 0.5, Detail: 1, Strata: Strata{0.5, 90, 0.7},
			Gullies: 1, Geology: Geology{Cliffs: 1}, Glaciers: Glaciers{1, 300, 0.5},
		}))
		l := testtool.Must(s.solve(t.Context(), dome, methods[method]))
		l.landscape()
		// Slumping has a margin of its own, which would hide a short one of the gullies.
		for _, stage := range []func(heightmap.Window) []*heightmap.Grid{l.detailed, l.finish} {
			var wholes [5][]*heightmap.Grid
			for level := range wholes {
				wholes[level] = stage(frame.Window(level))
			}
			testtool.Property(t, func(t *rapid.T) {
				whole := rapid.SampledFrom(wholes[:]).Draw(t, "level")
				for c, grid := range stage(testtool.Window(t, whole[0].Window)) {
					if c != worldgrid.Flow || l.finerThanWorld(whole[0].Level) { // elsewhere it is the world grid's own
						testtool.SameBits(t, grid, whole[c])
					}
				}
			})
		}
	}
}

func TestCarveCutsValleysAndKeepsTheShape(t *testing.T) {
	frame := heightmap.Frame{W: 257, H: 257, CellX: 40, CellZ: 40}
	land := testtool.Must(New(t.Context(), frame, dome, Options{Method: Carve, Amount: 1}))
	cut, wear := heightmap.Read(land.Height, frame.Window(0)), heightmap.Read(land.Wear, frame.Window(0))
	for i, plain := range heightmap.Read(testtool.Must(dome(frame)), frame.Window(0)).Values {
		if cut.Values[i] -= plain; math.Abs(float64(cut.Values[i]+wear.Values[i])) > 5 {
			t.Fatalf("sample %d sank by %g m but its wear is %g", i, -cut.Values[i], wear.Values[i])
		}
	}
	if r := cut.Range(); r.Lo > -15 || r.Lo < -50 || r.Hi > 5 || cut.At(128, 128) < -1 {
		t.Errorf("carving moves the ground by %+v m", r)
	}
}

func TestRefusals(t *testing.T) {
	frame := heightmap.Frame{W: 9, H: 9, CellX: 1, CellZ: 1}
	for word, options := range map[string]Options{
		"Height": {Amount: 1}, "2ⁿ+1": {Grid: 100}, "Amount": {Amount: math.NaN()}, "carve": {Method: "melt"},
		"Geology.Dip": {Geology: Geology{Dip: 90}}, "Glaciers.Ice": {Glaciers: Glaciers{Ice: -1}},
	} {
		_, err := New(t.Context(), frame, dome, options)
		testtool.Refused(t, err, word)
	}
	_, err := Drainage(t.Context(), frame, func(frame heightmap.Frame) (heightmap.Field, error) {
		return testtool.Formula(frame, func(x, _ float64) float64 { return math.Sqrt(x) }), nil
	}, Options{})
	testtool.Refused(t, err, "NaN")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, frame, dome, Options{Amount: 1, Height: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func Example() {
	frame := heightmap.Frame{W: 257, H: 257, CellX: 40, CellZ: 40}
	uplift := func(frame heightmap.Frame) (heightmap.Field, error) { return heightmap.Falloff(frame, 4), nil }
	land, err := New(context.Background(), frame, uplift, Options{Amount: 1, Height: 1})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f\n", heightmap.Read(land.Height, frame.Window(0)).Range().Hi)
	// Output: 1.00
}
