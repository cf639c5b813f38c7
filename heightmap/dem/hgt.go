package dem

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An SRTM tile spans one degree, and its name is its south-west corner.
var hgtName = regexp.MustCompile(`([NS])(\d\d)_?([EW])(\d\d\d)`)

var hgtSizes = [][2]int{{1201, 1201}, {3601, 3601}, {1801, 3601}, {largestHGT, largestHGT}}

const largestHGT = 7201

func readHGT(s source) (*raster, error) {
	i := slices.IndexFunc(hgtSizes, func(size [2]int) bool { return int64(2*size[0]*size[1]) == s.Size() })
	if i < 0 {
		return nil, fmt.Errorf("its %d bytes are not 1201², 3601², 7201² or 1801x3601 SRTM samples, so it may be cut off", s.Size())
	}
	w, h := hgtSizes[i][0], hgtSizes[i][1]
	r, err := newRaster("SRTM", w, h)
	if err != nil {
		return nil, err
	}
	west, south, named := hgtCorner(s.name)
	r.system, r.Georeference = inDegrees(true), &Georeference{
		Origin: [2]float64{west, south + 1}, Column: [2]float64{1 / float64(w-1), 0}, Row: [2]float64{0, -1 / float64(h-1)},
	}
	if !named {
		r.measureCells()
		r.Georeference = nil
		r.assume(CellOption, "its name is not a place such as N42E001, so its cells are taken to be as on the equator, %.1f by %.1f m",
			r.CellX, r.CellZ)
	}
	return r, r.readRows(s, sampleType{tiffSigned, 2, binary.BigEndian}, s.noData(math.MinInt16))
}

func hgtCorner(name string) (west, south float64, ok bool) {
	parts := hgtName.FindStringSubmatch(strings.ToUpper(name))
	if parts == nil {
		return 0, 0, false
	}
	signed := func(side, digits string) float64 {
		degrees, _ := strconv.ParseFloat(digits, 64) // the pattern allows only digits
		if side == "S" || side == "W" {
			return -degrees
		}
		return degrees
	}
	if west, south = signed(parts[3], parts[4]), signed(parts[1], parts[2]); south < -90 || south > 89 {
		return 0, 0, false
	}
	return west, south, true
}
