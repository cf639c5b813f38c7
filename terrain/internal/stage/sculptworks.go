package stage

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/brush"
)

// Pads and roads are planned on the plain ground. Each stroke then moves those that lie well within its reach,
// as far as the rest, which stay, allow a road to keep its grade.

// freeReach is the radii from a stroke's line within which a bed may move. Its slopes have the rest of the reach to end in.
const freeReach = 2.6

// widestBlend is the most metres over which a stroke's ground goes over to a bed that cannot follow it.
const widestBlend = 40

// A bedState is a station's or a pad's level, and the metres by which that lies over the ground.
type bedState struct{ level, filled float64 }

// A regrading is what one stroke does to the pads and roads near it.
type regrading struct {
	// plan has only those, and for levels how far they move. That is in units of 1/stretch metres, which flattens its slopes.
	plan worksPlan
	// rough is the same with fewer stations and longer slopes. It is drawn first, so that the plan's own slopes can be short.
	rough    worksPlan
	stretch  float64
	stations map[int]bedState // as it leaves them, by their places in the whole plan
	pads     map[int]bedState
}

// bedLevels follows the pads and roads from stroke to stroke. It holds only those that one has come near.
type bedLevels struct {
	*workpiece
	plan           *worksPlan // or nil
	stations, pads map[int]bedState
}

func newBedLevels(p *workpiece, after []*stroke) *bedLevels {
	b := &bedLevels{workpiece: p, plan: p.works.plan, stations: map[int]bedState{}, pads: map[int]bedState{}}
	for _, st := range after {
		if st.regrading != nil {
			b.take(st.regrading)
		}
	}
	return b
}

func (b *bedLevels) take(r *regrading) {
	maps.Copy(b.stations, r.stations)
	maps.Copy(b.pads, r.pads)
}

// builtRoads are the plain world's, with each course at the levels that the strokes have left.
func (b *bedLevels) builtRoads() []builtRoad {
	roads := slices.Clone(b.works.roads)
	for k := range roads {
		roads[k].course = slices.Clone(roads[k].course)
		for i := range roads[k].course {
			if state, known := b.stations[b.plan.roads[k].first+i]; known {
				roads[k].course[i].Height = state.level
			}
		}
	}
	return roads
}

// regrade gives nil if the stroke has no pad or road to mind.
func (b *bedLevels) regrade(ctx context.Context, st *stroke) *regrading {
	if b.plan == nil || st.lift() == 0 {
		return nil
	}
	blend := max(min(0.6*st.Radius, widestBlend), st.Amount) // metres
	g := regrader{bedLevels: b, stroke: st, regrading: &regrading{stretch: blend / st.Amount}}
	if !g.gather(blend) {
		return nil
	}
	g.move(ctx)
	g.regrading.roughen(blend)
	b.take(g.regrading)
	return g.regrading
}

// A regrader makes one regrading.
type regrader struct {
	*bedLevels
	stroke    *stroke
	regrading *regrading
	// The place in the whole plan of each station and pad of the regrading's.
	stationAt, padAt []int
}

// gather copies the beds whose slopes may meet the stroke's ground, and reports whether there are any.
func (g *regrader) gather(blend float64) bool {
	whole, shape, part := g.plan, &g.stroke.shape, &g.regrading.plan
	*part = worksPlan{frame: whole.frame, verge: whole.verge}
	depth := float64(0.6 * blend)
	reach := float64(strokeReach*shape.Radius) + whole.reach(depth) + whole.widestBed()
	for k, pad := range whole.pads {
		if shape.MayReach(pad.box, reach) {
			pad.depth = depth
			part.pads, g.padAt = append(part.pads, pad), append(g.padAt, k)
		}
	}
	placeOf := map[int]int{}
	for _, group := range whole.groups {
		if !group.footprint.Meets(shape.Box.Grown(reach)) {
			continue
		}
		for i := group.first; i < group.end; i++ {
			s := whole.stations[i]
			if !shape.MayReach(plane.Box{Min: s.at, Max: s.at}, reach) {
				continue
			}
			n := len(part.stations)
			if n > 0 && g.stationAt[n-1] == i-1 && whole.stations[i-1].road == s.road {
				s.road = part.stations[n-1].road
			} else { // a road of its own, so that it is not joined to the stretch before
				s.road = &guide.Feature{Width: s.road.Width}
				part.roads = append(part.roads, stretch{first: n, step: plane.Distance(s.at, whole.after(i).at)})
			}
			s.depth, placeOf[i], part.roads[len(part.roads)-1].end = depth, n, n+1
			part.stations, g.stationAt = append(part.stations, s), append(g.stationAt, i)
		}
	}
	for n := range part.stations {
		var links []link
		for _, l := range part.stations[n].links {
			if to, gathered := placeOf[l.to]; gathered {
				links = append(links, link{to, l.rise})
			}
		}
		part.stations[n].links = links
	}
	return len(part.pads)+len(part.stations) > 0
}

