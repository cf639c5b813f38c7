package evolve

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/portable"
)

// refine fills a blank land of the next finer level with this one. Smooth noise pushes each lookup aside,
// which bends the gullies that the coarser grid cut along its own rows.
func (l *land) refine(next *land) {
	pushX, pushZ := next.texture(pushEast), next.texture(pushSouth)
	even := l.enlarged(next.Grow(2))
	coarse, fine := l.carried(), next.carried()
	next.rows(next.H, func(top, bottom int) {
		at := newLookups(l, next.W)
		for y := top; y < bottom; y++ {
			first, row := y*next.W, next.Y+y
			for x := range next.W {
				at.columns[x], at.rows[x] = 0.5*float32(next.X+x-2*l.X), 0.5*float32(row-2*l.Y)
			}
			pushAlongContours(at.columns, at.rows, pushX[first:], pushZ[first:], even.Row(row-2), even.Row(row), even.Row(row+2), l.cell)
			at.findCells()
			at.bicubic(next.height[first:], l.height)
			for c, values := range coarse {
				at.bilinear((*fine[c])[first:], *values)
			}
		}
	})
}

// enlarged is the heights on a window of the next finer level, read bilinearly.
func (l *land) enlarged(w heightmap.Window) *heightmap.Grid {
	g := heightmap.NewGrid(w)
	l.rows(w.H, func(top, bottom int) {
		for y := w.Y + top; y < w.Y+bottom; y++ {
			coarse, toSouth := l.height[(y>>1-l.Y)*l.W:], 0.5*float32(y&1)
			row := g.Row(y)
			for i := range row {
				x := w.X + i
				row[i] = worldgrid.InCell(coarse[x>>1-l.X:], l.W, 0.5*float32(x&1), toSouth)
			}
		}
	})
	return g
}

// lookups are a row of places at which a land is read.
type lookups struct {
	width           int       // of the land
	columns, rows   []float32 // in cells from its corner
	corners         []int32   // the sample north-west of each
	toEast, toSouth []float32 // how far into that cell it lies
	samples, curves [4][]float32
}

func newLookups(l *land, n int) *lookups {
	row := func() []float32 { return make([]float32, n) }
	at := &lookups{width: l.W, columns: row(), rows: row(), corners: make([]int32, n), toEast: row(), toSouth: row()}
	for k := range at.samples {
		at.samples[k], at.curves[k] = row(), row()
	}
	return at
}

func (at *lookups) findCells() {
	for i, x := range at.columns {
		column, row := int(x), int(at.rows[i])
		at.corners[i] = int32(row*at.width + column)
		at.toEast[i], at.toSouth[i] = x-float32(column), at.rows[i]-float32(row)
	}
}

func (at *lookups) bilinear(dst, values []float32) {
	n := len(at.corners)
	dst, toEast, toSouth, width := dst[:n], at.toEast[:n], at.toSouth[:n], at.width
	for i, corner := range at.corners {
		north, south := values[corner:corner+2], values[int(corner)+width:][:2]
		dst[i] = portable.Lerp(portable.Lerp(north[0], north[1], toEast[i]), portable.Lerp(south[0], south[1], toEast[i]), toSouth[i])
	}
}

// bicubic reads through Catmull-Rom curves: along four rows, and then down them.
func (at *lookups) bicubic(dst, values []float32) {
	n := len(at.corners)
	first, second, third, fourth := at.samples[0][:n], at.samples[1][:n], at.samples[2][:n], at.samples[3][:n]
	for k, curve := range at.curves {
		offset := (k-1)*at.width - 1
		for i, corner := range at.corners {
			four := values[int(corner)+offset:][:4]
			first[i], second[i], third[i], fourth[i] = four[0], four[1], four[2], four[3]
		}
		catmullRom(curve, at.toEast, first, second, third, fourth)
	}
	catmullRom(dst[:n], at.toSouth, at.curves[0], at.curves[1], at.curves[2], at.curves[3])
}

// A crease is the direction in which the ground bends most, with its angle doubled, so that opposite directions add up.
type crease struct {
	axial    float32 // above 0 if it bends most from east to west, and below if from north to south
	diagonal float32 // above 0 if it bends most from north-west to south-east, and below if along the other diagonal
}

// easeAlongCreases smooths each ridge and cliff along its length. A grid that crosses one at a slant leaves it beaded.
func (l *land) easeAlongCreases() {
	const rate = 0.22
	h, width := l.height, l.W
	creases := l.creases()
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			across := l.creaseAround(creases, i)
			// The bend along the crease is a blend of the bends along the nearest axis and the nearest diagonal.
			onAxis := h[i-width] + h[i+width] - 2*h[i]
			if across.axial < 0 {
				onAxis = h[i-1] + h[i+1] - 2*h[i]
			}
			onDiagonal := float32(0.5*(h[i+width-1]+h[i-width+1])) - h[i]
			if across.diagonal < 0 {
				onDiagonal = float32(0.5*(h[i+width+1]+h[i-width-1])) - h[i]
			}
			l.change[i] = rate * (float32(square(across.axial)*onAxis) + float32(2*square(across.diagonal)*onDiagonal))
		}
	})
	l.applyChange()
}

// creases come from the second derivatives at each sample: the difference of the two axes', and twice the mixed one.
func (l *land) creases() []crease {
	h, width := l.height, l.W
	creases := make([]crease, len(h))
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			axial := h[i-1] + h[i+1] - h[i-width] - h[i+width]
			diagonal := 0.5 * (h[i+width+1] + h[i-width-1] - h[i+width-1] - h[i-width+1])
			// The weight's sign makes ridges and furrows agree. Height keeps the products within range.
			sunk := (h[i-1] + h[i+1] + h[i-width] + h[i+width] - float32(4*h[i])) / l.Height
			weight := sunk / l.Height
			creases[i] = crease{axial: float32(axial * weight), diagonal: float32(diagonal * weight)}
		}
	})
	return creases
}

// creaseAround is the mean direction of a sample's crease and its eight neighbours', with a length of 1.
func (l *land) creaseAround(creases []crease, i int) crease {
	var sum crease
	for _, row := range [3]int{i - l.W, i, i + l.W} {
		for _, c := range creases[row-1 : row+2] {
			sum.axial += c.axial
			sum.diagonal += c.diagonal
		}
	}
	perLength := 1 / (portable.Hypot(sum.axial, sum.diagonal) + 1e-20)
	return crease{axial: float32(sum.axial * perLength), diagonal: float32(sum.diagonal * perLength)}
}
