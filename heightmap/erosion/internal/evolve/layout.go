package evolve

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/plane"
)

// A layout finds places on the grids that a world is solved on.
type layout struct{ worldgrid.Layout }

// cell is the metres between the samples of a level.
func (l layout) cell(level int) float32 { return float32(max(l.Frame.Cell(level))) }

// side is the metres along the world's longer side.
func (l layout) side() float32 { return float32(max(l.Frame.Width(), l.Frame.Depth())) }

// halves are the metres from the world's centre to its east and its south edge.
func (l layout) halves() point {
	return point{float32(l.Frame.Width() / 2), float32(l.Frame.Depth() / 2)}
}

// place is where a sample of a level lies.
func (l layout) place(x, y, level int) point {
	return point{float32(l.Frame.X(x, level)), float32(l.Frame.Z(y, level))}
}

// placeOf is where a window's sample of an index lies.
func (l layout) placeOf(w heightmap.Window, i int) point {
	return l.place(w.X+i%w.W, w.Y+i/w.W, w.Level)
}

// locate is the column and row of a place, counted from a window's corner.
func (l layout) locate(w heightmap.Window, p point) point {
	x, y := l.Frame.Locate(float64(p.x), float64(p.z), w.Level)
	return point{float32(x - float64(w.X)), float32(y - float64(w.Y))}
}

// read interpolates a grid at a place.
func (l layout) read(g *heightmap.Grid, p point) float32 {
	at := l.locate(g.Window, p)
	return worldgrid.Bilinear(g, at.x, at.z)
}

// inBox visits the samples of a window that lie in a box.
func (l layout) inBox(w heightmap.Window, box plane.Box, visit func(i int, at point)) {
	first := l.locate(w, toPoint(box.Min))
	last := l.locate(w, toPoint(box.Max))
	for y := max(int(first.z), 0); y <= min(int(last.z), w.H-1); y++ {
		for x := max(int(first.x), 0); x <= min(int(last.x), w.W-1); x++ {
			visit(y*w.W+x, l.place(w.X+x, w.Y+y, w.Level))
		}
	}
}

// A lineVisitor is given a sample, its metres from a piece of a line, and how far along that piece it lies, from 0 to 1.
type lineVisitor func(i int, distance float32, piece int, along float32)

// aroundLine visits, for each piece of a line, the samples within radius metres of it. A line of one point is one piece.
func (l layout) aroundLine(w heightmap.Window, line []point, radius float32, visit lineVisitor) {
	for piece := range max(len(line)-1, 1) {
		a := line[piece].onPlane()
		b := line[min(piece+1, len(line)-1)].onPlane()
		l.inBox(w, plane.BoxOf([]plane.Point{a, b}).Grown(float64(radius)), func(i int, at point) {
			foot := plane.OnPiece(a, b, at.onPlane())
			if distance := float32(foot.Distance); distance < radius {
				visit(i, distance, piece, float32(foot.Share))
			}
		})
	}
}

// highestNear is the highest sample within radius metres of a place.
func (l layout) highestNear(g *heightmap.Grid, p point, radius float32) float32 {
	highest := float32(-math.MaxFloat32)
	l.aroundLine(g.Window, []point{p}, radius, func(i int, _ float32, _ int, _ float32) {
		highest = max(highest, g.Values[i])
	})
	return highest
}
