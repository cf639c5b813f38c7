// Package asciigrid reads ESRI's text grids: a header of keys and values, and then the heights from the north-west.
package asciigrid

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// Keys are those that a header may have, in lower case.
var Keys = []string{
	"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value", "nodata",
}

// HeadBytes is enough of a file to hold its header.
const HeadBytes = 4096

// Matches reports whether a file starts with a key.
func Matches(f source.File) bool {
	words := Words(bytes.NewReader(f.Head(HeadBytes)))
	return words.Scan() && slices.Contains(Keys, strings.ToLower(words.Text()))
}

// CheckSize refuses the head of a grid whose size would be refused. Any other passes.
func CheckSize(head []byte) error {
	header, err := readHeader(Words(bytes.NewReader(head)))
	if err != nil {
		return nil
	}
	w, h, err := header.size()
	if err != nil {
		return nil
	}
	return raster.CheckSize(w, h)
}

// Read reads a file that Matches.
func Read(f source.File) (*raster.Raster, error) {
	words := Words(f.FromStart())
	header, err := readHeader(words)
	if err != nil {
		return nil, err
	}
	w, h, err := header.size()
	if err != nil {
		return nil, err
	}
	if err := raster.CheckSize(w, h); err != nil {
		return nil, err
	}
	noData := float32(f.NoDataOr(header["nodata_value"]))
	mostInFile := f.Size() / 2 // a digit and a space each
	values := make([]float32, 0, min(int64(w*h), mostInFile))
	var marks decimalMarks
	for more := true; more; more = words.Scan() {
		v, err := marks.number(words.Text())
		if err != nil {
			return nil, fmt.Errorf("at row %d, column %d, %w", len(values)/w+1, len(values)%w+1, err)
		}
		if len(values) == w*h {
			return nil, fmt.Errorf("it has more values than the %dx%d of its header", w, h)
		}
		height := float32(v)
		if height == noData {
			height = raster.Void
		}
		values = append(values, height)
	}
	if err := words.Err(); err != nil {
		return nil, fmt.Errorf("it is not a text grid after %d values: %w", len(values), err)
	}
	if len(values) < w*h {
		return nil, fmt.Errorf("it has %d values and its header promises %dx%d, so it may be cut off", len(values), w, h)
	}
	r := raster.Of("ESRI ASCII", w, h, values)
	r.Place = header.Place(h)
	return r, nil
}

// A Header is the values of some of the Keys. A .flt file's has the same.
type Header map[string]float64

// readHeader leaves words on the first height.
func readHeader(words *bufio.Scanner) (Header, error) {
	header := Header{"nodata_value": -9999}
	for words.Scan() {
		key := strings.ToLower(words.Text())
		if !slices.Contains(Keys, key) {
			return header, nil
		}
		if !words.Scan() {
			break
		}
		v, err := plaintext.Number(words.Text())
		if err != nil {
			return nil, fmt.Errorf("after %s, %w", key, err)
		}
		if key == "nodata" {
			key = "nodata_value"
		}
		header[key] = v
	}
	return nil, errors.Join(words.Err(), io.ErrUnexpectedEOF)
}

func (h Header) size() (columns, rows int, _ error) {
	for _, key := range []string{"ncols", "nrows"} {
		if v := h[key]; v != math.Trunc(v) || v < 1 || v > 1e15 {
			return 0, 0, fmt.Errorf("its header needs %s, a whole number above 0", key)
		}
	}
	return int(h["ncols"]), int(h["nrows"]), nil
}

// Place is nil if the header gives no cell size.
func (h Header) Place(rows int) *raster.Place {
	cellWidth := h["cellsize"] + h["dx"]
	cellHeight := h["cellsize"] + h["dy"]
	if !(cellWidth > 0 && cellHeight > 0) {
		return nil
	}
	lowerLeftCentre := func(axis string, cell float64) float64 {
		if corner, given := h[axis+"llcorner"]; given {
			return corner + float64(cell/2)
		}
		return h[axis+"llcenter"]
	}
	north := lowerLeftCentre("y", cellHeight) + float64(cellHeight*float64(rows-1))
	return raster.NorthUp(lowerLeftCentre("x", cellWidth), north, cellWidth, cellHeight)
}
