package brush

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// A Touch is a smooth function's value at one place, and how much that grows in a metre.
type Touch struct{ Value, East, South float32 }

// spline reads the nodes of a lattice through a cubic B-spline, and visits each place where that is above 0.
// The nodes lie at whole multiples of step, and valuesAt may give nil for all 0.
func spline(places Places, step float64, valuesAt func(nodes Places) []float32, visit func(column, row int, t Touch)) {
	columns, nodesX := tapsOf(places.X, step)
	rows, nodesZ := tapsOf(places.Z, step)
	nodes := valuesAt(Places{nodesX, nodesZ})
	if nodes == nil {
		return
	}
	across := len(nodesX)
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
	spline(places, step, func(nodes Places) []float32 {
		distances := l.Distances(nodes, reach)
		if distances == nil {
			distances = slices.Repeat([]float32{Far}, nodes.Len())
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

// tapsOf gives a tap for each of some coordinates, and those of the nodes that they need.
func tapsOf(metres []float64, step float64) (taps []tap, nodes []float64) {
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
	nodes = make([]float64, taps[len(taps)-1].first+4)
	for i := range nodes {
		nodes[i] = (first + float64(i-1)) * step
	}
	return taps, nodes
}

func dot(w *[4]float32, v []float32) float32 {
	return float32(w[0]*v[0]) + float32(w[1]*v[1]) + float32(w[2]*v[2]) + float32(w[3]*v[3])
}
