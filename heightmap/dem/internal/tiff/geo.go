package tiff

import (
	"context"
	"encoding/xml"
	"math"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/geotiff"
)

// describe gives a raster the scale, units and place of a GeoTIFF.
func describe(ctx context.Context, r *raster.Raster, t *tags) error {
	var keys geotiff.Keys
	for _, number := range t.numbers(geotiff.KeyDirectory) {
		keys = append(keys, uint16(number))
	}
	r.System = crs.FromKeys(keys, t.doubles(geotiff.KeyDoubles), t.text(geotiff.KeyText))

	// With a vertical system, GDAL keeps the scale and the offset beside those of the ground.
	scale := t.doubles(geotiff.PixelScale)
	if tie, tied := tiepointOf(t); tied && r.System.Vertical != 0 && len(scale) >= 3 && scale[2] != 0 {
		r.Scale = scale[2]
		r.Offset = tie.height - float64(tie.value*r.Scale)
	}
	readGDALMetadata(r, t.text(geotiff.GDALMetadata))

	r.Place = placeOf(t)
	if r.Place == nil {
		return orient(ctx, r, t.number(geotiff.Orientation, 1))
	}
	if keys.Value(geotiff.RasterType) != geotiff.PixelIsPoint {
		*r.Place = r.Place.Part(0.5, 0.5, 1, 1)
	}
	return nil
}

// A tiepoint says where one point of the image lies.
type tiepoint struct {
	column, row, value  float64
	east, north, height float64
}

func tiepointOf(t *tags) (_ tiepoint, tied bool) {
	n := t.doubles(geotiff.Tiepoint)
	if len(n) < 6 {
		return tiepoint{}, false
	}
	return tiepoint{column: n[0], row: n[1], value: n[2], east: n[3], north: n[4], height: n[5]}, true
}

// placeOf is nil if the file does not say where it lies. Its origin may be the corner of a cell.
func placeOf(t *tags) *raster.Place {
	if matrix := t.doubles(geotiff.Transformation); len(matrix) == 16 {
		east, north := matrix[0:4], matrix[4:8]
		return raster.Place{
			Column: [2]float64{east[0], north[0]},
			Row:    [2]float64{east[1], north[1]},
			Origin: [2]float64{east[3], north[3]},
		}.IfSound()
	}
	scale := t.doubles(geotiff.PixelScale)
	if len(scale) < 2 {
		return nil
	}
	place := raster.Place{Column: [2]float64{scale[0], 0}, Row: [2]float64{0, -math.Abs(scale[1])}}
	if tie, tied := tiepointOf(t); tied {
		place.Origin = [2]float64{tie.east, tie.north}
		place = place.Part(-tie.column, -tie.row, 1, 1)
	}
	return place.IfSound()
}

// A turning sets a picture upright, in this order.
type turning struct{ transpose, mirror, flip bool }

// turnings are by the value of the tag Orientation.
var turnings = map[int]turning{
	2: {mirror: true},
	3: {mirror: true, flip: true},
	4: {flip: true},
	5: {transpose: true},
	6: {transpose: true, mirror: true},
	7: {transpose: true, mirror: true, flip: true},
	8: {transpose: true, flip: true},
}

// orient is for a picture that has no place. A place would say where each sample lies, and win.
func orient(ctx context.Context, r *raster.Raster, orientation int) error {
	turn := turnings[orientation]
	if turn.transpose {
		if err := r.Transpose(ctx); err != nil {
			return err
		}
	}
	if turn.mirror {
		r.Mirror()
	}
	if turn.flip {
		r.Flip()
	}
	return nil
}

func readGDALMetadata(r *raster.Raster, text string) {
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
		if item.Band != 0 {
			continue
		}
		value := strings.ToLower(strings.TrimSpace(item.Value))
		number, _ := strconv.ParseFloat(value, 64) // 0 stands for no scale and no offset
		switch item.Role {
		case "scale":
			r.Scale = number
		case "offset":
			r.Offset = number
		case "unittype":
			r.SetUnit(value)
		}
	}
}
