package brush

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
)

// Lengths in radii.
const (
	bellEnds    = 1.7
	latticeStep = 0.25
	// ShapeReach is where a shape ends: the spline carries its bell two diagonal steps further.
	ShapeReach = bellEnds + 2*math.Sqrt2*latticeStep
)

// A Shape is how much a stroke weighs at each place: about 1 on its line, and a half at three quarters of its radius.
//
// A bell of the distance to the line never doubles where the line crosses itself, but it has a crease wherever two parts
// of the line are equally near. So the bell is taken on a lattice, and read through a B-spline, which has none.
type Shape struct {
	*Lines
	Radius float64
	Box    plane.Box // around its line
}

// NewShape takes a line of one point or more.
func NewShape(line []plane.Point, radius float64) Shape {
	return Shape{Lines: NewLines(PiecesOf(line, 0)), Radius: radius, Box: plane.BoxOf(line)}
}

// Weigh visits each place at which the shape has any weight.
func (s *Shape) Weigh(places Places, visit func(i int, t Touch)) {
	const mostNodes = 16 // for each place; with more, it is quicker to take the places one by one
	reach := ShapeReach * s.Radius
	part := places.within(s.Box.Grown(reach))
	if part.Empty() {
		return
	}
	near := places.part(part)
	box, step := near.Box(), latticeStep*s.Radius
	if (box.Max[0]-box.Min[0])/step*((box.Max[1]-box.Min[1])/step) <= float64(mostNodes*near.Len()) && part.W > 1 && part.H > 1 {
		s.weighPart(places, part, visit)
		return
	}
	for i, distance := range s.Distances(near, reach) {
		if distance != Far {
			s.weighPart(places, heightmap.Window{X: part.X + i%part.W, Y: part.Y + i/part.W, W: 1, H: 1}, visit)
		}
	}
}

// At is the weight at one place.
func (s *Shape) At(at plane.Point) (weight float64) {
	s.Weigh(Places{at[:1], at[1:]}, func(_ int, t Touch) { weight = float64(t.Value) })
	return weight
}

func (s *Shape) weighPart(places Places, part heightmap.Window, visit func(int, Touch)) {
	spline(places.part(part), float64(latticeStep*s.Radius), s.bellAt, func(x, y int, t Touch) {
		visit((part.Y+y)*len(places.X)+part.X+x, t)
	})
}

// bellAt is nil if the bell is 0 at every node.
func (s *Shape) bellAt(nodes Places) []float32 {
	const gain = 1.033 // makes up for what the spline takes off the top
	ends := float64(bellEnds * s.Radius)
	bell := s.Distances(nodes, ends)
	for i, distance := range bell {
		share := min(distance, float32(ends)) / float32(ends)
		fall := 1 - float32(share*share)
		bell[i] = gain * fall * fall * fall
	}
	return bell
}
