package dem

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plaintext"
)

var asciiKeys = []string{
	"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value", "nodata",
}

func isASCIIGrid(s source) bool {
	words := newWords(bytes.NewReader(s.head(4096)))
	return words.Scan() && slices.Contains(asciiKeys, strings.ToLower(words.Text()))
}

// words reads a text grid, whose line breaks mean nothing.
type words struct {
	*bufio.Scanner
	point, comma string // the first value seen with each decimal mark
}

func newWords(r io.Reader) *words {
	scanner := bufio.NewScanner(plaintext.NewReader(r))
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		for i, b := range data {
			if b == ';' || b == 0x1A { // a spreadsheet's separator, or DOS's end of file
				data[i] = ' '
			} else if b <= ' ' && i > 0 && data[i-1] > ' ' && data[i-1] < unicode.MaxASCII {
				break
			}
		}
		return bufio.ScanWords(data, atEOF)
	})
	return &words{Scanner: scanner}
}

var spellings = strings.NewReplacer(",", ".", "−", "-")

// number reads the present word, which may have a decimal comma.
func (w *words) number() (float64, error) { return parseNumber(w.Text()) }

func parseNumber(word string) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err != nil {
		if slices.Contains([]string{"*", "null", "na", "n/a", "-nan", "-1.#qnan", "1.#qnan", "-1.#ind"}, strings.ToLower(word)) {
			return math.NaN(), nil
		}
		v, err = strconv.ParseFloat(spellings.Replace(word), 64)
	}
	if err != nil || strings.ContainsAny(word, "xX_") {
		return 0, fmt.Errorf("%.40q is not a number; values need spaces between them and no thousands separators", word)
	}
	return v, nil
}

// height is number, but refuses a grid that mixes decimal marks, since one of them must part thousands.
func (w *words) height() (float64, error) {
	if w.point == "" && bytes.IndexByte(w.Bytes(), '.') >= 0 {
		w.point = w.Text()
	}
	if w.comma == "" && bytes.IndexByte(w.Bytes(), ',') >= 0 {
		w.comma = w.Text()
	}
	v, err := w.number()
	if err == nil && w.point != "" && w.comma != "" {
		err = fmt.Errorf("the grid has both %.40q and %.40q; use one decimal mark and no thousands separators", w.point, w.comma)
	}
	return v, err
}

// header leaves w on the first value.
func (w *words) header() (map[string]float64, error) {
	header := map[string]float64{"nodata_value": -9999}
	for w.Scan() {
		key := strings.ToLower(w.Text())
		if !slices.Contains(asciiKeys, key) {
			return header, nil
		}
		if !w.Scan() {
			break
		}
		v, err := w.number()
		if err != nil {
			return nil, fmt.Errorf("after %s, %w", key, err)
		}
		if key == "nodata" {
			key = "nodata_value"
		}
		header[key] = v
	}
	return nil, errors.Join(w.Err(), io.ErrUnexpectedEOF)
}

// gridHeader is header, with the grid's size checked.
func (words *words) gridHeader() (header map[string]float64, w, h int, err error) {
	if header, err = words.header(); err != nil {
		return nil, 0, 0, err
	}
	for _, key := range []string{"ncols", "nrows"} {
		if v := header[key]; v != math.Trunc(v) || v < 1 || v > 1e15 {
			return nil, 0, 0, fmt.Errorf("its header needs %s, a whole number above 0", key)
		}
	}
	w, h = int(header["ncols"]), int(header["nrows"])
	return header, w, h, checkSize(w, h)
}

func readASCIIGrid(s source) (*raster, error) {
	words := newWords(s)
	header, w, h, err := words.gridHeader()
	if err != nil {
		return nil, err
	}
	noData := float32(s.noData(header["nodata_value"]))
	values := make([]float32, 0, min(int64(w*h), s.Size()/2))
	for more := true; more; more = words.Scan() {
		v, err := words.height()
		if err != nil {
			return nil, fmt.Errorf("at row %d, column %d, %w", len(values)/w+1, len(values)%w+1, err)
		}
		if len(values) == w*h {
			return nil, fmt.Errorf("it has more values than the %dx%d of its header", w, h)
		}
		if values = append(values, float32(v)); float32(v) == noData {
			values[len(values)-1] = void
		}
	}
	if err := words.Err(); err != nil {
		return nil, fmt.Errorf("it is not a text grid after %d values: %w", len(values), err)
	}
	if len(values) < w*h {
		return nil, fmt.Errorf("it has %d values and its header promises %dx%d, so it may be cut off", len(values), w, h)
	}
	r := &raster{Elevation: Elevation{Format: "ESRI ASCII", Heights: &heightmap.Grid{Window: heightmap.Window{W: w, H: h}, Values: values}}}
	r.Georeference = placeOfHeader(header, h)
	return r, nil
}

// placeOfHeader reads the keys that ESRI's text grids and .flt headers share.
func placeOfHeader(header map[string]float64, rows int) *Georeference {
	dx, dy := header["cellsize"]+header["dx"], header["cellsize"]+header["dy"]
	if !(dx > 0 && dy > 0) {
		return nil
	}
	centre := func(axis string, cell float64) float64 {
		if corner, ok := header[axis+"llcorner"]; ok {
			return corner + float64(cell/2)
		}
		return header[axis+"llcenter"]
	}
	origin := [2]float64{centre("x", dx), centre("y", dy) + float64(dy*float64(rows-1))}
	return Georeference{Origin: origin, Column: [2]float64{dx, 0}, Row: [2]float64{0, -dy}}.ifSound()
}
