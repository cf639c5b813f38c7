package evolve

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/parallel"
)

// Water is followed downhill in strips of rows, side by side. A strip holds back its first and last row, and all that lies
// downstream of them, so that it touches no sample of another. What is held back is done afterwards, on one core.
// The strips depend on the grid alone, so the sums do not depend on the cores.

// stripsOf cuts so many rows into strips, and gives each one's first row and then the end.
func stripsOf(rows int) (edges []int) {
	const (
		leastRows  = 200
		mostStrips = 4
	)
	strips := min(max(rows/leastRows, 1), mostStrips)
	for i := range strips + 1 {
		edges = append(edges, rows*i/strips)
	}
	return edges
}

// sideBySide calls work for 0 to n−1 on all cores.
func sideBySide(n int, work func(i int)) {
	_ = parallel.For(context.Background(), n, func(i int) error { // nothing fails or cancels
		work(i)
		return nil
	})
}

// downstream gives visit every sample, in runs, each before its receivers. Runs that share no sample or receiver come at once.
func (r *runoff) downstream(visit func(order []int32)) {
	sideBySide(len(r.orders), func(i int) { visit(r.orders[i]) })
	visit(r.heldBack)
}

// upstream gives the same runs, in the reverse order. visit must walk each backwards.
func (r *runoff) upstream(visit func(order []int32)) {
	visit(r.heldBack)
	sideBySide(len(r.orders), func(i int) { visit(r.orders[i]) })
}

// accumulate passes a sample's water on once all of its own has arrived.
func (r *runoff) accumulate() {
	n, width := len(r.outflow), r.width
	edges := stripsOf(n / width)
	strips := len(edges) - 1
	if r.area == nil {
		r.area = make([]float32, n)
		r.waiting = make([]uint8, n)
		r.orders = make([][]int32, strips)
	}
	// heldRows are the indices at which a strip's first and last row start.
	heldRows := func(strip int) (first, last int) { return edges[strip] * width, (edges[strip+1] - 1) * width }

	sideBySide(strips, func(strip int) {
		first, last := heldRows(strip)
		clear(r.waiting[first : last+width])
		r.countDonors(first+width, last)
		r.holdBack(first)
		r.holdBack(last)
	})
	for strip := range strips {
		first, last := heldRows(strip)
		r.countDonors(first, first+width)
		r.countDonors(last, last+width)
	}
	sideBySide(strips, func(strip int) {
		first, last := heldRows(strip)
		order := slices.Grow(r.orders[strip][:0], last+width-first)
		r.orders[strip] = r.drain(order, first+width, last)
	})
	r.heldBack = r.heldBack[:0]
	for strip := range strips {
		first, last := heldRows(strip)
		r.release(first)
		r.release(last)
	}
}

// holdBack makes the row that starts at an index wait for one donor more than will ever come.
func (r *runoff) holdBack(start int) {
	for i := start; i < start+r.width; i++ {
		r.waiting[i]++
	}
}

// release undoes holdBack, and drains the row.
func (r *runoff) release(start int) {
	for i := start; i < start+r.width; i++ {
		r.waiting[i]--
	}
	r.heldBack = r.drain(r.heldBack, start, start+r.width)
}

// countDonors makes each receiver of some samples wait for them, and gives them their own rain.
func (r *runoff) countDonors(from, to int) {
	waiting, area, outflows := r.waiting, r.area, r.outflow
	for i := int32(from); i < int32(to); i++ {
		area[i] = 1
		if o := &outflows[i]; !o.stops() {
			steepest, left, right := r.receivers(i, o)
			waiting[steepest]++
			waiting[left] += oneIf(o.share[1] > 0)
			waiting[right] += oneIf(o.share[2] > 0)
		}
	}
}

// drain passes on the water of each of some samples that waits for none, and of all that then do not. It adds them to an order.
func (r *runoff) drain(order []int32, from, to int) []int32 {
	const (
		done      = math.MaxUint8
		mostAdded = 3 // in a turn
	)
	waiting, area, outflows := r.waiting, r.area, r.outflow
	for head := from; head < to; head++ {
		if waiting[head] != 0 {
			continue
		}
		order = append(order, int32(head))
		for turn := len(order) - 1; turn < len(order); turn++ {
			i := order[turn]
			waiting[i] = done
			o := &outflows[i]
			if o.stops() {
				continue
			}
			if cap(order)-len(order) < mostAdded {
				order = slices.Grow(order, mostAdded)
			}
			// Each receiver is written after the end, and the end moves past it if it now waits for no one.
			room, end := order[:cap(order)], len(order)
			perShare := float32(area[i] * (1.0 / wholeShare))
			pass := func(receiver int32, share uint8) {
				gives, awaited := oneIf(share > 0), waiting[receiver]
				area[receiver] += float32(perShare * float32(share))
				waiting[receiver] = awaited - gives
				room[end] = receiver
				end += int(gives & oneIf(awaited == 1))
			}
			steepest, left, right := r.receivers(i, o)
			pass(steepest, o.share[0])
			pass(left, o.share[1])
			pass(right, o.share[2])
			order = room[:end]
		}
	}
	return order
}
