package bake

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/projection"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// A Drape is a photo laid on one world.
type Drape struct {
	*Photo
	locate          func(x, y float64) (column, row float64) // from the world's samples to pixels
	pixelsPerSample float64
}

// LayOn places the photo by its coordinates if both it and the world have some, and else stretches it to fit.
func (p *Photo) LayOn(ground *stage.Detail) (*Drape, error) {
	if p == nil {
		return nil, nil
	}
	frame, world := ground.Frame, *cmp.Or(ground.InputPlace, &ground.Place)
	size, d := p.levels[0].Rect.Size(), &Drape{Photo: p}
	d.locate = func(x, y float64) (float64, float64) {
		return x * float64(size.X-1) / float64(frame.W-1), y * float64(size.Y-1) / float64(frame.H-1)
	}
	if p.place != nil && (ground.InputPlace != nil || geotiff.Keys(p.place.Keys).Value(geotiff.ModelType) == 0) {
		convert, err := p.conversionFrom(world)
		if err != nil {
			return nil, err
		}
		d.locate = func(x, y float64) (float64, float64) { return p.place.Locate(convert(world.Part(x, y, 1, 1).Origin)) }
	}
	middleX, middleY := float64(frame.W-1)/2, float64(frame.H-1)/2
	column, row := d.locate(middleX, middleY)
	nextColumn, nextRow := d.locate(middleX+1, middleY+1)
	d.pixelsPerSample = math.Hypot(nextColumn-column, nextRow-row) / math.Sqrt2
	if !d.meets(frame) {
		return nil, fmt.Errorf("the drape %s lies at %.9g, %.9g and the ground at %.9g, %.9g, so they do not meet; "+
			"to stretch it to fit, save it without its coordinates", p.name,
			p.place.Origin[0], p.place.Origin[1], world.Origin[0], world.Origin[1])
	}
	return d, nil
}

// conversionFrom turns the world's coordinates into the photo's. One that names no system is taken to share the other's.
func (p *Photo) conversionFrom(world dem.Georeference) (func([2]float64) (east, north float64), error) {
	ours, theirs := geotiff.Keys(world.Keys), geotiff.Keys(p.place.Keys)
	from, to := projection.Of(ours, world.Doubles), projection.Of(theirs, p.place.Doubles)
	unnamed := ours.Value(geotiff.ModelType) == 0 || theirs.Value(geotiff.ModelType) == 0
	switch {
	case unnamed || from == to && ours.Code() == theirs.Code() && (ours.Code() != 0 || slices.Equal(world.Doubles, p.place.Doubles)):
		return func(at [2]float64) (float64, float64) { return at[0], at[1] }, nil
	case from != nil && to != nil:
		return func(at [2]float64) (float64, float64) { return to.FromDegrees(from.ToDegrees(at[0], at[1])) }, nil
	}
	return nil, fmt.Errorf("the drape %s and the ground are in different coordinate systems, and massif converts only between "+
		"degrees, Mercator and UTM; bring them into one with gdalwarp", p.name)
}

// meets reports whether the box around the world's corners overlaps the photo.
func (d *Drape) meets(frame heightmap.Frame) bool {
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for corner := range 4 {
		column, row := d.locate(float64(corner%2*(frame.W-1)), float64(corner/2*(frame.H-1)))
		left, top, right, bottom = min(left, column), min(top, row), max(right, column), max(bottom, row)
	}
	size := d.levels[0].Rect.Size()
	return right > 0 && bottom > 0 && left < float64(size.X-1) && top < float64(size.Y-1)
}

// over paints the open share of a colour at a place among the world's samples, averaged over so many of them.
func (d *Drape) over(natural shading.RGB, open float32, x, y, samples float64) shading.RGB {
	const margin = 0.501 // pixels
	column, row := d.locate(x, y)
	if size := d.levels[0].Rect.Size(); !(min(column, row, float64(size.X-1)-column, float64(size.Y-1)-row) > -margin) {
		return natural
	}
	var sum paint
	blur := portable.Clamp(math.Log2(samples*d.pixelsPerSample), 0, float64(len(d.levels)-1))
	for level := int(blur); float64(level) < blur+1; level++ {
		east, south := math.Ldexp(column+0.5, -level)-0.5, math.Ldexp(row+0.5, -level)-0.5
		toEast, toSouth, share := portable.Fraction(east), portable.Fraction(south), 1-float32(math.Abs(blur-float64(level)))
		across, down := [2]float32{1 - toEast, toEast}, [2]float32{1 - toSouth, toSouth}
		for corner := range 4 {
			sum.add(d.levels[level], int(math.Floor(east))+corner%2, int(math.Floor(south))+corner/2, share*across[corner%2]*down[corner/2])
		}
	}
	return natural.Scaled(1 - open*sum.opacity).Plus(sum.color.Scaled(open))
}
