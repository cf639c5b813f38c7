package streampower

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// LimitSlopes lowers what is steeper than rise[i] metres a cell, on a surface with the grid's window. It sweeps
// down and up with the eikonal update of Zhao 2005, whose cones are round where a rule over eight neighbours
// would make them octagons. The two sweeps run side by side, and the lower result stands (Zhao 2007).
func (g *Grid) LimitSlopes(surface *heightmap.Grid, rise []float32) {
	width := surface.W
	upwards, downwards := surface.Values, g.secondSweep
	copy(downwards, upwards)
	var sweeping sync.WaitGroup
	sweeping.Go(func() {
		for y := 1; y < surface.H-1; y++ {
			for i := y*width + 1; i < (y+1)*width-1; i++ {
				lowerToTalus(downwards, i, width, rise[i])
			}
		}
	})
	for y := surface.H - 2; y > 0; y-- {
		for i := (y+1)*width - 2; i > y*width; i-- {
			lowerToTalus(upwards, i, width, rise[i])
		}
	}
	sweeping.Wait()
	for i, h := range downwards {
		surface.Values[i] = min(upwards[i], h)
	}
}

func lowerToTalus(h []float32, i, width int, rise float32) {
	const neverTooSteep = 0.7 // of the rise: just under √½, at which a slope along a diagonal begins to be
	eastWest := min(h[i-1], h[i+1])
	northSouth := min(h[i-width], h[i+width])
	lower := min(eastWest, northSouth)
	if h[i]-lower <= float32(rise*neverTooSteep) {
		return
	}
	highest := lower + rise
	if gap := portable.Abs(eastWest - northSouth); gap < rise {
		highest = lower + float32(0.5*(gap+portable.Sqrt(float32(2*rise*rise)-float32(gap*gap))))
	}
	h[i] = min(h[i], highest)
}
