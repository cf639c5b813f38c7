package route

import (
	"math"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// Profile gives the levels of a road's bed at evenly spaced points of its centre line. They keep to the grade, begin and end
// on the ground if they can, and are otherwise as near to it as can be. Their crests and sags are rounded.
func Profile(road Road, line []plane.Point, ground []float64) []float64 {
	const (
		endWeight = 1000 // as much as so many metres of road
		inHand    = 0.95 // of the grade
		rounding  = 12   // metres: the standard deviation of the blur
	)
	if len(line) < 3 {
		return ground
	}
	step := plane.Length(line) / float64(len(line)-1)
	rises, weights := make([]float64, len(line)), make([]float64, len(line))
	for i := range line {
		weights[i] = step
		if i > 0 {
			share := road.gradeShare(curvatureAt(line, min(i, len(line)-2)))
			rises[i] = float64(inHand * road.MaxGrade * share * plane.Distance(line[i-1], line[i]))
		}
	}
	weights[0], weights[len(line)-1] = endWeight, endWeight
	levels := nearestWithin(ground, weights, rises)
	Smooth(levels, int(1.5*rounding*rounding/(step*step))) // a round adds ⅔ of a step² to the variance
	return levels
}

// Smooth averages each level with its neighbours, so many times. The ends stay, and no grade grows.
func Smooth(levels []float64, rounds int) {
	before := make([]float64, len(levels))
	for range rounds {
		copy(before, levels)
		for i := 1; i+1 < len(levels); i++ {
			levels[i] = (before[i-1] + before[i] + before[i+1]) / 3
		}
	}
}

// curvatureAt is that of the circle through a point and its two neighbours.
func curvatureAt(line []plane.Point, i int) float64 {
	before, at, after := line[i-1], line[i], line[i+1]
	if before == at || at == after || before == after {
		return math.Inf(1)
	}
	return 2 * math.Abs(plane.Wedge(headingOf(before, at), headingOf(at, after))) / plane.Distance(before, after)
}

// A knee is where the derivative of a cost changes its slope.
type knee struct{ at, change float64 }

// A side is the knees on one side of the least cost, the nearest last. Their places count outwards, less the shift.
type side struct {
	knees []knee
	shift float64
}

func (s *side) push(at, change float64) { s.knees = append(s.knees, knee{at - s.shift, change}) }

// passOn moves the least cost outwards over any knees that it lies beyond, and hands those to the other side.
func (s *side) passOn(other *side, least, slope float64) (_, _ float64) {
	for len(s.knees) > 0 {
		k := s.knees[len(s.knees)-1]
		if k.at += s.shift; least <= k.at {
			break
		}
		s.knees = s.knees[:len(s.knees)-1]
		other.push(-k.at, -k.change)
		least = k.at + float64((least-k.at)*slope)/(slope+k.change)
		slope += k.change
	}
	return least, slope
}

// nearestWithin gives the levels with the least weighted sum of squared differences from targets, where each differs from the one
// before by at most its rise. It is dynamic programming: the cost so far is convex in the last level, with a piecewise linear derivative.
func nearestWithin(targets, weights, rises []float64) []float64 {
	levels := make([]float64, len(targets))
	var above, below side
	for i, target := range targets {
		// Allowing a rise parts the two sides, and leaves a flat bottom between them.
		above.shift, below.shift = above.shift+rises[i], below.shift+rises[i]
		least, slope := above.passOn(&below, target, weights[i])
		if least == target {
			least, slope = below.passOn(&above, -target, weights[i])
			least = -least
		}
		levels[i] = least
		above.push(least, slope)
		below.push(-least, slope)
	}
	for i := len(levels) - 2; i >= 0; i-- {
		levels[i] = portable.Clamp(levels[i], levels[i+1]-rises[i+1], levels[i+1]+rises[i+1])
	}
	return levels
}
