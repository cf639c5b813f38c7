package brush

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Touch is a smooth function's value at one place, and how much that grows in a metre.
type Touch struct{ Value, East, South float32 }

// spline reads the nodes of a lattice through a cubic B-spline, and visits each place where that is above 0.
// The nodes lie at whole multiples of step, and valuesAt may give nil for all 0.
func spline(places Places, step float64, valuesAt func(nodes heightmap.Window) []float32, visit func(column, row int, t Touch)) {
	columns, west := tapsOf(places.X, step)
	rows, north := tapsOf(places.Z, step)
	across := columns[len(columns)-1].first + 4
	nodes := valuesAt(heightmap.Window{X: west, Y: north, W: across, H: rows[len(rows)-1].first + 4})
	if nodes == nil {
		return
	}
	values, rises := make([]float32, across), make([]float32, across)
	for y, row := range rows {
		for x := range across {
			four := nodes[row.first*across+x:]
			column := []float32{four[0], four[across], four[2*across], four[3*across]}
			values[x], rises[x] = dot(&row.weights, column), dot(&row.slopes, column)
		}
		for x := range columns {
			c := &columns[x]
			if value := dot(&c.weights, values[c.first:]); value > 0 {
				visit(x, y, Touch{value, dot(&c.slopes, values[c.first:]), dot(&c.weights, rises[c.first:])})
			}
		}
	}
}

// Rounded is [Lines.Distances] with no crease that is narrower than step, and with its slopes. It is exact to the bit
// wherever it is under reach, and else at least that.
func (l *Lines) Rounded(places Places, step, reach float64) []Touch {
	reach += float64(6 * step) // two diagonal steps to a node, and two back
	touches := make([]Touch, places.Len())
	spline(places, step, func(nodes heightmap.Window) []float32 {
		distances := l.Distances(placesOfNodes(nodes, step), reach)
		if distances == nil {
			distances = slices.Repeat([]float32{Far}, nodes.W*nodes.H)
		}
		for i := range distances {
			distances[i] = min(distances[i], float32(reach))
		}
		return distances
	}, func(x, y int, t Touch) { touches[y*len(places.X)+x] = t })
	return touches
}

// A tap is the cubic B-spline's weights for four nodes in a row, and their slopes by the metre.
type tap struct {
	first           int
	weights, slopes [4]float32
}

// tapsOf gives a tap for each of some coordinates, and the number of the first node that they need.
func tapsOf(metres []float64, step float64) (taps []tap, firstNode int) {
	first, perMetre := math.Floor(metres[0]/step), float32(1/step)
	inner := func(t float32) float32 { return 2.0/3 + float32(t*t*(float32(0.5*t)-1)) }
	innerSlope := func(t float32) float32 { return t * (float32(1.5*t) - 2) * perMetre }
	taps = make([]tap, len(metres))
	for i, m := range metres {
		t := portable.Fraction(m / step)
		u := 1 - t
		taps[i] = tap{
			first:   int(math.Floor(m/step) - first),
			weights: [4]float32{u * u * u / 6, inner(t), inner(u), t * t * t / 6},
			slopes:  [4]float32{-0.5 * u * u * perMetre, innerSlope(t), -innerSlope(u), 0.5 * t * t * perMetre},
		}
	}
	return taps, int(first) - 1
}

func placesOfNodes(nodes heightmap.Window, step float64) Places {
	along := func(first, count int) []float64 {
		metres := make([]float64, count)
		for i := range metres {
			metres[i] = float64(first+i) * step
		}
		return metres
	}
	return Places{along(nodes.X, nodes.W), along(nodes.Y, nodes.H)}
}

func dot(w *[4]float32, v []float32) float32 {
	return float32(w[0]*v[0]) + float32(w[1]*v[1]) + float32(w[2]*v[2]) + float32(w[3]*v[3])
}
