package dem

import (
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/geotiff"
)

// placeTIFF reads the scale, units and place of a GeoTIFF, and turns it north up.
func (r *raster) placeTIFF(t *tiffTags) {
	var keys geotiff.Keys
	for _, number := range t.numbers(geotiff.KeyDirectory) {
		keys = append(keys, uint16(number))
	}
	r.readGDALMetadata(t.text(geotiff.GDALMetadata))
	r.readVerticalUnit(keys)
	g := tiffTransform(t)
	if g == nil {
		return
	}
	if keys.Value(geotiff.RasterType) != geotiff.PixelIsPoint {
		*g = g.Part(0.5, 0.5, 1, 1)
	}
	if g.Row[1] > 0 && g.Row[0] == 0 {
		r.flip()
		*g = g.Part(0, float64(r.Heights.H-1), 1, -1)
	}
	g.Keys, g.Doubles, g.Text = keys, t.doubles(geotiff.KeyDoubles), t.text(geotiff.KeyText)
	r.Georeference = g
	unit := r.groundUnit(keys)
	r.place(g, unit)
	if r.unit == 0 && (unit == foot || unit == surveyFoot) {
		r.unit = unit
		r.assume(UnitOption, "its cells are in feet and it names no unit of height, so heights are taken to be in feet too")
	}
	if orOne(r.unit) != 1 { // they would mislabel the metres that come out
		g.Keys = keys.Without(geotiff.VerticalType, geotiff.VerticalCitation, geotiff.VerticalDatum, geotiff.VerticalUnits)
	}
}

// tiffTransform maps raster space to the coordinate system, if the file says how.
func tiffTransform(t *tiffTags) (g *Georeference) {
	scale, tie, matrix := t.doubles(geotiff.PixelScale), t.doubles(geotiff.Tiepoint), t.doubles(geotiff.Transformation)
	switch {
	case len(matrix) == 16:
		origin := [2]float64{matrix[3], matrix[7]}
		g = &Georeference{Origin: origin, Column: [2]float64{matrix[0], matrix[4]}, Row: [2]float64{matrix[1], matrix[5]}}
	case len(scale) >= 2:
		g = &Georeference{Column: [2]float64{scale[0], 0}, Row: [2]float64{0, -math.Abs(scale[1])}}
		if len(tie) >= 6 {
			g.Origin = [2]float64{tie[3], tie[4]}
			*g = g.Part(-tie[0], -tie[1], 1, 1)
		}
	default:
		return nil
	}
	if corner := g.Part(1, 1, 1, 1).Origin; !(math.Abs(corner[0])+math.Abs(corner[1]) < 1e15) {
		return nil
	}
	return g
}

func (r *raster) flip() {
	spare := make([]float32, r.Heights.W)
	for y := range r.Heights.H / 2 {
		north, south := r.Heights.Row(y), r.Heights.Row(r.Heights.H-1-y)
		copy(spare, north)
		copy(north, south)
		copy(south, spare)
	}
}

var metresIn = map[uint16]float64{geotiff.Metre: 1, geotiff.Foot: foot, geotiff.SurveyFoot: surveyFoot}

// groundUnit is the metres on the ground in one unit of the coordinate system, or 0 for degrees.
func (r *raster) groundUnit(keys geotiff.Keys) float64 {
	const webMercator = 3857
	// GeoTIFF 1.1 may leave the unit to the system's code; its name then gives it away.
	horizontal, _, _ := strings.Cut(r.Georeference.Text, " + ")
	switch unit := metresIn[keys.Value(geotiff.LinearUnits)]; {
	case keys.Value(geotiff.ModelType) == geotiff.Geographic:
		return 0
	case keys.Value(geotiff.ProjectedType) == webMercator:
		return mercatorScale(r.centre()[1])
	case unit != 0:
		return unit
	case strings.Contains(horizontal, "(ftUS)"):
		return surveyFoot
	case strings.Contains(horizontal, "(ft)"):
		return foot
	}
	return 1
}

func (r *raster) readVerticalUnit(keys geotiff.Keys) {
	switch system, unit := keys.Value(geotiff.VerticalType), metresIn[keys.Value(geotiff.VerticalUnits)]; {
	case r.unit != 0:
	case unit != 0:
		r.unit = unit
	case system == 6360 || system == 5702: // NAVD88 and NGVD29 heights in US survey feet
		r.unit = surveyFoot
	case system == 8228: // NAVD88 heights in feet
		r.unit = foot
	case system != 0:
		r.unit = 1
	}
}

func (r *raster) readGDALMetadata(text string) {
	var metadata struct {
		Items []struct {
			Role  string `xml:"role,attr"`
			Band  int    `xml:"sample,attr"`
			Value string `xml:",chardata"`
		} `xml:"Item"`
	}
	if xml.Unmarshal([]byte(text), &metadata) != nil {
		return
	}
	for _, item := range metadata.Items {
		value := strings.ToLower(strings.TrimSpace(item.Value))
		number, _ := strconv.ParseFloat(value, 64) // 0 stands for no scale and no offset
		switch {
		case item.Band != 0:
		case item.Role == "scale":
			r.scale = number
		case item.Role == "offset":
			r.offset = number
		case item.Role != "unittype":
		case slices.Contains([]string{"us survey foot", "us-ft", "ftus", "foot_us"}, value):
			r.unit = surveyFoot
		case slices.Contains([]string{"ft", "foot", "feet"}, value):
			r.unit = foot
		case value == "m" || strings.HasPrefix(value, "met"):
			r.unit = 1
		}
	}
}
