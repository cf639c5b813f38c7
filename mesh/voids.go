package mesh

// Without drops the triangles that have a corner in a void, and the points that only they use.
// A cell with one such corner keeps its other three, whichever way it was cut, so that the outline is the same in any mesh.
func (t *Triangulation) Without(void func(Point) bool) *Triangulation {
	missing := make([]bool, len(t.Points))
	for i, p := range t.Points {
		missing[i] = void(p)
	}
	var kept []uint32
	firstHalf := map[[2]uint32]uint32{} // the third corner, by a diagonal from a void
	for i := 0; i+2 < len(t.Indices); i += 3 {
		a, b, c := t.Indices[i], t.Indices[i+1], t.Indices[i+2]
		if int(max(a, b, c)) >= len(missing) {
			continue
		} else if !missing[a] && !missing[b] && !missing[c] {
			kept = append(kept, a, b, c)
			continue
		}
		for !missing[a] {
			a, b, c = b, c, a
		}
		inLine := func(other uint32) bool {
			return t.Points[other].X == t.Points[a].X || t.Points[other].Y == t.Points[a].Y
		}
		if missing[b] || missing[c] || inLine(b) == inLine(c) {
			continue
		}
		across, beside := b, c
		if inLine(b) {
			across, beside = c, b
		}
		if other, seen := firstHalf[[2]uint32{a, across}]; !seen {
			firstHalf[[2]uint32{a, across}] = beside
		} else if across == b {
			kept = append(kept, other, b, c)
		} else {
			kept = append(kept, b, c, other)
		}
	}
	return (&Triangulation{t.Window, t.Points, kept, t.MaxError}).Where(func(Point) bool { return true })
}

// A voidMap has the voids of a block and of one sample around it. The zero value has none.
type voidMap struct {
	width int32
	void  []bool
}

func (r *refiner) mapVoids() {
	if r.options.Void == nil {
		return
	}
	w := r.window.Grow(1)
	r.voids = voidMap{int32(w.W), make([]bool, w.W*w.H)}
	for y := 0; y < w.H && !r.stopped(); y++ {
		for x := range w.W {
			r.voids.void[y*w.W+x] = r.options.Void(Point{int32(w.X + x), int32(w.Y + y)})
		}
	}
}

func (m *voidMap) at(p Point) bool { return m.void != nil && m.void[(p.Y+1)*m.width+p.X+1] }

// onOutline reports whether a sample is a corner of a cell that has both ground and void.
func (m *voidMap) onOutline(p Point) bool {
	for near := int32(0); m.void != nil && near < 9; near++ {
		if m.at(Point{p.X + near%3 - 1, p.Y + near/3 - 1}) != m.at(p) {
			return true
		}
	}
	return false
}

func (m *voidMap) touches(a, b, c Point) bool { return m.at(a) || m.at(b) || m.at(c) }

// sowOutline adds every sample on the outline. A cell's sides are then Delaunay edges, so no triangle ever crosses it.
// It returns how many triangles lie in voids.
func (r *refiner) sowOutline() (inVoids int) {
	if r.options.Void == nil {
		return 0
	}
	for y := range int32(r.window.H) {
		if r.stopped() {
			return 0
		}
		for i := range int32(r.window.W) {
			x := i + y%2*(int32(r.window.W)-1-2*i) // to and fro, so that each point is near the last
			if r.voids.onOutline(Point{x, y}) {
				r.add(Point{x, y})
			}
		}
	}
	for t := range int32(r.triangles()) {
		if r.voids.touches(r.corners(t)) {
			inVoids++
		}
	}
	return inVoids
}
