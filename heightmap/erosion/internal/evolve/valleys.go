package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

const none = -1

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
	*valleys
	*steering           // or nil
	steepness []float32 // of a stream at each node, before its size counts
	inflow    []float32 // nodes' worth of water that each brings
	height    []float32
}

func newValleys(g *geology, layout Layout) *valleys {
	m := scatterNodes(g.key("nodes"), layout)
	n := len(m.places)
	p := &planner{
		valleys: &valleys{
			spacing: layout.side() / nodesPerSide, mesh: m,
			receiver: make([]int32, n), area: make([]float32, n), mainStem: make([]int32, n),
		},
		steepness: make([]float32, n), inflow: slices.Repeat([]float32{rowHeight}, n), height: make([]float32, n),
	}
	parallel.Rows(len(p.places), func(from, to int) {
		for i := from; i < to; i++ {
			at := g.settingAt(p.places[i])
			// Rivers find the crushed rock along faults, which cross the grain.
			const faultsPerSide, faultWidth, crushed, leastGround, betweenCrests, doublingsByBelt = 2.6, 0.25, 0.45, 0.02, 0.25, 0.6
			sound := portable.Smoothstep(0, faultWidth, portable.Abs(g.faults.octaves(at.plain.times(faultsPerSide), 2, 0.35)))
			strength := portable.Exp2(doublingsByBelt*at.belt) * portable.Lerp(crushed, 1, sound)
			p.steepness[i] = (leastGround + at.ground) * (betweenCrests + at.crest) * strength
		}
	})
	outlets := p.chooseOutlets(g)
	if g.guides != nil {
		p.steer(g)
		outlets = p.guidedOutlets(g, outlets)
	}
	p.growFrom(outlets, g.key("first paths"))
	const rounds = 24
	for range rounds {
		p.accumulate()
		p.settle()
	}
	p.accumulate()
	p.smoothCourses()
	for i := range p.area {
		p.area[i] *= square(p.spacing)
	}
	if g.guides != nil {
		g.traceCourses(p.valleys, p.mouths)
	}
	return p.valleys
}

// chooseOutlets picks a few low places on the rim, far apart. At the next such place a river enters.
func (p *planner) chooseOutlets(g *geology) (outlets []int32) {
	key, count := g.key("outlets"), int(g.draw("outlet count", 2, 6))
	for range count + 1 {
		best, bestScore := p.rim[0], float32(0)
		for _, node := range p.rim {
			apart := g.layout.side()
			for _, outlet := range outlets {
				apart = min(apart, p.places[node].minus(p.places[outlet]).length())
			}
			if score := apart * (1 + noise.Unit(noise.Hash(key, node, 0))) / portable.Sqrt(p.steepness[node]); score > bestScore {
				best, bestScore = node, score
			}
		}
		outlets = append(outlets, best)
	}
	p.inflow[outlets[count]] = g.draw("inflow", 0, 0.5) * nodesPerSide * nodesPerSide
	return outlets[:count]
}

// growFrom links every node to an outlet by its easiest path (Dijkstra 1959), through rock that varies from node to node.
func (p *planner) growFrom(outlets []int32, key uint32) {
	var open queue
	for i := range p.height {
		p.height[i], p.receiver[i] = math.MaxFloat32, int32(i) // a corner may cut a node off from the rest
	}
	for _, outlet := range outlets {
		p.height[outlet], p.receiver[outlet] = 0, outlet
		open.push(0, outlet)
	}
	for len(open) > 0 {
		at := open.pop()
		if at.height > p.height[at.index] {
			continue
		}
		for k := 0; p.steering != nil && k < len(p.donors[at.index]); k++ {
			next := p.donors[at.index][k]
			p.height[next], p.receiver[next] = at.height, at.index
			open.push(at.height, next)
		}
		for k, next := range p.neighbours[at.index] {
			if next == at.index {
				continue
			}
			effort := square(p.steepness[next]) * (0.1 + square(noise.Unit(noise.Hash(key, next, 0)))) * p.toll(next, at.index)
			if cost := at.height + effort/p.perMetre[at.index][k]; cost < p.height[next] {
				p.height[next], p.receiver[next] = cost, at.index
				open.push(cost, next)
			}
		}
	}
}

// accumulate follows each stream down from its head, and waits at a confluence for the others.
func (p *planner) accumulate() {
	waiting := make([]int32, len(p.receiver))
	for i, receiver := range p.receiver {
		if p.mainStem[i] = none; int(receiver) != i {
			waiting[receiver]++
		}
	}
	copy(p.area, p.inflow)
	p.order = p.order[:0]
	for head := range p.receiver {
		for i := int32(head); waiting[i] == 0; i = p.receiver[i] {
			p.order, waiting[i] = append(p.order, i), none
			if receiver := p.receiver[i]; receiver != i {
				p.area[receiver] += p.area[i]
				if waiting[receiver]--; p.mainStem[receiver] == none || p.area[i] > p.area[p.mainStem[receiver]] {
					p.mainStem[receiver] = i
				}
			}
		}
	}
	slices.Reverse(p.order)
}

// settle gives each stream its steady profile, and lets each node drain to its steepest neighbour on that land (Steer 2021).
func (p *planner) settle() {
	const headwater = 3 // nodes
	for _, i := range p.order {
		if p.height[i] = 0; p.receiver[i] != i {
			run := p.places[i].minus(p.places[p.receiver[i]]).length()
			p.height[i] = p.height[p.receiver[i]] + run*p.steepness[i]/portable.Sqrt(headwater+p.area[i])
		}
	}
	for i, h := range p.height {
		var steepest float32
		for k, next := range p.neighbours[i] {
			if slope := (h - p.height[next]) * p.perMetre[i][k]; slope > steepest && p.toll(int32(i), next) == 1 {
				steepest, p.receiver[i] = slope, next
			}
		}
	}
}

// smoothCourses takes the mesh's corners out of the streams, the more so the larger they are.
func (p *planner) smoothCourses() {
	const rounds, riverNodes, brookEase, riverEase = 3, 60, 0.15, 0.6
	for range rounds {
		before := slices.Clone(p.places)
		for i, up := range p.mainStem {
			if up != none && p.receiver[i] != int32(i) && (p.steering == nil || !p.onRiver[i]) {
				size := p.area[i] / (p.area[i] + riverNodes)
				p.places[i] = before[i].towards(before[up].towards(before[p.receiver[i]], 0.5), portable.Lerp(brookEase, riverEase, size))
			}
		}
	}
}
