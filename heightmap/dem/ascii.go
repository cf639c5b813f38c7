package dem

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/geotiff"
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
func (w *words) number() (float64, error) {
	word := w.Text()
	v, err := strconv.ParseFloat(word, 64)
	if err != nil {
		if slices.Contains([]string{"*", "null", "na", "-nan", "-1.#qnan", "1.#qnan", "-1.#ind"}, strings.ToLower(word)) {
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

func readASCIIGrid(s source) (*raster, error) {
	words := newWords(s)
	header, err := words.header()
	if err != nil {
		return nil, err
	}
	for _, key := range []string{
		"ncols", "nrows"} {
		if v := header[key]; v != math.Trunc(v) || v < 1 || v > 1e15 {
			return nil, fmt.Errorf("its header needs %s, a whole number above 0", key)
		}
	}
	w, h := int(header["ncols"]), int(header["nrows"])
	if err := checkSize(w, h); err != nil {
		return nil, err
	}
	noData := float32(header["nodata_value"])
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
	r.placeASCII(header, s.projection)
	return r, nil
}

// A .prj file is well-known text, or ArcInfo's older lines such as "Units FEET".
var (
	geographic = regexp.MustCompile(`^GEOG|PROJECTION\s+GEOGRAPHIC`)
	projected  = regexp.MustCompile(`PROJC|LOCAL_CS|\bUNITS\s+METERS`)
	inFeet     = regexp.MustCompile(`\bUNITS\s+FEET|UNIT\["[^"]*F(OO|EE)T[^"]*",\s*0\.3048(\d*)`)
)

func (r *raster) placeASCII(header map[string]float64, projection string) {
	dx, dy := header["cellsize"]+header["dx"], header["cellsize"]+header["dy"]
	if !(dx > 0 && dy > 0) {
		return
	}
	centre := func(axis string, cell float64) float64 {
		if corner, ok := header[axis+"llcorner"]; ok {
			return corner + float64(cell/2)
		}
		return header[axis+"llcenter"]
	}
	south, width := centre("y", dy), dx*float64(r.Heights.W)
	origin := [2]float64{centre("x", dx), south + float64(dy*float64(r.Heights.H-1))}
	g := &Georeference{Origin: origin, Column: [2]float64{dx, 0}, Row: [2]float64{0, -dy}}
	decoded, _ := io.ReadAll(plaintext.NewReader(strings.NewReader(projection))) // what cannot be decoded says nothing
	projection = strings.ToUpper(strings.TrimSpace(string(decoded)))
	switch feet := inFeet.FindStringSubmatch(projection); {
	case geographic.MatchString(projection):
		g.Keys = degreeKeys(strings.Contains(projection, "WGS"))
		r.place(g, 0)
	case feet != nil:
		code := uint16(geotiff.SurveyFoot)
		if feet[1] != "" && strings.Trim(feet[2], "0") == "" {
			code = geotiff.Foot
		}
		g.Keys, r.unit = geotiff.Keys(nil).With(geotiff.LinearUnits, code), metresIn[code]
		r.place(g, r.unit)
		r.assume(UnitOption, "its cells are in feet, so its heights are taken to be too")
	case !projected.MatchString(projection) && south >= -90 && g.Origin[1] <= 90 && math.Abs(g.Origin[0]) <= 360 &&
		dx < 0.1 && r.relief() > 5*width:
		g.Keys = degreeKeys(false)
		r.place(g, 0)
		r.assume(CellOption, "its cell size of %g is taken to be in degrees, which is %.1f by %.1f m", dx, r.CellX, r.CellZ)
	default:
		r.place(g, 1)
	}
}

// relief is the span of the values that are not voids.
func (r *raster) relief() float64 {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, v := range r.Heights.Values {
		if !isVoid(v) {
			lo, hi = min(lo, float64(v)), max(hi, float64(v))
		}
	}
	return hi - lo
}
