package route

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// This is hybrid A* (Dolgov et al. 2008). Places and headings are exact, and of the states that share a small square and a
// sector of heading only the cheapest goes on. A state also has the road's level, which follows the ground as fast as the grade allows.

// turns are the degrees that one stride may turn. The last is at the least radius.
var turns = [...]float64{-60, -28, -12, -4, 0, 4, 12, 28, 60}

const (
	straightOn = len(turns) / 2
	// steering is how far along the turns a road may move from one stride to the next, so that it eases into a bend.
	steering = 2
	// mostSwing is the degrees that a road may turn one way without a pause. More would be a loop.
	mostSwing = 250
)

// stride is the metres of one arc.
func (r Road) stride() float64 { return float64(r.LeastRadius() * turns[len(turns)-1] * math.Pi / 180) }

// A state is the end of a way so far.
type state struct {
	pose
	level, cost float32
	parent      int32 // the state before; or for a start, the complement of its index among the legs before
	swing       int16 // degrees turned one way without a pause
	turn        int8  // its last, as an index
}

// A move is a stride with one of the turns.
type move struct {
	halfTurn  plane.Point
	chord     float64 // metres
	curvature float64 // without a sign
}

// A crumb is a state's place and parent again, packed so that its way can be followed back quickly.
type crumb struct {
	east, south float32 // metres from the goal
	parent      int32
}

type search struct {
	land   *patch
	band   *corridor
	goal   plane.Point
	effort effort
	isLast bool
	before []*leg

	moves  [len(turns)]move
	bins   bins
	states []state
	trail  []crumb // one for each state
	open   queue   // of bins, or the complements of states that have arrived
}

func newSearch(land *patch, band *corridor, goal plane.Point, effort effort, isLast bool) *search {
	stride := land.road.stride()
	s := &search{land: land, band: band, goal: goal, effort: effort, isLast: isLast, bins: newBins(band)}
	for i, degrees := range turns {
		m := move{halfTurn: plane.Point{portable.Cos(degrees / 2), portable.Sin(degrees / 2)}, chord: stride}
		if degrees != 0 {
			m.curvature = math.Abs(degrees) * math.Pi / 180 / stride
			m.chord = 2 * math.Abs(m.halfTurn[1]) / m.curvature
		}
		s.moves[i] = m
	}
	likely := len(s.bins.all) / 3
	s.states, s.trail = make([]state, 0, likely), make([]crumb, 0, likely)
	return s
}

// start sets out as each leg before arrived, or else on every heading.
func (s *search) start(from plane.Point, before []*leg) {
	const headings = 32
	s.before = before
	offer := func(first state) {
		if bin, isOpen := s.bins.of(first.pose); isOpen && s.bins.wants(bin, s.keyOf(&first, 0), unreached) {
			s.keep(first, bin, s.keyOf(&first, 0))
		}
	}
	for i, l := range before {
		end := l.end
		end.cost -= before[0].end.cost
		end.parent = ^int32(i)
		offer(end)
	}
	if len(before) > 0 {
		return
	}
	toGoal, ground := headingOf(from, s.goal), s.land.footingAt(from).height
	for i := range headings {
		degrees := float64(i) * 360 / headings
		heading := turned(toGoal, plane.Point{portable.Cos(degrees), portable.Sin(degrees)})
		offer(state{pose: pose{from, heading}, level: float32(ground), parent: -1, turn: int8(straightOn)})
	}
}

// run gives the cheapest way, and unless the road ends there, those that arrive on other headings for little more.
func (s *search) run(ctx context.Context) (arrivals []*leg) {
	const choice = 30 // strides
	var taken [sectors]bool
	limit := float32(math.Inf(1))
	for pops := 1; len(s.open) > 0 && (pops%4096 > 0 || ctx.Err() == nil); pops++ {
		key, index := s.open.pop()
		if key > limit || s.isLast && len(arrivals) > 0 {
			break
		}
		if index >= 0 {
			if b := &s.bins.all[index]; b.key == key {
				b.key = spent
				s.expand(b.state)
			}
		} else if sector := sectorOf(s.states[^index].heading); !taken[sector] {
			taken[sector], arrivals = true, append(arrivals, s.legTo(^index))
			limit = min(limit, key+float32(choice*s.land.road.stride()))
		}
	}
	return arrivals
}

// expand offers each stride that leads on from a state. The tests run from the cheapest to the dearest.
func (s *search) expand(index int32) {
	from, stride := s.states[index], s.land.road.stride()
	s.tryGoal(&from, index)
	for turn := max(int(from.turn)-steering, 0); turn <= min(int(from.turn)+steering, len(turns)-1); turn++ {
		m, swing := &s.moves[turn], int16(turns[turn])
		if (swing > 0) == (from.swing > 0) && swing != 0 {
			swing += from.swing
		}
		chord := turned(from.heading, m.halfTurn)
		next := state{pose: pose{moved(from.at, chord, m.chord), turned(chord, m.halfTurn)}, parent: index, swing: swing, turn: int8(turn)}
		bin, isOpen := s.bins.of(next.pose)
		if !isOpen || max(swing, -swing) > mostSwing || !s.land.box.Meets(plane.Box{Min: next.at, Max: next.at}) {
			continue
		}
		debt, hairpin, isOpen := s.drive(&from, &next, stride, m.curvature)
		if !isOpen {
			continue
		}
		if key := s.keyOf(&next, debt); s.bins.wants(bin, key, float32(s.effort.patience*hairpin)) && !s.crowds(index, next.at) {
			s.keep(next, bin, key)
		}
	}
}

