package evolve

// runoff shares each sample's water among its lower neighbours (Quinn et al. 1991), so that it can run in
// any direction and changes smoothly with the heights. Water stops in pits and on the rim.
type runoff struct {
	width    int
	steps    [8]int32 // from a sample's index to its neighbour's, in each direction
	outflow  []outflow
	area     []float32 // cells that drain through a sample, itself included
	orders   [][]int32 // of each strip: its samples, each before its receivers
	heldBack []int32   // the rest, likewise
	waiting  []uint8   // how many donors of each sample have not yet passed their water on
}

// An outflow is the steepest way down from a sample, and the two ways beside it.
type outflow struct {
	way   [3]direction
	share [3]uint8 // of wholeShare; all are 0 where water stops
}

const wholeShare = 255

func (o *outflow) stops() bool { return o.share[0] == 0 }

// next is the index of a sample's neighbour. The mask only spares a bounds check.
func (r *runoff) next(i int32, d direction) int32 { return i + r.steps[d&7] }

// route finds each sample's outflow on a surface that has a land's window.
// wander, if not nil, turns the water of each sample aside by the tangent of an angle, as boulders and joints do.
func (r *runoff) route(l *land, surface, wander []float32) {
	if r.outflow == nil {
		r.width = l.W
		r.outflow = make([]outflow, len(surface))
		for d, step := range compass {
			r.steps[d] = int32(step.y*l.W + step.x)
		}
	}
	l.rows(l.H-2, func(from, to int) {
		n := l.W - 2
		way, toLeft, toRight := make([]float32, n), make([]float32, n), make([]float32, n)
		turns := make([]float32, n)
		for y := from + 1; y <= to; y++ {
			first := y*l.W + 1
			if wander != nil {
				turns = wander[first:]
			}
			findOutflows(way, toLeft, toRight, turns, surface[(y-1)*l.W:], surface[y*l.W:], surface[(y+1)*l.W:])
			for x, steepest := range way {
				r.outflow[first+x].set(steepest, toLeft[x], toRight[x])
			}
		}
	})
}

// set takes one sample of what findOutflows gives.
func (o *outflow) set(steepest, toLeft, toRight float32) {
	if steepest == nowhere {
		*o = outflow{}
		return
	}
	d := direction(steepest) & 7
	left, right := uint8(toLeft), uint8(toRight)
	o.way[0], o.share[0] = d, wholeShare-left-right
	o.way[1], o.share[1] = beside[d][0], left
	o.way[2], o.share[2] = beside[d][1], right
}

// below is the mean height of a sample's receivers, and the cells to them along the way that the water takes.
func (r *runoff) below(h []float32, i int32) (height, run float32) {
	o := &r.outflow[i]
	var drop float32
	var way point
	for k, share := range o.share {
		weight := float32(float32(share) * (1.0 / wholeShare))
		drop += float32(weight * (h[i] - h[r.next(i, o.way[k])]))
		way = way.plus(ways[o.way[k]&7].times(weight))
	}
	return h[i] - drop, way.length()
}

// steepestFacet is the heights of the side and the corner between which a sample's water leaves.
func (r *runoff) steepestFacet(h []float32, i int32) (side, corner float32) {
	way := &r.outflow[i].way
	steepest := h[r.next(i, way[0])]
	second := min(h[r.next(i, way[1])], h[r.next(i, way[2])])
	if way[0].isSlanted() {
		return second, steepest
	}
	return steepest, second
}

// A load is what runs downhill, counted in the samples that it comes from.
type load struct{ rain, stones float32 }

// carry is how much has passed each sample after so many steps downhill from the sources.
// Each sample adds what arrives in a fixed order, so the sums do not depend on the window.
func (r *runoff) carry(sources []load, steps int) []load {
	arrived, arriving := make([]load, len(sources)), make([]load, len(sources))
	for range steps {
		clear(arriving)
		for i := range r.outflow {
			o := &r.outflow[i]
			rain := float32((arrived[i].rain + sources[i].rain) * (1.0 / wholeShare))
			stones := float32((arrived[i].stones + sources[i].stones) * (1.0 / wholeShare))
			for k, share := range o.share {
				if share > 0 {
					to := &arriving[r.next(int32(i), o.way[k])]
					to.rain += float32(rain * float32(share))
					to.stones += float32(stones * float32(share))
				}
			}
		}
		arrived, arriving = arriving, arrived
	}
	return arrived
}
