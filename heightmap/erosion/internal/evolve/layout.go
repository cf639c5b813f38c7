package evolve

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Layout is the grids that a world is solved on: levels of one frame, each with a margin.
type Layout struct {
	Frame         heightmap.Frame
	Draft, Finest int // levels
	Margin        int // cells
}

func (l Layout) window(level int) heightmap.Window { return l.Frame.Window(level).Grow(l.Margin) }

func (l Layout) cell(level int) float32 { return float32(max(l.Frame.Cell(level))) }

// side is the metres along the world's longer side.
func (l Layout) side() float32 { return float32(max(l.Frame.Width(), l.Frame.Depth())) }

// place is where a sample of a level lies.
func (l Layout) place(x, y, level int) point {
	return point{float32(l.Frame.X(x, level)), float32(l.Frame.Z(y, level))}
}

// locate is the column and row of a place, counted from a window's corner.
func (l Layout) locate(w heightmap.Window, p point) point {
	x, y := l.Frame.Locate(float64(p.x), float64(p.z), w.Level)
	return point{float32(x - float64(w.X)), float32(y - float64(w.Y))}
}

// read interpolates a grid at a place.
func (l Layout) read(g *heightmap.Grid, p point) float32 {
	at := l.locate(g.Window, p)
	x, y := portable.Clamp(at.x, 0, float32(g.W-1)), portable.Clamp(at.z, 0, float32(g.H-1))
	column, row := min(int(x), g.W-2), min(int(y), g.H-2)
	return inCell(g.Values[row*g.W+column:], g.W, x-float32(column), y-float32(row))
}

// inCell interpolates bilinearly in the cell whose north-west corner is the first value.
func inCell(values []float32, width int, toEast, toSouth float32) float32 {
	return portable.Lerp(portable.Lerp(values[0], values[1], toEast), portable.Lerp(values[width], values[width+1], toEast), toSouth)
}
