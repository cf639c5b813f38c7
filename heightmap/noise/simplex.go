package noise

import (
	"sync"

	"github.com/massif-terrain/massif/internal/portable"
)

// Simplex noise, after Gustavson's "Simplex noise demystified" (2005): skewing
// (x, y) to (u, v) turns the lattice of triangles into halves of unit squares.
const (
	skew         = 0.36602540378443865 // (√3 − 1) / 2
	unskew       = 0.21132486540518713 // (3 − √3) / 6
	simplexScale = 99.2                // brings the sum of three corners to ±1
	simplexWiden = 1.4                 // gives its bumps about the width of Perlin's
)

// A skewed position is the hash input of a lattice cell and the fractions within it.
// Skewing is linear, so a sample's position is its column's plus its row's.
type skewed struct {
	cell uint32
	u, v float32
}

func skewPosition(x, y float64) skewed {
	shift := float64((x + y) * skew)
	i, u := split(x + shift)
	j, v := split(y + shift)
	return skewed{uint32(i)*strideX + uint32(j)*strideY, u, v}
}

// skewedColumns holds a skewed position for each column.
type skewedColumns struct {
	cell []uint32
	u, v []float32
}

func (c *skewedColumns) resize(n int) {
	c.cell, c.u, c.v = resized(c.cell, n), resized(c.u, n), resized(c.v, n)
}

// simplexRows adds an octave of simplex noise.
type simplexRows struct {
	octave
	fold            fold
	columns, pushed skewedColumns
	rows            []skewed
	nearby          nearbyGradients
}

var spareSimplexRows = sync.Pool{New: func() any { return new(simplexRows) }}

func (s *simplexRows) release() { spareSimplexRows.Put(s) }

func newSimplexRows(o octave, shape fold, columns, rows []float64) *simplexRows {
	o.wavelength *= simplexWiden
	shape.scale *= simplexScale
	s := spareSimplexRows.Get().(*simplexRows)
	s.octave, s.fold, s.rows = o, shape, resized(s.rows, len(rows))
	s.nearby.forget()
	for i, z := range rows {
		s.rows[i] = skewPosition(0, z/o.wavelength+o.offset[1])
	}
	s.columns.resize(len(columns))
	for i, x := range columns {
		p := skewPosition(x/o.wavelength+o.offset[0], 0)
		s.columns.cell[i], s.columns.u[i], s.columns.v[i] = p.cell+o.key, p.u, p.v
	}
	return s
}

func (s *simplexRows) add(dst []float32, y int) {
	if !s.addNearby(dst, y) {
		addSimplex(dst, &s.columns, s.rows[y], s.fold)
	}
}

func (s *simplexRows) addWarped(dst []float32, y int, pushX, pushZ []float32, metres float64) {
	s.pushed.resize(len(dst))
	reach := metres / s.wavelength
	for i := range dst {
		p := skewPosition(float64(float64(pushX[i])*reach), float64(float64(pushZ[i])*reach))
		s.pushed.cell[i], s.pushed.u[i], s.pushed.v[i] = s.columns.cell[i]+p.cell, s.columns.u[i]+p.u, s.columns.v[i]+p.v
	}
	addSimplex(dst, &s.pushed, s.rows[y], s.fold)
}

func addSimplexPlain(dst []float32, columns *skewedColumns, row skewed, shape fold, from int) {
	for i := from; i < len(dst); i++ {
		u, v := columns.u[i]+row.u, columns.v[i]+row.v
		carryU, carryV := uint32(u), uint32(v)
		u, v = u-float32(carryU), v-float32(carryV)
		cell := columns.cell[i] + row.cell + carryU*strideX + carryV*strideY

		shift := float32((u + v) * unskew)
		x, y := u-shift, v-shift
		step, stepX, stepY := strideY, float32(unskew), float32(unskew-1)
		if u > v {
			step, stepX, stepY = strideX, stepY, stepX
		}
		first, middle := corner(cell, x, y), corner(cell+step, x+stepX, y+stepY)
		last := corner(cell+strideXY, x+(2*unskew-1), y+(2*unskew-1))
		dst[i] += shape.of(first + middle + last)
	}
}

// corner is what one lattice point adds at the offset (x, y) from it.
func corner(cell uint32, x, y float32) float32 {
	reach := portable.Clamp(0.5-float32(x*x)-float32(y*y), 0, 1)
	reach *= reach
	return float32(reach * reach * ramp(mix(cell), x, y))
}