// roughen shares the slopes out between the two plans.
func (r *regrading) roughen(blend float64) {
	const stationsInABlend = 5
	spacing := blend / stationsInABlend
	r.rough = worksPlan{frame: r.plan.frame, verge: r.plan.verge, pads: r.plan.pads}
	for _, road := range r.plan.roads {
		first := len(r.rough.stations)
		for i := road.first; i < road.end; i++ {
			s := &r.plan.stations[i]
			if i == road.first || i == road.end-1 || plane.Distance(r.rough.stations[len(r.rough.stations)-1].at, s.at) >= spacing {
				r.rough.stations = append(r.rough.stations, *s)
			}
			s.depth = float64(spacing / 4)
		}
		r.rough.roads = append(r.rough.roads, stretch{first: first, end: len(r.rough.stations)})
	}
	r.rough.groupStations()
	r.plan.groupStations()
}

// isFree reports whether all within so many metres of a place may move.
func (g *regrader) isFree(at plane.Point, around float64) bool {
	return plane.Nearest(g.stroke.Parts[0], at).Distance+around <= freeReach*g.stroke.Radius
}

// liftAt is what the stroke does to the ground at a place, which is little beside a river.
func (g *regrader) liftAt(at plane.Point) float64 {
	lift := float32(g.stroke.lift() * g.stroke.shape.At(at))
	if g.works.inland == nil || lift == 0 {
		return float64(lift)
	}
	if toRiver := g.riversOf(0).Distances(brush.Places{X: at[:1], Z: at[1:]}, float64(runFor(lift))); toRiver != nil {
		lift = float32(lift * (1 - shelter(toRiver[0], lift)))
	}
	return float64(lift)
}

// unmet is the part of a lift that a bed must follow. The rest only fills in beside its embankment, or takes down its cutting.
func unmet[F float32 | float64](lift, filled F) F {
	return portable.Clamp(lift-filled, min(lift, 0), max(lift, 0))
}

// stateOf is that of a station which may move. Any other needs only its level.
func (g *regrader) stateOf(n int) bedState {
	if state, known := g.stations[g.stationAt[n]]; known {
		return state
	}
	s := &g.plan.stations[g.stationAt[n]]
	return bedState{s.level, s.level - g.plan.heightOf(g.plan.ground, s.at, g.Overview(surveyedSamples).Level)}
}

// move finds the levels, and leaves in the plan how far each has moved.
func (g *regrader) move(ctx context.Context) {
	r, part := g.regrading, &g.regrading.plan
	r.stations, r.pads = map[int]bedState{}, map[int]bedState{}
	count := len(part.stations)
	levels, wanted, free := make([]float64, count), make([]float64, count), make([]bool, count)
	highest, lowest := make([]float64, count), make([]float64, count)
	for n, s := range part.stations {
		levels[n] = s.level
		if state, known := g.stations[g.stationAt[n]]; known {
			levels[n] = state.level
		}
		highest[n], lowest[n] = levels[n], levels[n]
		if free[n] = g.isFree(s.at, part.kernel(n)+part.halfBed(s.road)); !free[n] {
			continue
		}
		state, lift := g.stateOf(n), g.liftAt(s.at)
		r.stations[g.stationAt[n]] = bedState{state.level, state.filled - lift}
		if wanted[n] = unmet(lift, state.filled); g.stroke.lift() > 0 {
			highest[n] = math.Inf(1)
		} else {
			lowest[n] = min(g.dryLevel(s.at, part.halfBed(s.road), s.level), levels[n])
		}
	}
	g.movePads(ctx, levels, highest, lowest)
	for _, road := range part.roads {
		smoothAlong(wanted[road.first:road.end], road.step, false)
	}
	for n := range wanted {
		wanted[n] += levels[n]
	}
	cut, filled := part.ceiling(ctx, wanted, 1), part.ceiling(ctx, wanted, -1)
	highest, lowest = part.ceiling(ctx, highest, 1), part.ceiling(ctx, lowest, -1)
	for n := range part.stations {
		var moved float64
		if free[n] {
			moved = portable.Clamp((cut[n]+filled[n])/2, lowest[n], highest[n]) - levels[n]
			r.stations[g.stationAt[n]] = bedState{levels[n] + moved, r.stations[g.stationAt[n]].filled + moved}
		}
		part.stations[n].level, part.stations[n].links = moved*r.stretch, nil
	}
}

