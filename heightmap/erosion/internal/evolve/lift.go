package evolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A control is a place where the uplift is tuned until the land grows to a height.
type control struct {
	at        point
	height    float32 // or 0 to keep the doublings as they are
	doublings float32
	isPeak    bool
}

// favour is 1 on a guided crest, and 0 far from any.
func (g *geology) favour(p point) float32 {
	return portable.Smoothstep(guideReach, 0, g.layout.read(g.guides.toCrest, p)/g.layout.side())
}

// liftSite gives a site its share of the guided uplift. A lower peak has deeper valleys, not gentler faces.
func (g *geology) liftSite(s *site, p point) {
	const onHillsides, whenSlowed, onStreams, clearOfOldSurface = 0.6, 0.1, 0.8, 3 // the last is times Height
	s.oldSurface = portable.Lerp(s.oldSurface, clearOfOldSurface*g.Height, square(g.favour(p)))
	if g.guides.lift != nil {
		doublings := g.layout.read(g.guides.lift, p)
		s.slope *= portable.Exp2(max(onHillsides*doublings, whenSlowed*doublings))
		s.fall *= portable.Exp2(onStreams * doublings)
	}
}

// tuneLift tries the land on a coarse grid, and raises or slows the uplift around each crest until it has about its height.
func (s *solver) tuneLift(v *valleys, steepness float32) {
	const (
		trials, gain               = 6, 1.5
		pointsPerControl, forRidge = 16, 0.35 // the second is doublings, where no height is given
		heedOfRivals               = 0.8
		leastLift, mostLift        = -3.5, 2.4
	)
	g := s.geology.guides
	for _, c := range g.crests {
		for i := min(pointsPerControl, len(c.line)) / 2; i < len(c.line); i += pointsPerControl {
			g.controls = append(g.controls, control{c.line[i], c.height, forRidge, len(c.line) == 1})
		}
	}
	for trial := 0; len(g.controls) > 0; trial++ {
		if s.spreadLift(); trial == trials {
			return
		}
		rivers := newRivers(s, v)
		h := s.newSlopes(s.Draft+1, rivers)
		s.shape(h, rivers, steepness)
		for i := range g.controls {
			if c := &g.controls[i]; c.height > 0 {
				reached := max(s.highestNear(h.height, c.at, 1.5*h.cell), c.height/16)
				if c.isPeak {
					reached = portable.Lerp(reached, s.overRivals(h.height, c.at), heedOfRivals)
				}
				c.doublings = portable.Clamp(c.doublings+float32(gain*portable.Log2(c.height/reached)), leastLift, mostLift)
			}
		}
	}
}

// overRivals is how high a summit at a place must be to stand clear of the land around it.
func (l Layout) overRivals(g *heightmap.Grid, p point) float32 {
	const reach, fallAway, fallingWithin = 1.0 / 13, 0.4, 1.0 / 30 // of a side; rise over run; and of a side
	highest := float32(0)
	l.aroundLine(g.Window, []point{p}, reach*l.side(), func(i int, distance float32, _ int, _ float32) {
		highest = max(highest, g.Values[i]+float32(fallAway*min(distance, fallingWithin*l.side())))
	})
	return highest
}

func (l Layout) highestNear(g *heightmap.Grid, p point, radius float32) float32 {
	highest := float32(-math.MaxFloat32)
	l.aroundLine(g.Window, []point{p}, radius, func(i int, _ float32, _ int, _ float32) { highest = max(highest, g.Values[i]) })
	return highest
}

// spreadLift blends the controls. A higher one needs wider foothills.
func (s *solver) spreadLift() {
	const footSlope, narrowest, widest = 0.38, 1.0 / 9, 1.0 / 3 // rise over run; and shares of a side
	g, w := s.geology.guides, s.window(s.Draft+2)
	g.lift = heightmap.NewGrid(w)
	weights, strongest := make([]float32, w.W*w.H), make([]float32, w.W*w.H)
	for _, c := range g.controls {
		radius := portable.Clamp(c.height/footSlope, narrowest*s.side(), widest*s.side())
		s.aroundLine(w, []point{c.at}, radius, func(i int, distance float32, _ int, _ float32) {
			near := portable.Smoothstep(radius, 0, distance)
			weight := square(square(near))
			g.lift.Values[i] += float32(weight * c.doublings)
			weights[i], strongest[i] = weights[i]+weight, max(strongest[i], near)
		})
	}
	for i, weight := range weights {
		g.lift.Values[i] *= strongest[i] / (weight + 1e-30)
	}
}

