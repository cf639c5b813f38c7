package stage

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// placedGuides are a recipe's features in metres east and south of the centre.
type placedGuides []guide.Feature

// fittedGuides are all the guides of a world.
type fittedGuides struct {
	steering   placedGuides // those that steer the land
	earthworks placedGuides
	strokes    placedGuides
	warning    string // says what was clipped, or is ""
}

func (g *Ground) placeGuides(ctx context.Context, text string) (placed fittedGuides, _ error) {
	features, err := guide.Parse(text)
	if err == nil && len(features) == 0 {
		return placed, nil
	}
	if err == nil {
		err = g.checkNotDegrees(features)
	}
	if err == nil {
		features, placed.warning, err = guide.Fit(ctx, features, g.Place, g.Frame)
	}
	if err == nil {
		g.fromMapAll(features)
		features, err = parallel.Await(ctx, checkedTogether(features, g.Side()))
	}
	if ctx.Err() != nil {
		return placed, ctx.Err()
	}
	if err != nil {
		return placed, guideError(err)
	}
	for _, f := range features {
		switch {
		case f.Bridge || f.Tunnel: // the ground stays as it is
		case f.IsBrush():
			placed.strokes = append(placed.strokes, f)
		case f.IsEarthwork():
			placed.earthworks = append(placed.earthworks, f)
		default:
			placed.steering = append(placed.steering, f)
		}
	}
	return placed, nil
}

func checkedTogether(features []guide.Feature, side float64) func() ([]guide.Feature, error) {
	return func() ([]guide.Feature, error) { return features, guide.CheckTogether(features, side) }
}

func guideError(err error) error {
	return &recipe.KeyError{Key: "guides.features", Problem: err.Error()}
}

// identity is the same for guides that make the same land, whatever their names.
func (p placedGuides) identity() string {
	unnamed := slices.Clone(p)
	for i := range unnamed {
		unnamed[i].Name, unnamed[i].Number = "", 0
	}
	return guide.Format(unnamed)
}

func onAGlobe(p plane.Point) bool { return math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 }

// checkNotDegrees catches longitudes in a world that has none. As metres they would all lie within a few steps of each other.
func (g *Ground) checkNotDegrees(features []guide.Feature) error {
	const leastWorld, widest = 1000, 3
	looksSo := func(points []plane.Point) bool {
		box := plane.BoxOf(points)
		fraction := func(p plane.Point) bool { return p[0] != math.Trunc(p[0]) && p[1] != math.Trunc(p[1]) }
		return onAGlobe(box.Min) && onAGlobe(box.Max) && plane.Distance(box.Min, box.Max) < widest && slices.ContainsFunc(points, fraction)
	}
	// A dab of a brush may well be that small.
	features = slices.DeleteFunc(slices.Clone(features), func(f guide.Feature) bool { return f.Radius > 0 })
	var all []plane.Point
	for _, f := range features {
		all = append(all, f.Parts[0]...)
	}
	for i, f := range features {
		unnamed := len(g.Place.Keys) == 0 && f.CRS == ""
		if unnamed && g.Side() >= leastWorld && (i == 0 && looksSo(all) || len(f.Parts[0]) > 1 && looksSo(f.Parts[0])) {
			return fmt.Errorf("%s lies at %g, %g, which looks like a longitude and a latitude, and this world has none; "+
				"give metres east and north, as its .tif has them", f, f.Parts[0][0][0], f.Parts[0][0][1])
		}
	}
	return nil
}

// fromMapAll takes features from the coordinates of the world's GeoTIFF.
func (g *Ground) fromMapAll(features []guide.Feature) {
	for _, f := range features {
		for _, part := range f.Parts {
			for i, p := range part {
				part[i] = g.fromMap(p)
			}
		}
	}
}

func (g *Ground) fromMap(p plane.Point) plane.Point {
	if g.input == nil { // exactly, so that the size never changes the land
		return plane.Point{p[0] - g.origin[0], -p[1] - g.origin[1]}
	}
	x, y := g.Place.Locate(p[0], p[1])
	return plane.Point{g.Frame.X(0, 0) + float64(x*g.Frame.CellX), g.Frame.Z(0, 0) + float64(y*g.Frame.CellZ)}
}

// waterPlaces are the sources of the guided rivers, and a place well within each guided lake.
func (p placedGuides) waterPlaces() (springs, ponds []hydrology.Point) {
	const tries = 12 // along each side
	for _, f := range p {
		best := f.Parts[0][0]
		if f.Kind == guide.River {
			springs = append(springs, hydrology.Point{X: best[0], Z: best[1]})
		} else if f.Kind == guide.Lake {
			for box, i := plane.BoxOf(f.Parts[0]), 0; i < tries*tries; i++ {
				along := func(axis, step int) float64 {
					return portable.Lerp(box.Min[axis], box.Max[axis], (float64(step)+0.5)/tries)
				}
				if at := (plane.Point{along(0, i%tries), along(1, i/tries)}); plane.Beyond(f.Parts, at) < plane.Beyond(f.Parts, best) {
					best = at
				}
			}
			ponds = append(ponds, hydrology.Point{X: best[0], Z: best[1]})
		}
	}
	return springs, ponds
}