// movePads moves each pad that is free as far as its roads can follow, and ties the stations on it.
func (g *regrader) movePads(ctx context.Context, levels, highest, lowest []float64) {
	part := &g.regrading.plan
	on, free := make([][]int, len(part.pads)), make([]bool, len(part.pads))
	tie := func(k int, moved float64) {
		for _, n := range on[k] {
			highest[n], lowest[n] = levels[n]+moved, levels[n]+moved
		}
	}
	for k := range part.pads {
		for n := range part.stations {
			if part.liesOn(n, &part.pads[k]) {
				on[k] = append(on[k], n)
			}
		}
		if free[k] = g.isFreePad(k); !free[k] {
			tie(k, 0)
		}
	}
	for k := range part.pads {
		var moved float64
		if pad := &part.pads[k]; free[k] {
			state, known := g.pads[g.padAt[k]]
			if !known {
				state.level = pad.level
			}
			lift := newPad(pad.Feature, func(at plane.Point) (float64, float64) { return g.liftAt(at), math.Inf(-1) }).level
			moved = unmet(lift, state.filled)
			for i := 0; moved < 0 && i < len(pad.outline); i++ {
				moved = max(moved, min(g.dryLevel(pad.outline[i], part.verge, pad.level)-state.level, 0))
			}
			ceiling, floor := part.ceiling(ctx, highest, 1), part.ceiling(ctx, lowest, -1)
			for _, n := range on[k] {
				moved = portable.Clamp(moved, min(floor[n]-levels[n], 0), max(ceiling[n]-levels[n], 0))
			}
			tie(k, moved)
			g.regrading.pads[g.padAt[k]] = bedState{state.level + moved, state.filled + moved - lift}
		}
		part.pads[k].level = moved * g.regrading.stretch
	}
}

// isFreePad is false for one that has a height of its own, shares its level with another, or lies partly out of reach.
func (g *regrader) isFreePad(k int) bool {
	own := &g.plan.pads[g.padAt[k]]
	shares := func(other int) bool {
		return other != g.padAt[k] && g.plan.pads[other].level == own.level && g.plan.pads[other].box.Meets(own.box)
	}
	if own.Height != nil || own.overlapped && slices.ContainsFunc(g.padAt, shares) {
		return false
	}
	const across = 8 // places along each side, since a stroke may go round a pad and miss its middle
	places := slices.Concat(own.Parts[0], own.outline)
	for i := range across * across {
		along := func(axis, step int) float64 {
			return portable.Lerp(own.box.Min[axis], own.box.Max[axis], float64(step)/(across-1))
		}
		if at := (plane.Point{along(0, i%across), along(1, i/across)}); own.polygon.Beyond(at) < 0 {
			places = append(places, at)
		}
	}
	return !slices.ContainsFunc(places, func(at plane.Point) bool { return !g.isFree(at, g.plan.verge) })
}

// raiseWithBeds adds a stroke's lifts to the canvas, with the beds moved as they were graded and slopes between the two.
func (c *canvas) raiseWithBeds(st *stroke, lifts []float32, seen float32) {
	reach := st.reach()
	distances := st.shape.Distances(c.places, reach)
	if distances == nil {
		return
	}
	scale := float32(st.regrading.stretch) / seen
	rough, plan := st.regrading.rough, st.regrading.plan
	plan.ground = heightmap.FieldFunc(func(dst *heightmap.Grid) { dst.Paste(rough.draw(dst.Window)[0]) })
	rough.ground = heightmap.FieldFunc(func(dst *heightmap.Grid) {
		for i, lift := range lifts {
			dst.Values[i] = unmet(lift, c.filled[i]) * scale
		}
	})
	for i, drawn := range plan.draw(c.window)[0].Values {
		if distances[i] != brush.Far {
			moved := float32(drawn / scale * portable.Smoothstep(float32(reach), float32(freeReach*st.Radius), distances[i]))
			c.moved[i] += moved
			c.filled[i] += moved - lifts[i]
		}
	}
}

// bedLines are the beds of the roads, and the outlines of the pads.
func (p *worksPlan) bedLines() *brush.Lines {
	var pieces []brush.Piece
	for i, s := range p.stations {
		pieces = append(pieces, brush.Piece{From: s.at, To: p.after(i).at, Half: p.halfBed(s.road)})
	}
	for _, pad := range p.pads {
		for _, ring := range pad.Parts {
			pieces = append(pieces, brush.PiecesOf(ring, p.verge)...)
		}
	}
	const slack = 0.1 // metres
	return brush.NewLines(brush.Merged(pieces, slack))
}

func (c *canvas) isBed(i int) bool { return c.cleared != nil && c.cleared[i] == 1 }

// toBeds is the metres from each sample to a pad or a road, where that is within reach. It is nil if it is so nowhere.
func (c *canvas) toBeds(reach float32) []float32 {
	if c.cleared == nil {
		return nil
	}
	distances := c.beds().Distances(c.places, float64(reach))
	for i := range c.cleared {
		if c.isBed(i) {
			if distances == nil {
				distances = slices.Repeat([]float32{brush.Far}, len(c.cleared))
			}
			distances[i] = 0
		}
	}
	return distances
}
