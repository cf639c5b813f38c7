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

// A node is a place near one sample. Nodes lie off the grid, so that streams do not follow its axes and diagonals.
type node struct {
	offset   point // from its sample
	height   float32
	slope    float32 // of the ground around it, as rise over run
	heading  point   // downhill, give or take
	down, up int32   // where its water goes, and where most of it comes from; itself if there is no such node
	area     int32   // how many nodes drain through it
}

// streams are the ways of the rain over a window. Those of the outer streamMargin samples are wrong.
//
// Each node drains to the lower neighbour that lies most nearly downhill, give or take. On an even slope that makes random walks
// which join and never part, as in Scheidegger's (1967) model of a river network, and hollows gather more than their share.
type streams struct {
	heightmap.Window
	nodes []node
}

func findStreams(ground *heightmap.Grid, cell float32, dice func(x, y int) uint32) *streams {
	s := &streams{Window: ground.Window, nodes: make([]node, len(ground.Values))}
	s.place(ground, cell, dice)
	s.route()
	s.gather()
	moves := make([]point, len(s.nodes))
	for range easings {
		s.ease(moves)
	}
	return s
}

// each visits the samples that lie at least margin from the edge.
func (s *streams) each(margin int, visit func(i, x, y int)) {
	for y := s.Y + margin; y < s.Y+s.H-margin; y++ {
		for x := s.X + margin; x < s.X+s.W-margin; x++ {
			visit(s.Index(x, y), x, y)
		}
	}
}

func (s *streams) place(ground *heightmap.Grid, cell float32, dice func(x, y int) uint32) {
	const (
		scatter = 0.95 // cells
		swerve  = 1.0  // the most steps aside for one down the slope
	)
	h := ground.Values
	for i := range s.nodes {
		s.nodes[i] = node{height: h[i], down: int32(i), up: int32(i)}
	}
	s.each(1, func(i, x, y int) {
		n, bits := &s.nodes[i], dice(x, y)
		n.offset = point{float32(scatter * (noise.Unit(bits) - 0.5)), float32(scatter * (noise.Unit(bits<<10) - 0.5))}
		rise := point{float32((h[i+1] - h[i-1]) / 2), float32((h[i+s.W] - h[i-s.W]) / 2)}
		n.height += rise.dot(n.offset)
		n.slope = portable.Hypot(rise.x, rise.z) / cell
		aside := float32(2 * swerve * (noise.Unit(bits<<20) - 0.5))
		n.heading = point{float32(aside*rise.z) - rise.x, -float32(aside*rise.x) - rise.z}
	})
}

// way is the step from one node to a neighbour.
func (s *streams) way(from, to int32) point {
	down := 0
	if to-from > 1 {
		down = 1
	} else if to-from < -1 {
		down = -1
	}
	across := int(to-from) - down*s.W
	apart := s.nodes[to].offset.minus(s.nodes[from].offset)
	return point{apart.x + float32(across), apart.z + float32(down)}
}

func (s *streams) route() {
	s.each(2, func(i, _, _ int) {
		n, best := &s.nodes[i], float32(-math.MaxFloat32)
		for near := range 9 {
			across, down := near%3-1, near/3-1
			j := i + down*s.W + across
			if s.nodes[j].height < n.height {
				apart := s.nodes[j].offset.minus(n.offset)
				way := point{apart.x + float32(across), apart.z + float32(down)}
				along := way.dot(n.heading)
				if ahead := along * portable.Abs(along) / way.dot(way); ahead > best {
					best, n.down = ahead, int32(j)
				}
			}
		}
	})
}

// gather lets the rain of each node run, and then finds each one's main stem.
func (s *streams) gather() {
	// At each step the rain is listed by where it is. That list shrinks as streams join.
	type drop struct{ at, water int32 }
	drops, place := make([]drop, len(s.nodes)), make([]int32, len(s.nodes)) // the second is 1 more than a node's place in the list
	for i := range drops {
		drops[i] = drop{int32(i), 1}
	}
	for range rainSteps {
		moved := drops[:0]
		for _, d := range drops {
			n := &s.nodes[d.at]
			n.area += d.water
			if n.down == d.at {
				continue
			} else if known := place[n.down]; known > 0 {
				moved[known-1].water += d.water
			} else {
				moved = append(moved, drop{n.down, d.water})
				place[n.down] = int32(len(moved))
			}
		}
		drops = moved
		for _, d := range drops {
			place[d.at] = 0
		}
	}
	largest := make([]int32, len(s.nodes))
	for i, n := range s.nodes {
		if n.down != int32(i) && n.area > largest[n.down] {
			largest[n.down], s.nodes[n.down].up = n.area, int32(i)
		}
	}
}

// ease moves each node towards the middle of those above and below it. moves is scratch, at first 0.
func (s *streams) ease(moves []point) {
	for i := range s.nodes {
		n := &s.nodes[i]
		if at := int32(i); n.up != at && n.down != at {
			up, down := s.way(at, n.up), s.way(at, n.down)
			moves[i] = point{-float32((up.x + down.x) / 4), -float32((up.z + down.z) / 4)}
		}
	}
	for i := range s.nodes {
		s.nodes[i].offset = s.nodes[i].offset.minus(moves[i])
	}
}

// around visits the samples of a finer window that lie within reach of the step from a node to the next.
// It tells how far along the step each one is, from 0 to 1, and how many of the nodes' cells from it.
func (s *streams) around(i, x, y int, reach float32, fine heightmap.Window, visit func(sample int, along, away float32)) {
	start, way := s.nodes[i].offset, s.way(int32(i), s.nodes[i].down)
	perSquare := 1 / (way.dot(way) + 1e-9)
	levels := s.Level - fine.Level
	times := float32(int(1) << levels)
	span := func(from, length float32) (first, count int) {
		first = int(math.Ceil(float64(times * (from + min(length, 0) - reach))))
		return first, int(math.Floor(float64(times*(from+max(length, 0)+reach)))) - first + 1
	}
	west, width := span(start.x, way.x)
	north, height := span(start.z, way.z)
	box := fine.Intersect(heightmap.Window{X: x<<levels + west, Y: y<<levels + north, W: width, H: height})
	for row := box.Y; row < box.Y+box.H; row++ {
		for column := box.X; column < box.X+box.W; column++ {
			p := point{float32(float32(column-x<<levels) / times), float32(float32(row-y<<levels) / times)}.minus(start)
			along := portable.Clamp(p.dot(way)*perSquare, 0, 1)
			visit(fine.Index(column, row), along, portable.Hypot(p.x-float32(along*way.x), p.z-float32(along*way.z)))
		}
	}
}
