package evolve

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	// rainSteps is how many cells the rain and the stones of a sample run before they are forgotten.
	rainSteps = 8
	// DetailMargin allows for them, and for a ring each to weather, route, spread and fracture.
	DetailMargin = rainSteps + 4
)

// AddDetail gives a window of a level finer than the world grid the forms of its own scale. It is
// given all the grids, enlarged from the level above. The outer DetailMargin samples come out wrong.
func (r *Result) AddDetail(frame heightmap.Frame, grids []*heightmap.Grid) {
	const fractured = 1.5
	w := grids[worldgrid.Height].Window
	l := &land{
		geology: r.geology,
		Window:  w,
		frame:   frame,
		cell:    float32(max(frame.Cell(w.Level))),
		rows:    onThisCore,
		change:  make([]float32, w.W*w.H),
	}
	for i, values := range l.channels() {
		*values = grids[i].Values
	}
	patches := l.texture(patchiness)
	l.weather(patches, weathering{name: "detail", knobs: 0.32, ledges: 0.8, crests: 0.5})
	l.runoff.route(l, l.height, nil)
	l.rainAndRockfall()
	l.fracture(patches, fractured)
}

// rainAndRockfall cuts runnels where rain gathers on a slope, and heaps a cone where stones from a cliff come to rest.
func (l *land) rainAndRockfall() {
	const (
		soundRock   = 0.85 // rise over run
		fallingRock = 1.4  // rise over run
		heapCells   = 0.9  // the depth of a full heap
		flowByCut   = 0.2  // for each cell of depth
	)
	n := len(l.height)
	slopes, sources := make([]float32, n), make([]load, n)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			slopes[i] = l.fall(i) / l.cell
			sources[i] = load{rain: 1, stones: portable.Smoothstep(soundRock, fallingRock, slopes[i])}
		}
	})
	runnels, heaps := make([]float32, n), make([]float32, n)
	for i, arrived := range l.runoff.carry(sources, rainSteps) {
		runnels[i] = l.runnel(i, arrived.rain, slopes[i])
		heaps[i] = l.heap(arrived.stones, slopes[i])
	}
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			worn := float32(l.cell * l.softened(runnels, i))
			laid := float32(heapCells * l.cell * l.softened(heaps, i))
			l.height[i] += laid - worn
			l.deposit[i] += laid
			l.wear[i] += worn
			l.flow[i] += flowByCut * worn / l.cell
		}
	})
}

// runnel is how many cells deep the rain of so many samples cuts. It is below 0 where less gathers than on an even slope.
func (l *land) runnel(i int, rain, slope float32) float32 {
	const (
		saturation            = 0.3
		onEvenSlope           = 0.72 // what that gathers
		steepest              = 1.3  // rise over run; a steeper face is cut no deeper
		inDebris              = 0.45 // of the depth in bare rock
		depth                 = 1.5  // cells
		doublingsByDissection = 0.5
	)
	root := portable.Sqrt(rain * (1.0 / rainSteps))
	gathered := root/(1+float32(saturation*root)) - onEvenSlope
	power := gathered * min(slope, steepest) * l.thawed(i) * portable.Lerp(inDebris, 1, l.bare(i))
	return power * (depth * l.Gullies * portable.Exp2(doublingsByDissection*l.dissection[i]))
}

// heap is the share of a full heap that the stones of so many samples leave on a slope.
func (l *land) heap(stones, slope float32) float32 {
	const (
		halfHeap = 4    // samples' stones
		resting  = 0.6  // rise over run
		rolling  = 0.95 // rise over run
	)
	return stones / (stones + halfHeap) * portable.Smoothstep(rolling, resting, slope) * l.Sediment
}
