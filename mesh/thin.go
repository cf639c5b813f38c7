package mesh

import (
	"math"
	"slices"
)

// Greedy insertion never takes a point back, though later ones often make it
// needless. Thinning removes each point whose hole can be filled within the
// tolerance, by any triangulation of the hole, Delaunay or not.

// retriedSides is the largest filled hole whose corners get another try.
// Retrying after every hole would save 1% of the triangles, for a fifth more scans.
const retriedSides = 4

func (r *refiner) thin() {
	spoke := make([]int32, len(r.points)) // a half-edge from each point
	for e, p := range r.origin {
		spoke[p] = int32(e)
	}
	turn, tried := r.bySquare(r.turn[:0]), make([]bool, len(r.points))
	var h hole
	for first := 0; first < len(turn); first++ {
		p := turn[first]
		tried[p] = true
		if r.voids.onOutline(r.points[p]) || !r.ring(&h, spoke[p]) || !r.refill(&h, spoke) || h.sides > retriedSides {
			continue
		}
		for _, corner := range h.corner[:h.sides] {
			if tried[corner] {
				turn, tried[corner] = append(turn, corner), false
			}
		}
	}
}

// bySquare lists a block's points square by square, so that their triangles and samples are still in the cache.
// Within a square the oldest come first, since they are the likeliest to be needless.
func (r *refiner) bySquare(list []int32) []int32 {
	const side = 64 // cells
	const across = blockCells/side + 1
	square := func(p Point) int32 { return p.Y/side*across + p.X/side }
	var starts [across*across + 1]int32
	for _, p := range r.points {
		starts[square(p)+1]++
	}
	for i := range across * across {
		starts[i+1] += starts[i]
	}
	list = slices.Grow(list, len(r.points))[:len(r.points)]
	for i, p := range r.points {
		list[starts[square(p)]] = int32(i)
		starts[square(p)]++
	}
	return list
}

// refill fills a hole without its centre, if it can. It starts with the lid, which is the likeliest triangle to fail.
func (r *refiner) refill(h *hole, spoke []int32) bool {
	h.apex, h.suspects = [mostSides][mostSides]int8{}, h.suspects[:0]
	for lids := h.closeLids(&r.layers[0]); len(lids) > 0; lids = lids[1:] {
		closest := 0
		for n := range lids {
			if lids[n].off < lids[closest].off {
				closest = n
			}
		}
		lids[0], lids[closest] = lids[closest], lids[0]
		i, k, j := int(lids[0].i), int(lids[0].k), int(lids[0].j)
		if h.apex[j][i] == none || !r.spans(h, i, k, j) || !r.fillable(h, j, i) {
			continue
		}
		free := h.slots[:h.sides]
		r.link(r.fill(h, i, j, &free, spoke), r.fill(h, j, i, &free, spoke))
		for _, slot := range free {
			r.origin[3*slot] = none
		}
		return true
	}
	return false
}

// fillable reports whether the pocket from corner i round to corner j can be filled.
// Triangles that all turn the same way and share the hole's outline cannot overlap.
func (r *refiner) fillable(h *hole, i, j int) bool {
	if j == h.after(i) {
		return true
	}
	if h.apex[i][j] == 0 {
		h.apex[i][j] = none
		for k := h.after(i); k != j && !r.spans(h, i, k, j); {
			k = h.after(k)
		}
	}
	return h.apex[i][j] != none
}

// spans fills the pocket from i to j with the triangle that has its apex at k, if that fits and leaves pockets that can be filled.
func (r *refiner) spans(h *hole, i, k, j int) bool {
	a, b, c := h.at[i], h.at[k], h.at[j]
	if h.apex[i][k] == none || h.apex[k][j] == none || !r.shapely(a, b, c) {
		return false
	}
	for _, suspect := range h.suspects {
		if r.layers[0].misses(a, b, c, suspect) {
			return false
		}
	}
	far, bound, fits := r.check(a, b, c)
	if !fits {
		h.suspects = append(h.suspects, far)
		return false
	}
	if !r.fillable(h, i, k) || !r.fillable(h, k, j) {
		return false
	}
	h.apex[i][j], h.errorBound[i][j] = int8(k+1), bound
	return true
}

// shapely reports whether a triangle turns the right way, and is neither too thin nor too long.
func (r *refiner) shapely(a, b, c Point) bool {
	square := func(p, q Point) int64 { return int64(p.X-q.X)*int64(p.X-q.X) + int64(p.Y-q.Y)*int64(p.Y-q.Y) }
	longest := max(square(a, b), square(b, c), square(c, a))
	const thinnest = 12 // the longest edge over the height on it; slivers shade badly
	if area(a, b, c)*thinnest < longest {
		return false
	}
	limit := r.options.MaxEdge
	if limit == 0 {
		return true
	}
	cell := max(r.cellX, r.cellZ)
	return float64(longest)*cell*cell <= limit*limit
}

// misses reports whether a sample lies in or on a triangle, and too far from it.
func (l *layer) misses(a, b, c, sample Point) bool {
	toA, toB, toC := area(sample, b, c), area(a, sample, c), area(a, b, sample)
	if toA|toB|toC < 0 {
		return false
	}
	level := l.at(sample)
	off := float64(float64(toA)*(l.at(a)-level)) + float64(float64(toB)*(l.at(b)-level)) + float64(float64(toC)*(l.at(c)-level))
	return math.Abs(off) > l.tolerance*float64(toA+toB+toC)
}

// fill makes the triangles from corner i round to corner j, and returns the half-edge from j to i.
func (r *refiner) fill(h *hole, i, j int, free *[]int32, spoke []int32) int32 {
	if j == h.after(i) {
		return h.across[i]
	}
	k, slot := int(h.apex[i][j])-1, (*free)[0]
	*free = (*free)[1:]
	r.errorBounds[slot] = h.errorBound[i][j]
	first := 3 * slot
	for n, corner := range [3]int32{h.corner[i], h.corner[k], h.corner[j]} {
		r.origin[first+int32(n)], spoke[corner] = corner, first+int32(n)
	}
	r.link(first, r.fill(h, i, k, free, spoke))
	r.link(first+1, r.fill(h, k, j, free, spoke))
	return first + 2
}
