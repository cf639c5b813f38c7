package dem

import (
	"cmp"
	"strings"

	"github.com/massif-terrain/massif/internal/geotiff"
)

// esriString starts well-known text in a citation, for a system that has no code.
const esriString = "ESRI PE String = "

// unitsByCode are the metres in EPSG's units.
var unitsByCode = map[uint16]float64{
	geotiff.Metre: 1, geotiff.Foot: foot, geotiff.SurveyFoot: surveyFoot,
	1025: 0.001, 1033: 0.01, 9005: 0.3047972654, 9014: 6 * foot, 9036: 1000, 9096: 3 * foot,
}

// systemOfKeys reads GeoTIFF's three GeoKey tags. Version 1.1 leaves out whatever a system's code implies.
func systemOfKeys(keys geotiff.Keys, doubles []float64, text string) (s system) {
	number := func(key uint16) float64 { return keys.Double(key, doubles) }
	code := func(key uint16) int { return int(keys.Value(key)) % geotiff.UserDefined }
	projected := int(keys.Value(geotiff.ProjectedType))
	if _, wkt, found := strings.Cut(text, esriString); found && code(geotiff.ProjectedType) == 0 {
		wkt, _, _ = strings.Cut(wkt, "|")
		s = systemOfText(wkt)
	} else if keys.Value(geotiff.ModelType) == geotiff.Geographic {
		s = system{degrees: true, code: code(geotiff.GeographicType)}
	} else if projected != 0 || keys.Value(geotiff.LinearUnits) != 0 {
		s.name, _, _ = strings.Cut(text, "|")
		s.code = code(geotiff.ProjectedType)
		s.unit = cmp.Or(unitsByCode[keys.Value(geotiff.LinearUnits)], number(geotiff.LinearUnitSize), unitOfCode(projectedUnits, projected))
		s.stretch = stretchOfCode(projected)
		if kind := stretchKinds[keys.Value(geotiff.Projection)]; kind != trueToScale && s.stretch.kind == trueToScale {
			origin := cmp.Or(number(geotiff.OriginLatitude), number(geotiff.CentreLatitude))
			s.stretch = stretch{kind, number(geotiff.OriginScale), number(geotiff.StandardParallel), origin, number(geotiff.FalseNorthing)}
		}
	} else if code(geotiff.GeographicType) != 0 || keys.Value(geotiff.AngularUnits) == geotiff.Degree {
		s = system{degrees: true, code: code(geotiff.GeographicType)}
	}
	s.radius = cmp.Or(s.radius, otherBody(number(geotiff.SemiMajorAxis)))
	if unit := unitsByCode[keys.Value(geotiff.VerticalUnits)]; unit != 0 {
		s.vertical = unit
	} else if vertical := keys.Value(geotiff.VerticalType); vertical != 0 {
		s.vertical = unitOfCode(verticalUnits, int(vertical))
	}
	s.keys, s.doubles, s.text = keys, doubles, text
	return s
}

var stretchKinds = map[uint16]stretchKind{geotiff.Mercator: mercator, geotiff.Equirectangular: equirectangular}

// describe gives a system that came from text its GeoKeys, so that a GeoTIFF can keep it.
func (s *system) describe(wkt string) {
	switch coded := s.code > 0 && s.code < geotiff.UserDefined; {
	case coded && s.degrees:
		s.keys = inDegrees(false).keys.With(geotiff.GeographicType, uint16(s.code))
	case coded:
		s.keys = geotiff.Keys(nil).With(geotiff.ModelType, geotiff.Projected).With(geotiff.ProjectedType, uint16(s.code))
	case wkt != "" && len(wkt) < 1<<14 && !strings.ContainsAny(wkt, "|\x00"):
		s.text = esriString + strings.Join(strings.Fields(wkt), " ") + "|"
		s.keys = geotiff.Keys(nil).With(geotiff.ModelType, geotiff.UserDefined).WithText(geotiff.ProjectedCitation, len(s.text))
	case s.unit == surveyFoot:
		s.keys = geotiff.Keys(nil).With(geotiff.LinearUnits, geotiff.SurveyFoot)
	}
}
