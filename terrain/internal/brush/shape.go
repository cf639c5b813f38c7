package brush

import (
	"math"
	"sync"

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

	// whole gives all its nodes, which are numbered from the centre of the world. It is nil for a shape that has too many to keep.
	whole func() *heightmap.Grid
}

// NewShape takes a line of one point or more.
func NewShape(line []plane.Point, radius float64) Shape {
	const mostKept = 8192 // nodes
	s := Shape{Lines: NewLines(PiecesOf(line, 0)), Radius: radius, Box: plane.BoxOf(line)}
	box, step := s.Box.Grown(float64(bellEnds*radius)), s.step()
	west, north := math.Floor(box.Min[0]/step), math.Floor(box.Min[1]/step)
	across, down := math.Ceil(box.Max[0]/step)-west+1, math.Ceil(box.Max[1]/step)-north+1
	if across*down <= mostKept {
		w := heightmap.Window{X: int(west), Y: int(north), W: int(across), H: int(down)}
		s.whole = sync.OnceValue(func() *heightmap.Grid { return &heightmap.Grid{Window: w, Values: s.measure(w)} })
	}
	return s
}

func (s *Shape) step() float64 { return float64(latticeStep * s.Radius) }

// Weigh visits each place at which the shape has any weight.
func (s *Shape) Weigh(places Places, visit func(i int, t Touch)) {
	const mostNodes = 16 // for each place; with more, it is quicker to take the places one by one
	reach := float64(ShapeReach * s.Radius)
	part := places.within(s.Box.Grown(reach))
	if part.Empty() {
		return
	}
	near := places.part(part)
	box, step := near.Box(), s.step()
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
	spline(places.part(part), s.step(), s.bellAt, func(x, y int, t Touch) {
		visit((part.Y+y)*len(places.X)+part.X+x, t)
	})
}

// bellAt may be nil if the bell is 0 at every node.
func (s *Shape) bellAt(nodes heightmap.Window) []float32 {
	if s.whole == nil {
		return s.measure(nodes)
	}
	part := heightmap.Grid{Window: nodes, Values: make([]float32, nodes.W*nodes.H)}
	part.Paste(s.whole())
	return part.Values
}

func (s *Shape) measure(nodes heightmap.Window) []float32 {
	const gain = 1.033 // makes up for what the spline takes off the top
	ends := float64(bellEnds * s.Radius)
	bell := s.Distances(placesOfNodes(nodes, s.step()), ends)
	for i, distance := range bell {
		share := min(distance, float32(ends)) / float32(ends)
		fall := 1 - float32(share*share)
		bell[i] = gain * fall * fall * fall
	}
	return bell
}
