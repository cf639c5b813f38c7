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
	sectors   = 16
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
	arrived     bool
}

// A move is a stride with one of the turns.
type move struct {
	halfTurn  plane.Point
	chord     float64 // metres
	curvature float64 // without a sign
}

// A bin holds the best state of a square and a sector.
type bin struct {
	key   float32 // 0 while it is empty, and below 0 once its state has gone on
	state int32
}

type search struct {
	land   *patch
	band   *corridor
	goal   plane.Point
	effort effort
	isLast bool
	before []*leg

	moves   [len(turns)]move
	squares int // along a cell of the corridor
	bins    []bin
	best    []float32 // the least key in each square, or 0
	states  []state
	open    queue // of bins, or the complements of states that have arrived
}

func newSearch(land *patch, band *corridor, goal plane.Point, effort effort, isLast bool) *search {
	const widestSquare = 0.8 // strides; a stride must leave its own
	s := &search{land: land, band: band, goal: goal, effort: effort, isLast: isLast}
	stride := land.road.stride()
	for i, degrees := range turns {
		m := move{halfTurn: plane.Point{portable.Cos(degrees / 2), portable.Sin(degrees / 2)}, chord: stride}
		if degrees != 0 {
			m.curvature = math.Abs(degrees) * math.Pi / 180 / stride
			m.chord = 2 * math.Abs(m.halfTurn[1]) / m.curvature
		}
		s.moves[i] = m
	}
	s.squares = int(math.Ceil(band.side / (widestSquare * stride)))
	s.bins = make([]bin, band.count*s.squares*s.squares*sectors)
	s.best = make([]float32, len(s.bins)/sectors)
	return s
}

// start sets out as each leg before arrived, or else on every heading.
func (s *search) start(from plane.Point, before []*leg) {
	const headings = 32
	s.before = before
	for i, l := range before {
		end := l.end
		end.cost -= before[0].end.cost
		end.parent, end.arrived = ^int32(i), false
		s.offer(end, 0, math.Inf(1))
	}
	if len(before) > 0 {
		return
	}
	toGoal, ground := headingOf(from, s.goal), s.land.footingAt(from).height
	for i := range headings {
		degrees := float64(i) * 360 / headings
		heading := turned(toGoal, plane.Point{portable.Cos(degrees), portable.Sin(degrees)})
		s.offer(state{pose: pose{from, heading}, level: float32(ground), parent: -1, turn: int8(straightOn)}, 0, math.Inf(1))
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
			if b := &s.bins[index]; b.key == key {
				b.key = -1
				s.expand(b.state)
			}
		} else if sector := sectorOf(s.states[^index].heading); !taken[sector] {
			taken[sector], arrivals = true, append(arrivals, s.legTo(^index))
			limit = min(limit, key+float32(choice*s.land.road.stride()))
		}
	}
	return arrivals
}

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
		if max(swing, -swing) > mostSwing || !s.land.box.Meets(plane.Box{Min: next.at, Max: next.at}) {
			continue
		}
		if debt, hairpin, open := s.drive(&from, &next, stride, m.curvature); open {
			s.offer(next, debt, float64(s.effort.patience*hairpin))
		}
	}
}

// tryGoal ends a way with one arc, if the goal lies close ahead.
func (s *search) tryGoal(from *state, index int32) {
	const nearest, farthest, ahead = 0.3, 2, 0.5 // strides, and the cosine of the bearing
	road, distance := s.land.road, plane.Distance(from.at, s.goal)
	if distance > farthest*road.stride() || distance < nearest*road.stride() || dot(from.heading, headingOf(from.at, s.goal)) < ahead {
		return
	}
	end, curvature := from.arcTo(s.goal)
	next := state{pose: end, parent: index, turn: int8(straightOn), arrived: true}
	if debt, _, open := s.drive(from, &next, distance, math.Abs(curvature)); open && math.Abs(curvature)*road.LeastRadius() <= 1 {
		s.states = append(s.states, next)
		s.open.push(next.cost+float32(debt), ^(len(s.states) - 1))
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

// offer keeps a state that is in the corridor, the best of its bin, and within some slack of the best in its square.
func (s *search) offer(next state, debt, slack float64) {
	const eagerness = 1.1 // the corridor's costs leave out bends, and so are low
	column, row := s.band.locate(next.at)
	east, south := column+0.5, row+0.5
	number := int(s.band.cells[int(south)*s.band.w+int(east)].number)
	if number == 0 {
		return
	}
	squareOf := func(v float64) int { return int((v - math.Floor(v)) * float64(s.squares)) }
	index := (((number-1)*s.squares+squareOf(south))*s.squares+squareOf(east))*sectors + sectorOf(next.heading)
	b := &s.bins[index]
	if b.key < 0 {
		return
	}
	key := 1 + next.cost + float32(float64(eagerness*s.band.remainingAt(column, row))+debt)
	best := &s.best[index/sectors]
	if *best == 0 || key < *best {
		*best = key
	}
	switch {
	case key > *best+float32(slack) || key > unreached || b.key > 0 && key >= b.key:
		return
	case b.key == 0:
		b.state, s.states = int32(len(s.states)), append(s.states, next)
	default: // nothing leads from the one that it beats
		s.states[b.state] = next
	}
	b.key = key
	s.open.push(key, index)
}

func sectorOf(heading plane.Point) (sector int) {
	const tangent = 0.41421356 // of 22.5°
	x, y := math.Abs(heading[0]), math.Abs(heading[1])
	for _, isSo := range [...]bool{heading[0] < 0, heading[1] < 0, x < y, min(x, y) < tangent*max(x, y)} {
		sector *= 2
		if isSo {
			sector++
		}
	}
	return sector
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
