package dem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/portable"
)

// A system is what a file says of its coordinates. The zero value says nothing.
type system struct {
	degrees  bool
	unit     float64 // metres in one unit of a projection; 0 if it is not known
	vertical float64 // the same for heights
	radius   float64 // metres, of a body that is not the Earth; else 0
	stretch  stretch

	code int    // EPSG's, or 0
	name string // for people, and to tell systems that have no code apart
	// The same as GeoTIFF's three GeoKey tags.
	keys    geotiff.Keys
	doubles []float64
	text    string
}

func (s *system) known() bool { return s.degrees || s.unit != 0 }

func (s *system) String() string {
	switch {
	case s.code != 0:
		return fmt.Sprint("EPSG:", s.code)
	case s.degrees:
		return "degrees"
	}
	return cmp.Or(s.name, "an unnamed one")
}

// sameAs reports whether two files' coordinates can be laid together. Datums differ by too little to part files in degrees.
func (s *system) sameAs(other *system) bool {
	if s.degrees || other.degrees {
		return s.degrees == other.degrees && s.radius == other.radius
	}
	return s.String() == other.String() && s.unit == other.unit && s.stretch == other.stretch && slices.Equal(s.doubles, other.doubles)
}

// inDegrees is longitude and latitude, on WGS 84 or on a datum that is not known.
func inDegrees(wgs84 bool) system {
	keys := geotiff.Keys(nil).With(geotiff.ModelType, geotiff.Geographic).With(geotiff.AngularUnits, geotiff.Degree)
	if wgs84 {
		return system{degrees: true, code: wgs84Code, keys: keys.With(geotiff.GeographicType, wgs84Code)}
	}
	return system{degrees: true, keys: keys}
}

const (
	wgs84Code           = 4326
	earthRadius         = 6378137 // WGS 84, at the equator
	eccentricitySquared = 0.00669437999014
)

// otherBody is a radius, unless it is that of any of the Earth's ellipsoids and spheres.
func otherBody(radius float64) float64 {
	if !(radius > 1 && radius < 1e9) || math.Abs(radius/earthRadius-1) < 0.005 {
		return 0
	}
	return radius
}

type stretchKind int

const (
	trueToScale stretchKind = iota
	webMercator
	mercator
	equirectangular
)

// A stretch is a projection whose units are longer than the ground's, by how far they are from the equator.
type stretch struct {
	kind             stretchKind
	scale            float64 // at the equator; 0 means 1
	parallel, origin float64 // degrees: where it is true to scale, and where northings are counted from
	falseNorthing    float64
}

// metresPerUnit is the ground in one unit east and one north, at a northing or latitude.
func (s *system) metresPerUnit(northing float64) (east, north float64) {
	radius, unit, st := cmp.Or(s.radius, earthRadius), cmp.Or(s.unit, 1), s.stretch
	fromEquator, trueScale := float64((northing-st.falseNorthing)*unit), cmp.Or(st.scale, 1)*portable.Cos(st.parallel)
	switch {
	case s.degrees && s.radius == 0:
		return metresPerDegree(northing)
	case s.degrees:
		return radius * math.Pi / 180 * portable.Cos(northing), radius * math.Pi / 180
	case st.kind == webMercator:
		east = unit * mercatorScale(fromEquator/radius)
		return east, east
	case st.kind == mercator:
		east = mercatorScale(fromEquator / radius / trueScale)
		if s.radius == 0 { // on the ellipsoid the parallel lies nearer the pole, but is further from the axis
			east *= 1 - float64(eccentricitySquared/2*(1-float64(east*east)))
		}
		return unit * east / trueScale, unit * east / trueScale
	case st.kind == equirectangular:
		return unit * portable.Cos(st.origin+fromEquator/(radius*math.Pi/180)) / trueScale, unit
	}
	return unit, unit
}

// metresPerDegree is the length of a degree of longitude and of latitude on WGS 84.
func metresPerDegree(latitude float64) (east, north float64) {
	sin := portable.Sin(latitude)
	squash := 1 - float64(eccentricitySquared*sin*sin)
	across := earthRadius * math.Pi / 180 / math.Sqrt(squash)
	return across * portable.Cos(latitude), across * (1 - eccentricitySquared) / squash
}

// mercatorScale is 1 / cosh of a northing counted in radii.
func mercatorScale(radii float64) float64 {
	growth := float64(portable.Exp2(float32(radii * math.Log2E)))
	return 2 / (growth + 1/growth)
}

var unitsByName = map[string]float64{
	"m": 1, "metre": 1, "km": 1000, "kilometre": 1000, "dm": 0.1, "decimetre": 0.1,
	"cm": 0.01, "centimetre": 0.01, "mm": 0.001, "millimetre": 0.001,
	"ft": foot, "foot": foot, "internationalfoot": foot, "intlfoot": foot, "footinternational": foot,
	"ussurveyfoot": surveyFoot, "surveyfoot": surveyFoot, "usfoot": surveyFoot,
	"usft": surveyFoot, "ftus": surveyFoot, "footus": surveyFoot,
	"yd": 3 * foot, "yard": 3 * foot, "fathom": 6 * foot,
}

var unitSpellings = strings.NewReplacer("_", "", "-", "", " ", "", ".", "", "meter", "metre", "feet", "foot")

// unitNamed is the metres in a unit, or 0 if its name is not known.
func unitNamed(name string) float64 {
	plain := unitSpellings.Replace(strings.ToLower(strings.TrimSpace(name)))
	if strings.HasPrefix(plain, "metre") { // such as "metres above sea level"
		return 1
	}
	return cmp.Or(unitsByName[plain], unitsByName[strings.TrimSuffix(plain, "s")])
}
