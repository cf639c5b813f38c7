package dem

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Georeference places a grid on the Earth. Sample (x, y) lies at
// Origin + x·Column + y·Row, in the units of its coordinate system.
type Georeference struct {
	Origin, Column, Row [2]float64
	// The coordinate system, if known, as GeoTIFF's three GeoKey tags.
	Keys    []uint16
	Doubles []float64
	Text    string
}

// Part is the georeference of a grid that starts at g's sample (x, y) and steps
// over stepX and stepY of g's samples.
func (g Georeference) Part(x, y, stepX, stepY float64) Georeference {
	for axis := range g.Origin {
		g.Origin[axis] += float64(x*g.Column[axis]) + float64(y*g.Row[axis])
		g.Column[axis] *= stepX
		g.Row[axis] *= stepY
	}
	return g
}

// Locate is the column and row, with their fractions, at some coordinates.
func (g Georeference) Locate(east, north float64) (x, y float64) {
	east, north = east-g.Origin[0], north-g.Origin[1]
	area := float64(g.Column[0]*g.Row[1]) - float64(g.Column[1]*g.Row[0])
	return (float64(east*g.Row[1]) - float64(north*g.Row[0])) / area, (float64(north*g.Column[0]) - float64(east*g.Column[1])) / area
}

// locate is Locate for a grid that is not turned, where it rounds less.
func (g *Georeference) locate(east, north float64) (x, y float64) {
	return (east - g.Origin[0]) / g.Column[0], (north - g.Origin[1]) / g.Row[1]
}

func (g *Georeference) turned() bool { return g.Column[1] != 0 || g.Row[0] != 0 }

// placed is a georeference from six numbers in GDAL's order, which count from a corner of the first cell. It is nil if they are absurd.
func placed(t [6]float64) *Georeference {
	corner := Georeference{Origin: [2]float64{t[0], t[3]}, Column: [2]float64{t[1], t[4]}, Row: [2]float64{t[2], t[5]}}
	return corner.Part(0.5, 0.5, 1, 1).ifSound()
}

func (g Georeference) ifSound() *Georeference {
	corner, area := g.Part(1, 1, 1, 1).Origin, float64(g.Column[0]*g.Row[1])-float64(g.Column[1]*g.Row[0])
	if !(math.Abs(corner[0])+math.Abs(corner[1]) < 1e15) || area == 0 {
		return nil
	}
	return &g
}

// within is the samples of a grid that lie in some bounds.
func (g *Georeference) within(b Bounds, grid heightmap.Window) heightmap.Window {
	const onTheLine, farthest = 1e-6, 1e9 // cells
	left, top := g.locate(b.West, b.North)
	right, bottom := g.locate(b.East, b.South)
	from := func(a, b float64) int {
		return int(math.Ceil(portable.Clamp(min(a, b)-onTheLine, -farthest, farthest)))
	}
	to := func(a, b float64) int {
		return int(math.Floor(portable.Clamp(max(a, b)+onTheLine, -farthest, farthest)))
	}
	x, y := from(left, right), from(top, bottom)
	return grid.Intersect(heightmap.Window{X: x, Y: y, W: to(left, right) - x + 1, H: to(top, bottom) - y + 1})
}
