package evolve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// holdCrests brings the guided ridges of the draft, and then the peaks of any level, to their heights.
func (l *land) holdCrests(ctx context.Context) {
	for c := range until(ctx, l.guides.crests) {
		if !c.isPeak() && l.Level == l.layout.Draft {
			l.raiseCrest(c.line, l.ridgeHeights(c))
		}
	}
	for c := range until(ctx, l.guides.crests) {
		if c.isPeak() {
			l.raiseCrest(c.line, []float32{c.height})
		}
	}
	l.lowerRivals(ctx)
}

// ridgeHeights are those that each point of a ridge should have on the draft: its own height, or else that of the land's crest beside it.
func (l *land) ridgeHeights(ridge *crest) (wanted []float32) {
	const (
		searchWidth = 1.0 / 70 // sides, within which the land's crest is looked for
		leastCells  = 1.5      // of that width
		evenings    = 2        // rounds that take the grid's steps out of that crest
		trendRounds = 60       // rounds that take its saddles and tops out too
		taperPoints = 10       // from each end, within which the ridge may be lower than its height
		belowZero   = 0.86     // the share of its depth that an end keeps, if it lies below the lowest river
	)
	ground := l.gridOf(l.height)
	radius := max(searchWidth*l.layout.side(), leastCells*l.cell)
	for _, p := range ridge.line {
		wanted = append(wanted, l.layout.highestNear(ground, p, radius))
	}
	smooth(wanted, evenings)
	if ridge.height == 0 {
		return wanted
	}
	smooth(wanted, trendRounds)
	for i, trend := range wanted {
		fromEnd := float32(min(i, len(wanted)-1-i))
		tapered := portable.Lerp(min(trend, ridge.height), ridge.height, portable.Smoothstep(-1, taperPoints, fromEnd))
		wanted[i] = max(tapered, belowZero*min(tapered, 0))
	}
	return wanted
}

// smooth averages each value with its neighbours.
func smooth(values []float32, rounds int) {
	for range rounds {
		before := slices.Clone(values)
		for i := range values {
			values[i] = (before[max(i-1, 0)] + before[i] + before[min(i+1, len(values)-1)]) / 3
		}
	}
}

// A pull is what the pieces of a crest ask of one sample.
type pull struct {
	lift   float32 // a weighted sum of metres
	top    float32 // a weighted sum of the crest's heights
	weight float32 // the sum of the weights
	near   float32 // 1 on the crest, and 0 at the radius
}

// raiseCrest lifts the ground by what a crest lacks, and by less and less away from it. The lift
// reaches further along the ribs that are there already, so that it does not lie on them as a cone.
func (l *land) raiseCrest(line []point, wanted []float32) {
	const (
		flankSlope    = 0.24 // rise over run, of the lift
		shoulderSlope = 0.1  // rise over run, of the highest ground that it leaves
		leastCells    = 4    // of the radius
		widest        = 0.25 // sides
		ribsInARadius = 3
		usualPower    = 2   // by which the lift falls away
		powerByRib    = 0.9 // doublings
	)
	h := l.height
	lifts := make([]float32, len(line))
	radius := leastCells * l.cell
	for i, p := range line {
		lifts[i] = wanted[i] - l.layout.read(l.gridOf(h), p)
		radius = min(max(radius, portable.Abs(lifts[i])/flankSlope), widest*l.layout.side())
	}
	ribs := fractal{key: pattern(l.key("ribs")), frequency: ribsInARadius / radius, octaves: 3, gain: 0.6}
	for i, p := range l.pullsOf(line, lifts, wanted, radius) {
		at := l.layout.placeOf(l.Window, i)
		power := usualPower * portable.Exp2(powerByRib*ribs.at(at))
		weight := p.weight + 1e-37
		lift := p.lift / weight
		if lift > 0 { // ground that is high already is lifted less, or it would overtop the crest
			headroom := p.top/weight - float32(shoulderSlope*radius*(1-p.near)) - h[i]
			lift = portable.Clamp(headroom, 0, lift)
		}
		h[i] += float32(lift * portable.Pow(p.near, power) * l.awayFromWater(at))
	}
}

// pullsOf blends what a line asks of each sample within radius metres. The nearest pieces weigh by far the most.
func (l *land) pullsOf(line []point, lifts, tops []float32, radius float32) map[int]pull {
	pulls := map[int]pull{}
	l.layout.aroundLine(l.Window, line, radius, func(i int, distance float32, piece int, along float32) {
		weight := 1 / square(square(square(1+distance/l.cell)))
		next := min(piece+1, len(line)-1)
		p := pulls[i]
		p.lift += float32(weight * portable.Lerp(lifts[piece], lifts[next], along))
		p.top += float32(weight * portable.Lerp(tops[piece], tops[next], along))
		p.weight += weight
		p.near = max(p.near, 1-distance/radius)
		pulls[i] = p
	})
	return pulls
}

// awayFromWater is 0 on a guided river or lake, and 1 from halfway to a crest.
func (l *land) awayFromWater(at point) float32 {
	toWater := l.layout.read(l.guides.toWater, at)
	toCrest := l.layout.read(l.guides.toCrest, at)
	return min(2*toWater/(toWater+toCrest+1e-20), 1)
}

// lowerRivals presses down, softly, whatever near a peak would stand higher than it.
func (l *land) lowerRivals(ctx context.Context) {
	const (
		reach    = 1.0 / 16 // sides, on the draft
		fallAway = 0.28     // rise over run
		softness = 0.35     // of the fall
		fullFrom = 0.6      // the nearness from which the ground is pressed all the way
	)
	radius := reach * l.layout.side() * l.fineness()
	ceilings := map[int]float32{}
	nearPeak := map[int]float32{} // 1 on a peak, and 0 at the radius
	for c := range until(ctx, l.guides.crests) {
		l.layout.aroundLine(l.Window, c.line, radius, func(i int, distance float32, piece int, _ float32) {
			top := c.height
			if c.isPeak() {
				nearPeak[i] = max(nearPeak[i], 1-distance/radius)
			} else {
				top = l.ridgeTop(c, piece)
			}
			away := max(distance-float32(l.cell/2), 0)
			ceilings[i] = max(ceilings[i], top-float32(fallAway*away))
		})
	}
	h := l.height
	for i, near := range nearPeak {
		// All that rises into a band under the ceiling, or beyond it, is squeezed into that band.
		band := float32(softness*fallAway*radius*(1-near)) + 1e-20
		foot := ceilings[i] - band
		if over := h[i] - foot; over > 0 {
			pressed := foot + band*over/(band+over)
			h[i] = portable.Lerp(h[i], pressed, portable.Smoothstep(0, fullFrom, near))
		}
	}
}

// ridgeTop is how high a point of a ridge may stay. One whose height is free falls away from any peak on it.
func (l *land) ridgeTop(ridge *crest, piece int) float32 {
	const (
		fallAway = 0.24     // rise over run
		reach    = 1.0 / 16 // sides
	)
	at := ridge.line[piece]
	top := l.layout.read(l.gridOf(l.height), at)
	if ridge.height != 0 {
		return top
	}
	for _, c := range l.guides.crests {
		away := c.line[0].minus(at).length()
		if c.isPeak() && away < reach*l.layout.side() {
			top = min(top, c.height-float32(fallAway*away))
		}
	}
	return top
}
