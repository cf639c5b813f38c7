package dem

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/parallel"
)

const (
	// largestHeight is the least magnitude that marks a void, as −3.4e38 does in many files.
	largestHeight = 1e12
	foot          = 0.3048
	surveyFoot    = 1200.0 / 3937
)

var void = float32(math.NaN())

// A raster is a file's values as stored, with NaN for a void, and what it says about them.
type raster struct {
	Elevation
	// full is the greatest value of an unsigned type, which Options.Range may map; else 0.
	full float64
	// bare is true if the values are mere brightness, and over is their range if the file gives it.
	bare bool
	over heightmap.Range
	// Otherwise height = (value × scale + offset) × unit, where 0 for scale or unit means 1.
	scale, offset, unit float64
	perLevel            float64   // how many of its values one of the file's makes; 0 means 1
	suspects            []float32 // the values that may mean no data, if not the usual ones

	system       system
	bySideFile   bool   // its georeference comes from a world file
	shown, spans string // its name and its bounds, for messages
}

func newRaster(format string, w, h int) (*raster, error) {
	if err := checkSize(w, h); err != nil {
		return nil, err
	}
	return &raster{Elevation: Elevation{Format: format, Heights: heightmap.NewGrid(heightmap.Window{W: w, H: h})}}, nil
}

func checkSize(w, h int) error {
	if w < 2 || h < 2 {
		return fmt.Errorf("it has %dx%d samples; a terrain needs at least 2x2", w, h)
	}
	if w > heightmap.MaxSamples/h {
		return fmt.Errorf("it has %dx%d samples, over the limit of %d; cut it with gdal_translate -srcwin or shrink it with -outsize",
			w, h, heightmap.MaxSamples)
	}
	const bytesEach = 6 // the heights, and room to work
	return memory.Check(int64(bytesEach*w*h), fmt.Sprintf("its %dx%d samples", w, h))
}

func usableCell(metres float64) bool { return metres >= 1e-9 && metres <= 1e9 }

func (r *raster) assume(option Option, format string, args ...any) {
	r.Assumptions = append(r.Assumptions, Doubt{fmt.Sprintf(format, args...), option})
}

// convert turns r's values into metres. Voids stay voids.
func (r *raster) convert(o Options) error {
	scale, offset, err := r.toMetres(o)
	if err != nil {
		return err
	}
	if values := r.Heights.Values; scale != 1 || offset != 0 {
		parallel.Rows(len(values), func(from, to int) {
			for i := from; i < to; i++ {
				values[i] = float32(float64(float64(values[i])*scale) + offset)
			}
		})
	}
	r.Step *= math.Abs(scale)
	return nil
}

func (r *raster) elevation(o Options) (_ *Elevation, err error) {
	if r.Holes, err = fillVoids(r.Heights); err != nil {
		return nil, err
	}
	if err := r.convert(o); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(r.Heights.Values, isVoid) {
		return nil, fmt.Errorf("its scale of %g and offset of %g give heights that no terrain has", r.scale, r.offset)
	}
	span := r.Heights.Range()
	r.Voids = len(r.Holes)
	for i := 0; o.VoidHeight != nil && i < r.Voids; i++ {
		r.Heights.Values[r.Holes[i]] = float32(*o.VoidHeight)
	}
	r.measureCells()
	if o.CellX > 0 {
		r.CellX, r.CellZ = o.CellX, o.CellZ
		r.settled(CellOption)
	} else if !usableCell(r.CellX) || !usableCell(r.CellZ) {
		r.CellX = likelyCell(span.Span(), max(r.Heights.W, r.Heights.H))
		r.CellZ = r.CellX
		r.assume(CellOption, "it gives no cell size, so %g m is assumed", r.CellX)
	}
	return &r.Elevation, nil
}

// settled drops the assumptions that an option has overruled.
func (r *raster) settled(option Option) {
	kept := r.Assumptions[:0]
	for _, doubt := range r.Assumptions {
		if doubt.Option != option {
			kept = append(kept, doubt)
		}
	}
	r.Assumptions = kept
}

func (r *raster) toMetres(o Options) (scale, offset float64, err error) {
	given := o.Range != heightmap.Range{}
	if given {
		r.over = o.Range
	} else if r.bare && !(r.over.Span() > 0) {
		r.over = heightmap.Range{Hi: 1000}
		r.assume(RangeOption, "it gives no heights, so black is taken as 0 m and white as %g m", r.over.Hi)
	}
	if o.Unit != "" {
		r.unit = map[Unit]float64{Metres: 1, Feet: foot}[o.Unit]
		r.settled(UnitOption)
	}
	if o.Unit == Feet {
		r.over = heightmap.Range{Lo: float64(r.over.Lo * foot), Hi: float64(r.over.Hi * foot)}
	}
	if r.full > 0 && (given || r.bare) {
		return r.over.Span() / r.full, r.over.Lo, nil
	}
	stored := r.knownRange()
	fractions := stored.Lo >= -0.01 && stored.Hi <= 1.01
	if given && !fractions {
		return 0, 0, Doubt{fmt.Sprintf("it holds real heights, from %g to %g, so it takes no range", stored.Lo, stored.Hi), RangeOption}
	} else if given {
		return r.over.Span(), r.over.Lo, nil
	}
	mayBeBrightness := fractions && stored.Span() > 0 || r.full > 0
	if mayBeBrightness && r.scale == 0 && r.unit == 0 && r.Georeference == nil {
		r.assume(RangeOption, "its values, from %g to %g, are taken as metres", stored.Lo, stored.Hi)
	}
	return orOne(r.scale) * orOne(r.unit), float64(r.offset * orOne(r.unit)), nil
}

func orOne(v float64) float64 {
	if v == 0 {
		return 1
	}
	return v
}

// likelyCell is a round cell size that makes the ground about eight times as wide as it is high.
func likelyCell(relief float64, samples int) float64 {
	cell, _ := strconv.ParseFloat(fmt.Sprintf("%.0e", 8*relief/float64(samples-1)), 64) // it was just printed
	if !usableCell(cell) {
		return 1
	}
	return cell
}

// knownRange is that of the values that are not voids.
func (r *raster) knownRange() heightmap.Range {
	lo, hi := float32(largestHeight), float32(-largestHeight)
	for _, v := range r.Heights.Values {
		if isVoid(v) {
			continue
		}
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return heightmap.Range{Lo: float64(lo), Hi: float64(hi)}
}
