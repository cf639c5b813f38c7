package detail

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	// rainSteps is how many cells the rain on a node runs before it is forgotten.
	rainSteps = 18
	// easings is how often a stream's corners are cut.
	easings = 3
	// streamMargin allows for both, and for a ring each to place the nodes, to route them and to find the main stems.
	streamMargin = rainSteps + easings + 3
)

// A point is counted in the cells of some rung.
type point struct{ x, z float32 }

func (p point) minus(q point) point { return point{p.x - q.x, p.z - q.z} }
func (p point) dot(q point) float32 { return float32(p.x*q.x) + float32(p.z*q.z) }

// The ways from a node to its neighbours, row by row. Planes hold them as floats, for the vector loops.
const (
	nowhere = iota
	northWest
	northward
	northEast
	westward
	eastward
	southWest
	southward
	southEast
)

// wayCells are the cells east and south that each way leads. Two ways that are opposite add up to its length.
var wayCells = [...][2]int{{0, 0}, {-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}

// streams are the ways of the rain over a window. Those of the outer streamMargin samples are wrong.
//
// Each sample has a node, which lies off the grid, so that streams do not follow its axes and diagonals.
// Each node drains to the lower neighbour that lies most nearly downhill, give or take. On an even slope that makes random walks
// which join and never part, as in Scheidegger's (1967) model of a river network, and hollows gather more than their share.
type streams struct {
	heightmap.Window
	x, z     []float32 // a node's offset from its sample
	height   []float32
	slope    []float32 // of the ground around it, as rise over run
	down, up []float32 // the way that its water goes, and the way that most of it comes from; either may be nowhere
	area     []float32 // how many nodes drain through it

	// The window is taken as one long row, in which the nodes from first up to last have eight neighbours.
	first, last int
	borrowed    []*heightmap.Grid
}

// findStreams gives streams that must be released.
func findStreams(ground *heightmap.Grid, cell float32, dice func(x, y int) uint32) *streams {
	s := &streams{Window: ground.Window, first: ground.W + 1, last: len(ground.Values) - ground.W - 1}
	for _, plane := range []*[]float32{&s.x, &s.z, &s.height, &s.slope, &s.down, &s.up} {
		*plane = s.plane()
	}
	s.route(s.place(ground, cell, dice))
	s.gather()
	s.findMainStems()
	steps := s.plane()
	for range easings {
		s.ease(s.x, steps, 0)
		s.ease(s.z, steps, 1)
	}
	return s
}

// plane has a 0 for each node, and is released with the streams.
func (s *streams) plane() []float32 {
	s.borrowed = append(s.borrowed, zeros(s.Window))
	return s.borrowed[len(s.borrowed)-1].Values
}

func (s *streams) release() { heightmap.Release(s.borrowed...) }

// inner is the part of a plane whose nodes have eight neighbours.
func (s *streams) inner(plane []float32) []float32 { return plane[s.first:s.last] }

// beside is the same for their neighbours along a way.
func (s *streams) beside(plane []float32, way int) []float32 {
	return plane[s.next(s.first, float32(way)):]
}

// next is the index of a node's neighbour along a way.
func (s *streams) next(i int, way float32) int {
	cells := wayCells[int(way)]
	return i + cells[1]*s.W + cells[0]
}

// each visits the samples that lie at least margin from the edge.
func (s *streams) each(margin int, visit func(i, x, y int)) {
	for y := s.Y + margin; y < s.Y+s.H-margin; y++ {
		for x := s.X + margin; x < s.X+s.W-margin; x++ {
			visit(s.Index(x, y), x, y)
		}
	}
}

// place also gives each node's heading, which is downhill, give or take.
func (s *streams) place(ground *heightmap.Grid, cell float32, dice func(x, y int) uint32) (headingX, headingZ []float32) {
	headingX, headingZ = s.plane(), s.plane()
	s.each(0, func(i, x, y int) {
		bits := dice(x, y)
		s.x[i], s.z[i], headingX[i] = noise.Unit(bits), noise.Unit(bits<<10), noise.Unit(bits<<20)
	})
	h := ground.Values
	placeNodes(s.inner(s.x), s.inner(s.z), s.inner(headingX), s.inner(headingZ), s.inner(s.height), s.inner(s.slope),
		h, h[s.W:], h[2*s.W:], cell)
	return headingX, headingZ
}

func (s *streams) route(headingX, headingZ []float32) {
	best := s.inner(s.plane())
	for i := range best {
		best[i] = -math.MaxFloat32
	}
	for way := northWest; way <= southEast; way++ {
		tryWay(s.inner(s.down), best, s.inner(s.x), s.inner(s.z), s.inner(s.height), s.inner(headingX), s.inner(headingZ),
			s.beside(s.x, way), s.beside(s.z, way), s.beside(s.height, way),
			float32(way), float32(wayCells[way][0]), float32(wayCells[way][1]))
	}
}

// gather lets the rain of each node run.
func (s *streams) gather() {
	area, before := s.plane(), s.plane()
	for range rainSteps {
		area, before = before, area
		gatherRain(s.inner(area), before, before[s.W:], before[2*s.W:], s.down, s.down[s.W:], s.down[2*s.W:])
	}
	s.area = area
}

func (s *streams) findMainStems() {
	largest := s.plane()
	for way := northWest; way <= southEast; way++ {
		tryDonor(s.inner(s.up), largest, s.beside(s.down, way), s.beside(s.area, way), float32(way), float32(len(wayCells)-way))
	}
}

// ease moves each node, on one axis, towards the middle of those above and below it. steps is scratch, and 0 before and after.
func (s *streams) ease(offsets, steps []float32, axis int) {
	up, down := s.inner(s.up), s.inner(s.down)
	for way := northWest; way <= southEast; way++ {
		addStep(s.inner(steps), up, down, s.inner(offsets), s.beside(offsets, way), float32(way), float32(wayCells[way][axis]))
	}
	ease(s.inner(offsets), s.inner(steps), up, down)
}

// stepDown is the step from a node to the one that it drains to.
func (s *streams) stepDown(i int) point {
	next, cells := s.next(i, s.down[i]), wayCells[int(s.down[i])]
	return point{s.x[next] - s.x[i] + float32(cells[0]), s.z[next] - s.z[i] + float32(cells[1])}
}

// around visits the samples of a finer window that lie within reach of the step from a node to the next.
// It tells how far along the step each one is, from 0 to 1, and how many of the nodes' cells from it.
func (s *streams) around(i, x, y int, reach float32, fine heightmap.Window, visit func(sample int, along, away float32)) {
	start, way := point{s.x[i], s.z[i]}, s.stepDown(i)
	perSquare := 1 / (way.dot(way) + 1e-9)
	levels := s.Level - fine.Level
	times := float32(int(1) << levels)
	fineCell := 1 / times
	span := func(from, length float32) (first, count int) {
		first = int(math.Ceil(float64(times * (from + min(length, 0) - reach))))
		return first, int(math.Floor(float64(times*(from+max(length, 0)+reach)))) - first + 1
	}
	west, width := span(start.x, way.x)
	north, height := span(start.z, way.z)
	box := fine.Intersect(heightmap.Window{X: x<<levels + west, Y: y<<levels + north, W: width, H: height})
	for row := box.Y; row < box.Y+box.H; row++ {
		for column := box.X; column < box.X+box.W; column++ {
			p := point{float32(float32(column-x<<levels) * fineCell), float32(float32(row-y<<levels) * fineCell)}.minus(start)
			along := min(max(p.dot(way)*perSquare, 0), 1)
			visit(fine.Index(column, row), along, portable.Hypot(p.x-float32(along*way.x), p.z-float32(along*way.z)))
		}
	}
}
