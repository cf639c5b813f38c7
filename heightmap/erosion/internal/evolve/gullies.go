package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// walls is the most metres that a gully's side rises in a cell. Cliffs that are there already may stay.
func (l *land) walls() []float32 {
	const overPresent, overUsual = 1.1, 1.6
	h, walls := l.grids[Height], make([]float32, l.W*l.H)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			steepest := portable.Hypot(h[i]-min(h[i-1], h[i+1], h[i]), h[i]-min(h[i-l.W], h[i+l.W], h[i]))
			walls[i] = max(overPresent*steepest, overUsual*l.cell*l.grids[usualSlope][i])
		}
	})
	return walls
}

// streamPower is how hard the water of so many cells cuts at a sample.
func (l *land) streamPower(i int, area float32) float32 {
	const leastFlow, greatFlow, erodibility, doublingsByDissection = 1.8, 22, 0.55, 0.8 // flows are roots of cells
	gathered := portable.Sqrt(area) - leastFlow
	if gathered <= 0 {
		return 0
	}
	soft := erodibility * l.Gullies * portable.Exp2(doublingsByDissection*l.grids[dissection][i]) * l.thawed(i)
	return soft * gathered / (1 + gathered/greatFlow)
}

// cutGullies lets running water cut for a share of the level's time, and leaves the debris in change. It walks upstream,
// so that each sample is solved against its receivers' new heights (Braun & Willett 2013), and a gully's sides slide in behind it.
func (l *land) cutGullies(time float32, walls, power []float32) {
	h, r, graded := l.grids[Height], &l.runoff, l.change
	const cliff, stormArea, gradedShare = 1.8, 3, 0.28 // rise over run; times the area; and of a river's slope
	cellArea := square(l.cell)
	l.rows(len(h), func(from, to int) {
		for i := from; i < to; i++ {
			// Rock that stands as a cliff is the rock that water cuts most slowly.
			resistance := 1 + square(square(walls[i]/(cliff*l.cell)))
			if power[i], graded[i] = time*l.streamPower(i, r.area[i])/resistance, 0; power[i] > 0 {
				size := l.sizeOf(stormArea*r.area[i]*cellArea, l.grids[dissection][i])
				graded[i] = gradedShare * l.cell * l.grids[usualSlope][i] * channelShare(size, l.Concavity)
			}
		}
	})
	r.upstream(func(order []int32) { l.cutAlong(order, walls, power) })
	edges := stripsOf(l.H)
	sideBySide(len(edges)-1, func(i int) { l.widenSlantedGullies(edges[i]+1, edges[i+1]-1) })
	for _, edge := range edges[1 : len(edges)-1] {
		l.widenSlantedGullies(edge-1, edge+1)
	}
}

// cutAlong finds the graded slopes in change, and leaves the debris there.
func (l *land) cutAlong(order []int32, walls, power []float32) {
	h, loose, r, graded := l.grids[Height], l.grids[Deposit], &l.runoff, l.change
	for _, i := range slices.Backward(order) {
		if r.outflow[i].share[0] == 0 {
			l.change[i] = 0
			continue
		}
		lowered := h[i]
		if power[i] > 0 {
			below, run := r.below(h, i)
			lowered = min(lowered, (h[i]+float32(power[i]*(below+float32(run*graded[i]))))/(1+power[i]))
		}
		side, corner := r.steepestFacet(h, i)
		lowered = min(lowered, climbFrom(side, corner, walls[i]))
		cut := h[i] - lowered
		if h[i], l.change[i] = lowered, cut; cut > 0 {
			loose[i] = max(loose[i]-cut, 0)
			l.grids[Wear][i] += cut
		}
	}
}

// widenSlantedGullies cuts into the two banks of each step along a diagonal. Samples that touch
// only at their corners would else make a narrower trench than samples in a row do.
func (l *land) widenSlantedGullies(fromRow, toRow int) {
	const bankShare = 0.35 // of the step's own cut
	h, r := l.grids[Height], &l.runoff
	for i := fromRow * l.W; i < toRow*l.W; i++ {
		if o, cut := &r.outflow[i], l.change[i]; cut > 0 && o.way[0] >= 4 {
			bed := float32(0.5 * (h[i] + h[i+int(r.steps[o.way[0]&7])]))
			for _, way := range o.way[1:] {
				bank := &h[i+int(r.steps[way&7])]
				*bank -= portable.Clamp(*bank-bed, 0, bankShare*cut)
			}
		}
	}
}
