package evolve

import (
	"github.com/massif-terrain/massif/heightmap"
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
	w := grids[Height].Window
	l := &land{geology: r.geology, Window: w, frame: frame, cell: float32(max(frame.Cell(w.Level))), change: make([]float32, w.W*w.H)}
	l.rows = func(n int, work func(from, to int)) { work(0, n) }
	for kind, grid := range grids {
		l.grids[kind] = grid.Values
	}
	patches := l.patches()
	l.weather(patches, weathering{name: "detail", knobs: 0.32, ledges: 0.8, crests: 0.5})
	l.runoff.route(l, l.grids[Height])
	l.rainAndRockfall()
	const fractured = 1.5
	l.fracture(patches, fractured)
}

// rainAndRockfall cuts runnels where rain gathers on a slope, and heaps a cone where stones from a cliff come to rest.
func (l *land) rainAndRockfall() {
	const (
		sound, falling               = 0.85, 1.4 // rise over run, of rock
		resting, rolling             = 0.6, 0.95 // and of stones
		saturation, onEvenSlope      = 0.3, 0.72 // of gathered rain
		steepest, inDebris           = 1.3, 0.45
		depth, doublingsByDissection = 1.5, 0.5
		halfHeap, heapCells          = 4, 0.9
		flowByCut                    = 0.2
	)
	n := l.W * l.H
	slopes, sources := make([]float32, n), make([]point, n) // of rain, and of stones
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			slopes[i] = l.fall(i) / l.cell
			sources[i] = point{1, portable.Smoothstep(sound, falling, slopes[i])}
		}
	})
	cut, heaped := make([]float32, n), make([]float32, n)
	for i, arrived := range l.runoff.carry(sources, rainSteps) {
		gathered := portable.Sqrt(arrived.x * (1.0 / rainSteps))
		gathered = gathered/(1+float32(saturation*gathered)) - onEvenSlope
		cut[i] = gathered * min(slopes[i], steepest) * l.thawed(i) * portable.Lerp(inDebris, 1, l.bare(i))
		cut[i] *= depth * l.Gullies * portable.Exp2(doublingsByDissection*l.grids[dissection][i])
		heaped[i] = arrived.z / (arrived.z + halfHeap) * portable.Smoothstep(rolling, resting, slopes[i]) * l.Sediment
	}
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			worn, laid := float32(l.cell*l.softened(cut, i)), float32(heapCells*l.cell*l.softened(heaped, i))
			l.grids[Height][i] += laid - worn
			l.grids[Deposit][i] += laid
			l.grids[Wear][i] += worn
			l.grids[Flow][i] += flowByCut * worn / l.cell
		}
	})
}

// softened is a value averaged with its eight neighbours, alike in every direction.
func (l *land) softened(v []float32, i int) float32 {
	sides := v[i-1] + v[i+1] + v[i-l.W] + v[i+l.W]
	corners := v[i-l.W-1] + v[i-l.W+1] + v[i+l.W-1] + v[i+l.W+1]
	return float32(0.4*v[i]) + float32(0.1*sides) + float32(0.05*corners)
}
