package evolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// steering is what guides ask of the network: some nodes have their receivers given, and some ways are barred.
type steering struct {
	given   []int32   // the receiver of a node on a guided river, or none
	donors  [][]int32 // the reverse of that
	onRiver []bool
	barred  [][6]bool // from a node to each neighbour
	mouths  []int32   // of the rivers that end on no other
}

// steer lays the guides into the mesh.
func (p *planner) steer(g *geology) {
	n := len(p.places)
	p.steering = &steering{
		given: slices.Repeat([]int32{none}, n), donors: make([][]int32, n), onRiver: make([]bool, n), barred: make([][6]bool, n),
	}
	chains := make([][]int32, len(g.guides.streams))
	for k := range chains {
		p.layStream(g, k, chains)
	}
	g.guides.onRiver = p.onRiver
	const inLake, byRiver = 0.03, 0.35 // times the steepness
	for k := range g.guides.lakes {
		l := &g.guides.lakes[k]
		for i, place := range p.places {
			if plane.Inside(l.rings, place.onPlane()) {
				l.nodes = append(l.nodes, int32(i))
			}
		}
		if l.nodes == nil {
			l.nodes = []int32{p.nearestNode(toPoint(l.rings[0][0]), func(int32) bool { return true })}
		}
		for _, i := range l.nodes {
			p.steepness[i] *= inLake
		}
	}
	for i := range int32(n) {
		if p.onRiver[i] {
			p.steepness[i] *= byRiver
		}
		p.barWays(g, i)
	}
}

func (p *planner) nearestNode(to point, allowed func(int32) bool) int32 {
	best, least := int32(0), float32(math.MaxFloat32)
	for i, place := range p.places {
		if way := place.minus(to); way.dot(way) < least && allowed(int32(i)) {
			best, least = int32(i), way.dot(way)
		}
	}
	return best
}

// layStream moves a chain of nodes onto a river's line, after that of the river that it ends on.
func (p *planner) layStream(g *geology, k int, chains [][]int32) {
	const pointsPerNode = 3
	s := g.guides.streams[k]
	if chains[k] != nil {
		return
	}
	chains[k] = []int32{}
	last := int32(none)
	if s.into != none {
		p.layStream(g, s.into, chains)
		mouth := s.line[len(s.line)-1]
		last = p.nearestNode(mouth.plus(g.siteAt(mouth).drift), func(i int32) bool { return slices.Contains(chains[s.into], i) })
	}
	for j := len(s.line) - 1; j > -pointsPerNode; j -= pointsPerNode {
		at := s.valley[max(j, 0)]
		node := p.nearestNode(at, func(i int32) bool { return !p.onRiver[i] })
		if p.onRiver[node] || node == last { // the rivers have used up the mesh
			break
		}
		// The hillsides are drawn through the rock's drift, which this undoes.
		p.places[node], p.onRiver[node], p.given[node] = at.plus(g.siteAt(at).drift), true, last
		if last == none {
			p.mouths = append(p.mouths, node)
		} else {
			p.donors[last] = append(p.donors[last], node)
		}
		chains[k], last = append(chains[k], node), node
	}
}

// barWays makes the land beside a crest drain away from it, and that beside a river or a lake drain into it.
func (p *planner) barWays(g *geology, i int32) {
	const shedWithin, gatherWithin, freeAtMouth, leastGain = 4.5, 5, 4, 0.12 // in spacings of the nodes
	toCrest := func(node int32) float32 { return g.layout.read(g.guides.toCrest, p.places[node]) / p.spacing }
	toWater := func(node int32) float32 { return g.layout.read(g.guides.toWater, p.places[node]) / p.spacing }
	gathers := toWater(i) < gatherWithin && toWater(i) < toCrest(i) && !p.onRiver[i] && g.nearStream(p.places[i], gatherWithin*p.spacing)
	for _, mouth := range p.mouths {
		gathers = gathers && p.places[i].minus(p.places[mouth]).length() > freeAtMouth*p.spacing
	}
	for k, next := range p.neighbours[i] {
		switch {
		case gathers:
			p.barred[i][k] = !p.onRiver[next] && toWater(next) > toWater(i)-leastGain
		case toCrest(i) < shedWithin && toCrest(i) < toWater(i):
			p.barred[i][k] = toCrest(next) < toCrest(i)+leastGain || g.crossesRidge(p.places[i], p.places[next])
		}
	}
}

func (g *geology) nearStream(p point, within float32) bool {
	return slices.ContainsFunc(g.guides.streams, func(s stream) bool {
		return slices.ContainsFunc(s.line, func(q point) bool { return q.minus(p).length() < within })
	})
}

