package evolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// drawnAt is where a node's valley shows, once the rock's drift has moved it.
func (g *geology) drawnAt(p point) point {
	roughly := p.minus(g.siteAt(p).drift)
	return p.minus(g.siteAt(roughly).drift)
}

// traceCourses follows each guided river, and each lake's outlet, down to the rim.
func (g *geology) traceCourses(ctx context.Context, v *valleys, mouths []int32) {
	s := g.guides
	for river := range until(ctx, s.streams) {
		course := river.line
		if river.into == none && len(mouths) > 0 {
			end := course[len(course)-1]
			mouth := slices.MinFunc(mouths, func(a, b int32) int {
				return cmp.Compare(v.places[a].minus(end).length(), v.places[b].minus(end).length())
			})
			course = slices.Concat(course, g.courseBelow(v, mouth))
		}
		s.courses = append(s.courses, course)
	}
	for l := range until(ctx, s.lakes) {
		// The outlet is the node that most water passes.
		slices.SortStableFunc(l.nodes, func(a, b int32) int { return cmp.Compare(v.area[b], v.area[a]) })
		l.outlet = append([]point{v.places[l.nodes[0]]}, g.courseBelow(v, l.nodes[0])...)
		s.courses = append(s.courses, l.outlet)
		g.drownValleys(v, l)
	}
	for course := range until(ctx, s.courses) {
		g.layout.approach(s.toWater, *course)
	}
}

func (g *geology) courseBelow(v *valleys, node int32) (line []point) {
	for ; v.receiver[node] != node; node = v.receiver[node] {
		line = append(line, g.drawnAt(v.places[v.receiver[node]]))
	}
	return line
}

// gradeToGuides makes each lake level, and steepens or slackens the river below one whose level is given.
func (r *rivers) gradeToGuides() {
	const rounds = 4
	lakes := r.guides.lakes
	falls := make([]float32, len(r.height)) // metres from each node to its receiver
	for i, down := range r.receiver {
		falls[i] = r.height[i] - r.height[down]
	}
	for _, l := range lakes {
		for _, i := range l.nodes {
			falls[i] = 0
		}
	}
	r.stack(falls)
	r.sinkStreams(falls)
	r.stack(falls)

	given := slices.DeleteFunc(slices.Clone(lakes), func(l lake) bool { return !l.levelIsSet })
	slices.SortStableFunc(given, func(a, b lake) int { return cmp.Compare(a.level, b.level) })
	for range rounds {
		settled := make([]bool, len(falls))
		for _, l := range given {
			r.gradeOutlet(l, falls, settled)
			r.stack(falls)
		}
	}
	for k := range lakes {
		if l := &lakes[k]; !l.levelIsSet {
			l.level = r.height[l.nodes[0]]
		}
	}
}

// stack sets the heights from each node's fall to its receiver.
func (r *rivers) stack(falls []float32) {
	for _, i := range r.order {
		r.height[i] = r.height[r.receiver[i]] + falls[i]
	}
	r.countFromLowest()
}

// gradeOutlet scales the falls below a lake to give it its level, down to the world's edge or to what a lower lake has settled.
func (r *rivers) gradeOutlet(l lake, falls []float32, settled []bool) {
	const (
		slackest = 0.05 // times the fall
		steepest = 12   // times the fall
	)
	outlet := l.nodes[0]
	var path []int32
	var fall float32
	for i := outlet; r.receiver[i] != i && !settled[i] && r.inWorld(i); i = r.receiver[i] {
		path = append(path, i)
		fall += falls[i]
		settled[i] = true
	}
	times := portable.Clamp(1+(l.level-r.height[outlet])/(fall+1e-20), slackest, steepest)
	for _, i := range path {
		falls[i] *= times
	}
}

// sinkStreams slackens each guided river until no other valley lies so near and so low that it would eat the divide between them.
func (r *rivers) sinkStreams(falls []float32) {
	const leastKept = 0.12 // of each fall
	highest := r.highestSafe(falls)
	for _, i := range r.order {
		below := r.height[r.receiver[i]]
		falls[i] = portable.Clamp(highest[i]-below, leastKept*falls[i], falls[i])
		r.height[i] = below + falls[i]
	}
}

// highestSafe is how high each node may lie, for no guided river at it or upstream of it to be captured.
func (r *rivers) highestSafe(falls []float32) []float32 {
	const (
		divideSlope = 0.14    // rise over run
		reach       = 1.0 / 9 // sides
		iceDepth    = 0.07    // of Height, by which full glaciers may deepen the other valley
		keptAbove   = 0.35    // of each fall
	)
	guided := r.guides.onRiver
	sinks := slices.Clone(guided)
	for _, i := range r.order { // a river's own tributaries sink with it
		sinks[i] = sinks[i] || sinks[r.receiver[i]]
	}
	reachSquared := square(reach * r.layout.side())
	dug := float32(iceDepth * r.Height * r.Glaciers.Amount)
	highest := slices.Repeat([]float32{math.MaxFloat32}, len(falls))
	for _, i := range slices.Backward(r.order) {
		if guided[i] {
			for j, place := range r.places {
				way := place.minus(r.places[i])
				if way.dot(way) < reachSquared && !sinks[j] {
					highest[i] = min(highest[i], r.height[j]-dug+float32(divideSlope*way.length()))
				}
			}
		}
		if down := r.receiver[i]; down != i {
			highest[down] = min(highest[down], highest[i]-float32(keptAbove*falls[i]))
		}
	}
	return highest
}
