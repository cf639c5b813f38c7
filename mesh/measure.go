package mesh

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
)

// measure is the largest vertical distance from any sample to the triangles.
func measure(t *Triangulation, heights *heightmap.Grid) (largest float64) {
	l := newLayer(heights, heights.Window, 0)
	var mutex sync.Mutex
	parallel.Rows(len(t.Indices)/3, func(from, to int) {
		worst := 0.0
		for i := 3 * from; i < 3*to; i += 3 {
			local := func(corner int) Point {
				p := t.Points[t.Indices[i+corner]]
				return Point{p.X - int32(heights.X), p.Y - int32(heights.Y)}
			}
			worst = l.largest(local(0), local(1), local(2), false, worst)
		}
		mutex.Lock()
		defer mutex.Unlock()
		largest = max(largest, worst)
	})
	return largest
}

// largest is the greater of an error found so far and a triangle's, in float64.
func (l *layer) largest(a, b, c Point, skipRim bool, soFar float64) float64 {
	var p plane
	if !l.place(&p, a, b, c, skipRim) {
		return soFar
	}
	if off, _ := l.worst(&p, soFar); off > soFar {
		soFar, _ = l.worst(&p, off) // a limit on the estimate itself leaves it in doubt
	}
	return soFar
}
