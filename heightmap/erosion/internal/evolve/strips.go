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

// stripsOf cuts so many rows into at most four strips, and gives each one's first row and then the end.
func stripsOf(rows int) (edges []int) {
	const leastRows, most = 200, 4
	strips := min(max(rows/leastRows, 1), most)
	for i := range strips + 1 {
		edges = append(edges, rows*i/strips)
	}
	return edges
}

// sideBySide calls work for 0 to n−1 on all cores.
func sideBySide(n int, work func(i int)) {
	_ = parallel.For(context.Background(), n, func(i int) error { work(i); return nil }) // nothing fails or cancels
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
	width := int(r.steps[2])
	edges := stripsOf(len(r.outflow) / width)
	if n := len(r.outflow); r.area == nil {
		r.area, r.waiting, r.orders = make([]float32, n), make([]uint8, n), make([][]int32, len(edges)-1)
	}
	sideBySide(len(r.orders), func(i int) {
		from, to := edges[i]*width, edges[i+1]*width
		clear(r.waiting[from:to])
		r.countDonors(from+width, to-width)
		for x := range width { // one more than will ever arrive holds these back
			r.waiting[from+x]++
			r.waiting[to-width+x]++
			r.area[from+x], r.area[to-width+x] = 1, 1
		}
	})
	for i := range r.orders {
		r.countDonors(edges[i]*width, (edges[i]+1)*width)
		r.countDonors((edges[i+1]-1)*width, edges[i+1]*width)
	}
	sideBySide(len(r.orders), func(i int) {
		order := slices.Grow(r.orders[i][:0], (edges[i+1]-edges[i])*width)
		r.orders[i] = r.drain(order, (edges[i]+1)*width, (edges[i+1]-1)*width)
	})
	r.heldBack = r.heldBack[:0]
	for i := range r.orders {
		for _, row := range [2]int{edges[i], edges[i+1] - 1} {
			for x := range width {
				r.waiting[row*width+x]--
			}
			r.heldBack = r.drain(r.heldBack, row*width, (row+1)*width)
		}
	}
}

// countDonors makes each receiver of some samples wait for them, and gives them their own rain.
func (r *runoff) countDonors(from, to int) {
	waiting, steps := r.waiting, r.steps
	for i := int32(from); i < int32(to); i++ {
		o := &r.outflow[i]
		if r.area[i] = 1; o.share[0] > 0 {
			waiting[i+steps[o.way[0]&7]]++
			waiting[i+steps[o.way[1]&7]] += min(o.share[1], 1)
			waiting[i+steps[o.way[2]&7]] += min(o.share[2], 1)
		}
	}
}

// drain passes on the water of each of some samples that waits for none, and of all that then do not. It adds them to an order.
func (r *runoff) drain(order []int32, from, to int) []int32 {
	const done = math.MaxUint8
	waiting, area, steps := r.waiting, r.area, r.steps
	for head := from; head < to; head++ {
		if waiting[head] != 0 {
			continue
		}
		next := len(order)
		for order = append(order, int32(head)); next < len(order); next++ {
			i := order[next]
			o, water := &r.outflow[i], float32(area[i]*(1.0/wholeShare))
			waiting[i] = done
			for k, share := range o.share {
				if to := i + steps[o.way[k]&7]; share > 0 {
					area[to] += float32(water * float32(share))
					if waiting[to]--; waiting[to] == 0 {
						order = append(order, to)
					}
				}
			}
		}
	}
	return order
}
