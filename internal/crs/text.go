package crs

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/plaintext"
)

// FromText reads a .prj: well-known text, or ArcInfo's older lines such as "Units FEET".
func FromText(text string) System {
	text = strings.TrimSpace(text)
	root := parseWKT(text)
	projected := root.first("PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS")
	horizontal := cmp.Or(projected, root.first("GEOGCS", "GEOGCRS", "GEODCRS"))
	if horizontal == nil {
		return fromArcInfo(text)
	}
	s := System{
		Degrees:  projected == nil,
		Name:     horizontal.text(0),
		Vertical: root.first("VERT_CS", "VERTCS", "VERTCRS").unit(),
		code:     codeOf(horizontal),
		radius:   otherBody(root.first("SPHEROID", "ELLIPSOID").number(1)),
	}
	if projected != nil {
		s.Unit = cmp.Or(projected.unit(), 1)
		s.stretch = cmp.Or(stretchOfCode(s.code), stretchOf(projected))
	}
	s.makeKeys(text)
	return s
}

// codeOf is a system's EPSG code, or 0.
func codeOf(system *node) int {
	id := system.child("AUTHORITY", "ID")
	if code := id.number(1); strings.EqualFold(id.text(0), "EPSG") && code > 0 && code < 1e6 {
		return int(code)
	}
	return codeOfName(system.text(0))
}

var separators = strings.NewReplacer("_", "", " ", "", "/", "", "-", "")

func plainName(name string) string { return strings.ToUpper(separators.Replace(name)) }

var codesByName = map[string]int{
	"GCSWGS1984":                        wgs84Code,
	"WGS84":                             wgs84Code,
	"WGS1984WEBMERCATORAUXILIARYSPHERE": webMercatorCode,
	"WGS84PSEUDOMERCATOR":               webMercatorCode,
}

var utmName = regexp.MustCompile(`^(?:(WGS)(?:19?)?84|(NAD)(?:19)?83|(ETRS)(?:19)?89)UTMZONE(\d\d?)([NS])$`)

// utmCodes are those before zone 1, for a datum and a hemisphere.
var utmCodes = map[string]int{"WGS N": 32600, "WGS S": 32700, "NAD N": 26900, "ETRS N": 25800}

// codeOfName knows the commonest systems by their names, since ESRI leaves their codes out.
func codeOfName(name string) int {
	name = plainName(name)
	match := utmName.FindStringSubmatch(name)
	if match == nil {
		return codesByName[name]
	}
	datum, hemisphere := cmp.Or(match[1], match[2], match[3]), match[5]
	zone, _ := strconv.Atoi(match[4]) // the pattern allows only digits
	if first, known := utmCodes[datum+" "+hemisphere]; known {
		return first + zone
	}
	return 0
}

func stretchOf(projected *node) (s stretch) {
	method := plainName(projected.first("PROJECTION", "METHOD").text(0))
	switch {
	case strings.Contains(method, "AUXILIARYSPHERE") || strings.Contains(method, "PSEUDOMERCATOR"):
		s.kind = webMercator
	case strings.HasPrefix(method, "MERCATOR"):
		s.kind = mercator
	case strings.HasPrefix(method, "EQUIRECT") || strings.HasPrefix(method, "EQUIDISTANTCYL") || method == "PLATECARREE":
		s.kind = equirectangular
	default:
		return s
	}
	for _, parameter := range projected.all("PARAMETER") {
		value := parameter.number(1)
		switch plainName(parameter.text(0)) {
		case "STANDARDPARALLEL1", "LATITUDEOF1STSTANDARDPARALLEL":
			s.parallel = value
		case "LATITUDEOFORIGIN", "LATITUDEOFNATURALORIGIN":
			s.origin = value
		case "SCALEFACTOR", "SCALEFACTORATNATURALORIGIN":
			s.scale = value
		case "FALSENORTHING":
			s.falseNorthing = value
		}
	}
	return s
}

func fromArcInfo(text string) (s System) {
	said := map[string]string{}
	for _, line := range plaintext.Lines(strings.ToUpper(text)) {
		if words := strings.Fields(line); len(words) > 1 {
			said[words[0]] = words[1]
		}
	}
	unit := UnitNamed(said["UNITS"])
	if unit == Foot { // ArcInfo's feet are the survey's
		unit = SurveyFoot
	}
	if said["PROJECTION"] == "GEOGRAPHIC" {
		s = InDegrees(said["DATUM"] == "WGS84" || said["SPHEROID"] == "WGS84")
	} else if unit != 0 {
		name := strings.TrimSpace(said["DATUM"] + " " + said["PROJECTION"] + " ZONE " + said["ZONE"] + said["FIPSZONE"])
		s = Named(name+"N", unit) // it names no hemisphere
		s.Name = name
	}
	s.Vertical = UnitNamed(said["ZUNITS"])
	return s
}
