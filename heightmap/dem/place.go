package dem

import (
	"cmp"
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/geotiff"
)

// turnNorthUp mirrors and transposes a grid until its rows run east and follow each other southwards.
func turnNorthUp(ctx context.Context, r *raster.Raster) error {
	p := r.Place
	if p == nil {
		return nil
	}
	if p.Column[0] == 0 && p.Row[1] == 0 {
		if err := r.Transpose(ctx); err != nil {
			return err
		}
		p.Column, p.Row = p.Row, p.Column
	}
	if p.Row[1] > 0 && p.Row[0] == 0 {
		r.Flip()
		*p = p.Part(0, float64(r.Heights.H-1), 1, -1)
	}
	if p.Column[0] < 0 && p.Column[1] == 0 {
		r.Mirror()
		*p = p.Part(float64(r.Heights.W-1), 0, -1, 1)
	}
	return nil
}

// doubtSystem corrects a system that the coordinates belie, and guesses one that is missing.
func doubtSystem(r *raster.Raster) {
	if r.Place == nil {
		return
	}
	centre := r.Centre()
	cell := math.Hypot(r.Place.Column[0], r.Place.Column[1])
	halfDepth := float64(math.Abs(r.Place.Row[1]) * float64(r.Heights.H-1) / 2)
	onAGlobe := math.Abs(centre[0]) <= 360 && math.Abs(centre[1])+halfDepth <= 90+cell
	switch {
	case r.System.Degrees && !onAGlobe:
		r.System = crs.System{Vertical: r.System.Vertical}
		r.Assume(raster.OfCell, "it claims to be in degrees but lies at %.8g, %.8g, so its cells are taken to be metres",
			centre[0], centre[1])
	case r.System.Known():
	case onAGlobe && tooFineForMetres(r, cell):
		r.System = crs.InDegrees(false)
		r.Assume(raster.OfCell, "it names no coordinate system, and its cell size of %g is taken to be in degrees", cell)
	case r.ByWorldFile:
		r.Assume(raster.OfCell, "it names no coordinate system, so its cell size of %g is taken to be in metres", cell)
	}
}

// tooFineForMetres reports whether a cell size must be in degrees.
func tooFineForMetres(r *raster.Raster, cell float64) bool {
	const (
		coarsest        = 0.1  // degrees
		coarsestPicture = 0.01 // degrees, where there are no heights to judge by
		steepest        = 5    // relief over width
	)
	if r.Brightness {
		return cell < coarsestPicture
	}
	relief := r.KnownRange().Span() * math.Abs(raster.OrOne(r.Scale))
	return cell < coarsest && relief > steepest*cell*float64(r.Heights.W)
}

// chooseHeightUnit takes heights to be in the unit of the ground, if that is a foot and nothing says otherwise.
func chooseHeightUnit(r *raster.Raster) {
	const anyFoot = 1e-3 // the share by which feet differ
	system := &r.System
	r.Unit = cmp.Or(r.Unit, system.Vertical)
	if r.Unit == 0 && !r.Brightness && math.Abs(system.Unit/crs.Foot-1) < anyFoot {
		r.Unit = system.Unit
		r.Assume(raster.OfUnit, "its cells are in feet and it names no unit of height, so heights are taken to be in feet too")
	}
	if raster.OrOne(r.Unit) != 1 && system.Keys != nil { // they would mislabel the metres that come out
		system.Keys = system.Keys.Without(geotiff.VerticalType, geotiff.VerticalCitation, geotiff.VerticalDatum, geotiff.VerticalUnits)
	}
}
