package evolve

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// valleys are the network of a world, on a mesh of scattered points, which favours no direction as a
// square grid does (Cordonnier et al. 2016). Only the seed and the ground decide it.
type valleys struct {
	spacing float32 // metres between nodes
	mesh
	receiver []int32   // the next node downstream; an outlet's is itself
	area     []float32 // square metres that drain through a node
	order    []int32   // every node, each after its receiver
	mainStem []int32   // the donor with the most water, or none
}

// A planner settles the valleys.
type planner struct {
	*geology
	*valleys
	*steering           // or nil
	steepness []float32 // of a stream at each node, before its size counts
	inflow    []float32 // the water that each node brings, in squares of the spacing
	water     []float32 // the same that drains through each
}

func newValleys(ctx context.Context, g *geology) (*valleys, error) {
	const rounds = 24
	p := newPlanner(g)
	outlets := p.chooseOutlets()
	if g.guides != nil {
		if err := p.steer(ctx); err != nil {
			return nil, err
		}
		outlets = p.guidedOutlets(outlets)
	}
	p.growFrom(outlets)
	profile := make([]float32, len(p.places))
	for range rounds {
		p.accumulate()
		p.settle(profile)
	}
	p.accumulate()
	p.smoothCourses()
	for i, water := range p.water {
		p.area[i] = water * square(p.spacing)
	}
	if g.guides != nil {
		g.traceCourses(ctx, p.valleys, p.mouths)
	}
	return p.valleys, ctx.Err()
}

func newPlanner(g *geology) *planner {
	nodes := scatterNodes(g.key("nodes"), g.layout)
	n := len(nodes.places)
	p := &planner{
		geology: g,
		valleys: &valleys{
			spacing:  g.layout.side() / nodesPerSide,
			mesh:     nodes,
			receiver: make([]int32, n),
			area:     make([]float32, n),
			mainStem: make([]int32, n),
		},
		steepness: make([]float32, n),
		inflow:    slices.Repeat([]float32{rowHeight}, n),
		water:     make([]float32, n),
	}
	parallel.Rows(n, func(from, to int) {
		for i := from; i < to; i++ {
			p.steepness[i] = g.streamSteepness(p.places[i])
		}
	})
	return p
}

// streamSteepness is low where rivers find their way most easily: in low ground, between crests, in soft belts,
// and in the crushed rock along faults, which cross the grain.
func (g *geology) streamSteepness(p point) float32 {
	const (
		faultWidth      = 0.25 // of the noise
		crushed         = 0.45 // times the strength
		doublingsByBelt = 0.6
		leastGround     = 0.02 // of Height
		betweenCrests   = 0.25
	)
	at := g.settingAt(p)
	sound := portable.Smoothstep(0, faultWidth, portable.Abs(g.patterns.faults.at(at.plain)))
	strength := portable.Exp2(doublingsByBelt*at.belt) * portable.Lerp(crushed, 1, sound)
	return (leastGround + at.ground) * (betweenCrests + at.crest) * strength
}

// chooseOutlets picks a few low places on the rim, far apart. At the next such place a river enters.
func (p *planner) chooseOutlets() (outlets []int32) {
	const (
		fewest     = 2
		tooMany    = 6
		mostInflow = 0.5 // of the water of a square world
	)
	for range int(p.draw("outlet count", fewest, tooMany)) {
		outlets = append(outlets, p.nextOutlet(outlets))
	}
	p.inflow[p.nextOutlet(outlets)] = p.draw("inflow", 0, mostInflow) * nodesPerSide * nodesPerSide
	return outlets
}

func (p *planner) nextOutlet(outlets []int32) int32 {
	key := p.key("outlets")
	best, bestScore := p.rim[0], float32(0)
	for _, node := range p.rim {
		apart := p.layout.side()
		for _, outlet := range outlets {
			apart = min(apart, p.places[node].minus(p.places[outlet]).length())
		}
		luck := 1 + noise.Unit(noise.Hash(key, node, 0))
		score := apart * luck / portable.Sqrt(p.steepness[node])
		if score > bestScore {
			best = node
			bestScore = score
		}
	}
	return best
}

