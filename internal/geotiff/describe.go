package geotiff

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// More GeoKeys, which spell out a system that has no EPSG code.
const (
	primeMeridianKey     = 2051
	semiMinorAxisKey     = 2058
	inverseFlatteningKey = 2059
	meridianLongitudeKey = 2061
	toWGS84Key           = 2062
	projectionCodeKey    = 3074
	secondParallelKey    = 3079
)

// parameterKeys are the GeoKeys that may hold each of PROJ's parameters. Writers differ in which they use.
var parameterKeys = []struct {
	name string
	keys []uint16
}{
	{"lat_0", []uint16{OriginLatitude, 3085, CentreLatitude}},
	{"lon_0", []uint16{3080, 3084, 3088, 3095}},
	{"x_0", []uint16{3082, 3086, 3090}},
	{"y_0", []uint16{FalseNorthing, 3087, 3091}},
	{"k_0", []uint16{OriginScale, 3093}},
	{"lat_1", []uint16{StandardParallel}},
	{"lat_2", []uint16{secondParallelKey}},
}

// methods are PROJ's names for the values of the key Projection.
var methods = map[uint16]string{
	1: "tmerc", Mercator: "merc", 8: "lcc", lambertOneParallel: "lcc", 10: "laea", 11: "aea", 12: "aeqd", 14: "stere",
	polarStereographic: "stere", 16: "sterea", Equirectangular: "eqc", 18: "cass", 21: "ortho", 22: "poly", 24: "sinu",
}

const lambertOneParallel, polarStereographic = 9, 15

// datums are PROJ's words for the geographic systems that it can be told without their codes.
var datums = map[uint16]string{4326: "+datum=WGS84", 4269: "+datum=NAD83", 4267: "+datum=NAD27", 4258: "+ellps=GRS80 +towgs84=0,0,0"}

// A System is a coordinate system, as the three GeoKey tags hold it.
type System struct {
	Keys    Keys
	Doubles []float64
	Text    string
}

// Definition gives a system without an EPSG code as well-known text or a PROJ string. It is "" for one that it cannot tell in full.
func (s System) Definition() string {
	if _, wkt, found := strings.Cut(s.Text, "ESRI PE String = "); found {
		wkt, _, _ = strings.Cut(wkt, "|")
		return wkt
	}
	datum, projection := s.datum(), s.projection()
	if angles := s.Keys.Value(AngularUnits); datum == "" || projection == "" || angles != 0 && angles != Degree {
		return ""
	}
	return projection + " " + datum + " +no_defs"
}

// Unit is the metres in one unit of a projection.
func (s System) Unit() float64 {
	known := map[uint16]float64{Foot: 0.3048, SurveyFoot: 1200.0 / 3937, 9036: 1000}
	return cmp.Or(known[s.Keys.Value(LinearUnits)], s.Keys.Double(LinearUnitSize, s.Doubles), 1)
}

// numbers are the values of a key that points into the tag of doubles.
func (s System) numbers(key uint16) []float64 {
	for i := 4; i+3 < len(s.Keys); i += 4 {
		count, first := int(s.Keys[i+2]), int(s.Keys[i+3])
		if s.Keys[i] == key && s.Keys[i+1] == KeyDoubles && first+count <= len(s.Doubles) {
			return s.Doubles[first : first+count]
		}
	}
	return nil
}

func term(name string, values ...float64) string {
	var texts []string
	for _, value := range values {
		texts = append(texts, strconv.FormatFloat(value, 'f', -1, 64))
	}
	return " +" + name + "=" + strings.Join(texts, ",")
}

func (s System) datum() string {
	const datumKey, greenwich = 2050, 8901
	code := s.Keys.Value(GeographicType)
	if datums[code] != "" {
		return datums[code]
	}
	number := func(key uint16) float64 { return s.Keys.Double(key, s.Doubles) }
	shift, meridian := s.numbers(toWGS84Key), s.Keys.Value(primeMeridianKey)%UserDefined
	hasUntoldShift := len(shift) == 0 && (code%UserDefined != 0 || s.Keys.Value(datumKey)%UserDefined != 0)
	if number(SemiMajorAxis) == 0 || hasUntoldShift || number(meridianLongitudeKey) != 0 || meridian != 0 && meridian != greenwich {
		return ""
	}
	datum := term("a", number(SemiMajorAxis))
	if flattening := number(inverseFlatteningKey); flattening != 0 {
		datum += term("rf", flattening)
	} else {
		datum += term("b", cmp.Or(number(semiMinorAxisKey), number(SemiMajorAxis)))
	}
	if len(shift) > 0 {
		datum += term("towgs84", shift...)
	}
	return strings.TrimSpace(datum)
}

func (s System) projection() string {
	const utmNorth, utmSouth, zones = 16000, 16100, 60
	unit, method := term("to_meter", s.Unit()), s.Keys.Value(Projection)
	switch code := s.Keys.Value(projectionCodeKey); {
	case s.Keys.Value(ModelType) == Geographic:
		return "+proj=longlat"
	case code > utmNorth && code <= utmNorth+zones:
		return fmt.Sprint("+proj=utm +zone=", code-utmNorth, unit)
	case code > utmSouth && code <= utmSouth+zones:
		return fmt.Sprint("+proj=utm +south +zone=", code-utmSouth, unit)
	case methods[method] == "":
		return ""
	}
	text, values := "+proj="+methods[method], s.parameters(method)
	for _, parameter := range parameterKeys {
		if value, given := values[parameter.name]; given {
			text += term(parameter.name, value)
		}
	}
	if parallel, given := values["lat_ts"]; given {
		text += term("lat_ts", parallel)
	}
	return text + unit
}

// parameters are those of a method, by PROJ's names and in its units.
func (s System) parameters(method uint16) map[string]float64 {
	values := map[string]float64{}
	for _, parameter := range parameterKeys {
		for _, key := range parameter.keys {
			if numbers := s.numbers(key); len(numbers) == 1 {
				values[parameter.name] = numbers[0]
			}
		}
	}
	values["x_0"] *= s.Unit()
	values["y_0"] *= s.Unit()
	switch origin := values["lat_0"]; {
	case method == lambertOneParallel:
		values["lat_1"] = origin
	case method == polarStereographic && origin != 90 && origin != -90: // the key then holds the parallel of true scale
		values["lat_ts"], values["lat_0"] = origin, 90*float64(cmp.Compare(origin, 0))
		delete(values, "k_0")
	case (method == Mercator || method == Equirectangular) && values["lat_1"] != 0:
		values["lat_ts"] = values["lat_1"]
		delete(values, "lat_1")
	}
	return values
}
