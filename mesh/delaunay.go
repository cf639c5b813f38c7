package mesh

import "math/bits"

// A delaunay is a triangulation of a rectangle that stays Delaunay as points are
// inserted (Guibas & Stolfi 1985). Triangle t owns the half-edges 3t to 3t+2.
// Half-edge e runs from points[origin[e]] to the origin of next(e).
type delaunay struct {
	points  []Point
	origin  []int32
	twin    []int32 // the same edge in the neighbouring triangle, or none
	changed []int32 // triangles made or altered since the caller last emptied it, with repeats
}

const none = -1

// These look their step up, since a processor could not foresee a branch.
var toNext, toPrevious = [3]int32{1, 1, -2}, [3]int32{2, -1, -1}

func next(e int32) int32 { return e + toNext[uint32(e)%3] }

func previous(e int32) int32 { return e + toPrevious[uint32(e)%3] }

// restart makes it the two triangles of a rectangle, in the memory that it has.
func (d *delaunay) restart(east, south int32) {
	d.points = append(d.points[:0], Point{0, 0}, Point{0, south}, Point{east, 0}, Point{east, south})
	d.origin = append(d.origin[:0], 0, 1, 2, 3, 2, 1)
	d.twin = append(d.twin[:0], none, 4, none, none, 1, none)
	d.changed = append(d.changed[:0], 0, 1)
}

func (d *delaunay) triangles() int { return len(d.origin) / 3 }

func (d *delaunay) at(e int32) Point { return d.points[d.origin[e]] }

func (d *delaunay) corners(t int32) (a, b, c Point) { return d.at(3 * t), d.at(3*t + 1), d.at(3*t + 2) }

func (d *delaunay) newTriangle() int32 {
	d.origin, d.twin = append(d.origin, 0, 0, 0), append(d.twin, none, none, none)
	return int32(len(d.origin)/3 - 1)
}

func (d *delaunay) link(e, twin int32) {
	if d.twin[e] = twin; twin != none {
		d.twin[twin] = e
	}
}

// set gives triangle t its corners, and a neighbour across its first edge.
func (d *delaunay) set(t, a, b, c, across int32) {
	d.origin[3*t], d.origin[3*t+1], d.origin[3*t+2] = a, b, c
	d.link(3*t, across)
	d.changed = append(d.changed, t)
}

// locate walks from triangle t to one that holds p.
func (d *delaunay) locate(p Point, t int32) int32 {
	for e := 3 * t; e < 3*t+3; e++ {
		if area(d.at(e), d.at(next(e)), p) < 0 {
			t = d.twin[e] / 3
			e = 3*t - 1
		}
	}
	return t
}

// insert adds p, which lies in triangle t or on its edge, unless it is a corner.
// It makes a fan of triangles from p to the edges of the hole around it.
func (d *delaunay) insert(p Point, t int32) {
	hole, slots := [4]int32{3 * t, 3*t + 1, 3*t + 2}, [4]int32{t, none, none, none}
	sides, closed := 3, true
	for e := 3 * t; e < 3*t+3; e++ {
		if d.at(e) == p {
			return
		}
		if area(d.at(e), d.at(next(e)), p) != 0 {
			continue
		}
		hole[0], hole[1], sides, closed = next(e), previous(e), 2, false
		if twin := d.twin[e]; twin != none {
			hole[2], hole[3], slots[1], sides, closed = next(twin), previous(twin), twin/3, 4, true
		}
	}
	var from, to, across [4]int32
	for i, e := range hole[:sides] {
		from[i], to[i], across[i] = d.origin[e], d.origin[next(e)], d.twin[e]
		if slots[i] == none {
			slots[i] = d.newTriangle()
		}
	}
	d.points = append(d.points, p)
	for i, slot := range slots[:sides] {
		d.set(slot, from[i], to[i], int32(len(d.points)-1), across[i])
		d.link(3*slot+1, 3*slots[(i+1)%sides]+2)
	}
	if !closed {
		d.twin[3*slots[0]+2], d.twin[3*slots[1]+1] = none, none
	}
	for _, slot := range slots[:sides] {
		d.legalize(slot)
	}
}

// legalize flips the first edge of triangle t, whose third corner is new, while it is not Delaunay.
func (d *delaunay) legalize(t int32) {
	for {
		twin := d.twin[3*t]
		if twin == none || !inCircle(d.at(3*t), d.at(3*t+1), d.at(3*t+2), d.at(previous(twin))) {
			return
		}
		d.flip(3 * t)
		d.legalize(twin / 3)
	}
}

// flip turns edge e from a–b into p–q. Both triangles then end in p, and start with an outer edge.
//
//	  p            p
//	 ╱ ╲          ╱│╲
//	a─e─b   →    a │ b
//	 ╲ ╱          ╲│╱
//	  q            q
func (d *delaunay) flip(e int32) {
	twin := d.twin[e]
	a, b, p, q := d.origin[e], d.origin[twin], d.origin[previous(e)], d.origin[previous(twin)]
	bp, pa, aq, qb := d.twin[next(e)], d.twin[previous(e)], d.twin[next(twin)], d.twin[previous(twin)]
	left, right := e/3, twin/3
	d.set(left, a, q, p, aq)
	d.set(right, q, b, p, qb)
	d.link(3*left+1, 3*right+2)
	d.link(3*left+2, pa)
	d.link(3*right+1, bp)
}

// inCircle reports, exactly, whether p is inside the circle through a counter-clockwise triangle.
func inCircle(a, b, c, p Point) bool {
	ax, ay, bx, by, cx, cy := int64(a.X-p.X), int64(a.Y-p.Y), int64(b.X-p.X), int64(b.Y-p.Y), int64(c.X-p.X), int64(c.Y-p.Y)
	liftA, liftB, liftC := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	areaA, areaB, areaC := by*cx-bx*cy, cy*ax-cx*ay, ay*bx-ax*by
	if liftA|liftB|liftC < 1<<30 {
		return liftA*areaA+liftB*areaB+liftC*areaC > 0
	}
	lifts, areas := [3]int64{liftA, liftB, liftC}, [3]int64{areaA, areaB, areaC}
	var high, low uint64 // a sum of 128 bits
	for i, lift := range lifts {
		productHigh, productLow := bits.Mul64(uint64(lift), uint64(areas[i]))
		if areas[i] < 0 {
			productHigh -= uint64(lift)
		}
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high += productHigh + carry
	}
	return int64(high) > 0 || high == 0 && low > 0
}
