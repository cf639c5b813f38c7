package dem

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// An XYZ grid has a line for each sample: east, north and height. They may come in any order, and may leave voids out.

// xyzFields splits a line. Commas part the fields only if nothing else gives three, since they may be decimal marks.
func xyzFields(line string) (fields []string) {
	line = strings.Trim(line, "\x1A")
	if strings.Count(line, ";") >= 2 {
		fields = strings.Split(line, ";")
	} else if fields = strings.Fields(line); len(fields) < 3 || strings.Count(fields[0], ",") >= 2 {
		fields, _ = csv.NewReader(strings.NewReader(line)).Read() // a line that is no CSV has no fields
		if fields == nil {
			fields = strings.Fields(line)
		}
	}
	for i, field := range fields {
		fields[i] = strings.TrimFunc(field, func(r rune) bool { return r == '"' || r == ',' || unicode.IsSpace(r) })
	}
	return fields
}

func notEmpty(fields []string) []string {
	return slices.DeleteFunc(slices.Clone(fields), func(field string) bool { return field == "" })
}

func xyzLines(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(plaintext.NewReader(r))
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if end := bytes.IndexAny(data, "\r\n"); end >= 0 {
			return end + 1, data[:end], nil
		}
		return bufio.ScanLines(data, atEOF)
	})
	return lines
}

func isXYZ(s source) bool {
	points := 0
	for lines := xyzLines(bytes.NewReader(s.head(4096))); lines.Scan(); {
		if len(numbersIn(notEmpty(xyzFields(lines.Text())))) == 3 {
			points++
		}
	}
	return points >= 4 || s.extension() == ".xyz" || s.extension() == ".csv"
}

var xyzColumnNames = [3][]string{
	{"x", "e", "east", "easting", "lon", "long", "lng", "longitude"}, {"y", "n", "north", "northing", "lat", "latitude"},
	{"z", "h", "height", "elevation", "elev", "alt", "altitude"},
}

// namedColumns finds east, north and height in a header, or gives nil.
func namedColumns(fields []string) (order []int) {
	for _, names := range xyzColumnNames {
		column := slices.IndexFunc(fields, func(field string) bool { return slices.Contains(names, strings.ToLower(field)) })
		if order = append(order, column); column < 0 {
			return nil
		}
	}
	return order
}

// xyzPoint takes the named columns of a line, or else its only three. A named height that is empty is a void.
func xyzPoint(fields []string, order []int, columns int) []float64 {
	if order == nil {
		return numbersIn(notEmpty(fields))
	} else if slices.Max(order) >= len(fields) || len(notEmpty(fields)) > columns { // a comma within a number would shift the rest
		return nil
	}
	return numbersIn([]string{fields[order[0]], fields[order[1]], cmp.Or(fields[order[2]], "nan")})
}

func readXYZPoints(s source) (columns [3][]float64, _ error) {
	var header []string
	var order []int
	lines := xyzLines(s)
	for lines.Scan() && s.ctx.Err() == nil {
		fields := xyzFields(lines.Text())
		isNumber := func(field string) bool { return numbersIn([]string{field}) != nil }
		switch point := xyzPoint(fields, order, len(header)); {
		case len(point) == 3:
			for axis, v := range point {
				columns[axis] = append(columns[axis], v)
			}
		case len(notEmpty(fields)) == 0 || strings.HasPrefix(fields[0], "#"):
		case len(columns[0]) == 0 && !slices.ContainsFunc(fields, isNumber): // a title, or the columns' names
			if named := namedColumns(fields); named != nil {
				header, order = fields, named
			}
		default:
			return columns, fmt.Errorf("after %d points it has the line %.60q; each line needs three numbers: east, north and height",
				len(columns[0]), lines.Text())
		}
	}
	return columns, cmp.Or(s.ctx.Err(), lines.Err())
}

// evenSteps finds the row of evenly spaced places that all the values lie on.
func evenSteps(values []float64) (first, step float64, n int, even bool) {
	const sameShare, rounding = 1e-7, 0.1 // of the span; and of a step
	places := slices.Compact(slices.Sorted(slices.Values(values)))
	span, least := places[len(places)-1]-places[0], math.Inf(1)
	for i := 1; i < len(places); i++ {
		if gap := places[i] - places[i-1]; gap > sameShare*span {
			least = min(least, gap)
		}
	}
	// Rounded coordinates make the least gap too short, so the steps are counted gap by gap.
	var steps float64
	for i := 1; i < len(places); i++ {
		steps += math.Round((places[i] - places[i-1]) / least)
	}
	if !(steps >= 1 && steps < heightmap.MaxSamples) {
		return 0, 0, 0, false
	}
	first, step = places[0], span/steps
	offGrid := func(v float64) bool { return !(math.Abs(math.Remainder(v-first, step)) <= rounding*step) }
	return first, step, int(steps) + 1, !slices.ContainsFunc(places, offGrid)
}

func readXYZ(s source) (*raster, error) {
	const mostGaps, bytesPerByte = 50, 4 // samples for each point; and memory for each byte of text
	if err := memory.Check(bytesPerByte*s.Size(), "its points"); err != nil {
		return nil, err
	}
	columns, err := readXYZPoints(s)
	if err != nil || len(columns[0]) == 0 {
		return nil, cmp.Or(err, errors.New("it has no points"))
	}
	west, dx, w, evenAcross := evenSteps(columns[0])
	south, dy, h, evenDown := evenSteps(columns[1])
	if !evenAcross || !evenDown || w*h > mostGaps*len(columns[0]) {
		return nil, errors.New("its points do not lie on a regular grid; make one of them with gdal_grid")
	}
	r, err := newVoidRaster("XYZ grid", w, h)
	if err != nil {
		return nil, err
	}
	for i, height := range columns[2] {
		x, y := int(math.Round((columns[0][i]-west)/dx)), h-1-int(math.Round((columns[1][i]-south)/dy))
		if sample := &r.Heights.Values[y*w+x]; isVoid(*sample) || *sample == float32(height) {
			*sample = float32(height)
		} else {
			return nil, fmt.Errorf("it has two heights at %.10g, %.10g", columns[0][i], columns[1][i])
		}
	}
	north := south + float64(dy*float64(h-1))
	r.Georeference = Georeference{Origin: [2]float64{west, north}, Column: [2]float64{dx, 0}, Row: [2]float64{0, -dy}}.ifSound()
	return r, nil
}
