package dem

import (
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/geotiff"
)

// placeTIFF reads the scale, units and place of a GeoTIFF.
func (r *raster) placeTIFF(t *tiffTags) {
	var keys geotiff.Keys
	for _, number := range t.numbers(geotiff.KeyDirectory) {
		keys = append(keys, uint16(number))
	}
	r.system = systemOfKeys(keys, t.doubles(geotiff.KeyDoubles), t.text(geotiff.KeyText))
	// With a vertical system, GDAL keeps the scale and the offset beside those of the ground.
	scale, tie := t.doubles(geotiff.PixelScale), t.doubles(geotiff.Tiepoint)
	if r.system.vertical != 0 && len(scale) >= 3 && len(tie) >= 6 && scale[2] != 0 {
		r.scale, r.offset = scale[2], tie[5]-float64(tie[2]*scale[2])
	}
	r.readGDALMetadata(t.text(geotiff.GDALMetadata))
	g := tiffTransform(t)
	if g == nil {
		r.orient(t.number(geotiff.Orientation, 1))
		return
	}
	if keys.Value(geotiff.RasterType) != geotiff.PixelIsPoint {
		*g = g.Part(0.5, 0.5, 1, 1)
	}
	r.Georeference = g
}

// orient turns a picture as its Orientation tag says. A georeference would say where each sample lies, and win.
func (r *raster) orient(orientation int) {
	if orientation >= 5 && orientation <= 8 {
		r.transpose()
	}
	if slices.Contains([]int{2, 3, 6, 7}, orientation) {
		r.mirror()
	}
	if slices.Contains([]int{3, 4, 7, 8}, orientation) {
		r.flip()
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
	return g.ifSound()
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
		case item.Role == "unittype":
			r.setUnit(value)
		}
	}
}

func (r *raster) setUnit(name string) {
	if unit := unitNamed(name); unit != 0 {
		r.unit = unit
	} else if name != "" && name != "unknown" {
		r.assume(UnitOption, "its heights are in %.40q, which is not a known unit, and are taken as they are", name)
	}
}
