// Package raw reads samples that have no header.
package raw

import (
	"encoding/binary"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

// Formats are the names of the types and byte orders that are read.
var Formats = []string{"u8", "u16le", "u16be", "i16le", "i16be", "f32le", "f32be"}

var sampleTypes = map[string]raster.SampleType{
	"u8":    {Kind: raster.Unsigned, Bytes: 1, Order: binary.LittleEndian},
	"u16le": {Kind: raster.Unsigned, Bytes: 2, Order: binary.LittleEndian},
	"u16be": {Kind: raster.Unsigned, Bytes: 2, Order: binary.BigEndian},
	"i16le": {Kind: raster.Signed, Bytes: 2, Order: binary.LittleEndian},
	"i16be": {Kind: raster.Signed, Bytes: 2, Order: binary.BigEndian},
	"f32le": {Kind: raster.Float, Bytes: 4, Order: binary.LittleEndian},
	"f32be": {Kind: raster.Float, Bytes: 4, Order: binary.BigEndian},
}

var namesByBytes = map[int]string{1: "raw 8-bit", 2: "raw 16-bit", 4: "raw float32"}

// Matches takes a file by its extension, or any whose format the hints give.
func Matches(f source.File) bool { return f.RawFormat != "" || f.HasExtension(".r16", ".raw", ".r32") }

// Read takes the format and the size from the file's hints, or else from its extension and its length.
func Read(f source.File) (*raster.Raster, error) {
	format := f.RawFormat
	if format == "" {
		format = "u16le"
		if f.HasExtension(".r32") {
			format = "f32le"
		}
		if likelier := likelierFormat(f, format); likelier != "" {
			return nil, raster.Doubtf(raster.OfRawFormat, "its bytes make no terrain as %s, but do as %s", format, likelier)
		}
	}
	t := sampleTypes[format]
	w, h, fits := size(f, t)
	if !fits && f.W == 0 {
		return nil, raster.Doubtf(raster.OfSize, "its %d bytes are no square of %s samples, so it is cut off or needs its size given",
			f.Size(), t)
	}
	if !fits {
		return nil, raster.Doubtf(raster.OfSize, "it has %d bytes, and %dx%d %s samples take %d", f.Size(), w, h, t, w*h*t.Bytes)
	}
	r, err := raster.New(namesByBytes[t.Bytes], w, h)
	if err != nil {
		return nil, err
	}
	r.SetType(t)
	r.Brightness = t.Kind == raster.Unsigned
	return r, r.ReadRows(f, t, f.NoDataOr(math.NaN()))
}

// size is the one that was given, or else a square.
func size(f source.File, t raster.SampleType) (w, h int, fits bool) {
	w, h = f.W, f.H
	if w == 0 && h == 0 {
		w = int(math.Sqrt(float64(f.Size() / int64(t.Bytes))))
		h = w
	}
	return w, h, w > 0 && h > 0 && max(w, h) <= heightmap.MaxSamples && int64(w*h*t.Bytes) == f.Size()
}
