// Package route finds a road's way over the ground, and the levels of its bed.
//
// Between each two points it works in three steps:
//
//	patch.go     reads the ground around them
//	corridor.go  finds, on a coarse grid and with no thought of bends, the band of land in which the cheap ways lie
//	search.go    drives through that band in arcs that keep to the grade and to the least radius
//
// costs.go has what both searches pay, and profile.go fits the levels. All give the same bits on every processor.
package route

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// Ground is what a road finds its way over. Places are metres east and south of the frame's centre.
type Ground struct {
	Frame  heightmap.Frame
	Height heightmap.Field
	Level  int // the finest that is read
	// Barred is 1 where no road may go and 0 where any may. Its grid may be of any level, and covers the frame.
	Barred *heightmap.Grid
	// Lines are rivers and other roads, which are crossed squarely and else left alone.
	Lines []Line
	// Pads are the outlines and holes of level ground, on which a road cannot climb. It goes round those that hold none of its points.
	Pads [][][]plane.Point
}

// A Line runs through two points or more.
type Line struct {
	Points []plane.Point
	Width  float64 // metres
}

// A Road is what is to be built.
type Road struct {
	Width    float64 // metres
	MaxGrade float64 // rise over run
}

// LeastRadius is that of its tightest bend, in metres.
func (r Road) LeastRadius() float64 {
	const inWidths, least = 2.5, 8
	return max(float64(inWidths*r.Width), least)
}

// A NoWay says that two of a road's points, counted from 0, cannot be joined.
type NoWay struct {
	From, To int
	// IsTooFar says that there may be one, but too much land lies between them to search.
	IsTooFar bool
}

var errTooFar = errors.New("too much land to search")

func (e NoWay) Error() string {
	return fmt.Sprintf("no way between points %d and %d", e.From+1, e.To+1)
}

// An effort bounds one try at joining two points.
type effort struct {
	margin   float64 // around the two points, in lengths of the least road that could join them
	breadth  float64 // of the corridor, as a multiple of the usual
	deepest  float64 // metres by which the search may leave the ground; the profile about halves that
	patience float64 // how many hairpins dearer than the best in its square a state may be, and still go on
}

// efforts are tried in turn. Most roads need only the first.
var efforts = []effort{
	{margin: 0.6, breadth: 1, deepest: 45, patience: 1},
	{margin: 2, breadth: 2.5, deepest: 80, patience: 3},
	{margin: 20, breadth: 4, deepest: 120, patience: 100},
}

// Find gives a road's centre line through two points or more, with a point every few metres.
// It passes over a point that is too near the one before, or the last, to turn between them.
// A point beyond the ground's edge stands for the nearest place on it.
func Find(ctx context.Context, ground Ground, road Road, given []plane.Point) ([]plane.Point, error) {
	points := heldOn(ground.Frame, given)
	stops := spaced(points, road)
	if len(stops) == 2 && plane.Distance(points[0], points[stops[1]]) < road.LeastRadius() {
		return slices.Clone(given), nil
	}
	ground.Lines = slices.Clone(ground.Lines)
	ground.Pads = slices.DeleteFunc(slices.Clone(ground.Pads), func(pad [][]plane.Point) bool { return visits(road, points, pad) })
	var arrivals []*leg
	for i := 1; i < len(stops); i++ {
		from, to := points[stops[i-1]], points[stops[i]]
		var err error
		arrivals, err = join(ctx, &ground, road, from, to, arrivals, i == len(stops)-1)
		isTooFar := errors.Is(err, errTooFar)
		if err != nil && !isTooFar {
			return nil, err
		}
		if len(arrivals) == 0 {
			return nil, NoWay{From: stops[i-1], To: stops[i], IsTooFar: isTooFar}
		}
		ground.Lines = append(ground.Lines, Line{Points: arrivals[0].places(), Width: road.Width})
	}
	return arrivals[0].centreLine(), nil
}

// visits reports whether one of a road's points lies on a pad, or at its edge.
func visits(road Road, points []plane.Point, pad [][]plane.Point) bool {
	polygon := plane.NewPolygon(pad)
	return slices.ContainsFunc(points, func(at plane.Point) bool { return polygon.Beyond(at) < road.Width })
}

func heldOn(frame heightmap.Frame, points []plane.Point) (held []plane.Point) {
	west, east := frame.X(0, 0), frame.X(frame.W-1, 0)
	north, south := frame.Z(0, 0), frame.Z(frame.H-1, 0)
	for _, p := range points {
		held = append(held, plane.Point{portable.Clamp(p[0], west, east), portable.Clamp(p[1], north, south)})
	}
	return held
}

// spaced are the indices of the points that a road has room to pass through.
func spaced(points []plane.Point, road Road) []int {
	const inRadii = 4
	room, last := inRadii*road.LeastRadius(), len(points)-1
	kept := []int{0}
	crowded := func(i int) bool { return plane.Distance(points[kept[len(kept)-1]], points[i]) < room }
	for i := 1; i < last; i++ {
		if !crowded(i) {
			kept = append(kept, i)
		}
	}
	for len(kept) > 1 && crowded(last) {
		kept = kept[:len(kept)-1]
	}
	return append(kept, last)
}

// join carries a road on to its next point. It gives the best way for each heading of arrival, the cheapest first, or none.
func join(ctx context.Context, ground *Ground, road Road, from, to plane.Point, before []*leg, isLast bool) ([]*leg, error) {
	for _, effort := range efforts {
		land, err := readPatch(ctx, ground, road, from, to, effort.margin)
		if err != nil {
			return nil, err
		}
		band := findCorridor(land, from, to, effort.breadth)
		if band == nil {
			continue
		}
		if band.squareCount() > mostSquares {
			return nil, errTooFar
		}
		s := newSearch(land, band, to, effort, isLast)
		s.start(from, before)
		if arrivals := s.run(ctx); len(arrivals) > 0 || ctx.Err() != nil {
			return arrivals, ctx.Err()
		}
	}
	return nil, ctx.Err()
}
