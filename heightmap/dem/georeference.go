package dem

import (
	"math"

	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Georeference places a grid on the Earth. Sample (x, y) lies at
// Origin + x·Column + y·Row, in the units of its coordinate system.
type Georeference struct {
	Origin, Column, Row [2]float64
	// The coordinate system, if known, as GeoTIFF's three GeoKey tags.
	Keys    []uint16
	Doubles []float64
	Text    string
}

// Part is the georeference of a grid that starts at g's sample (x, y) and steps
// over stepX and stepY of g's samples.
func (g Georeference) Part(x, y, stepX, stepY float64) Georeference {
	for axis := range g.Origin {
		g.Origin[axis] += float64(x*g.Column[axis]) + float64(y*g.Row[axis])
		g.Column[axis] *= stepX
		g.Row[axis] *= stepY
	}
	return g
}

// degreeKeys describe longitude and latitude, on WGS 84 or on a datum that is not known.
func degreeKeys(wgs84 bool) []uint16 {
	keys := geotiff.Keys(nil).With(geotiff.ModelType, geotiff.Geographic).With(geotiff.AngularUnits, geotiff.Degree)
	if wgs84 {
		return keys.With(geotiff.GeographicType, 4326)
	}
	return keys
}

// place gives r its georeference and the cell size that follows from it. A unit
// is the metres in one of the system's, or 0 for degrees.
func (r *raster) place(g *Georeference, unit float64) {
	r.Georeference = g
	east, north := unit, unit
	if unit == 0 {
		east, north = metresPerDegree(r.centre()[1])
	}
	length := func(step [2]float64) float64 {
		x, y := step[0]*east, step[1]*north
		return math.Sqrt(float64(x*x) + float64(y*y))
	}
	r.CellX, r.CellZ = length(g.Column), length(g.Row)
}

func (r *raster) centre() [2]float64 {
	return r.Georeference.Part(float64(r.Heights.W-1)/2, float64(r.Heights.H-1)/2, 1, 1).Origin
}

const earthRadius = 6378137 // WGS 84, at the equator

// metresPerDegree is the length of a degree of longitude and of latitude on WGS 84.
func metresPerDegree(latitude float64) (east, north float64) {
	const eccentricitySquared = 0.00669437999014
	sin := portable.Sin(latitude)
	squash := 1 - float64(eccentricitySquared*sin*sin)
	across := earthRadius * math.Pi / 180 / math.Sqrt(squash)
	return across * portable.Cos(latitude), across * (1 - eccentricitySquared) / squash
}

// mercatorScale is the metres on the ground in one of Web Mercator's: 1 / cosh(northing / radius).
func mercatorScale(northing float64) float64 {
	growth := float64(portable.Exp2(float32(northing / earthRadius * math.Log2E)))
	return 2 / (growth + 1/growth)
}
