package evolve

import (
	"context"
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
	chains  [][]int32 // the nodes of each stream; nil until it is laid
}

// steer lays the guides into the mesh.
func (p *planner) steer(ctx context.Context) error {
	const (
		inLake  = 0.03 // times the steepness
		byRiver = 0.35 // times the steepness
	)
	n := len(p.places)
	p.steering = &steering{
		given:   slices.Repeat([]int32{none}, n),
		donors:  make([][]int32, n),
		onRiver: make([]bool, n),
		barred:  make([][6]bool, n),
		chains:  make([][]int32, len(p.guides.streams)),
	}
	p.guides.onRiver = p.onRiver
	for k := 0; k < len(p.chains) && ctx.Err() == nil; k++ {
		p.layStream(k)
	}
	for l := range until(ctx, p.guides.lakes) {
		l.nodes = p.nodesIn(l)
		for _, i := range l.nodes {
			p.steepness[i] *= inLake
		}
	}
	for i := int32(0); i < int32(n) && ctx.Err() == nil; i++ {
		if p.onRiver[i] {
			p.steepness[i] *= byRiver
		}
		p.barWays(i)
	}
	return ctx.Err()
}

// nodesIn are those within a lake. One too small to hold any has the nearest.
func (p *planner) nodesIn(l *lake) (nodes []int32) {
	for i, place := range p.places {
		if plane.Inside(l.rings, place.onPlane()) {
			nodes = append(nodes, int32(i))
		}
	}
	if nodes == nil {
		return []int32{p.nearestNode(toPoint(l.rings[0][0]), func(int32) bool { return true })}
	}
	return nodes
}

func (p *planner) nearestNode(to point, allowed func(int32) bool) int32 {
	best, least := int32(0), float32(math.MaxFloat32)
	for i, place := range p.places {
		way := place.minus(to)
		if way.dot(way) < least && allowed(int32(i)) {
			best = int32(i)
			least = way.dot(way)
		}
	}
	return best
}

// undrifted is where a node must lie for its valley to show at a place, since the hillsides are drawn through the rock's drift.
func (g *geology) undrifted(p point) point { return p.plus(g.siteAt(p).drift) }

// layStream moves a chain of nodes onto a river's line, from its mouth up, after that of the river that it ends on.
func (p *planner) layStream(k int) {
	const pointsPerNode = 3
	if p.chains[k] != nil {
		return
	}
	p.chains[k] = []int32{}
	s := p.guides.streams[k]
	below := int32(none)
	if s.into != none {
		p.layStream(s.into)
		onTrunk := func(i int32) bool { return slices.Contains(p.chains[s.into], i) }
		below = p.nearestNode(p.undrifted(s.line[len(s.line)-1]), onTrunk)
	}
	for j := len(s.line) - 1; j > -pointsPerNode; j -= pointsPerNode {
		at := s.valley[max(j, 0)]
		node := p.nearestNode(at, func(i int32) bool { return !p.onRiver[i] })
		if p.onRiver[node] || node == below { // the rivers have used up the mesh
			break
		}
		p.places[node] = p.undrifted(at)
		p.onRiver[node] = true
		p.given[node] = below
		if below == none {
			p.mouths = append(p.mouths, node)
		} else {
			p.donors[below] = append(p.donors[below], node)
		}
		p.chains[k] = append(p.chains[k], node)
		below = node
	}
}

// barWays makes the land beside a crest drain away from it, and that beside a river or a lake drain into it.
func (p *planner) barWays(i int32) {
	const (
		shedWithin = 4.5  // spacings of the nodes from a crest
		leastGain  = 0.12 // spacings, that each step must lead away from it or towards the water
	)
	gathers := p.gathers(i)
	sheds := p.toCrest(i) < shedWithin && p.toCrest(i) < p.toWater(i)
	for k, next := range p.neighbours[i] {
		switch {
		case gathers:
			p.barred[i][k] = !p.onRiver[next] && p.toWater(next) > p.toWater(i)-leastGain
		case sheds:
			p.barred[i][k] = p.toCrest(next) < p.toCrest(i)+leastGain || p.crossesRidge(p.places[i], p.places[next])
		}
	}
}

// toCrest is how far a node lies from any guided crest, in spacings of the nodes.
func (p *planner) toCrest(i int32) float32 {
	return p.layout.read(p.guides.toCrest, p.places[i]) / p.spacing
}

// toWater is the same from any guided river or lake.
func (p *planner) toWater(i int32) float32 {
	return p.layout.read(p.guides.toWater, p.places[i]) / p.spacing
}

// gathers reports whether a node lies beside a guided river, and so must drain into it.
func (p *planner) gathers(i int32) bool {
	const (
		gatherWithin = 5 // spacings of the nodes
		freeAtMouth  = 4 // spacings, so that the river itself can leave
	)
	at, toWater := p.places[i], p.toWater(i)
	if p.onRiver[i] || !(toWater < gatherWithin && toWater < p.toCrest(i)) {
		return false
	}
	nearMouth := func(mouth int32) bool { return at.minus(p.places[mouth]).length() <= freeAtMouth*p.spacing }
	return p.nearStream(at, gatherWithin*p.spacing) && !slices.ContainsFunc(p.mouths, nearMouth)
}

func (g *geology) nearStream(p point, within float32) bool {
	near := func(q point) bool { return q.minus(p).length() < within }
	return slices.ContainsFunc(g.guides.streams, func(s stream) bool { return slices.ContainsFunc(s.line, near) })
}

func (g *geology) crossesRidge(from, to point) bool {
	step := []plane.Point{from.onPlane(), to.onPlane()}
	for _, c := range g.guides.crests {
		for i := 1; i < len(c.line); i++ {
			if plane.Cross(step, []plane.Point{c.line[i-1].onPlane(), c.line[i].onPlane()}, nil) {
				return true
			}
		}
	}
	return false
}

// guidedOutlets adds an outlet beyond each mouth that lies near the world's edge, and drops any that a river has taken.
func (p *planner) guidedOutlets(outlets []int32) []int32 {
	const nearEdge = 0.12 // sides
	half := p.layout.halves()
	freeOnRim := func(i int32) bool { return !p.onRiver[i] && slices.Contains(p.rim, i) }
	for _, mouth := range p.mouths {
		at := p.places[mouth]
		toEdge := min(half.x-portable.Abs(at.x), half.z-portable.Abs(at.z))
		if toEdge < nearEdge*p.layout.side() {
			outlets = append(outlets, p.nearestNode(at, freeOnRim))
		}
	}
	return slices.DeleteFunc(outlets, func(i int32) bool { return p.given[i] != none })
}

// toll is how many times the usual effort it takes to drain a node into its neighbour.
func (p *planner) toll(from, to int32) float32 {
	const barred = 1e4 // and not endless, so that every node finds some way out
	switch {
	case p.steering == nil:
		return 1
	case p.given[from] != none:
		return float32(math.Inf(1))
	case p.barred[from][slices.Index(p.neighbours[from][:], to)]:
		return barred
	}
	return 1
}
