package erosion

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// limitSlopes lowers what is steeper than rise[i] metres a cell. It sweeps down
// and up the grid with the eikonal update of Zhao 2005, whose cones are round
// where a rule over eight neighbours would make them octagons. The two sweeps
// run side by side, one of them in spare, and the lower result stands (Zhao 2007).
func limitSlopes(g *heightmap.Grid, rise, spare []float32) {
	copy(spare, g.Values)
	var sweeping sync.WaitGroup
	sweeping.Go(func() {
		for y := 1; y < g.H-1; y++ {
			for i := y*g.W + 1; i < (y+1)*g.W-1; i++ {
				lowerToTalus(spare, i, g.W, rise[i])
			}
		}
	})
	for y := g.H - 2; y > 0; y-- {
		for i := (y+1)*g.W - 2; i > y*g.W; i-- {
			lowerToTalus(g.Values, i, g.W, rise[i])
		}
	}
	sweeping.Wait()
	for i, h := range spare {
		g.Values[i] = min(g.Values[i], h)
	}
}

func lowerToTalus(h []float32, i, width int, rise float32) {
	a, b := min(h[i-1], h[i+1]), min(h[i-width], h[i+width])
	lower, gap := min(a, b), portable.Abs(a-b)
	if h[i]-lower <= float32(rise*0.7) {
		return
	}
	highest := lower + rise
	if gap < rise {
		highest = lower + float32(0.5*(gap+portable.Sqrt(float32(2*rise*rise)-float32(gap*gap))))
	}
	h[i] = min(h[i], highest)
}
