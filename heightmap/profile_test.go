package heightmap_test

import (
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestProfile(t *testing.T) {
	frame := heightmap.Frame{W: 301, H: 200, CellX: 0.7, CellZ: 1.3}
	saddle := func(x, z float64) float64 { return 3*x - z + 0.01*x*z } // bilinear, so interpolation is exact
	field := testtool.Formula(frame, saddle)
	for i, h := range testtool.Must(heightmap.Profile(t.Context(), field, frame, [2]float64{100, -120}, [2]float64{-90, 33}, 1000)) {
		if want := saddle(100-190*float64(i)/999, -120+153*float64(i)/999); math.Abs(float64(h)-want) > 1e-3 {
			t.Fatalf("point %d is %g, want %g", i, h, want)
		}
	}
	z := frame.Z(17, 0)
	row := testtool.Must(heightmap.Profile(t.Context(), field, frame, [2]float64{-105, z}, [2]float64{105, z}, 301))
	if !slices.Equal(row, heightmap.Read(field, frame.Window(0)).Row(17)) {
		t.Error("a profile along a row is not that row")
	}
	_, err := heightmap.Profile(t.Context(), field, frame, [2]float64{106, 0}, [2]float64{}, 2)
	testtool.Refused(t, err, "106,0", "from -105 to 105")
}

func TestUnusableStagesAreErrors(t *testing.T) {
	frame := heightmap.Frame{W: 5, H: 5, CellX: 1, CellZ: 1}
	dome, one := heightmap.Falloff(frame, 1), heightmap.Mapping{Scale: 1}
	for _, field := range []heightmap.Field{
		heightmap.Blur(nil, frame, 3), heightmap.Blur(dome, heightmap.Frame{}, 3), heightmap.Blur(dome, frame, math.NaN()),
		heightmap.Falloff(frame, -1), heightmap.Enlarge(nil),
		heightmap.Resample(dome, one, heightmap.Mapping{Scale: math.Inf(1)}), heightmap.Snow{Amount: 1}.Over(nil, frame),
	} {
		_, err := heightmap.Compute(t.Context(), field, frame.Window(0))
		testtool.Refused(t, err, "nil")
	}
}
