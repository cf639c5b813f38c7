package dem

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/geotiff"
)

// turnNorthUp mirrors and transposes a grid until its rows run east and follow each other southwards.
func (r *raster) turnNorthUp() {
	g := r.Georeference
	if g == nil {
		return
	}
	if g.Column[0] == 0 && g.Row[1] == 0 {
		r.transpose()
		g.Column, g.Row = g.Row, g.Column
	}
	if g.Row[1] > 0 && g.Row[0] == 0 {
		r.flip()
		*g = g.Part(0, float64(r.Heights.H-1), 1, -1)
	}
	if g.Column[0] < 0 && g.Column[1] == 0 {
		r.mirror()
		*g = g.Part(float64(r.Heights.W-1), 0, -1, 1)
	}
}

func (r *raster) flip() {
	spare := make([]float32, r.Heights.W)
	for y := range r.Heights.H / 2 {
		north, south := r.Heights.Row(y), r.Heights.Row(r.Heights.H-1-y)
		copy(spare, north)
		copy(north, south)
		copy(south, spare)
	}
}

func (r *raster) mirror() {
	for y := range r.Heights.H {
		slices.Reverse(r.Heights.Row(y))
	}
}

func (r *raster) transpose() {
	turned := heightmap.NewGrid(heightmap.Window{W: r.Heights.H, H: r.Heights.W})
	for i, v := range r.Heights.Values {
		turned.Values[i%r.Heights.W*turned.W+i/r.Heights.W] = v
	}
	r.Heights = turned
}

func (r *raster) centre() [2]float64 {
	return r.Georeference.Part(float64(r.Heights.W-1)/2, float64(r.Heights.H-1)/2, 1, 1).Origin
}

// doubtSystem corrects a system that the coordinates belie, and guesses one that is missing.
func (r *raster) doubtSystem() {
	const mostDegrees, mostBareDegrees, steepest = 0.1, 0.01, 5 // the first two are of a cell; the last is relief over width
	g, s := r.Georeference, &r.system
	if g == nil {
		return
	}
	centre, step := r.centre(), math.Hypot(g.Column[0], g.Column[1])
	onAGlobe := math.Abs(centre[0]) <= 360 && math.Abs(centre[1])+float64(math.Abs(g.Row[1])*float64(r.Heights.H-1)/2) <= 90+step
	tooSteep := step < mostBareDegrees
	if !s.known() && !r.bare {
		tooSteep = r.knownRange().Span()*math.Abs(orOne(r.scale)) > steepest*step*float64(r.Heights.W)
	}
	switch {
	case s.degrees && !onAGlobe:
		*s = system{vertical: s.vertical}
		r.assume(CellOption, "it claims to be in degrees but lies at %.8g, %.8g, so its cells are taken to be metres", centre[0], centre[1])
	case !s.known() && onAGlobe && step < mostDegrees && tooSteep:
		*s = inDegrees(false)
		r.assume(CellOption, "it names no coordinate system, and its cell size of %g is taken to be in degrees", step)
	case !s.known() && r.bySideFile:
		r.assume(CellOption, "it names no coordinate system, so its cell size of %g is taken to be in metres", step)
	}
}

// chooseHeightUnit takes heights to be in the unit of the ground, if that is a foot and nothing says otherwise.
func (r *raster) chooseHeightUnit() {
	s := &r.system
	if r.unit = cmp.Or(r.unit, s.vertical); r.unit == 0 && !r.bare && math.Abs(s.unit/foot-1) < 1e-3 {
		r.unit = s.unit
		r.assume(UnitOption, "its cells are in feet and it names no unit of height, so heights are taken to be in feet too")
	}
	if orOne(r.unit) != 1 && s.keys != nil { // they would mislabel the metres that come out
		s.keys = s.keys.Without(geotiff.VerticalType, geotiff.VerticalCitation, geotiff.VerticalDatum, geotiff.VerticalUnits)
	}
}

// measureCells gives r the cell size that its georeference has at its middle.
func (r *raster) measureCells() {
	g := r.Georeference
	if g == nil {
		return
	}
	g.Keys, g.Doubles, g.Text = r.system.keys, r.system.doubles, r.system.text
	east, north := r.system.metresPerUnit(r.centre()[1])
	length := func(step [2]float64) float64 {
		x, y := step[0]*east, step[1]*north
		return math.Sqrt(float64(x*x) + float64(y*y))
	}
	r.CellX, r.CellZ = length(g.Column), length(g.Row)
}
