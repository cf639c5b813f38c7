package mesh

// settle inserts far samples until none strays too far. With no cap to share out, their order hardly matters once the mesh
// is thinned. So triangles simply wait their turn, and the many that a neighbour's insertion replaces meanwhile are never scanned.
func (r *refiner) settle() error {
	r.turn = r.turn[:0]
	var waiting []bool
	for first := 0; ; first++ {
		for len(waiting) < r.triangles() {
			waiting, r.errorBounds = append(waiting, false), append(r.errorBounds, 0)
		}
		for _, t := range r.changed {
			if !waiting[t] {
				r.turn, waiting[t] = append(r.turn, t), true
			}
		}
		r.changed = r.changed[:0]
		if err := r.ctx.Err(); err != nil || first == len(r.turn) {
			return err
		}
		t := r.turn[first]
		waiting[t] = false
		if a, b, c := r.corners(t); !r.voids.touches(a, b, c) {
			far, bound, fits := r.check(a, b, c)
			r.errorBounds[t] = bound
			if !fits {
				r.insert(far, t)
			}
		}
	}
}

// check finds a sample that strays too far from a triangle in some layer, or else a bound on its error in height.
func (r *refiner) check(a, b, c Point) (far Point, bound float64, fits bool) {
	var p plane
	for i := range r.layers {
		l := &r.layers[i]
		if !l.place(&p, a, b, c, r.rimmed) {
			break
		}
		off, at := l.nearlyWorst(&p)
		if off > l.tolerance {
			return at, 0, false
		}
		if i == 0 {
			bound = off + p.doubt(off)
		}
	}
	return far, bound, true
}
