package noise

import (
	"math"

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

	cell             []int32 // for each column
	fraction, weight []float32

	row          int32
	north, south latticeLine
}

// A latticeLine is the noise that one lattice row spreads to each column: its
// height on the row and, for Perlin noise, its slope southwards.
type latticeLine struct{ height, slope []float32 }

func newLatticeRows(o octave, shape fold, columns []float64, kind Kind, curve curve) *latticeRows {
	n := len(columns)
	l := &latticeRows{
		octave: o, fold: shape, perlin: kind == Perlin, curve: curve,
		cell: make([]int32, n), fraction: make([]float32, n), weight: make([]float32, n),
	}
	if l.perlin {
		l.fold.scale *= perlinScale
	}
	for i, x := range columns {
		l.cell[i], l.fraction[i] = split(x/o.wavelength + o.offset[0])
		l.weight[i] = curve(l.fraction[i])
	}
	return l
}

func (l *latticeRows) add(dst []float32, z float64) {
	row, fy := split(z/l.wavelength + l.offset[1])
	l.moveTo(row)
	toSouth := l.curve(fy)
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
	switch started := l.north.height != nil; {
	case started && row == l.row:
		return
	case started && row == l.row+1:
		l.north, l.south = l.south, l.north
	default:
		l.spread(&l.north, row)
	}
	l.spread(&l.south, row+1)
	l.row = row
}

func (l *latticeRows) spread(line *latticeLine, row int32) {
	n := len(l.cell)
	if line.height == nil {
		line.height = make([]float32, n)
		if l.perlin {
			line.slope = make([]float32, n)
		}
	}
	spreadLine(l, line, row)
}

func spreadLinePlain(l *latticeRows, line *latticeLine, row int32) {
	for i, n := 0, len(l.cell); i < n; {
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

func (l *latticeRows) addWarped(dst []float32, z float64, pushX, pushZ []float32, metres float64) {
	row, rowFraction := split(z/l.wavelength + l.offset[1])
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
