package mesh

import (
	"math"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
)

// area is twice the area of a triangle, above 0 if it is counter-clockwise with north up.
func area(a, b, c Point) int64 {
	return int64(b.Y-a.Y)*int64(c.X-a.X) - int64(b.X-a.X)*int64(c.Y-a.Y)
}

// eachSample visits every sample in or on a triangle with its barycentric weights.
func eachSample(a, b, c Point, visit func(x, y int, toA, toB, toC float64)) {
	whole := float64(area(a, b, c))
	for y := min(a.Y, b.Y, c.Y); y <= max(a.Y, b.Y, c.Y); y++ {
		for x := min(a.X, b.X, c.X); x <= max(a.X, b.X, c.X); x++ {
			p := Point{x, y}
			if toA, toB, toC := area(p, b, c), area(a, p, c), area(a, b, p); toA|toB|toC >= 0 {
				visit(int(x), int(y), float64(toA)/whole, float64(toB)/whole, float64(toC)/whole)
			}
		}
	}
}

// measure is the largest vertical distance from any sample to the triangles.
func measure(t *Triangulation, heights *heightmap.Grid) (largest float64) {
	var mutex sync.Mutex
	parallel.Rows(len(t.Indices)/3, func(from, to int) {
		worst := 0.0
		for i := 3 * from; i < 3*to; i += 3 {
			a, b, c := t.Points[t.Indices[i]], t.Points[t.Indices[i+1]], t.Points[t.Indices[i+2]]
			at := func(p Point) float64 { return float64(heights.At(int(p.X), int(p.Y))) }
			ha, hb, hc := at(a), at(b), at(c)
			eachSample(a, b, c, func(x, y int, _, toB, toC float64) {
				worst = max(worst, math.Abs(ha+toB*(hb-ha)+toC*(hc-ha)-float64(heights.At(x, y))))
			})
		}
		mutex.Lock()
		defer mutex.Unlock()
		largest = max(largest, worst)
	})
	return largest
}
