package stage

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Locate gives a region that is auto, or in degrees, its centre in metres.
func (w *Works) Locate(ctx context.Context, region recipe.Region, progress Progress) (recipe.Region, error) {
	centre, err := plane.Point{region.X, region.Z}, error(nil)
	if region.Auto {
		centre, err = w.bestPlace(ctx, region, progress)
	} else if region.Degrees {
		centre, err = w.relief.ground.fromDegrees(ctx, region.X, region.Z)
	} else {
		err = w.relief.ground.checkNotBareDegrees(ctx, region)
	}
	return recipe.Region{X: centre[0], Z: centre[1], Width: region.Width, Depth: region.Depth}, err
}

// checkNotBareDegrees catches a latitude and a longitude without their letters. As metres they would lie by the input's centre.
func (g *Ground) checkNotBareDegrees(ctx context.Context, region recipe.Region) error {
	if region.X == math.Trunc(region.X) || region.Z == math.Trunc(region.Z) {
		return nil
	}
	for _, place := range []plane.Point{{region.Z, region.X}, {region.X, region.Z}} {
		if !onAGlobe(place) {
			continue
		}
		if _, err := g.fromDegrees(ctx, place[0], place[1]); err == nil {
			problem := fmt.Sprintf("its centre looks like degrees; write %s, or give whole metres", inDegrees(place[0], place[1]))
			return &recipe.KeyError{Key: "world.region", Problem: problem}
		}
	}
	return nil
}

// fromDegrees takes a place on WGS 84. It rounds to a metre, which keeps the stored recipe short.
func (g *Ground) fromDegrees(ctx context.Context, longitude, latitude float64) (plane.Point, error) {
	refuse := func(format string, args ...any) (plane.Point, error) {
		return plane.Point{}, cmp.Or(ctx.Err(), error(&recipe.KeyError{Key: "world.region", Problem: fmt.Sprintf(format, args...)}))
	}
	system, degrees := crs.FromKeys(g.Place.Keys, g.Place.Doubles, g.Place.Text), crs.InDegrees(true)
	if system.Local() || !system.OnSameBody(&degrees) {
		return refuse("it is in degrees, and this world has no coordinates that massif can convert; give metres from its centre")
	}
	points := []plane.Point{{longitude, latitude}}
	if err := crs.Convert(ctx, &degrees, &system, points); err != nil {
		return refuse("it is in degrees, and %v; give metres from the world's centre", err)
	}
	middle := g.Place.Part(float64(g.Frame.W-1)/2, float64(g.Frame.H-1)/2, 1, 1).Origin
	place := g.fromMap(system.Near(points[0], middle[0]))
	if !math.IsNaN(place[0]+place[1]) && g.Frame.CheckPlace(place) == nil {
		return plane.Point{math.Round(place[0]), math.Round(place[1])}, nil
	}
	points[0] = middle
	if err := crs.Convert(ctx, &system, &degrees, points); err != nil {
		return refuse("%s lies outside the input", inDegrees(longitude, latitude))
	}
	middle = degrees.Near(points[0], 0)
	return refuse("%s lies outside the input, which is %.0f by %.0f m around %s",
		inDegrees(longitude, latitude), g.Frame.Width(), g.Frame.Depth(), inDegrees(middle[0], middle[1]))
}

func inDegrees(longitude, latitude float64) string {
	northOrSouth, eastOrWest := "N", "E"
	if latitude < 0 {
		northOrSouth = "S"
	}
	if longitude < 0 {
		eastOrWest = "W"
	}
	return fmt.Sprintf("%.4f%s,%.4f%s", math.Abs(latitude), northOrSouth, math.Abs(longitude), eastOrWest)
}