// growFrom links every node to an outlet by its easiest path (Dijkstra 1959), through rock that varies from node to node.
func (p *planner) growFrom(outlets []int32) {
	const weakest = 0.1 // times the effort, with 1 more in the strongest rock
	key := p.key("first paths")
	costs := slices.Repeat([]float32{math.MaxFloat32}, len(p.places))
	for i := range p.receiver {
		p.receiver[i] = int32(i) // a corner may cut a node off from the rest
	}
	var open queue
	link := func(node, receiver int32, cost float32) {
		costs[node] = cost
		p.receiver[node] = receiver
		open.push(cost, node)
	}
	for _, outlet := range outlets {
		link(outlet, outlet, 0)
	}
	for len(open) > 0 {
		cheapest := open.pop()
		node, cost := cheapest.index, cheapest.height
		if cost > costs[node] {
			continue
		}
		if p.steering != nil {
			for _, donor := range p.donors[node] {
				link(donor, node, cost)
			}
		}
		for k, next := range p.neighbours[node] {
			if next == node {
				continue
			}
			rock := weakest + square(noise.Unit(noise.Hash(key, next, 0)))
			effort := square(p.steepness[next]) * rock * p.toll(next, node)
			if through := cost + effort/p.perMetre[node][k]; through < costs[next] {
				link(next, node, through)
			}
		}
	}
}

// accumulate follows each stream down from its head, and waits at a confluence for the others.
func (p *planner) accumulate() {
	const done = -1
	waiting := make([]int32, len(p.receiver))
	for i, receiver := range p.receiver {
		p.mainStem[i] = none
		if int(receiver) != i {
			waiting[receiver]++
		}
	}
	copy(p.water, p.inflow)
	p.order = p.order[:0]
	for head := range p.receiver {
		for i := int32(head); waiting[i] == 0; i = p.receiver[i] {
			p.order = append(p.order, i)
			waiting[i] = done
			receiver := p.receiver[i]
			if receiver == i {
				break
			}
			p.water[receiver] += p.water[i]
			waiting[receiver]--
			if stem := p.mainStem[receiver]; stem == none || p.water[i] > p.water[stem] {
				p.mainStem[receiver] = i
			}
		}
	}
	slices.Reverse(p.order)
}

// settle fills in each stream's steady profile, and lets each node drain to its steepest neighbour on that land (Steer 2021).
func (p *planner) settle(profile []float32) {
	const headwater = 3 // nodes of water that every stream starts with
	for _, i := range p.order {
		profile[i] = 0
		if down := p.receiver[i]; down != i {
			run := p.places[i].minus(p.places[down]).length()
			profile[i] = profile[down] + run*p.steepness[i]/portable.Sqrt(headwater+p.water[i])
		}
	}
	for i, height := range profile {
		var steepest float32
		for k, next := range p.neighbours[i] {
			slope := (height - profile[next]) * p.perMetre[i][k]
			if slope > steepest && p.toll(int32(i), next) == 1 {
				steepest = slope
				p.receiver[i] = next
			}
		}
	}
}

// smoothCourses takes the mesh's corners out of the streams, the more so the larger they are.
func (p *planner) smoothCourses() {
	const (
		rounds     = 3
		riverNodes = 60   // of water, at which a stream is halfway from a brook to a river
		brookEase  = 0.15 // of the way to the middle between its neighbours
		riverEase  = 0.6
	)
	for range rounds {
		before := slices.Clone(p.places)
		for i, up := range p.mainStem {
			down := p.receiver[i]
			guided := p.steering != nil && p.onRiver[i]
			if up == none || down == int32(i) || guided {
				continue
			}
			size := p.water[i] / (p.water[i] + riverNodes)
			middle := before[up].towards(before[down], 0.5)
			p.places[i] = before[i].towards(middle, portable.Lerp(brookEase, riverEase, size))
		}
	}
}
