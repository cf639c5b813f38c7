package evolve

// runoff shares each sample's water among its lower neighbours (Quinn et al. 1991), so that it can run in
// any direction and changes smoothly with the heights. Water stops in pits and on the rim.
type runoff struct {
	steps    [8]int32
	outflow  []outflow
	area     []float32 // cells that drain through a sample, itself included
	orders   [][]int32 // of each strip: its samples, each before its receivers
	heldBack []int32   // the rest, likewise
	waiting  []uint8
	// wander turns the water of each sample aside, by the tangent of an angle, as boulders and joints do. It may be nil.
	wander []float32
}

// An outflow is the steepest way down from a sample, and the two ways beside it.
type outflow struct {
	way   [3]uint8 // into compass
	share [3]uint8 // of wholeShare; all are 0 where water stops
}

const wholeShare = 255

// beside has the two directions of the compass that are next to each.
var beside = [8][2]uint8{{4, 6}, {5, 7}, {4, 5}, {6, 7}, {0, 2}, {1, 2}, {0, 3}, {1, 3}}

// route finds each sample's outflow on a surface that has a land's window.
func (r *runoff) route(l *land, surface []float32) {
	if r.outflow == nil {
		r.outflow = make([]outflow, len(surface))
		for k, step := range compass {
			r.steps[k] = int32(step.y*l.W + step.x)
		}
	}
	l.rows(l.H-2, func(from, to int) {
		n := l.W - 2
		way, toLeft, toRight, wander := make([]float32, n), make([]float32, n), make([]float32, n), make([]float32, n)
		for y := from + 1; y <= to; y++ {
			first := y*l.W + 1
			if r.wander != nil {
				wander = r.wander[first:]
			}
			findOutflows(way, toLeft, toRight, wander, surface[(y-1)*l.W:], surface[y*l.W:], surface[(y+1)*l.W:])
			for x, steepest := range way {
				o := &r.outflow[first+x]
				if *o = (outflow{}); steepest >= 0 {
					k, left, right := uint8(steepest)&7, uint8(toLeft[x]), uint8(toRight[x])
					o.way[0], o.way[1], o.way[2] = k, beside[k][0], beside[k][1]
					o.share[0], o.share[1], o.share[2] = wholeShare-left-right, left, right
				}
			}
		}
	})
}

// below is the mean height of a sample's receivers, and the cells to them along the way that the water takes.
func (r *runoff) below(h []float32, i int32) (height, run float32) {
	o := &r.outflow[i]
	var drop float32
	var way point
	for k, share := range o.share {
		weight, direction := float32(float32(share)*(1.0/wholeShare)), o.way[k]&7
		drop += float32(weight * (h[i] - h[i+r.steps[direction]]))
		way = way.plus(ways[direction].times(weight))
	}
	return h[i] - drop, way.length()
}

// steepestFacet is the heights of the side and the corner between which a sample's water leaves.
func (r *runoff) steepestFacet(h []float32, i int32) (side, corner float32) {
	way := &r.outflow[i].way
	steepest, next := h[i+r.steps[way[0]&7]], min(h[i+r.steps[way[1]&7]], h[i+r.steps[way[2]&7]])
	if way[0] >= 4 {
		return next, steepest
	}
	return steepest, next
}

// carry is how much of two things has passed each sample after so many steps downhill from their sources.
// Each sample adds what arrives in a fixed order, so the sums do not depend on the window.
func (r *runoff) carry(sources []point, steps int) []point {
	arrived, next := make([]point, len(sources)), make([]point, len(sources))
	for range steps {
		clear(next)
		for i := range r.outflow {
			o, leaving := &r.outflow[i], arrived[i].plus(sources[i]).times(1.0/wholeShare)
			for k, share := range o.share {
				if share > 0 {
					to := &next[int32(i)+r.steps[o.way[k]&7]]
					*to = to.plus(leaving.times(float32(share)))
				}
			}
		}
		arrived, next = next, arrived
	}
	return arrived
}

// ways is the compass again.
var ways = [8]point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}
