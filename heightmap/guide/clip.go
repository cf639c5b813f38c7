package guide

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/massif-terrain/massif/internal/plane"
)

// Shares of the ground's longer side.
const (
	// overhang is how far past the edge a feature may be drawn and still be left whole.
	overhang = 0.02
	// stub is how far past the edge one is cut, so that a road leaves the ground at its full width.
	stub = 0.002
)

// samples are the ground's columns and rows, with a margin that is a share of its longer side.
func (g *ground) samples(margin float64) plane.Box {
	return plane.Box{Max: g.last}.Grown(float64(margin * max(g.last[0], g.last[1])))
}

func (g *ground) holds(kind Kind, p plane.Point) bool {
	room := g.samples(overhang)
	if kind == Peak {
		const rounding = 1e-3 // of a cell
		room = g.samples(0).Grown(rounding)
	}
	x, y := g.place.Locate(p[0], p[1])
	return room.Meets(plane.Box{Min: plane.Point{x, y}, Max: plane.Point{x, y}})
}

// holdsAll takes a stroke whole if it reaches the ground at all: its pieces would add up where they met.
func (g *ground) holdsAll(f Feature) bool {
	if f.IsBrush() && f.Radius > 0 {
		return g.isReachedBy(f)
	}
	return !slices.ContainsFunc(slices.Concat(f.Parts...), func(p plane.Point) bool { return !g.holds(f.Kind, p) })
}

func (g *ground) isReachedBy(stroke Feature) bool {
	runs := g.toSamples(stroke.Parts[0])
	if len(runs) > 1 {
		return false
	}
	room := g.samples(overhang).Grown(strokeReach * stroke.Radius / g.cell)
	bound := orb.Bound{Min: room.Min, Max: room.Max}
	return bound.Contains(runs[0][0]) || len(clip.LineString(bound, runs[0])) > 0
}

// clipped are the pieces of a feature that lie on the ground. It is cut among columns and rows, since a ground may be turned.
func (g *ground) clipped(f Feature) (pieces []Feature) {
	room := g.samples(stub)
	bound := orb.Bound{Min: room.Min, Max: room.Max}
	keep := func(parts ...[]plane.Point) {
		piece := f
		piece.Parts = parts
		if piece.tidy() == nil { // else it is a sliver
			pieces = append(pieces, piece)
		}
	}
	switch f.geometry() {
	case line:
		if f.IsBrush() {
			return nil
		}
		for _, run := range g.toSamples(f.Parts[0]) {
			for _, piece := range clip.LineString(bound, run) {
				keep(g.fromSamples(piece))
			}
		}
	case polygon:
		var rings [][]plane.Point
		for i, part := range f.Parts {
			ring := g.fromSamples(clip.Ring(bound, slices.Concat(g.toSamples(part)...)))
			if plane.Area(ring) > 0 {
				rings = append(rings, ring)
			} else if i == 0 {
				return nil
			}
		}
		keep(rings...)
	}
	return pieces
}

// toSamples breaks a line at each point that has no place in the ground's system.
func (g *ground) toSamples(points []plane.Point) [][]orb.Point {
	const farthest = 1e15
	runs := make([][]orb.Point, 1)
	for _, p := range points {
		if x, y := g.place.Locate(p[0], p[1]); math.Abs(x)+math.Abs(y) < farthest {
			runs[len(runs)-1] = append(runs[len(runs)-1], orb.Point{x, y})
		} else {
			runs = append(runs, nil)
		}
	}
	return runs
}

// fromSamples rounds to about a millionth of the ground, so that the number of samples does not move a point.
func (g *ground) fromSamples(samples []orb.Point) (points []plane.Point) {
	const steps = 1e6
	across, parts := plane.Distance(g.at(0, 0), g.at(g.last[0], g.last[1])), 1.0
	for across*parts < steps && across > 0 {
		parts *= 10
	}
	for _, s := range samples {
		p := g.at(s[0], s[1])
		points = append(points, plane.Point{roundTo(p[0], parts), roundTo(p[1], parts)})
	}
	return points
}
