package export

import (
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/geotiff"
)

// GeoTIFF writes float32 metres in uncompressed strips. place is where the grid's
// first sample lies and how its samples step.
func GeoTIFF(w io.Writer, heights *heightmap.Grid, place dem.Georeference) error {
	if err := heights.Check(); err != nil {
		return err
	}
	const headerBytes, stripBytes = 8, 1 << 18
	rowBytes, pixels := 4*heights.W, bytesOf(heights.Values)
	rows := min(max(stripBytes/rowBytes, 1), heights.H)
	var offsets, lengths []uint32
	for start := 0; start < len(pixels); start += rows * rowBytes {
		offsets, lengths = append(offsets, uint32(headerBytes+start)), append(lengths, uint32(min(rows*rowBytes, len(pixels)-start)))
	}
	const none, blackIsZero, float = 1, 1, 3
	tags := append(placeTags(place),
		longs(geotiff.Width, uint32(heights.W)), longs(geotiff.Height, uint32(heights.H)), shorts(geotiff.Bits, 32),
		shorts(geotiff.Compression, none), shorts(geotiff.Photometric, blackIsZero), shorts(geotiff.SamplesPerPixel, 1),
		longs(geotiff.StripOffsets, offsets...), longs(geotiff.RowsPerStrip, uint32(rows)), longs(geotiff.StripBytes, lengths...),
		shorts(geotiff.SampleFormat, float),
		text(geotiff.GDALMetadata, `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">metre</Item></GDALMetadata>`))
	start := uint32(headerBytes + len(pixels))
	return writeAll(w, binary.LittleEndian.AppendUint32([]byte("II*\x00"), start), pixels, directory(tags, start))
}

func placeTags(place dem.Georeference) (tags []tiffTag) {
	corner := place.Part(-0.5, -0.5, 1, 1).Origin
	column, row := place.Column, place.Row
	switch {
	case column == row:
		return nil
	case column[1] == 0 && row[0] == 0 && column[0] > 0 && row[1] < 0:
		scale := doubles(geotiff.PixelScale, column[0], math.Abs(row[1]), 0)
		tags = []tiffTag{scale, doubles(geotiff.Tiepoint, 0, 0, 0, corner[0], corner[1], 0)}
	default:
		tags = []tiffTag{doubles(geotiff.Transformation,
			column[0], row[0], 0, corner[0],
			column[1], row[1], 0, corner[1],
			0, 0, 0, 0,
			0, 0, 0, 1)}
	}
	if len(place.Keys) > 4 {
		tags = append(tags, shorts(geotiff.KeyDirectory, geotiff.Keys(place.Keys).With(geotiff.RasterType, geotiff.PixelIsArea)...))
	}
	if len(place.Doubles) > 0 {
		tags = append(tags, doubles(geotiff.KeyDoubles, place.Doubles...))
	}
	if place.Text != "" {
		tags = append(tags, text(geotiff.KeyText, place.Text))
	}
	return tags
}

type tiffTag struct {
	tag, kind uint16
	count     int
	data      []byte
}

func shorts(tag uint16, v ...uint16) tiffTag { return tiffTag{tag, geotiff.Short, len(v), bytesOf(v)} }
func longs(tag uint16, v ...uint32) tiffTag  { return tiffTag{tag, geotiff.Long, len(v), bytesOf(v)} }
func doubles(tag uint16, v ...float64) tiffTag {
	return tiffTag{tag, geotiff.Double, len(v), bytesOf(v)}
}
func text(tag uint16, v string) tiffTag {
	return tiffTag{tag, geotiff.ASCII, len(v) + 1, []byte(v + "\x00")}
}

// directory lays out tags that start at an offset in the file, with their longer values after them.
func directory(tags []tiffTag, start uint32) []byte {
	slices.SortFunc(tags, func(a, b tiffTag) int { return cmp.Compare(a.tag, b.tag) })
	order := binary.LittleEndian
	entries, values := order.AppendUint16(nil, uint16(len(tags))), make([]byte, 4) // no next directory
	for _, t := range tags {
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, t.tag), t.kind), uint32(t.count))
		if len(t.data) <= 4 {
			entries = append(append(entries, t.data...), make([]byte, 4-len(t.data))...)
			continue
		}
		entries = order.AppendUint32(entries, start+uint32(2+12*len(tags)+len(values)))
		values = append(append(values, t.data...), make([]byte, len(t.data)%2)...)
	}
	return append(entries, values...)
}
