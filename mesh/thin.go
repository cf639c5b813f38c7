package mesh

// Greedy insertion never takes a point back, though later ones often make it
// needless. Thinning removes each point whose hole can be filled within the
// tolerance, by any triangulation of the hole, Delaunay or not.

// mostSides is the largest hole that is tried.
const mostSides = 10

// A hole is the ring of triangles around one point.
type hole struct {
	centre Point
	sides  int
	corner [mostSides]int32 // points, counter-clockwise
	across [mostSides]int32 // the half-edge outside the side from each corner to the next
	slots  [mostSides]int32 // the ring's triangles
	// apex[i][j] is the third corner of the triangle on the chord from i to j
	// that fills the hole between them: 0 if not yet known, or none.
	apex [mostSides][mostSides]int8
}

func (r *refiner) thin() {
	spoke := make([]int32, len(r.points)) // a half-edge from each point
	for e, p := range r.origin {
		spoke[p] = int32(e)
	}
	for p := range spoke {
		var h hole
		if r.voids.onOutline(r.points[p]) || !r.ring(&h, spoke[p]) || !r.fillable(&h, 0, h.sides-1) {
			continue
		}
		free := h.slots[:h.sides]
		r.link(r.fill(&h, 0, h.sides-1, &free, spoke), h.across[h.sides-1])
		for _, slot := range free {
			r.origin[3*slot] = none
		}
	}
}

// ring finds the hole around the origin of a half-edge, unless that is on the rim or has too many sides.
func (r *refiner) ring(h *hole, first int32) bool {
	h.centre = r.at(first)
	for e := first; h.sides < mostSides; {
		h.corner[h.sides], h.across[h.sides], h.slots[h.sides] = r.origin[next(e)], r.twin[next(e)], e/3
		h.sides++
		if e = r.twin[previous(e)]; e == first || e == none {
			return e == first
		}
	}
	return false
}

// fillable reports whether the part of the hole from corner i to corner j can be filled.
// Triangles that all turn the same way and share the hole's outline cannot overlap.
func (r *refiner) fillable(h *hole, i, j int) bool {
	if j == i+1 {
		return true
	}
	if h.apex[i][j] == 0 {
		h.apex[i][j] = none
		for k := i + 1; k < j; k++ {
			a, b, c := r.points[h.corner[i]], r.points[h.corner[k]], r.points[h.corner[j]]
			if h.apex[i][k] != none && h.apex[k][j] != none && r.promising(a, b, c, h.centre) && r.fits(a, b, c) &&
				r.fillable(h, i, k) && r.fillable(h, k, j) {
				h.apex[i][j] = int8(k)
				break
			}
		}
	}
	return h.apex[i][j] != none
}

// promising makes the quick tests of a triangle: its turn, its shape, and the one sample most likely to fail it.
func (r *refiner) promising(a, b, c, suspect Point) bool {
	whole := area(a, b, c)
	square := func(p, q Point) int64 { return int64(p.X-q.X)*int64(p.X-q.X) + int64(p.Y-q.Y)*int64(p.Y-q.Y) }
	longest := max(square(a, b), square(b, c), square(c, a))
	const thinnest = 12 // the longest edge over the height on it; slivers shade badly
	if whole*thinnest < longest {
		return false
	}
	if cell, limit := max(r.cellX, r.cellZ), r.options.MaxEdge; limit > 0 && float64(longest)*cell*cell > limit*limit {
		return false
	}
	toA, toB, toC := area(suspect, b, c), area(a, suspect, c), area(a, b, suspect)
	if toA|toB|toC < 0 {
		return true
	}
	l := &r.layers[0]
	level, allowed := l.at(suspect), float64(l.tolerance*float64(whole))
	off := float64(float64(toA)*(l.at(a)-level)) + float64(float64(toB)*(l.at(b)-level)) + float64(float64(toC)*(l.at(c)-level))
	return off <= allowed && off >= -allowed
}

func (r *refiner) fits(a, b, c Point) bool {
	for i := range r.layers {
		l := &r.layers[i]
		if off, _ := l.worst(a, b, c, r.rimmed, l.tolerance); off > l.tolerance {
			return false
		}
	}
	return true
}

// fill makes the triangles from corner i to corner j, and returns the half-edge from j to i.
func (r *refiner) fill(h *hole, i, j int, free *[]int32, spoke []int32) int32 {
	if j == i+1 {
		return h.across[i]
	}
	k, first := int(h.apex[i][j]), 3*(*free)[0]
	*free = (*free)[1:]
	for n, corner := range [3]int32{h.corner[i], h.corner[k], h.corner[j]} {
		r.origin[first+int32(n)], spoke[corner] = corner, first+int32(n)
	}
	r.link(first, r.fill(h, i, k, free, spoke))
	r.link(first+1, r.fill(h, k, j, free, spoke))
	return first + 2
}
