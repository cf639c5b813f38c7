package noise

import (
	"math"
	"sync"

	"github.com/massif-terrain/massif/internal/portable"
)

// perlinScale brings Perlin noise with unit gradients to ±1.
const perlinScale = math.Sqrt2

// latticeRows adds an octave of value or Perlin noise. Every row of samples
// between two lattice rows is a blend of the same two lines, so hashing is
// needed only when a lattice row is crossed.
//
//	north  o───────o───────o   lattice row
//	         · · · · · · ·     samples, fraction fy of the way down
//	south  o───────o───────o   lattice row + 1
type latticeRows struct {
	octave
	fold   fold
	perlin bool
	curve  curve

	latticeAxis // of the columns
	rows        latticeAxis

	row          int32
	north, south latticeLine
	started      bool
}

// A latticeLine is the noise that one lattice row spreads to each column: its
// height on the row and, for Perlin noise, its slope southwards.
type latticeLine struct{ height, slope []float32 }

var spareLatticeRows = sync.Pool{New: func() any { return new(latticeRows) }}

func (l *latticeRows) release() { spareLatticeRows.Put(l) }

// resized has room up to a multiple of 64 values, which a kernel may run into.
// It starts on a cache line, since the allocator aligns a multiple of 256 bytes.
func resized[T any](values []T, n int) []T {
	if cap(values) < n {
		return make([]T, n, (n+63)&^63)
	}
	return values[:n]
}

// A latticeAxis is where each column, or each row, lies in the lattice.
type latticeAxis struct {
	cell             []int32
	fraction, weight []float32
}

func (a *latticeAxis) place(metres []float64, wavelength, offset float64, interpolation Interpolation) {
	a.cell, a.fraction, a.weight = resized(a.cell, len(metres)), resized(a.fraction, len(metres)), resized(a.weight, len(metres))
	for i, v := range metres {
		a.cell[i], a.fraction[i] = split(v/wavelength + offset)
	}
	if interpolation == Quintic {
		easeQuintic(a.weight, a.fraction)
		return
	}
	for i, curve := 0, curves[interpolation]; i < len(metres); i++ {
		a.weight[i] = curve(a.fraction[i])
	}
}

func newLatticeRows(o octave, shape fold, columns, rows []float64, kind Kind, interpolation Interpolation) *latticeRows {
	l := spareLatticeRows.Get().(*latticeRows)
	l.octave, l.fold, l.perlin, l.curve, l.started = o, shape, kind == Perlin, curves[interpolation], false
	for _, values := range []*[]float32{&l.north.height, &l.north.slope, &l.south.height, &l.south.slope} {
		*values = resized(*values, len(columns))
	}
	if l.perlin {
		l.fold.scale *= perlinScale
	}
	l.place(columns, o.wavelength, o.offset[0], interpolation)
	l.rows.place(rows, o.wavelength, o.offset[1], interpolation)
	return l
}

func (l *latticeRows) add(dst []float32, y int) {
	if row := l.rows.cell[y]; !l.started || row != l.row {
		l.moveTo(row)
	}
	fy, toSouth := l.rows.fraction[y], l.rows.weight[y]
	toNorth := 1 - toSouth
	two, four := addTwo, addFour
	if l.fold.keep != math.MaxUint32 {
		two, four = foldTwo, foldFour
	}
	if n, s := &l.north, &l.south; l.perlin {
		four(dst, n.height, s.height, n.slope, s.slope, toNorth, toSouth, toNorth*fy, toSouth*(fy-1), l.fold.scale)
	} else {
		two(dst, n.height, s.height, toNorth, toSouth, l.fold.scale)
	}
}

func (l *latticeRows) moveTo(row int32) {
	if l.started && row == l.row+1 {
		l.north, l.south = l.south, l.north
	} else {
		spreadLine(l, &l.north, row)
	}
	spreadLine(l, &l.south, row+1)
	l.row, l.started = row, true
}

func spreadLinePlain(l *latticeRows, line *latticeLine, row int32, first int) {
	for i, n := first, len(l.cell); i < n; {
		cell := l.cell[i]
		west, east := Hash(l.key, cell, row), Hash(l.key, cell+1, row)
		if !l.perlin {
			for from, to := signed(west), signed(east); i < n && l.cell[i] == cell; i++ {
				line.height[i] = portable.Lerp(from, to, l.weight[i])
			}
			continue
		}
		westX, westY := gradient(west)
		eastX, eastY := gradient(east)
		for ; i < n && l.cell[i] == cell; i++ {
			fx := l.fraction[i]
			line.height[i] = portable.Lerp(float32(westX*fx), float32(eastX*(fx-1)), l.weight[i])
			line.slope[i] = portable.Lerp(westY, eastY, l.weight[i])
		}
	}
}

func (l *latticeRows) addWarped(dst []float32, y int, pushX, pushZ []float32, metres float64) {
	row, rowFraction := l.rows.cell[y], l.rows.fraction[y]
	reach := metres / l.wavelength
	for i := range dst {
		dx, fx := split(float64(l.fraction[i]) + float64(float64(pushX[i])*reach))
		dy, fy := split(float64(rowFraction) + float64(float64(pushZ[i])*reach))
		dst[i] += l.fold.of(l.at(l.cell[i]+dx, row+dy, fx, fy))
	}
}

func (l *latticeRows) at(x, y int32, fx, fy float32) float32 {
	a, b := Hash(l.key, x, y), Hash(l.key, x+1, y)
	c, d := Hash(l.key, x, y+1), Hash(l.key, x+1, y+1)
	var north, south float32
	if toEast := l.curve(fx); l.perlin {
		north = portable.Lerp(ramp(a, fx, fy), ramp(b, fx-1, fy), toEast)
		south = portable.Lerp(ramp(c, fx, fy-1), ramp(d, fx-1, fy-1), toEast)
	} else {
		north, south = portable.Lerp(signed(a), signed(b), toEast), portable.Lerp(signed(c), signed(d), toEast)
	}
	return portable.Lerp(north, south, l.curve(fy))
}
