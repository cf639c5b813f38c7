// Package hgt reads SRTM's tiles. Each spans one degree, and its name is its south-west corner.
package hgt

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/crs"
)

const longestSide = 7201

// MostBytes is the size of the largest tile.
const MostBytes = 2 * longestSide * longestSide

type size struct{ w, h int }

var sizes = []size{
	{w: 1201, h: 1201},
	{w: 3601, h: 3601},
	{w: 1801, h: 3601},
	{w: longestSide, h: longestSide},
}

var samples = raster.SampleType{Kind: raster.Signed, Bytes: 2, Order: binary.BigEndian}

// Read knows a tile's size by its length.
func Read(f source.File) (*raster.Raster, error) {
	i := slices.IndexFunc(sizes, func(s size) bool { return int64(samples.Bytes*s.w*s.h) == f.Size() })
	if i < 0 {
		return nil, fmt.Errorf("its %d bytes are not 1201², 3601², 7201² or 1801x3601 SRTM samples, so it may be cut off", f.Size())
	}
	w, h := sizes[i].w, sizes[i].h
	r, err := raster.New("SRTM", w, h)
	if err != nil {
		return nil, err
	}
	west, south, named := corner(f.Name)
	r.System = crs.InDegrees(true)
	r.Place = raster.NorthUp(west, south+1, 1/float64(w-1), 1/float64(h-1))
	if !named {
		r.MeasureCells()
		r.Place = nil
		r.Assume(raster.OfCell, "its name is not a place such as N42E001, so its cells are taken to be as on the equator, %.1f by %.1f m",
			r.CellX, r.CellZ)
	}
	return r, r.ReadRows(f, samples, f.NoDataOr(math.MinInt16))
}

var placeInName = regexp.MustCompile(`([NS])(\d\d)_?([EW])(\d\d\d)`)

func corner(name string) (west, south float64, named bool) {
	parts := placeInName.FindStringSubmatch(strings.ToUpper(name))
	if parts == nil {
		return 0, 0, false
	}
	south = degrees(parts[1], parts[2])
	west = degrees(parts[3], parts[4])
	if south < -90 || south > 89 {
		return 0, 0, false
	}
	return west, south, true
}

func degrees(side, digits string) float64 {
	angle, _ := strconv.ParseFloat(digits, 64) // the pattern allows only digits
	if side == "S" || side == "W" {
		return -angle
	}
	return angle
}
