package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// carrySediment takes a round's debris, in metres on each sample, downhill. It comes to rest where the way is gentler than
// it needs to move on: at the angle of repose when it is dry, and ever less as more water carries it (Yuan et al. 2019).
func (l *land) carrySediment(debris []float32) {
	l.runoff.downstream(func(order []int32) { l.carryAlong(order, debris) })
}

func (l *land) carryAlong(order []int32, debris []float32) {
	const (
		repose      = 0.65 // rise over run at which scree rests: 33°
		overUsual   = 1.2  // times the usual slope, which it never exceeds
		wetBySize   = 9
		roomTaken   = 0.5 // the most in a round
		loadDropped = 0.3 // the most in a round
		inHardRock  = 0.3 // of what is dropped, with 1 more in the softest
	)
	h, r := l.height, &l.runoff
	cellSize := square(l.cell / l.Hillslope)
	for _, i := range order {
		o := &r.outflow[i]
		if debris[i] <= 0 || o.stops() {
			continue
		}
		below, run := r.below(h, i)
		dryness := 1 / portable.Sqrt(1+float32(r.area[i]*cellSize*wetBySize))
		atRest := below + float32(run*l.cell*min(repose, l.usualSlope[i]*overUsual)*dryness)
		if room := atRest - h[i]; room > 0 {
			laid := min(roomTaken*room, debris[i]*l.Sediment*loadDropped*dryness*(inHardRock+l.softness[i]))
			h[i] += laid
			l.deposit[i] += laid
			debris[i] -= laid
		}
		for k, share := range o.share {
			debris[r.next(i, o.way[k])] += float32(debris[i] * float32(share) * (1.0 / wholeShare))
		}
	}
}

// creep moves soil downhill in proportion to the slope (Culling 1960), for a share of the level's time.
// It rounds soft country, and smooths sediment into fans and aprons. It fills in rates, which has a value for each sample.
func (l *land) creep(time float32, rates []float32) {
	const (
		fullReach  = 0.15 // hillslopes, at full Creep
		mostReach  = 0.3  // cells squared; more would make the steps unstable
		mostRate   = 0.22 // likewise
		inHardRock = 0.05 // of the rate in the softest
		looseRate  = 0.1
		thinDebris = 0.03 // cells
		deepDebris = 0.3  // cells
		rill       = 3    // cells of drainage
		stream     = 12   // cells of drainage, which carry off all that creeps into them
	)
	// Each level has the creep of its own scale, up to the reach of the whole.
	reach := min(square(l.Creep*l.Hillslope*fullReach/l.cell), mostReach)
	l.rows(len(rates), func(from, to int) {
		for i := from; i < to; i++ {
			kept := portable.Smoothstep(stream, rill, l.runoff.area[i])
			soil := float32(reach * kept * (inHardRock + square(l.softness[i])))
			loose := float32(looseRate * portable.Smoothstep(thinDebris*l.cell, deepDebris*l.cell, l.deposit[i]))
			rates[i] = min(float32(time*(soil+loose))+1-l.thawed(i), mostRate) // ice flows at the full rate
		}
	})
	l.diffuse(rates)
}

// diffuse moves ground between neighbours by the lesser of their rates. The weights of the nine-point Laplacian favour no direction.
func (l *land) diffuse(rates []float32) {
	h, change, width := l.height, l.change, l.W
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			gain := func(j int) float32 { return float32((h[j] - h[i]) * min(rates[i], rates[j])) }
			sides := gain(i-1) + gain(i+1) + gain(i-width) + gain(i+width)
			corners := gain(i-width-1) + gain(i-width+1) + gain(i+width-1) + gain(i+width+1)
			change[i] = (float32(4*sides) + corners) * (1.0 / 6)
		}
	})
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			h[i] += change[i]
			if l.deposit[i] > 0 {
				l.deposit[i] = max(l.deposit[i]+change[i], 0)
			}
		}
	})
}
