package streampower

import (
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
)

func TestLimitSlopesLeavesARoundCone(t *testing.T) {
	g := heightmap.NewGrid(heightmap.Window{W: 61, H: 61})
	for i := range g.Values {
		g.Values[i] = 1000
	}
	g.Values[g.Index(30, 30)] = 0
	grid := &Grid{secondSweep: make([]float32, len(g.Values))}
	for range 30 {
		grid.LimitSlopes(g, slices.Repeat([]float32{2}, len(g.Values)))
	}
	for _, p := range [][2]int{{25, 0}, {0, -25}, {-20, 15}, {18, 18}, {-7, -24}} {
		if got, want := float64(g.At(30+p[0], 30+p[1])), 2*math.Hypot(float64(p[0]), float64(p[1])); math.Abs(got/want-1) > 0.05 {
			t.Errorf("at %v the cone is %g high, want %g", p, got, want)
		}
	}
}
