package dem

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/parallel"
)

// elevationOf fills a raster's voids, and gives its heights and its cells in metres.
func elevationOf(ctx context.Context, r *raster.Raster, o Options) (*Elevation, error) {
	holes, err := raster.FillVoids(ctx, r.Heights)
	if err != nil {
		return nil, err
	}
	if err := toMetres(r, o); err != nil {
		return nil, err
	}
	if raster.HasVoid(r.Heights) {
		return nil, fmt.Errorf("its scale of %g and offset of %g give heights that no terrain has", r.Scale, r.Offset)
	}
	chooseCells(r, o)
	if o.VoidHeight != nil {
		for _, i := range holes {
			r.Heights.Values[i] = float32(*o.VoidHeight)
		}
	}
	e := &Elevation{
		Heights:      r.Heights,
		CellX:        r.CellX,
		CellZ:        r.CellZ,
		Format:       r.Format,
		Voids:        len(holes),
		Step:         r.Step,
		Georeference: georeferenceOf(r),
		Holes:        holes,
	}
	for _, doubt := range r.Assumptions {
		e.Assumptions = append(e.Assumptions, doubtOf(doubt))
	}
	return e, nil
}

func usableCell(metres float64) bool { return metres >= 1e-9 && metres <= 1e9 }

// chooseCells takes the options' cell size, or else the file's, or else a guess.
func chooseCells(r *raster.Raster, o Options) {
	r.MeasureCells()
	hasOwn := usableCell(r.CellX) && usableCell(r.CellZ)
	switch {
	case o.CellX > 0:
		wasGuessed := r.Settle(raster.OfCell)
		if hasOwn && !wasGuessed {
			noteOtherCells(r, o)
		}
		r.CellX, r.CellZ = o.CellX, o.CellZ
	case !hasOwn:
		r.CellX = likelyCell(r.Heights.Range().Span(), max(r.Heights.W, r.Heights.H))
		r.CellZ = r.CellX
		r.Assume(raster.OfCell, "it gives no cell size, so %g m is assumed", r.CellX)
	}
}

// noteOtherCells says how the options change the size of ground that the file was sure of.
func noteOtherCells(r *raster.Raster, o Options) {
	const sameWithin = 0.02 // of a cell; a rounded figure changes nothing that shows
	if math.Abs(o.CellX/r.CellX-1) <= sameWithin && math.Abs(o.CellZ/r.CellZ-1) <= sameWithin {
		return
	}
	across, down := float64(r.Heights.W-1), float64(r.Heights.H-1)
	r.Assume(raster.OfCell,
		"its own cells are %.4g by %.4g m, so cells of %.4g by %.4g m change its ground from %.6g by %.6g m to %.6g by %.6g m",
		r.CellX, r.CellZ, o.CellX, o.CellZ, across*r.CellX, down*r.CellZ, across*o.CellX, down*o.CellZ)
}

// likelyCell is a round cell size that makes the ground about eight times as wide as it is high.
func likelyCell(relief float64, samples int) float64 {
	const widthOverHeight = 8
	oneDigit := fmt.Sprintf("%.0e", widthOverHeight*relief/float64(samples-1))
	cell, _ := strconv.ParseFloat(oneDigit, 64) // it was just printed
	if !usableCell(cell) {
		return 1
	}
	return cell
}

// toMetres turns a raster's values into heights. Voids stay voids.
func toMetres(r *raster.Raster, o Options) error {
	scale, offset, err := conversion(r, o)
	if err != nil {
		return err
	}
	r.Step *= math.Abs(scale)
	if scale == 1 && offset == 0 {
		return nil
	}
	values := r.Heights.Values
	parallel.Rows(len(values), func(from, to int) {
		for i := from; i < to; i++ {
			values[i] = float32(float64(float64(values[i])*scale) + offset)
		}
	})
	return nil
}

var metresIn = map[Unit]float64{Metres: 1, Feet: crs.Foot}

// conversion is such that metres = value × scale + offset.
func conversion(r *raster.Raster, o Options) (scale, offset float64, _ error) {
	const (
		usualWhite = 1000 // metres
		overshoot  = 0.01 // by which values from 0 to 1 may pass those ends
	)
	over := r.Range
	rangeGiven := o.Range != heightmap.Range{}
	if rangeGiven {
		over = o.Range
	} else if r.Brightness && !(over.Span() > 0) {
		over = heightmap.Range{Hi: usualWhite}
		r.Assume(raster.OfRange, "it gives no heights, so black is taken as 0 m and white as %g m", over.Hi)
	}
	if o.Unit != "" {
		r.Unit = metresIn[o.Unit]
		r.Settle(raster.OfUnit)
		over = heightmap.Range{Lo: float64(over.Lo * r.Unit), Hi: float64(over.Hi * r.Unit)}
	}
	if r.Full > 0 && (rangeGiven || r.Brightness) {
		return over.Span() / r.Full, over.Lo, nil
	}
	stored := r.KnownRange()
	areFractions := stored.Lo >= -overshoot && stored.Hi <= 1+overshoot
	if rangeGiven && areFractions {
		return over.Span(), over.Lo, nil
	}
	if rangeGiven {
		text := fmt.Sprintf("it holds real heights, from %g to %g, so it takes no range", stored.Lo, stored.Hi)
		return 0, 0, Doubt{Text: text, Option: RangeOption}
	}
	mayBeBrightness := areFractions && stored.Span() > 0 || r.Full > 0
	if mayBeBrightness && r.Scale == 0 && r.Unit == 0 && r.Place == nil {
		r.Assume(raster.OfRange, "its values, from %g to %g, are taken as metres", stored.Lo, stored.Hi)
	}
	unit := raster.OrOne(r.Unit)
	return raster.OrOne(r.Scale) * unit, float64(r.Offset * unit), nil
}
