package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// gullies are running water at work on a land.
type gullies struct {
	*land
	walls  []float32 // the most metres that a gully's side rises in a cell
	beds   []gullyBed
	debris []float32 // metres that the last round cut from each sample
}

// A gullyBed is what a round's water does at a sample.
type gullyBed struct {
	power  float32 // how far it moves the bed towards its grade; 0 where it does not cut
	graded float32 // the metres that the bed falls in a cell once the water cuts no more
}

func (l *land) newGullies() *gullies {
	const (
		overPresent = 1.1 // times the present slope, so that cliffs that are there already may stay
		overUsual   = 1.6 // times the usual slope
	)
	h, n := l.height, len(l.height)
	g := &gullies{land: l, walls: make([]float32, n), beds: make([]gullyBed, n), debris: make([]float32, n)}
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			across := h[i] - min(h[i-1], h[i+1], h[i])
			down := h[i] - min(h[i-l.W], h[i+l.W], h[i])
			g.walls[i] = max(overPresent*portable.Hypot(across, down), overUsual*l.cell*l.usualSlope[i])
		}
	})
	return g
}

// cut lets running water cut for a share of the level's time. It walks upstream, so that each sample
// is solved against its receivers' new heights (Braun & Willett 2013), and a gully's sides slide in behind it.
func (g *gullies) cut(time float32) {
	g.weighBeds(time)
	g.runoff.upstream(g.cutAlong)
	// The rows where two strips meet come last, since they touch both.
	edges := stripsOf(g.H)
	sideBySide(len(edges)-1, func(i int) { g.widenSlanted(edges[i]+1, edges[i+1]-1) })
	for _, edge := range edges[1 : len(edges)-1] {
		g.widenSlanted(edge-1, edge+1)
	}
}

func (g *gullies) weighBeds(time float32) {
	const (
		cliff       = 1.8  // rise over run; rock that stands so steeply is cut half as fast
		stormArea   = 3    // times the area that drains
		gradedShare = 0.28 // of a river's slope
	)
	l, area := g.land, g.runoff.area
	cellArea := square(l.cell)
	l.rows(len(g.beds), func(from, to int) {
		for i := from; i < to; i++ {
			resistance := 1 + square(square(g.walls[i]/(cliff*l.cell)))
			bed := gullyBed{power: time * l.streamPower(i, area[i]) / resistance}
			if bed.power > 0 {
				size := l.sizeOf(stormArea*area[i]*cellArea, l.dissection[i])
				bed.graded = gradedShare * l.cell * l.usualSlope[i] * channelShare(size, l.Concavity)
			}
			g.beds[i] = bed
		}
	})
}

// streamPower is how hard the water of so many cells cuts at a sample.
func (l *land) streamPower(i int, area float32) float32 {
	const (
		leastFlow             = 1.8 // the root of so many cells
		greatFlow             = 22  // the root of so many cells; beyond it the power levels off
		erodibility           = 0.55
		doublingsByDissection = 0.8
	)
	gathered := portable.Sqrt(area) - leastFlow
	if gathered <= 0 {
		return 0
	}
	soft := erodibility * l.Gullies * portable.Exp2(doublingsByDissection*l.dissection[i]) * l.thawed(i)
	return soft * gathered / (1 + gathered/greatFlow)
}

func (g *gullies) cutAlong(order []int32) {
	h, r := g.height, &g.runoff
	for _, i := range slices.Backward(order) {
		if r.outflow[i].stops() {
			g.debris[i] = 0
			continue
		}
		lowered := h[i]
		if bed := g.beds[i]; bed.power > 0 {
			below, run := r.below(h, i)
			atGrade := below + float32(run*bed.graded)
			lowered = min(lowered, (h[i]+float32(bed.power*atGrade))/(1+bed.power))
		}
		side, corner := r.steepestFacet(h, i)
		lowered = min(lowered, climbFrom(side, corner, g.walls[i]))
		cut := h[i] - lowered
		h[i] = lowered
		g.debris[i] = cut
		if cut > 0 {
			g.deposit[i] = max(g.deposit[i]-cut, 0)
			g.wear[i] += cut
		}
	}
}

// widenSlanted cuts into the two banks of each step along a diagonal. Samples that touch
// only at their corners would else make a narrower trench than samples in a row do.
func (g *gullies) widenSlanted(fromRow, toRow int) {
	const bankShare = 0.35 // of the step's own cut
	h, r := g.height, &g.runoff
	for i := int32(fromRow * g.W); i < int32(toRow*g.W); i++ {
		ways, cut := &r.outflow[i].way, g.debris[i]
		if !(cut > 0 && ways[0].isSlanted()) {
			continue
		}
		bed := float32(0.5 * (h[i] + h[r.next(i, ways[0])]))
		for _, way := range ways[1:] {
			bank := r.next(i, way)
			h[bank] -= portable.Clamp(h[bank]-bed, 0, bankShare*cut)
		}
	}
}
