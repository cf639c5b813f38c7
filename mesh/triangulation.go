package mesh

import "github.com/massif-terrain/massif/heightmap"

// A Point is a sample of a grid: its column and row in the world, at the grid's level.
type Point struct{ X, Y int32 }

// area is twice the area of a triangle, above 0 if it is counter-clockwise with north up.
func area(a, b, c Point) int64 {
	return int64(b.Y-a.Y)*int64(c.X-a.X) - int64(b.X-a.X)*int64(c.Y-a.Y)
}

// A Triangulation covers a window exactly with triangles whose corners are samples.
type Triangulation struct {
	Window heightmap.Window
	Points []Point
	// Indices has three entries of Points for each triangle, counter-clockwise
	// seen from above with north up: for example (0,0), (0,1), (1,0).
	Indices []uint32
	// MaxError is the largest vertical distance from any sample to the triangles, in metres.
	MaxError float64
}

// Where keeps the triangles that have a corner for which keep is true, and the points that they use.
func (t *Triangulation) Where(keep func(Point) bool) *Triangulation {
	wanted := make([]bool, len(t.Points))
	for i, p := range t.Points {
		wanted[i] = keep(p)
	}
	part := &Triangulation{Window: t.Window, MaxError: t.MaxError}
	renumbered := make([]uint32, len(t.Points)) // the new index plus 1
	for i := 0; i+2 < len(t.Indices); i += 3 {
		corners := t.Indices[i : i+3]
		last := int(max(corners[0], corners[1], corners[2]))
		if last >= len(wanted) || !(wanted[corners[0]] || wanted[corners[1]] || wanted[corners[2]]) {
			continue
		}
		for _, old := range corners {
			if renumbered[old] == 0 {
				part.Points = append(part.Points, t.Points[old])
				renumbered[old] = uint32(len(part.Points))
			}
			part.Indices = append(part.Indices, renumbered[old]-1)
		}
	}
	return part
}

// rim lists the edges that lie along the window's sides, each as its triangle runs it.
func (t *Triangulation) rim() (edges [][2]uint32) {
	w, sides := t.Window, make([]uint8, len(t.Points))
	for i, p := range t.Points {
		for side, on := range [4]bool{int(p.X) == w.X, int(p.X) == w.X+w.W-1, int(p.Y) == w.Y, int(p.Y) == w.Y+w.H-1} {
			if on {
				sides[i] |= 1 << side
			}
		}
	}
	for i, from := range t.Indices {
		if to := t.Indices[i-i%3+(i+1)%3]; sides[from]&sides[to] != 0 {
			edges = append(edges, [2]uint32{from, to})
		}
	}
	return edges
}
