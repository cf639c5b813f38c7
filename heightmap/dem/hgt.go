package dem

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// An SRTM tile spans one degree, and its name is its south-west corner.
var hgtName = regexp.MustCompile(`([NS])(\d\d)_?([EW])(\d\d\d)`)

func readHGT(s source) (*raster, error) {
	size, known := map[int64][2]int{2 * 1201 * 1201: {1201, 1201}, 2 * 3601 * 3601: {3601, 3601}, 2 * 1801 * 3601: {1801, 3601}}[s.Size()]
	if !known {
		return nil, fmt.Errorf("its %d bytes are not 1201x1201, 3601x3601 or 1801x3601 SRTM samples, so it may be cut off", s.Size())
	}
	r, err := newRaster("SRTM", size[0], size[1])
	if err != nil {
		return nil, err
	}
	west, south, named := hgtCorner(s.name)
	r.place(&Georeference{
		Origin: [2]float64{west, south + 1}, Column: [2]float64{1 / float64(size[0]-1), 0}, Row: [2]float64{0, -1 / float64(size[1]-1)},
		Keys: degreeKeys(true),
	}, 0)
	if !named {
		r.Georeference = nil
		r.assume(CellOption, "its name is not a place such as N42E001, so its cells are taken to be as on the equator, %.1f by %.1f m",
			r.CellX, r.CellZ)
	}
	return r, r.readRows(s, 2, func(b []byte) float32 {
		if v := int16(binary.BigEndian.Uint16(b)); v != math.MinInt16 {
			return float32(v)
		}
		return void
	})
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
