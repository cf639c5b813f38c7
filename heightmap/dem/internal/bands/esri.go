package bands

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/heightmap/dem/internal/asciigrid"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// An esriHeader has a key and a value on each line.
type esriHeader struct{ entries }

func parseESRI(text string) *esriHeader {
	values := map[string]string{}
	for _, line := range plaintext.Lines(strings.ToLower(text)) {
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '=' })
		if len(words) > 1 {
			values[words[0]] = words[1]
		}
	}
	return &esriHeader{entries{values: values}}
}

func (h *esriHeader) layout(f source.File) layout {
	l := layout{
		w:          h.count(0, "ncols"),
		h:          h.count(0, "nrows"),
		bands:      h.count(1, "nbands"),
		skip:       h.count(0, "skipbytes"),
		interleave: cmp.Or(h.values["layout"], "bil"),
		rowBytes:   h.count(0, "totalrowbytes"),
		noData:     h.number(math.NaN(), "nodata", "nodata_value"),
	}
	// Without nbits, the file's size tells.
	samples := max(int64(l.w)*int64(l.h), 1)
	bytesBySize := int((f.Size() - int64(l.skip)) / samples / int64(max(l.bands, 1)))
	l.Bytes = h.count(8*min(max(bytesBySize, 0), 8), "nbits") / 8

	kind := h.values["pixeltype"]
	switch {
	case strings.HasPrefix(kind, "float") || f.HasExtension(".flt"):
		l.Kind = raster.Float
	case strings.HasPrefix(kind, "unsigned") || kind == "" && (l.Bytes == 1 || l.noData > math.MaxInt16):
		l.Kind = raster.Unsigned
	default:
		l.Kind = raster.Signed
	}
	l.Order = binary.LittleEndian
	if order := h.values["byteorder"]; strings.HasPrefix(order, "m") || strings.HasPrefix(order, "big") { // Motorola, or MSBFIRST
		l.Order = binary.BigEndian
	}
	return l
}

// describe reads a .bil's keys, or else those that a .flt shares with a text grid.
func (h *esriHeader) describe(r *raster.Raster) {
	shared := asciigrid.Header{}
	for _, key := range asciigrid.Keys {
		if _, given := h.values[key]; given {
			shared[key] = h.number(0, key)
		}
	}
	if h.values["xdim"] == "" {
		r.Place = shared.Place(r.Heights.H)
		return
	}
	cellWidth := h.number(1, "xdim")
	cellHeight := h.number(1, "ydim", "xdim")
	west := h.number(0, "ulxmap")
	north := h.number(cellHeight*float64(r.Heights.H-1), "ulymap")
	r.Place = raster.NorthUp(west, north, cellWidth, cellHeight)
}
