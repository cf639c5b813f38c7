package mesh

import "math"

// fixRim gives each side of the block its points (Douglas & Peucker 1973). Sides
// run east or south, so the block across a side does the very same arithmetic.
func (r *refiner) fixRim(tolerance float64) {
	layers := append([]layer(nil), r.layers...)
	for i := range layers {
		if i == 0 || r.options.Guides[i-1].Tolerance == 0 {
			layers[i].tolerance = max(tolerance*withinRounding, leastTolerance)
		} else if r.options.RimError > 0 {
			layers[i].tolerance = math.MaxFloat64 // a coarse level has few points, and heights need them more
		}
	}
	w := r.window
	columns, rows := r.lattice(w.X, w.W), r.lattice(w.Y, w.H)
	for _, y := range [2]int32{0, int32(w.H - 1)} {
		for i := range columns[1:] {
			r.simplify(layers, Point{columns[i], y}, Point{1, 0}, columns[i+1]-columns[i])
		}
	}
	for _, x := range [2]int32{0, int32(w.W - 1)} {
		for i := range rows[1:] {
			r.simplify(layers, Point{x, rows[i]}, Point{0, 1}, rows[i+1]-rows[i])
		}
	}
	r.rimmed = true
}

// simplify splits a run of cells where the outline of a void crosses it, and at its worst sample,
// until every layer is within its tolerance.
func (r *refiner) simplify(layers []layer, from, step Point, cells int32) {
	along := func(i int32) Point { return Point{from.X + i*step.X, from.Y + i*step.Y} }
	for i := int32(1); r.voids.void != nil && i < cells; i++ {
		if r.voids.onOutline(along(i)) {
			r.simplify(layers, from, step, i)
			from, cells, i = along(i), cells-i, 0
		}
	}
	if r.voids.at(from) {
		return
	}
	var heightOff float64
	for index, l := range layers {
		first, worst, at := l.at(from), 0.0, int32(0)
		rise := (l.at(along(cells)) - first) / float64(cells)
		for i := int32(1); i < cells; i++ {
			if off := math.Abs(l.at(along(i)) - first - float64(rise*float64(i))); off > worst {
				worst, at = off, i
			}
		}
		if worst > l.tolerance {
			r.add(along(at))
			r.simplify(layers, from, step, at)
			r.simplify(layers, along(at), step, cells-at)
			return
		}
		if index == 0 {
			heightOff = worst
		}
	}
	r.rimOff = max(r.rimOff, heightOff)
}
