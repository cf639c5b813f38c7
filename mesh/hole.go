package mesh

import "math"

// mostSides is the largest hole that is tried.
const mostSides = 10

// A hole is the ring of triangles around one point. Its corners run counter-clockwise, and wrap round.
type hole struct {
	centre Point
	sides  int
	corner [mostSides]int32 // points
	at     [mostSides]Point
	across [mostSides]int32 // the half-edge outside the side from each corner to the next
	slots  [mostSides]int32 // the ring's triangles

	// apex[i][j] says which corner makes a triangle with the chord from i to j, in filling the pocket
	// between them. It is that corner plus 1, or none, or 0 if it is not yet known.
	apex       [mostSides][mostSides]int8
	errorBound [mostSides][mostSides]float64 // of that triangle
	lids       [len(triples)]lid
	suspects   []Point // samples that have failed a triangle
}

// A triple is three corners of a hole, in their order.
type triple struct{ i, k, j uint8 }

// A lid is a triangle that covers the hole's centre.
type lid struct {
	triple
	off float64 // from the centre
}

// triples lists those of fewer corners first, so that every hole takes some from the start.
var triples = func() (all [mostSides * (mostSides - 1) * (mostSides - 2) / 6]triple) {
	list := all[:0]
	for j := range uint8(mostSides) {
		for k := range j {
			for i := range k {
				list = append(list, triple{i, k, j})
			}
		}
	}
	return all
}()

func (h *hole) after(i int) int {
	if i++; i == h.sides {
		i = 0
	}
	return i
}

// ring finds the hole around the origin of a half-edge, unless that is on the rim or has too many sides.
func (d *delaunay) ring(h *hole, first int32) bool {
	h.centre = d.at(first)
	e := first
	for i := range mostSides {
		outer := next(e)
		h.corner[i], h.at[i], h.across[i], h.slots[i] = d.origin[outer], d.at(outer), d.twin[outer], e/3
		if e = d.twin[previous(e)]; e == first || e == none {
			h.sides = i + 1
			return e == first
		}
	}
	return false
}

// closeLids lists the lids that pass within a layer's tolerance of the centre.
func (h *hole) closeLids(l *layer) []lid {
	var east, south [mostSides]int64 // from the centre to each corner
	var rise [mostSides]float64
	n, level := h.sides, l.at(h.centre)
	for i, p := range h.at[:n] {
		east[i], south[i], rise[i] = int64(p.X-h.centre.X), int64(p.Y-h.centre.Y), l.at(p)-level
	}
	wedge := func(from, to uint8) int64 { return south[from]*east[to] - east[from]*south[to] }
	// Each triangle is written down, and then kept or not by sign bits, since a processor could not foresee a branch.
	kept := 0
	for _, t := range triples[:n*(n-1)*(n-2)/6] {
		h.lids[kept].triple = t
		kept += 1 + int((wedge(t.k, t.j)|wedge(t.j, t.i)|wedge(t.i, t.k))>>63)
	}
	covering := h.lids[:kept]
	kept = 0
	for n := range covering {
		t := covering[n].triple
		toI, toK, toJ := float64(wedge(t.k, t.j)), float64(wedge(t.j, t.i)), float64(wedge(t.i, t.k))
		off := math.Abs(float64(toI*rise[t.i])+float64(toK*rise[t.k])+float64(toJ*rise[t.j])) / (toI + toK + toJ)
		h.lids[kept] = lid{t, off}
		kept += 1 - int(math.Float64bits(l.tolerance-off)>>63)
	}
	return h.lids[:kept]
}
