package route

import (
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
)

// A heading is a vector of length 1. It also stands for the turn that takes east to it.

func headingOf(from, to plane.Point) plane.Point {
	length := plane.Distance(from, to)
	return plane.Point{(to[0] - from[0]) / length, (to[1] - from[1]) / length}
}

func turned(heading, by plane.Point) plane.Point {
	return plane.Point{float64(heading[0]*by[0]) - float64(heading[1]*by[1]), float64(heading[0]*by[1]) + float64(heading[1]*by[0])}
}

func moved(from, heading plane.Point, metres float64) plane.Point {
	return plane.Point{from[0] + float64(metres*heading[0]), from[1] + float64(metres*heading[1])}
}

// A pose is a place on a road, and the heading there.
type pose struct{ at, heading plane.Point }

// arcTo is the end of the circular arc that leaves a pose and reaches a place, and its curvature with a sign.
func (p pose) arcTo(at plane.Point) (end pose, curvature float64) {
	chord := headingOf(p.at, at)
	halfTurn := plane.Point{plane.Dot(p.heading, chord), plane.Wedge(p.heading, chord)}
	return pose{at: at, heading: turned(chord, halfTurn)}, 2 * halfTurn[1] / plane.Distance(p.at, at)
}

// appendArc adds points of that arc, without its start, by halving it so many times.
func (p pose) appendArc(line []plane.Point, at plane.Point, halvings int) []plane.Point {
	if halvings == 0 {
		return append(line, at)
	}
	chord := headingOf(p.at, at)
	quarterTurn := plane.Wedge(p.heading, chord) / (1 + plane.Dot(p.heading, chord)) // its tangent
	sagitta := float64(plane.Distance(p.at, at) / 2 * quarterTurn)
	middle := pose{at: moved(plane.Between(p.at, at, 0.5), plane.Point{chord[1], -chord[0]}, sagitta), heading: chord}
	return middle.appendArc(p.appendArc(line, middle.at, halvings-1), at, halvings-1)
}

// A leg is a way from one of a road's points to the next.
type leg struct {
	before *leg   // or nil for the first
	poses  []pose // joined by arcs
	end    state
}

func (l *leg) places() (places []plane.Point) {
	for _, p := range l.poses {
		places = append(places, p.at)
	}
	return places
}

// centreLine runs from the road's first point to the leg's end.
func (l *leg) centreLine() []plane.Point {
	const halvings = 4
	var legs []*leg
	for ; l != nil; l = l.before {
		legs = append(legs, l)
	}
	slices.Reverse(legs)
	line := []plane.Point{legs[0].poses[0].at}
	for _, l := range legs {
		for i := 1; i < len(l.poses); i++ {
			line = l.poses[i-1].appendArc(line, l.poses[i].at, halvings)
		}
	}
	return line
}
