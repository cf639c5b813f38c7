package stage

import (
	"context"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/projection"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Locate gives a region that is auto, or in degrees, its centre in metres.
func (w *Water) Locate(ctx context.Context, region recipe.Region, progress Progress) (recipe.Region, error) {
	centre, err := plane.Point{region.X, region.Z}, error(nil)
	if region.Auto {
		centre, err = w.bestPlace(ctx, region, progress)
	} else if region.Degrees {
		centre, err = w.relief.ground.fromDegrees(region.X, region.Z)
	}
	return recipe.Region{X: centre[0], Z: centre[1], Width: region.Width, Depth: region.Depth}, err
}

// fromDegrees rounds to a metre, since processors differ in a projection's last digits.
func (g *Ground) fromDegrees(longitude, latitude float64) (plane.Point, error) {
	system := projection.Of(g.Place.Keys, g.Place.Doubles)
	if system == nil {
		return plane.Point{}, &recipe.KeyError{Key: "world.region",
			Problem: "it is in degrees, and this world has no coordinates that massif can convert; give metres from its centre"}
	}
	east, north := system.FromDegrees(longitude, latitude)
	place := g.fromMap(plane.Point{east, north})
	if g.Frame.CheckPlace(place) != nil {
		middle := g.Place.Part(float64(g.Frame.W-1)/2, float64(g.Frame.H-1)/2, 1, 1).Origin
		middleLongitude, middleLatitude := system.ToDegrees(middle[0], middle[1])
		return place, &recipe.KeyError{Key: "world.region", Problem: fmt.Sprintf(
			"%s lies outside the input, which is %.0f by %.0f m around %s",
			inDegrees(longitude, latitude), g.Frame.Width(), g.Frame.Depth(), inDegrees(middleLongitude, middleLatitude))}
	}
	return plane.Point{math.Round(place[0]), math.Round(place[1])}, nil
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
