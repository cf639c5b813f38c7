package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// sediment is debris on its way down a land.
type sediment struct {
	*land
	// These are of the present round.
	repose  []float32 // the metres above its receivers at which debris comes to rest on a sample
	dryness []float32 // from 1 where no water helps it on, towards 0 in a river
}

func (l *land) newSediment() *sediment {
	return &sediment{land: l, repose: l.plane(), dryness: l.plane()}
}

// carry takes a round's debris, in metres on each sample, downhill. It comes to rest where the way is gentler than
// it needs to move on: at the angle of repose when it is dry, and ever less as more water carries it (Yuan et al. 2019).
func (s *sediment) carry(debris []float32) {
	r := &s.runoff
	s.inner(func(from, to int) {
		findRepose(s.repose[from:to], s.dryness[from:], r.run[from:], r.area[from:], s.usualSlope[from:], s.cell, s.Hillslope)
	})
	r.downstream(func(order []int32) { s.carryAlong(order, debris) })
}

// drynessOf is that of a place through which so many cells drain, each of a size.
func drynessOf(area, cellSize float32) float32 {
	const wetBySize = 9
	return 1 / portable.Sqrt(1+float32(area*cellSize*wetBySize))
}

// drySlope is the rise over run at which dry debris rests.
func drySlope(usualSlope float32) float32 {
	const (
		repose    = 0.65 // 33°
		overUsual = 1.2  // times the usual slope, which it never exceeds
	)
	return least(repose, usualSlope*overUsual)
}

func (s *sediment) carryAlong(order []int32, debris []float32) {
	const (
		roomTaken   = 0.5 // the most in a round
		loadDropped = 0.3 // the most in a round
		inHardRock  = 0.3 // of what is dropped, with 1 more in the softest
	)
	h, r := s.height, &s.runoff
	for _, i := range order {
		o := &r.outflow[i]
		if o.stops() {
			continue
		}
		steepest, left, right := r.receivers(i, o)
		room := o.below(h[i], h[steepest], h[left], h[right]) + s.repose[i] - h[i]
		laid := min(roomTaken*max(room, 0), debris[i]*s.Sediment*loadDropped*s.dryness[i]*(inHardRock+s.softness[i]))
		h[i] += laid
		s.deposit[i] += laid
		onward := debris[i] - laid
		debris[steepest] += float32(onward * float32(o.share[0]) * (1.0 / wholeShare))
		debris[left] += float32(onward * float32(o.share[1]) * (1.0 / wholeShare))
		debris[right] += float32(onward * float32(o.share[2]) * (1.0 / wholeShare))
	}
}

// creep moves soil downhill in proportion to the slope (Culling 1960), for a share of the level's time.
// It rounds soft country, and smooths sediment into fans and aprons. It fills in rates, which has a value for each sample.
func (l *land) creep(time float32, rates []float32) {
	const (
		fullReach = 0.15 // hillslopes, at full Creep
		mostReach = 0.3  // cells squared; more would make the steps unstable
	)
	// Each level has the creep of its own scale, up to the reach of the whole.
	reach := min(square(l.Creep*l.Hillslope*fullReach/l.cell), mostReach)
	l.rows(len(rates), func(from, to int) {
		findCreep(rates[from:to], l.runoff.area[from:], l.softness[from:], l.deposit[from:], l.ice[from:], time, reach, l.cell, l.Height)
	})
	l.diffuse(rates)
}

func (l *land) diffuse(rates []float32) {
	l.inner(func(from, to int) {
		above, middle, below := l.around(l.height, from)
		ratesAbove, ratesBeside, ratesBelow := l.around(rates, from)
		findDiffusion(l.change[from:to], above, middle, below, ratesAbove, ratesBeside, ratesBelow)
	})
	l.inner(func(from, to int) { moveSoil(l.change[from:to], l.height[from:], l.deposit[from:]) })
}

func creepRate(area, softness, deposit, thaw, time, reach, cell float32) float32 {
	const (
		mostRate   = 0.22 // more would make the steps unstable
		inHardRock = 0.05 // of the rate in the softest
		looseRate  = 0.1
		thinDebris = 0.03 // cells
		deepDebris = 0.3  // cells
		rill       = 3    // cells of drainage
		stream     = 12   // cells of drainage, which carry off all that creeps into them
	)
	soil := float32(reach * portable.Smoothstep(stream, rill, area) * (inHardRock + square(softness)))
	loose := float32(looseRate * portable.Smoothstep(thinDebris*cell, deepDebris*cell, deposit))
	return least(float32(time*(soil+loose))+1-thaw, mostRate) // ice flows at the full rate
}
