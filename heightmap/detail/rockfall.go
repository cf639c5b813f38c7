package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// fallSteps is how many cells a stone can come from.
const fallSteps = 16

// A climb is a walk up the fall line, or what one sample adds to it.
type climb struct {
	way    point   // cells
	stones float32 // a cliff of a few cells' height gives about 1
	streak float32 // a sum of random numbers, which makes streaks down the slope
}

// fallenOn walks up the fall line from each sample of a window, and sums the cliffs that it meets.
// The walks of a row go step by step together, since each step of one must wait for the one before.
func (m *mantle) fallenOn(window heightmap.Window, ground, slopes *heightmap.Grid) []climb {
	const (
		perCell = 0.3           // of cliff
		kept    = 0.93          // at each step
		offset  = fallSteps + 1 // so that cutting towards 0 rounds to the nearest
	)
	reach := window.Grow(fallSteps)
	steps, climbs := m.stepsUp(reach, ground, slopes), make([]climb, window.W*window.H)
	for y := range window.H {
		row, share := climbs[y*window.W:][:window.W], float32(perCell)
		first := reach.Index(window.X-offset, window.Y+y-offset)
		for range fallSteps {
			for x := range row {
				c := &row[x]
				step := &steps[first+x+int(c.way.z+(offset+0.5))*reach.W+int(c.way.x+(offset+0.5))]
				c.way = point{c.way.x + step.way.x, c.way.z + step.way.z}
				c.stones += float32(share * step.stones)
				c.streak += step.streak
			}
			share *= kept
		}
	}
	return climbs
}

// stepsUp gives what each sample of a window adds to a climb. On level ground that is nothing, so a climb ends there.
func (m *mantle) stepsUp(w heightmap.Window, ground, slopes *heightmap.Grid) []climb {
	const (
		level      = 0.2 // rise over run, which stones do not cross
		cliffRange = 0.3 // of rise over run, about the slope at which rock is bare
	)
	steps, dice := make([]climb, w.W*w.H), m.dice("chutes", w.Level)
	h, cell := ground.Values, m.cell(w.Level)
	for y := w.Y; y < w.Y+w.H; y++ {
		for x := w.X; x < w.X+w.W; x++ {
			at := ground.Index(x, y)
			slope := slopes.Values[at]
			if slope < level {
				continue
			}
			toStep := 0.5 / (slope * cell)
			steps[w.Index(x, y)] = climb{
				way:    point{float32(toStep * (h[at+1] - h[at-1])), float32(toStep * (h[at+ground.W] - h[at-ground.W]))},
				stones: portable.Smoothstep(m.rockSlope-cliffRange/2, m.rockSlope+cliffRange/2, slope),
				streak: float32(min(slope, 1) * (noise.Unit(dice(x, y)) - 0.5)),
			}
		}
	}
	return steps
}