// gradeToGuides makes each lake level, and steepens or slackens the river below one whose level is given.
func (r *rivers) gradeToGuides() {
	const rounds, slackest, steepest = 4, 0.05, 12 // times the fall
	lakes, falls := r.geology.guides.lakes, make([]float32, len(r.height))
	for i, down := range r.receiver {
		falls[i] = r.height[i] - r.height[down]
	}
	for _, l := range lakes {
		for _, i := range l.nodes {
			falls[i] = 0
		}
	}
	rebuild := func() {
		for _, i := range r.order {
			r.height[i] = r.height[r.receiver[i]] + falls[i]
		}
		r.countFromLowest()
	}
	rebuild()
	r.sinkStreams(falls)
	rebuild()
	for round := 0; round < rounds && len(lakes) > 0; round++ {
		settled := make([]bool, len(falls))
		byLevel := slices.SortedStableFunc(slices.Values(lakes), func(a, b lake) int { return cmp.Compare(a.level, b.level) })
		for _, l := range slices.DeleteFunc(byLevel, func(l lake) bool { return !l.levelIsSet }) {
			var path []int32
			var fall float32
			for i := l.nodes[0]; r.receiver[i] != i && !settled[i] && r.inWorld(i); i = r.receiver[i] {
				path, fall, settled[i] = append(path, i), fall+falls[i], true
			}
			times := portable.Clamp(1+(l.level-r.height[l.nodes[0]])/(fall+1e-20), slackest, steepest)
			for _, i := range path {
				falls[i] *= times
			}
			rebuild()
		}
	}
	for k := range lakes {
		if l := &lakes[k]; !l.levelIsSet {
			l.level = r.height[l.nodes[0]]
		}
	}
}

// sinkStreams slackens each guided river until no other valley lies so near and so low that it would eat the divide between them.
func (r *rivers) sinkStreams(falls []float32) {
	const divideSlope, reach, iceDepth = 0.14, 1.0 / 9, 0.07 // rise over run; of a side; and of Height
	const keptAbove, leastKept = 0.35, 0.12                  // of each fall
	guided := r.geology.guides.onRiver
	highest := slices.Repeat([]float32{math.MaxFloat32}, len(falls))
	sinks := slices.Clone(guided)
	for _, i := range r.order { // a river's own tributaries sink with it
		sinks[i] = sinks[i] || sinks[r.receiver[i]]
	}
	within, dug := square(reach*r.side()), float32(iceDepth*r.Height*r.Glaciers)
	for _, i := range slices.Backward(r.order) {
		for j := 0; guided[i] && j < len(r.places); j++ {
			if way := r.places[j].minus(r.places[i]); way.dot(way) < within && !sinks[j] {
				highest[i] = min(highest[i], r.height[j]-dug+float32(divideSlope*way.length()))
			}
		}
		if down := r.receiver[i]; down != i {
			highest[down] = min(highest[down], highest[i]-float32(keptAbove*falls[i]))
		}
	}
	for _, i := range r.order {
		below := r.height[r.receiver[i]]
		falls[i] = portable.Clamp(highest[i]-below, leastKept*falls[i], falls[i])
		r.height[i] = below + falls[i]
	}
}

// floodLakes starts the hillsides from each lake's shore.
func (h *slopes) floodLakes() {
	for k := range h.geology.guides.lakes {
		l := &h.geology.guides.lakes[k]
		h.geology.aroundLake(h.height.Window, l, 1.5*h.cell, func(i int, _ point, ashore float32) {
			h.height.Values[i] = min(h.height.Values[i], l.level+float32(h.steepness*h.sites[i].slope*max(ashore, 0)))
		})
	}
}

// lakeOver is the guided lake that a place lies in, or nil.
func (g *geology) lakeOver(p point) *lake {
	for k := range g.guides.lakes {
		l := &g.guides.lakes[k]
		if l.box.Meets(plane.Box{Min: p.onPlane(), Max: p.onPlane()}) && g.ashore(l, p) < 0 {
			return l
		}
	}
	return nil
}