func (g *geology) crossesRidge(from, to point) bool {
	for _, c := range g.guides.crests {
		for i := 1; i < len(c.line); i++ {
			if plane.Cross([]plane.Point{from.onPlane(), to.onPlane()}, []plane.Point{c.line[i-1].onPlane(), c.line[i].onPlane()}, nil) {
				return true
			}
		}
	}
	return false
}

// guidedOutlets adds an outlet beyond each mouth that lies near the world's edge.
func (p *planner) guidedOutlets(g *geology, outlets []int32) []int32 {
	const nearEdge = 0.12 // of a side
	for _, mouth := range p.mouths {
		at, frame := p.places[mouth], g.layout.Frame
		if min(float32(frame.Width()/2)-portable.Abs(at.x), float32(frame.Depth()/2)-portable.Abs(at.z)) < nearEdge*g.layout.side() {
			outlets = append(outlets, p.nearestNode(at, func(i int32) bool { return !p.onRiver[i] && slices.Contains(p.rim, i) }))
		}
	}
	return slices.DeleteFunc(outlets, func(i int32) bool { return p.given[i] != none })
}

// toll is how many times the usual effort it takes to drain a node into its neighbour.
func (p *planner) toll(from, to int32) float32 {
	const barred = 1e4 // and not endless, so that every node finds some way out
	if p.steering == nil {
		return 1
	} else if p.given[from] != none {
		return float32(math.Inf(1))
	} else if p.barred[from][slices.Index(p.neighbours[from][:], to)] {
		return barred
	}
	return 1
}

// drawnAt is where a node's valley shows, once the rock's drift has moved it.
func (g *geology) drawnAt(p point) point { return p.minus(g.siteAt(p.minus(g.siteAt(p).drift)).drift) }

// drownValleys lets a lake reach up the valleys that run into it, the further the larger they are.
func (g *geology) drownValleys(v *valleys, l *lake) {
	const leastNodes, halfReachAt, mostReach, widthOverLength = 3, 30, 0.75, 0.2 // the first two are areas, and the third is widths
	inLake := slices.Clone(l.nodes)
	for i, down := range v.receiver {
		nodes := v.area[i] / square(v.spacing)
		if nodes < leastNodes || !slices.Contains(inLake, down) || slices.Contains(inLake, int32(i)) {
			continue
		}
		left := mostReach * l.width * nodes / (nodes + halfReachAt)
		for at := int32(i); at != none && left > 0; at = v.mainStem[at] {
			lower, upper := g.drawnAt(v.places[v.receiver[at]]), g.drawnAt(v.places[at])
			run := upper.minus(lower).length() + 1e-20
			upper = lower.towards(upper, min(left/run, 1))
			piece := arm{[2]plane.Point{lower.onPlane(), upper.onPlane()}, [2]float32{widthOverLength * left}}
			if left -= run; left > 0 {
				piece.halfWidths[1], l.nodes = widthOverLength*left, append(l.nodes, at)
			}
			around := plane.BoxOf(piece.ends[:]).Grown(float64(float32(2*piece.halfWidths[0]) + float32(shoreRounding*l.width)))
			l.arms, l.box = append(l.arms, piece), plane.BoxOf([]plane.Point{l.box.Min, l.box.Max, around.Min, around.Max})
		}
	}
}

// traceCourses follows each guided river, and each lake's outlet, down to the rim.
func (g *geology) traceCourses(v *valleys, mouths []int32) {
	s := g.guides
	downFrom := func(i int32) (line []point) {
		for ; v.receiver[i] != i; i = v.receiver[i] {
			line = append(line, g.drawnAt(v.places[v.receiver[i]]))
		}
		return line
	}
	for _, river := range s.streams {
		course := river.line
		if mouth := course[len(course)-1]; river.into == none && len(mouths) > 0 {
			nearer := func(a, b int32) int {
				return cmp.Compare(v.places[a].minus(mouth).length(), v.places[b].minus(mouth).length())
			}
			course = slices.Concat(course, downFrom(slices.MinFunc(mouths, nearer)))
		}
		s.courses = append(s.courses, course)
	}
	for k := range s.lakes {
		l := &s.lakes[k]
		slices.SortStableFunc(l.nodes, func(a, b int32) int { return cmp.Compare(v.area[b], v.area[a]) })
		l.outlet = append([]point{v.places[l.nodes[0]]}, downFrom(l.nodes[0])...)
		s.courses = append(s.courses, l.outlet)
		g.drownValleys(v, l)
	}
	for _, course := range s.courses {
		g.layout.approach(s.toWater, course)
	}
}
