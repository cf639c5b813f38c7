package evolve

import "github.com/massif-terrain/massif/internal/portable"

// runoff shares each sample's water among its lower neighbours (Quinn et al. 1991), so that it can run in
// any direction and changes smoothly with the heights. Water stops in pits and on the rim.
//
// Which way the water of one sample takes says little about the next, so the walks along it avoid branches.
type runoff struct {
	width    int
	steps    [8][3]int32 // from a sample's index to its receivers', for each steepest way
	outflow  []outflow
	run      []float32 // cells to the receivers, along the way that the water takes
	area     []float32 // cells that drain through a sample, itself included
	orders   [][]int32 // of each strip: its samples, each before its receivers
	heldBack []int32   // the rest, likewise
	waiting  []uint8   // how many donors of each sample have not yet passed their water on
}

// An outflow is the steepest way down from a sample. That and the two ways beside it lead to its receivers.
type outflow struct {
	way   direction
	share [3]uint8 // of wholeShare; all are 0 where water stops
}

const wholeShare = 255

func (o *outflow) stops() bool { return o.share[0] == 0 }

// receivers are the indices of those of a sample. The mask only spares a bounds check.
func (r *runoff) receivers(i int32, o *outflow) (steepest, left, right int32) {
	steps := &r.steps[o.way&7]
	return i + steps[0], i + steps[1], i + steps[2]
}

// route finds each sample's outflow on a surface that has a land's window.
// wander, if not nil, turns the water of each sample aside by the tangent of an angle, as boulders and joints do.
func (r *runoff) route(l *land, surface, wander []float32) {
	if r.outflow == nil {
		r.width = l.W
		r.outflow = make([]outflow, len(surface))
		r.run = make([]float32, len(surface))
		step := func(d direction) int32 { return int32(compass[d].y*l.W + compass[d].x) }
		for d := range direction(len(compass)) {
			r.steps[d] = [3]int32{step(d), step(beside[d][0]), step(beside[d][1])}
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
			above, middle, below := l.around(surface, first)
			findOutflows(way, toLeft, toRight, r.run[first:], turns, above, middle, below)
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
	left, right := uint8(toLeft), uint8(toRight)
	o.way = direction(steepest)
	o.share[0], o.share[1], o.share[2] = wholeShare-left-right, left, right
}

// weightOf is a share as a fraction.
func weightOf(share float32) float32 { return float32(share * (1.0 / wholeShare)) }

// meanStep is the length in cells of the mean step to a sample's receivers.
func meanStep(way, toLeft, toRight float32) float32 {
	ahead, left, right := weightOf(wholeShare-toLeft-toRight), weightOf(toLeft), weightOf(toRight)
	along, across := ahead+left+right, left-right
	if way > float32(north) { // it is slanted, so each of the other two adds to one axis
		along, across = ahead+left, ahead+right
	}
	return portable.Hypot(along, across)
}

// weights has that of each share, which is quicker to look up than to convert.
var weights = func() (weights [wholeShare + 1]float32) {
	for share := range weights {
		weights[share] = weightOf(float32(share))
	}
	return weights
}()

// below is the mean height of a sample's receivers.
func (o *outflow) below(own, steepest, left, right float32) float32 {
	drop := float32(weights[o.share[0]]*(own-steepest)) + float32(weights[o.share[1]]*(own-left))
	return own - (drop + float32(weights[o.share[2]]*(own-right)))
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
			if o.stops() {
				continue
			}
			rain := float32((arrived[i].rain + sources[i].rain) * (1.0 / wholeShare))
			stones := float32((arrived[i].stones + sources[i].stones) * (1.0 / wholeShare))
			pass := func(to *load, share uint8) {
				to.rain += float32(rain * float32(share))
				to.stones += float32(stones * float32(share))
			}
			steepest, left, right := r.receivers(int32(i), o)
			pass(&arriving[steepest], o.share[0])
			pass(&arriving[left], o.share[1])
			pass(&arriving[right], o.share[2])
		}
		arrived, arriving = arriving, arrived
	}
	return arrived
}
