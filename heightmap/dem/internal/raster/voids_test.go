package raster

import (
	"math"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestVoidsNeverBecomePits(t *testing.T) {
	g := heightmap.NewGrid(heightmap.Window{W: 120, H: 90})
	for i := range g.Values {
		if g.Values[i] = float32(1000 + i%120); math.Hypot(float64(i%120-60), float64(i/120-40)) < 30 {
			g.Values[i] = Void
		}
	}
	if voids := len(testtool.Must(FillVoids(t.Context(), g))); voids < 2700 {
		t.Fatalf("%d voids", voids)
	}
	for i, h := range g.Values {
		if want := float64(1000 + i%120); !(math.Abs(float64(h)-want) <= 1) {
			t.Errorf("a hole in a ramp is filled to %g, want %g", h, want)
		}
	}
}
