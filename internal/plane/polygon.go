package plane

import (
	"cmp"
	"math"
	"slices"
)

// A Polygon answers as [Beyond] does, but looks at only a few of its pieces. It is a strip tree (Ballard 1981):
// each node knows a strip that holds all the pieces under it.
type Polygon struct{ root *strip }

// A strip holds every point within its half width of a straight spine.
type strip struct {
	box       Box
	spine     [2]Point
	halfWidth float64
	run       []Point   // of a leaf: some pieces in a row
	halves    [2]*strip // of any other node
}

// NewPolygon indexes one closed ring or more.
func NewPolygon(rings [][]Point) Polygon {
	const piecesInARun = 8
	var leaves []*strip
	for _, ring := range rings {
		for first := 0; first < len(ring)-1; first += piecesInARun {
			run := ring[first:min(first+piecesInARun+1, len(ring))]
			leaf := stripAround(run)
			leaf.run = run
			leaves = append(leaves, leaf)
		}
	}
	return Polygon{join(leaves)}
}

// join makes a tree of leaves, which it halves across the longer side of their box.
func join(leaves []*strip) *strip {
	if len(leaves) == 1 {
		return leaves[0]
	}
	var points []Point
	for _, leaf := range leaves {
		points = append(points, leaf.run...)
	}
	node := stripAround(points)
	axis := node.box.longerAxis()
	slices.SortFunc(leaves, func(a, b *strip) int { return cmp.Compare(a.run[0][axis], b.run[0][axis]) })
	middle := len(leaves) / 2
	node.halves = [2]*strip{join(leaves[:middle]), join(leaves[middle:])}
	return node
}

func stripAround(points []Point) *strip {
	s := &strip{box: BoxOf(points)}
	axis := s.box.longerAxis()
	alongAxis := func(a, b Point) int { return cmp.Compare(a[axis], b[axis]) }
	s.spine = [2]Point{slices.MinFunc(points, alongAxis), slices.MaxFunc(points, alongAxis)}
	for _, p := range points {
		s.halfWidth = max(s.halfWidth, OnPiece(s.spine[0], s.spine[1], p).Distance)
	}
	// Rounding must never rule out the nearest piece.
	const roundingShare = 1e-12
	size := Distance(Point{}, s.box.Min) + Distance(Point{}, s.box.Max)
	s.halfWidth += float64(roundingShare * size)
	return s
}

func (b Box) longerAxis() int {
	if b.Max[0]-b.Min[0] >= b.Max[1]-b.Min[1] {
		return 0
	}
	return 1
}

// Beyond is how far p lies outside the polygon. It is below 0 inside.
func (g Polygon) Beyond(p Point) float64 {
	s := search{from: p, nearest: math.Inf(1)}
	s.descend(g.root)
	if g.root.crossedOddly(p) {
		return -s.nearest
	}
	return s.nearest
}

// A search finds the distance to the nearest piece.
type search struct {
	from    Point
	nearest float64
	visited int // strips
}

func (s *search) descend(node *strip) {
	s.visited++
	if node.run != nil {
		for i := 1; i < len(node.run); i++ {
			s.nearest = min(s.nearest, OnPiece(node.run[i-1], node.run[i], s.from).Distance)
		}
		return
	}
	near, far := node.halves[0], node.halves[1]
	toNear, toFar := near.leastDistance(s.from), far.leastDistance(s.from)
	if toFar < toNear {
		near, far = far, near
		toNear, toFar = toFar, toNear
	}
	if toNear <= s.nearest {
		s.descend(near)
	}
	if toFar <= s.nearest {
		s.descend(far)
	}
}

// leastDistance is no more than that from p to any piece in the strip.
func (s *strip) leastDistance(p Point) float64 {
	return OnPiece(s.spine[0], s.spine[1], p).Distance - s.halfWidth
}

// crossedOddly reports whether the ray of the even-odd rule crosses an odd number of the strip's pieces.
func (s *strip) crossedOddly(p Point) bool {
	switch {
	case p[1] < s.box.Min[1] || p[1] >= s.box.Max[1]:
		return false
	case s.run != nil:
		return Inside([][]Point{s.run}, p)
	}
	return s.halves[0].crossedOddly(p) != s.halves[1].crossedOddly(p)
}
