package evolve

import (
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/portable"
)

// finer is the same land on the next finer grid. Smooth noise pushes each lookup aside,
// which bends the gullies that the coarser grid cut along its own rows.
func (l *land) finer() *land {
	const (
		pushCells = 6.5 // its wavelength, in fine cells
		pushReach = 0.7 // coarse cells
	)
	next := newLand(l.geology, l.Level-1)
	pushX := next.texture("push x", pushCells, 1)
	pushZ := next.texture("push z", pushCells, 1)
	coarse, fine := l.carried(), next.carried()
	next.rows(next.H, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			for x := range next.W {
				i := y*next.W + x
				at := point{float32(next.X + x - 2*l.X), float32(next.Y + y - 2*l.Y)}.times(0.5)
				push := point{pushX[i], pushZ[i]}.times(pushReach)
				corner, toEast, toSouth := l.cellAt(at.plus(l.alongContour(at, push)))
				next.height[i] = l.bicubic(corner, toEast, toSouth)
				for c, values := range coarse {
					(*fine[c])[i] = worldgrid.InCell((*values)[corner:], l.W, toEast, toSouth)
				}
			}
		}
	})
	return next
}

// cellAt is the index of the sample north-west of a position in cells, and how far into its cell the position lies.
func (l *land) cellAt(at point) (corner int, toEast, toSouth float32) {
	column, row := int(at.x), int(at.z)
	return row*l.W + column, at.x - float32(column), at.z - float32(row)
}

// alongContour takes from a push the part that runs up or down the slope, which would only crumple the faces.
func (l *land) alongContour(at, push point) point {
	const (
		gentle    = 0.1 // rise over run, below which little is taken
		mostTaken = 0.85
	)
	corner, toEast, toSouth := l.cellAt(at)
	height := func(step int) float32 { return worldgrid.InCell(l.height[corner+step:], l.W, toEast, toSouth) }
	uphill := point{height(1) - height(-1), height(l.W) - height(-l.W)}.times(1 / (2 * l.cell))
	taken := mostTaken * push.dot(uphill) / (uphill.dot(uphill) + gentle*gentle)
	return push.minus(uphill.times(taken))
}

// bicubic reads the heights through Catmull-Rom curves, in the cell south-east of a sample.
func (l *land) bicubic(corner int, toEast, toSouth float32) float32 {
	var rows [4]float32
	for k := range rows {
		first := corner + (k-1)*l.W - 1
		rows[k] = catmullRom((*[4]float32)(l.height[first:]), toEast)
	}
	return catmullRom(&rows, toSouth)
}

func catmullRom(p *[4]float32, t float32) float32 {
	rise := p[2] - p[1]
	early := float32(0.5 * (p[1] - p[0] - rise))
	late := float32(0.5 * (rise - (p[3] - p[2])))
	return p[1] + float32(t*(rise+float32((1-t)*portable.Lerp(early, late, t))))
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