// crowds reports whether a stride from a state to a place comes too near the way that it came, as the legs of a hairpin would.
func (s *search) crowds(from int32, at plane.Point) bool {
	const (
		remembered = 48  // strides; by then two legs have parted
		berth      = 1.6 // radii, which leaves room for a bank between them
	)
	least, stride := float32(berth*s.land.road.LeastRadius()), float32(s.land.road.stride())
	here := s.crumbAt(at, from)
	for index, left := s.trail[from].parent, float32(remembered); index >= 0; left-- {
		earlier := &s.trail[index]
		east, south := earlier.east-here.east, earlier.south-here.south
		squared, reach := float32(east*east)+float32(south*south), least+float32(left*stride)
		if squared < least*least || squared > reach*reach || left == 0 {
			return squared < least*least
		}
		index = earlier.parent
	}
	return false
}

func (s *search) crumbAt(at plane.Point, parent int32) crumb {
	return crumb{east: float32(at[0] - s.goal[0]), south: float32(at[1] - s.goal[1]), parent: parent}
}

// tryGoal ends a way with one arc, if the goal lies close ahead.
func (s *search) tryGoal(from *state, index int32) {
	const nearest, farthest, ahead = 0.3, 2, 0.5 // strides, and the cosine of the bearing
	road, distance := s.land.road, plane.Distance(from.at, s.goal)
	isClose := distance <= farthest*road.stride() && distance >= nearest*road.stride()
	if !isClose || plane.Dot(from.heading, headingOf(from.at, s.goal)) < ahead {
		return
	}
	end, curvature := from.arcTo(s.goal)
	next := state{pose: end, parent: index, turn: int8(straightOn)}
	if debt, _, open := s.drive(from, &next, distance, math.Abs(curvature)); open && math.Abs(curvature)*road.LeastRadius() <= 1 {
		s.open.push(next.cost+float32(debt), ^int(s.add(next)))
	}
}

// drive gives a state its level and its cost. It also tells about what it will cost to get back to the ground, and to turn round there.
func (s *search) drive(from, to *state, length, curvature float64) (debt, hairpin float64, open bool) {
	const rightAngle = 90
	road, f := s.land.road, s.land.footingAt(to.at)
	rise := float64(road.searchGrade() * road.gradeShare(curvature) * length)
	level := portable.Clamp(f.height, float64(from.level)-rise, float64(from.level)+rise)
	off := math.Abs(level - f.height)
	if off > s.effort.deepest || f.barred > closed {
		return 0, 0, false
	}
	onGround := road.sidehillToll(f.slope)
	toll := onGround + float64(barredToll*f.barred) + road.depthToll(off) + s.land.lineToll(&f, to.at, to.heading)
	toll += road.bendToll(curvature) + float64(steeringToll*math.Abs(float64(to.turn-from.turn)))
	cost := float64(toll * length)
	if max(to.swing, -to.swing) > rightAngle {
		cost += hairpinCost * road.LeastRadius() * math.Abs(turns[to.turn]) / rightAngle
	}
	to.level, to.cost = float32(level), from.cost+float32(cost)
	hairpin = float64(1.5*hairpinCost*road.LeastRadius()) + road.debt(float64(road.LeastRadius()*f.slope), onGround)
	return road.debt(off, onGround), hairpin, true
}

// keyOf is about what the whole way through a state will cost. It is above 0.
func (s *search) keyOf(next *state, debt float64) float32 {
	const caution = 0.96 // the corridor's costs are too high between its sixteen directions
	return 1 + next.cost + float32(float64(caution*s.band.remainingAt(next.at))+debt)
}

func (s *search) keep(next state, index int, key float32) {
	if b := &s.bins.all[index]; b.key == 0 {
		b.key, b.state = key, s.add(next)
	} else { // nothing leads from the one that it beats
		b.key, s.states[b.state], s.trail[b.state] = key, next, s.crumbAt(next.at, next.parent)
	}
	s.open.push(key, index)
}

func (s *search) add(next state) int32 {
	s.states, s.trail = append(s.states, next), append(s.trail, s.crumbAt(next.at, next.parent))
	return int32(len(s.states) - 1)
}

func (s *search) legTo(index int) *leg {
	l := &leg{end: s.states[index]}
	for ; index >= 0; index = int(s.states[index].parent) {
		l.poses = append(l.poses, s.states[index].pose)
	}
	slices.Reverse(l.poses)
	if len(s.before) > 0 {
		l.before = s.before[^index]
	}
	return l
}
