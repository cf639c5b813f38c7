package erosion

import (
	"slices"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// finish scales the last stage, lays its sediment and gives its channels.
func (st *stage) finish() [channels]*heightmap.Grid {
	w := st.height.Window
	deposit, wear := heightmap.NewGrid(w), heightmap.NewGrid(w)
	if st.Amount > 0 {
		if st.Method == Uplift {
			st.planeOff()
			st.scaleToHeight()
		}
		rock := slices.Clone(st.height.Values)
		var measuring sync.WaitGroup
		defer measuring.Wait()
		measuring.Go(func() { st.measureWear(wear, rock) })
		st.laySediment()
		st.settle(rock)
		st.drain(-1)
		for i, h := range st.height.Values {
			deposit.Values[i] = h - rock[i]
		}
	} else {
		st.drain(-1)
	}
	flow := st.flow()
	return [channels]*heightmap.Grid{st.result(), flow, wear, deposit}
}

// planeOff cuts the highest share of the world down to a nearly level plateau.
// It reads the share from the coarsest grid's samples, which every size has.
func (st *stage) planeOff() {
	if st.Plateau == 0 {
		return
	}
	world, stride := st.master.Window(st.height.Level), 1<<(levelOf(coarsestCells)-st.height.Level)
	var survey []float32
	for y := 0; y < world.H; y += stride {
		for x := 0; x < world.W; x += stride {
			survey = append(survey, st.height.At(x, y))
		}
	}
	slices.Sort(survey)
	top := survey[int((1-st.Plateau)*float64(len(survey)-1))]
	for i, h := range st.height.Values {
		if h > top {
			st.height.Values[i] = portable.Lerp(top, h, 0.02)
		}
	}
}

// scaleToHeight brings the lowest ground in the world to about 0 and the highest to Height.
func (st *stage) scaleToHeight() {
	span := st.height.Crop(st.master.Window(st.height.Level)).Range()
	lowest, scale := float32(span.Lo), float32(st.Height/max(span.Span(), 1e-20))
	for i, h := range st.height.Values {
		st.height.Values[i] = (h - lowest) * scale
	}
}

// measureWear is the depth below the plain ground or, for Uplift, which has no
// earlier surface, below a gentle roof laid over the ridges.
func (st *stage) measureWear(wear *heightmap.Grid, h []float32) {
	if st.Method == Carve {
		for i, plain := range st.plain.Values {
			wear.Values[i] = max(plain-h[i], 0)
		}
		return
	}
	pitch := make([]float32, len(h))
	for i := range h {
		wear.Values[i], pitch[i] = -h[i], 0.4*st.talus[i]*min(st.drive[i]+0.1, 1)
	}
	limitSlopes(wear, pitch, st.spare)
	for i := range h {
		wear.Values[i] = -wear.Values[i] - h[i]
	}
}

func (st *stage) flow() *heightmap.Grid {
	const doublings = 16 // of drainage area, from a flow of 0 to one of 1
	world, flow := st.master.Window(st.height.Level), heightmap.NewGrid(st.height.Window)
	full := portable.Log2(float32(world.W*world.H) / 4)
	parallel.Rows(len(st.area), func(from, to int) {
		for i := from; i < to; i++ {
			// Leaving out the sample's own cell keeps ridges at 0 on any grid.
			flow.Values[i] = portable.Clamp(1+float32((portable.Log2(st.area[i]-0.999)-full)*(1.0/doublings)), 0, 1)
		}
	})
	return flow
}
