package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// repose is the rise over the run at which scree rests: 33°.
const repose = 0.65

// carrySediment takes the round's debris downhill. It comes to rest where the way is gentler than it needs to
// move on: at the angle of repose when it is dry, and ever less as more water carries it (Yuan et al. 2019).
func (l *land) carrySediment() {
	l.runoff.downstream(l.carryAlong)
}

func (l *land) carryAlong(order []int32) {
	h, load, r := l.grids[Height], l.change, &l.runoff
	const (
		wetBySize, overUsual   = 9, 1.2
		roomTaken, loadDropped = 0.5, 0.3 // the most of each, in a round
		inHardRock             = 0.3
	)
	perCell := square(l.cell / l.Hillslope)
	for _, i := range order {
		o := &r.outflow[i]
		if load[i] <= 0 || o.share[0] == 0 {
			continue
		}
		below, run := r.below(h, i)
		wet := 1 / portable.Sqrt(1+float32(r.area[i]*perCell*wetBySize))
		room := below + float32(run*l.cell*min(repose, l.grids[usualSlope][i]*overUsual)*wet) - h[i]
		if room > 0 {
			laid := min(roomTaken*room, load[i]*l.Sediment*loadDropped*wet*(inHardRock+l.grids[softness][i]))
			h[i] += laid
			l.grids[Deposit][i] += laid
			load[i] -= laid
		}
		for k, share := range o.share {
			load[i+r.steps[o.way[k]&7]] += float32(load[i] * float32(share) * (1.0 / wholeShare))
		}
	}
}

// creep moves soil downhill in proportion to the slope (Culling 1960), for a share of the level's time.
// It rounds soft country, and smooths sediment into fans and aprons.
func (l *land) creep(time float32, rate []float32) {
	const (
		fullReach, mostReach, mostRate = 0.15, 0.3, 0.22 // hillslopes; and two limits that keep the steps stable
		inHardRock, looseRate          = 0.05, 0.1
		thinDebris, deepDebris         = 0.03, 0.3 // cells
		rill, stream                   = 3, 12     // cells of drainage
	)
	// Each level has the creep of its own scale, up to the reach of the whole.
	reach := min(square(l.Creep*l.Hillslope*fullReach/l.cell), mostReach)
	l.rows(len(rate), func(from, to int) {
		for i := from; i < to; i++ {
			kept := portable.Smoothstep(stream, rill, l.runoff.area[i]) // a stream carries off what creeps into it
			soil := float32(reach * kept * (inHardRock + square(l.grids[softness][i])))
			loose := float32(looseRate * portable.Smoothstep(thinDebris*l.cell, deepDebris*l.cell, l.grids[Deposit][i]))
			rate[i] = min(float32(time*(soil+loose))+1-l.thawed(i), mostRate)
		}
	})
	l.diffuse(rate)
}

// diffuse moves ground between neighbours by the lesser of their rates, alike in every direction.
func (l *land) diffuse(rate []float32) {
	h, width := l.grids[Height], l.W
	gain := l.change
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			flow := func(j int) float32 { return float32((h[j] - h[i]) * min(rate[i], rate[j])) }
			sides := flow(i-1) + flow(i+1) + flow(i-width) + flow(i+width)
			corners := flow(i-width-1) + flow(i-width+1) + flow(i+width-1) + flow(i+width+1)
			gain[i] = (float32(4*sides) + corners) * (1.0 / 6)
		}
	})
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			h[i] += gain[i]
			if l.grids[Deposit][i] > 0 {
				l.grids[Deposit][i] = max(l.grids[Deposit][i]+gain[i], 0)
			}
		}
	})
}
