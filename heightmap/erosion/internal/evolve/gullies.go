package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// gullies are running water at work on a land.
type gullies struct {
	*land
	walls []float32 // the most metres that a gully's side rises in a cell

	// These are of the present round.
	power  []float32 // how far the water moves the bed towards its grade; 0 where it does not cut
	graded []float32 // the metres that the bed falls to the receivers once the water cuts no more
	debris []float32 // metres that were cut
}

func (l *land) newGullies() *gullies {
	g := &gullies{land: l, walls: l.plane(), power: l.plane(), graded: l.plane(), debris: l.plane()}
	l.inner(func(from, to int) {
		above, middle, below := l.around(l.height, from)
		findWalls(g.walls[from:to], l.usualSlope[from:], above, middle, below, l.cell)
	})
	return g
}

// wallRise is the most metres that a gully's side rises in a cell, where the ground now rises so many.
func wallRise(present, usualSlope, cell float32) float32 {
	const (
		overPresent = 1.1 // times the present slope, so that cliffs that are there already may stay
		overUsual   = 1.6 // times the usual slope
	)
	return greatest(overPresent*present, overUsual*cell*usualSlope)
}

// cut lets running water cut for a share of the level's time. It walks upstream, so that each sample
// is solved against its receivers' new heights (Braun & Willett 2013), and a gully's sides slide in behind it.
func (g *gullies) cut(time float32) {
	r := &g.runoff
	g.inner(func(from, to int) {
		area, dissection := r.area[from:], g.dissection[from:]
		findCutting(g.power[from:to], area, g.walls[from:], dissection, g.ice[from:], time, g.Gullies, g.cell, g.Height)
		findGrades(g.graded[from:to], r.run[from:], area, g.usualSlope[from:], dissection, g.cell, g.Hillslope, g.Concavity)
	})
	r.upstream(g.cutAlong)
	g.inner(func(from, to int) { recordCuts(g.debris[from:to], g.deposit[from:], g.wear[from:]) })
	// The rows where two strips meet come last, since they touch both.
	edges := stripsOf(g.H)
	sideBySide(len(edges)-1, func(i int) { g.widenSlanted(edges[i]+1, edges[i+1]-1) })
	for _, edge := range edges[1 : len(edges)-1] {
		g.widenSlanted(edge-1, edge+1)
	}
}

// streamPower is how hard the water of so many cells cuts.
func streamPower(area, dissection, thaw, gullies float32) float32 {
	const (
		leastFlow             = 1.8 // the root of so many cells
		greatFlow             = 22  // the root of so many cells; beyond it the power levels off
		erodibility           = 0.55
		doublingsByDissection = 0.8
	)
	gathered := greatest(portable.Sqrt(area)-leastFlow, 0)
	soft := erodibility * gullies * portable.Exp2(doublingsByDissection*dissection) * thaw
	return soft * gathered / (1 + gathered/greatFlow)
}

// resistance is how many times more slowly rock is cut if it holds such a wall.
func resistance(wall, cell float32) float32 {
	const cliff = 1.8 // rise over run; rock that stands so steeply is cut half as fast
	return 1 + square(square(wall/(cliff*cell)))
}

// gradedFall is the metres that a bed falls in a cell once the water of so many cells cuts no more.
func gradedFall(area, usualSlope, dissection, cell, hillslope, concavity float32) float32 {
	const (
		stormArea   = 3    // times the area that drains
		gradedShare = 0.28 // of a river's slope
	)
	size := sizeOf(stormArea*area*square(cell), dissection, hillslope)
	return gradedShare * cell * usualSlope * channelShare(size, concavity)
}

func (g *gullies) cutAlong(order []int32) {
	h, r := g.height, &g.runoff
	for _, i := range slices.Backward(order) {
		o := &r.outflow[i]
		if o.stops() {
			g.debris[i] = 0
			continue
		}
		steepest, left, right := r.receivers(i, o)
		own, power := h[i], g.power[i]
		atGrade := o.below(own, h[steepest], h[left], h[right]) + g.graded[i]
		bed := (own + float32(power*atGrade)) / (1 + power)

		// The water leaves between a side and a corner.
		second, slanted := min(h[left], h[right]), o.way.isSlanted()
		wall := climbFrom(choose(slanted, second, h[steepest]), choose(slanted, h[steepest], second), g.walls[i])
		h[i] = min(own, bed, wall)
		g.debris[i] = own - h[i]
	}
}

// widenSlanted cuts into the two banks of each step along a diagonal. Samples that touch
// only at their corners would else make a narrower trench than samples in a row do.
func (g *gullies) widenSlanted(fromRow, toRow int) {
	const bankShare = 0.35 // of the step's own cut
	h, r := g.height, &g.runoff
	for i := int32(fromRow * g.W); i < int32(toRow*g.W); i++ {
		o, cut := &r.outflow[i], g.debris[i]
		if oneIf(cut > 0)&oneIf(o.way.isSlanted()) == 0 {
			continue
		}
		steepest, left, right := r.receivers(i, o)
		bed := float32(0.5 * (h[i] + h[steepest]))
		h[left] -= min(max(h[left]-bed, 0), bankShare*cut)
		h[right] -= min(max(h[right]-bed, 0), bankShare*cut)
	}
}
