package detail

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// resample fills a window of one frame from a chosen level of a field on another, through Catmull-Rom curves.
// heightmap.Resample picks the level itself. Where samples coincide, values pass unchanged.
func resample(dst *heightmap.Grid, to heightmap.Frame, field heightmap.Field, from heightmap.Frame, level int) {
	columns, rows := make([]tap, dst.W), make([]tap, dst.H)
	for i := range columns {
		column, _ := from.Locate(to.X(dst.X+i, dst.Level), 0, level)
		columns[i] = tapAt(column)
	}
	for i := range rows {
		_, row := from.Locate(0, to.Z(dst.Y+i, dst.Level), level)
		rows[i] = tapAt(row)
	}
	west, north := columns[0].before, rows[0].before
	if coincide(columns) && coincide(rows) {
		field.Fill(&heightmap.Grid{Window: heightmap.Window{X: west, Y: north, W: dst.W, H: dst.H, Level: level}, Values: dst.Values})
		return
	}
	around := heightmap.Window{X: west, Y: north, W: columns[dst.W-1].before - west + 2, H: rows[dst.H-1].before - north + 2, Level: level}
	src := heightmap.Borrow(field, around.Grow(1))
	defer heightmap.Release(src)
	line := make([]float32, src.W)
	for j, row := range rows {
		y := row.before
		blendFour(line, src.Row(y-1), src.Row(y), src.Row(y+1), src.Row(y+2), row.toFirst, row.toThird, row.toFourth)
		for i, column := range columns {
			four := line[column.before-west:][:4]
			dst.Values[j*dst.W+i] = blend(four[0], four[1], four[2], four[3], column.toFirst, column.toThird, column.toFourth)
		}
	}
}

// A tap is a place between the second and the third of four samples, and the weights of all but the second.
type tap struct {
	before                     int
	toFirst, toThird, toFourth float32
}

func tapAt(position float64) tap {
	t := portable.Fraction(position)
	s := 1 - t
	return tap{int(math.Floor(position)), -0.5 * t * s * s, 1 + float32(s*s*(float32(1.5*s)-2.5)), -0.5 * s * t * t}
}

// coincide reports whether taps take neighbouring samples as they are.
func coincide(taps []tap) bool {
	for i, t := range taps {
		if t != (tap{before: taps[0].before + i}) {
			return false
		}
	}
	return true
}
