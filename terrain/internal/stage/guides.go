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
	"github.com/massif-terrain/massif/internal/projection"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// placedGuides are a recipe's features in metres east and south of the centre.
type placedGuides []guide.Feature

// placeGuides gives those that steer the land, and the earthworks.
func (g *Ground) placeGuides(ctx context.Context, text string) (steering, earthworks placedGuides, _ error) {
	features, err := guide.Parse(text)
	if err == nil {
		err = g.checkNotDegrees(features)
	}
	for i := 0; err == nil && i < len(features); i++ {
		err = g.placeGuide(&features[i])
	}
	if err == nil && len(features) > 0 {
		features, err = parallel.Await(ctx, checkedTogether(features, g.Side()))
	}
	if ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	if err != nil {
		return nil, nil, guideError(err)
	}
	for _, f := range features {
		if f.IsEarthwork() {
			earthworks = append(earthworks, f)
		} else {
			steering = append(steering, f)
		}
	}
	return steering, earthworks, nil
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
	var all []plane.Point
	for _, f := range features {
		all = append(all, f.Parts[0]...)
	}
	for i, f := range features {
		if len(g.Place.Keys) == 0 && g.Side() >= leastWorld && (i == 0 && looksSo(all) || len(f.Parts[0]) > 1 && looksSo(f.Parts[0])) {
			return fmt.Errorf("%s lies at %g, %g, which looks like a longitude and a latitude, and this world has none; "+
				"give metres east and north, as its .tif has them", f, f.Parts[0][0][0], f.Parts[0][0][1])
		}
	}
	return nil
}

// placeGuide takes a feature from the coordinates of the world's GeoTIFF. Where those are Mercator or UTM, it may be in degrees too.
func (g *Ground) placeGuide(f *guide.Feature) error {
	const overhang = 0.02 // of the side: a line may be drawn to just past the edge
	east, south := float64(g.Frame.W-1), float64(g.Frame.H-1)
	inside := func(p plane.Point) bool {
		x, y := g.Place.Locate(p[0], p[1])
		margin := float64(overhang * max(east, south))
		if f.Kind == guide.Peak {
			margin = 1e-3
		}
		return x >= -margin && y >= -margin && x <= east+margin && y <= south+margin
	}
	projected := projection.Of(g.Place.Keys, g.Place.Doubles)
	for _, part := range f.Parts {
		for i, p := range part {
			if !inside(p) && projected != nil && onAGlobe(p) {
				p[0], p[1] = projected.FromDegrees(p[0], p[1])
				p[0], p[1] = math.Round(p[0]*100)/100, math.Round(p[1]*100)/100 // processors differ in its last digits
			}
			if !inside(p) {
				world := plane.BoxOf([]plane.Point{g.Place.Origin, g.Place.Part(east, south, 1, 1).Origin})
				return fmt.Errorf("%s has a point at %.9g, %.9g, outside the world, which runs from %.9g, %.9g to %.9g, %.9g",
					f, part[i][0], part[i][1], world.Min[0], world.Min[1], world.Max[0], world.Max[1])
			}
			part[i] = g.fromMap(p)
		}
	}
	return nil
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
