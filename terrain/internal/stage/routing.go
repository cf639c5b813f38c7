package stage

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/terrain/internal/route"
)

// A routing is the lines of a world's roads. They are found on the relief, so neither detail nor a brush moves one.
type routing struct {
	waters *lazy[*hydrology.Waters] // stands for the relief and the water's settings
	asked  []string                 // the identity of each road, with the pads since the one before
	lines  []route.Line
}

// findRoutes gives each routed road the line that it finds. A road gives way to the roads and pads before it, and to no other,
// so an earlier routing holds as far as those are the same.
func findRoutes(ctx context.Context, works placedGuides, water *Water, earlier routing, progress Progress) (placedGuides, routing, error) {
	if !slices.ContainsFunc(works, func(f guide.Feature) bool { return f.Route }) {
		return works, routing{}, nil
	}
	works = slices.Clone(works)
	found, holds := routing{waters: water.waters}, earlier.waters == water.waters
	var land *roadLand
	var pads [][][]plane.Point
	var since placedGuides
	for i, f := range works {
		if since = append(since, f); f.Kind != guide.Road {
			pads = append(pads, f.Parts)
			continue
		}
		k, line := len(found.asked), route.Line{Points: f.Parts[0], Width: f.Width}
		found.asked, since = append(found.asked, since.identity()), nil
		holds = holds && k < len(earlier.asked) && earlier.asked[k] == found.asked[k]
		var err error
		if holds {
			line = earlier.lines[k]
		} else if f.Route {
			if land == nil {
				land, err = newRoadLand(ctx, water, progress)
			}
			if err == nil {
				progress("roads", float64(i)/float64(len(works)))
				line.Points, err = land.find(ctx, f, found.lines, pads)
			}
		}
		if err != nil {
			return nil, earlier, err
		}
		found.lines, works[i].Parts = append(found.lines, line), [][]plane.Point{line.Points}
	}
	if land != nil {
		progress("roads", 1)
	}
	return works, found, nil
}

// A roadLand is the ground that routes are found on.
type roadLand struct {
	route.Ground
	// obstacles name what closes each sample of Barred, as an index of obstacleNames.
	obstacles []uint8
}

const (
	noObstacle = iota
	onThinIce  // which is avoided, but not closed
	inALake
	inTheSea
	onIce
)

var obstacleNames = [...]string{inALake: "in a lake", inTheSea: "in the sea", onIce: "on a glacier"}

func newRoadLand(ctx context.Context, water *Water, progress Progress) (*roadLand, error) {
	// The survey's level is the same at most sizes, and so then is the route. A finer one is read only where that is too coarse for a bend.
	const coarsest = 32 // metres
	relief, survey := water.relief, water.relief.surveyWindow()
	land := &roadLand{Ground: route.Ground{Frame: relief.Frame, Height: relief.Bedrock, Level: survey.Level}}
	for land.Level > 0 && max(relief.Frame.Cell(land.Level)) > coarsest {
		land.Level--
	}
	waters := new(hydrology.Waters)
	var err error
	if water.inland != nil || water.settings.rivers > 0 {
		if waters, err = water.Waters(ctx, progress); err != nil {
			return nil, err
		}
	}
	for _, river := range waters.Rivers {
		line := route.Line{Width: slices.Max(river.Widths)}
		for _, p := range river.Course {
			line.Points = append(line.Points, plane.Point{p.X, p.Z})
		}
		land.Lines = append(land.Lines, line)
	}
	if land.obstacles, err = water.obstacles(ctx, waters.Lakes); err != nil {
		return nil, err
	}
	land.Barred = barredBy(land.obstacles, survey)
	return land, nil
}

// obstacles has one for each sample of the survey.
func (w *Water) obstacles(ctx context.Context, lakes []hydrology.Lake) ([]uint8, error) {
	const thinIce = 0.002 // of the relief; rubble hides it
	survey := w.relief.surveyWindow()
	obstacles := make([]uint8, survey.W*survey.H)
	ice, err := w.glaciers(ctx)
	if err != nil {
		return nil, err
	}
	for i := range obstacles {
		if ice != nil && ice.Values[i] > float32(thinIce*w.Span) {
			obstacles[i] = onIce
		} else if ice != nil && ice.Values[i] > 0 {
			obstacles[i] = onThinIce
		}
	}
	if sea, exists := w.SeaLevel(); exists {
		ground, err := heightmap.Compute(ctx, w.relief.Bedrock, survey)
		if err != nil {
			return nil, err
		}
		for i, height := range ground.Values {
			if float64(height) < sea || float64(height) == sea && w.SeaIsStored {
				obstacles[i] = inTheSea
			}
		}
	}
	for _, lake := range lakes {
		for _, i := range lake.Samples {
			obstacles[i] = inALake
		}
	}
	return obstacles, nil
}

// barredBy is 1 on each obstacle, and a little above 0 beside one, since its true edge lies somewhere between two samples.
func barredBy(obstacles []uint8, survey heightmap.Window) *heightmap.Grid {
	const beside, avoided = 0.03, 0.45
	barred := heightmap.NewGrid(survey)
	for i, obstacle := range obstacles {
		if x, y := i%survey.W, i/survey.W; min(x, y, survey.W-1-x, survey.H-1-y) == 0 { // a road should not hang on the world's edge
			barred.Values[i] = avoided
		}
		if obstacle == noObstacle {
			continue
		}
		for near := range 9 {
			if x, y := i%survey.W+near%3-1, i/survey.W+near/3-1; survey.Contains(x, y) {
				barred.Values[survey.Index(x, y)] = max(barred.Values[survey.Index(x, y)], beside)
			}
		}
		barred.Values[i] = 1
		if obstacle == onThinIce {
			barred.Values[i] = avoided
		}
	}
	return barred
}

// find gives one road's centre line.
func (l *roadLand) find(ctx context.Context, f guide.Feature, earlier []route.Line, pads [][][]plane.Point) ([]plane.Point, error) {
	for i, at := range f.Parts[0] {
		if l.IsClosed(at) {
			return nil, guideError(fmt.Errorf("%s has no way to its point %d, which is %s; move that point", f, i+1, l.obstacleAt(at)))
		}
	}
	ground := l.Ground
	ground.Lines, ground.Pads = slices.Concat(l.Lines, earlier), pads
	line, err := route.Find(ctx, ground, roadOf(&f), f.Parts[0])
	noWay, is := errors.AsType[route.NoWay](err)
	if is && noWay.IsTooFar {
		return nil, guideError(fmt.Errorf("%s has too much land to search between its points %d and %d; add points between them",
			f, noWay.From+1, noWay.To+1))
	}
	if is {
		return nil, guideError(fmt.Errorf("%s finds no way between its points %d and %d that keeps off water and ice, "+
			"at a grade of %g; move one, raise its max_grade, or leave route out", f, noWay.From+1, noWay.To+1, f.MaxGrade))
	}
	return line, err
}

// obstacleAt names one of those around a closed place.
func (l *roadLand) obstacleAt(at plane.Point) string {
	x, y := l.Frame.Locate(at[0], at[1], l.Barred.Level)
	var found uint8
	for corner := range 4 {
		column := min(max(int(math.Floor(x))+corner%2, 0), l.Barred.W-1)
		row := min(max(int(math.Floor(y))+corner/2, 0), l.Barred.H-1)
		found = max(found, l.obstacles[l.Barred.Index(column, row)])
	}
	return obstacleNames[found]
}

func roadOf(f *guide.Feature) route.Road { return route.Road{Width: f.Width, MaxGrade: f.MaxGrade} }
