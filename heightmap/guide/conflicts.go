package guide

import (
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
)

// Shares of the world's longer side.
const (
	// touching is how near two features must be to count as meeting.
	touching = 1.0 / 300
	// mostLength is that of all lines and outlines together.
	mostLength = 200
)

// steepest is the greatest rise over run between two heights that are asked for.
const steepest = 3

// CheckTogether reports two features that cannot both be made. Coordinates are metres, in a world whose longer side is given.
func CheckTogether(features []Feature, side float64) error {
	near, length := float64(touching*side), 0.0
	boxes := make([]plane.Box, len(features))
	for i, f := range features {
		if err := f.Check(); err != nil {
			return err
		}
		if f.IsBrush() {
			continue
		}
		for _, part := range f.Parts {
			length += plane.Length(part)
		}
		boxes[i] = plane.BoxOf(f.Parts[0]).Grown(near)
	}
	if length > mostLength*side {
		return fmt.Errorf("the guides are %.0f m long together, over the limit of %d times the world's side", length, mostLength)
	}
	// Roads, strokes, and pads that choose their own height, give way to anything. A map has thousands of them.
	var firm []int
	for i, f := range features {
		if !f.IsEarthwork() && !f.IsBrush() || f.Height != nil {
			firm = append(firm, i)
		}
	}
	for _, i := range firm {
		for _, j := range firm {
			a, b := &features[i], &features[j]
			if i == j || !boxes[i].Meets(boxes[j]) && (a.Kind != Peak || b.Kind != Peak) {
				continue
			}
			if problem := conflict(*a, *b, near); problem != "" {
				return fmt.Errorf("%s %s", a, fmt.Sprintf(problem, b))
			}
		}
	}
	return checkFlow(features, side)
}

// conflict says what is wrong, with %s for the second feature, or gives "".
func conflict(a, b Feature, near float64) string {
	first, second := a.Parts[0], b.Parts[0]
	bothHigh := a.Height != nil && b.Height != nil
	overlaps := func() bool { return plane.Cross(first, second, nil) || plane.Inside(b.Parts, first[0]) }
	switch [2]Kind{a.Kind, b.Kind} {
	case [2]Kind{Peak, Peak}:
		if math.Abs(*a.Height-*b.Height) > steepest*plane.Distance(first[0], second[0]) {
			return "is too near %s for their heights to differ so much"
		}
	case [2]Kind{Peak, Ridge}:
		if bothHigh && *a.Height < *b.Height && plane.Nearest(second, first[0]).Distance < near {
			return "lies on %s, which is higher"
		}
	case [2]Kind{Peak, River}:
		if plane.Nearest(second, first[0]).Distance < near {
			return "lies in the way of %s"
		}
	case [2]Kind{Peak, Lake}, [2]Kind{Ridge, Lake}:
		if overlaps() {
			return "lies in %s"
		}
	case [2]Kind{Peak, Flat}:
		if overlaps() && bothHigh && *a.Height != *b.Height {
			return "lies on %s, which has another height"
		}
	case [2]Kind{River, Ridge}:
		if plane.Cross(first, second, nil) {
			return "crosses %s, and water cannot cross a divide"
		}
	case [2]Kind{River, River}:
		ends := [][2]float64{first[0], second[0], first[len(first)-1], second[len(second)-1]}
		atAnEnd := func(p [2]float64) bool {
			return slices.ContainsFunc(ends, func(end [2]float64) bool { return plane.Distance(p, end) < 2*near })
		}
		if plane.Cross(first, second, atAnEnd) {
			return "crosses %s; end one of them where they meet"
		}
	case [2]Kind{Lake, Lake}, [2]Kind{Flat, Flat}:
		if bothHigh && *a.Height != *b.Height && overlaps() {
			return "overlaps %s, which has another height"
		}
	}
	return ""
}

// Receivers gives, for each feature that is a river, the index of the river that it ends on. Any other entry is −1.
func Receivers(features []Feature, side float64) []int {
	into := slices.Repeat([]int{-1}, len(features))
	for i, f := range features {
		if f.Kind != River {
			continue
		}
		mouth, best := f.Parts[0][len(f.Parts[0])-1], float64(2*touching*side)
		for j, other := range features {
			if course := other.Parts[0]; other.Kind == River && i != j {
				// Two rivers that end together do not run into each other.
				met, beyond := plane.Nearest(course, mouth), plane.Distance(course[len(course)-1], mouth)
				passesOn := beyond > met.Distance && (met.Distance == 0 || beyond > 2*touching*side)
				if passesOn && met.Distance < best {
					into[i], best = j, met.Distance
				}
			}
		}
	}
	return into
}

// checkFlow follows each river down, to see that it neither comes round again nor climbs from one lake to another.
func checkFlow(features []Feature, side float64) error {
	into := Receivers(features, side)
	for i, river := range features {
		for at, steps := into[i], 0; at >= 0 && steps < len(into); at, steps = into[at], steps+1 {
			if at == i {
				return fmt.Errorf("%s runs into %s, and so in a circle; draw each from its source to its mouth", river, features[into[i]])
			}
		}
		if river.Kind != River {
			continue
		}
		var above *Feature
		for _, p := range plane.Resampled(river.Parts[0], touching*side) {
			for j := range features {
				if lake := &features[j]; lake.Kind == Lake && lake.Height != nil && plane.Inside(lake.Parts, p) {
					if above != nil && *lake.Height > *above.Height {
						return fmt.Errorf("%s would run uphill from %s to %s", river, above, lake)
					}
					above = lake
				}
			}
		}
	}
	return nil
}
