package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// finer is the same land on the next finer grid. Smooth noise pushes each lookup aside,
// which bends the gullies that the coarser grid cut along its own rows.
func (l *land) finer() *land {
	const pushCells, pushReach = 6.5, 0.7 // fine cells wide, and coarse cells far
	next := newLand(l.geology, l.layout.window(l.Level-1))
	east, south := next.texture("push x", pushCells, 1), next.texture("push z", pushCells, 1)
	next.rows(next.H, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			for x := range next.W {
				i := y*next.W + x
				at := point{float32(next.X + x - 2*l.X), float32(next.Y + y - 2*l.Y)}.times(0.5)
				at = at.plus(l.alongContour(at, point{east[i], south[i]}.times(pushReach)))
				column, row := int(at.x), int(at.z)
				corner, toEast, toSouth := row*l.W+column, at.x-float32(column), at.z-float32(row)
				next.grids[Height][i] = l.bicubic(corner, toEast, toSouth)
				for kind := Wear; kind < Grids; kind++ {
					next.grids[kind][i] = inCell(l.grids[kind][corner:], l.W, toEast, toSouth)
				}
			}
		}
	})
	return next
}

// alongContour takes from a push the part that runs up or down the slope, which would only crumple the faces.
func (l *land) alongContour(at, push point) point {
	const gentle, mostTaken = 0.1, 0.85
	column, row := int(at.x), int(at.z)
	height := func(offset int) float32 {
		return inCell(l.grids[Height][row*l.W+column+offset:], l.W, at.x-float32(column), at.z-float32(row))
	}
	uphill := point{height(1) - height(-1), height(l.W) - height(-l.W)}.times(1 / (2 * l.cell))
	return push.minus(uphill.times(mostTaken * push.dot(uphill) / (uphill.dot(uphill) + gentle*gentle)))
}

// bicubic reads the heights through Catmull-Rom curves, in the cell south-east of a sample.
func (l *land) bicubic(corner int, toEast, toSouth float32) float32 {
	var rows [4]float32
	for k := range rows {
		rows[k] = catmullRom((*[4]float32)(l.grids[Height][corner+(k-1)*l.W-1:]), toEast)
	}
	return catmullRom(&rows, toSouth)
}

func catmullRom(p *[4]float32, t float32) float32 {
	rise := p[2] - p[1]
	early, late := float32(0.5*(p[1]-p[0]-rise)), float32(0.5*(rise-(p[3]-p[2])))
	return p[1] + float32(t*(rise+float32((1-t)*portable.Lerp(early, late, t))))
}

// easeAlongCreases smooths each ridge and cliff along its length. A grid that crosses one at a slant leaves it beaded.
func (l *land) easeAlongCreases() {
	const rate = 0.22
	h, width := l.grids[Height], l.W
	// bends are the second derivatives at each sample: the difference of the two axes', and twice the mixed one.
	bends := make([]point, len(h))
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			bend := point{h[i-1] + h[i+1] - h[i-width] - h[i+width], 0.5 * (h[i+width+1] + h[i-width-1] - h[i+width-1] - h[i-width+1])}
			sunk := (h[i-1] + h[i+1] + h[i-width] + h[i+width] - float32(4*h[i])) / l.Options.Height
			bends[i] = bend.times(sunk / l.Options.Height) // ridges and furrows then agree
		}
	})
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			var across point // the direction across the crease, with its angle doubled
			for _, step := range [9]int{-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1} {
				across = across.plus(bends[i+step])
			}
			across = across.times(1 / (across.length() + 1e-20))
			eastWest, northSouth := h[i-1]+h[i+1]-2*h[i], h[i-width]+h[i+width]-2*h[i]
			falling, rising := float32(0.5*(h[i+width+1]+h[i-width-1]))-h[i], float32(0.5*(h[i+width-1]+h[i-width+1]))-h[i]
			onAxis, onDiagonal := northSouth, rising
			if across.x < 0 {
				onAxis = eastWest
			}
			if across.z < 0 {
				onDiagonal = falling
			}
			l.change[i] = rate * (float32(square(across.x)*onAxis) + float32(2*square(across.z)*onDiagonal))
		}
	})
	l.applyChange()
}
