// Package projection turns the commonest map coordinates into longitude and latitude on WGS 84, and back.
// Datums are taken to be one, which is right to a metre or two for those that it knows.
package projection

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/geotiff"
)

// A Projection maps between a file's coordinates and degrees.
type Projection interface {
	ToDegrees(east, north float64) (longitude, latitude float64)
	FromDegrees(longitude, latitude float64) (east, north float64)
}

// WGS 84.
const (
	Radius     = 6378137 // metres, at the equator
	flattening = 1 / 298.257223563
	radians    = math.Pi / 180
)

var eccentricity = math.Sqrt(flattening * (2 - flattening))

// Of is the projection that GeoKeys name, or nil if it is not degrees on the Earth, Mercator or UTM.
func Of(keys geotiff.Keys, doubles []float64) Projection {
	const falseNorthingInSouth, sameBody = 1e7, 0.005
	if radius := keys.Double(geotiff.SemiMajorAxis, doubles); radius > 0 && math.Abs(radius/Radius-1) > sameBody {
		return nil
	}
	zone := func(first int, falseNorthing float64) Projection {
		return utm{float64(6*(keys.Code()-first) - 183), falseNorthing}
	}
	switch code := keys.Code(); {
	case keys.Value(geotiff.ModelType) == geotiff.Geographic:
		return degrees{}
	case code == 3857 || code == 3785:
		return mercator{}
	case code == 3395:
		return mercator{eccentricity}
	case code > 32600 && code <= 32660:
		return zone(32600, 0)
	case code > 32700 && code <= 32760:
		return zone(32700, falseNorthingInSouth)
	case code > 26900 && code <= 26923: // NAD83
		return zone(26900, 0)
	case code >= 25828 && code <= 25838: // ETRS89
		return zone(25800, 0)
	}
	return nil
}

type degrees struct{}

func (degrees) ToDegrees(east, north float64) (float64, float64) { return east, north }
func (degrees) FromDegrees(longitude, latitude float64) (float64, float64) {
	return longitude, latitude
}

// isometric is the latitude, in radians, that a conformal map spaces evenly.
func isometric(latitude, e float64) float64 {
	sin := math.Sin(latitude * radians)
	return math.Atanh(sin) - e*math.Atanh(e*sin)
}

func fromIsometric(psi, e float64) (latitude float64) {
	const rounds = 6 // each gains two digits
	sin := math.Tanh(psi)
	for range rounds {
		sin = math.Tanh(psi + e*math.Atanh(e*sin))
	}
	return math.Asin(sin) / radians
}

// A mercator of no eccentricity is the web's.
type mercator struct{ eccentricity float64 }

func (m mercator) ToDegrees(east, north float64) (float64, float64) {
	return east / Radius / radians, fromIsometric(north/Radius, m.eccentricity)
}

func (m mercator) FromDegrees(longitude, latitude float64) (float64, float64) {
	return Radius * longitude * radians, Radius * isometric(latitude, m.eccentricity)
}

// Geocentric is a point of the ellipsoid in metres from the Earth's centre, and the direction that is up there.
func Geocentric(longitude, latitude float64) (point, up r3.Vector) {
	sin, cos := math.Sincos(latitude * radians)
	up = r3.Vector{X: cos * math.Cos(longitude*radians), Y: cos * math.Sin(longitude*radians), Z: sin}
	point = up.Mul(Radius / math.Sqrt(1-eccentricity*eccentricity*sin*sin))
	point.Z *= 1 - eccentricity*eccentricity
	return point, up
}
