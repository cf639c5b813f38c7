package streampower

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
)

const (
	// gullySteps is how many cells the rain on a sample runs before it is forgotten.
	gullySteps = 9
	// GullyMargin allows for them, and for a ring each to find slopes, directions and banks.
	GullyMargin = gullySteps + 3
)

// CutGullies roughens a window of a level finer than the world grid, rains on it, and cuts where the water gathers.
// Loose ground is spared. datum is what the heights are counted from, or nil for 0. The outer GullyMargin samples come out wrong.
func (o Options) CutGullies(frame heightmap.Frame, datum heightmap.Field, grids []*heightmap.Grid) {
	const (
		cragCells = 3.2
		ribCells  = 22 // some faces are ribbed and some are smooth slabs, at each scale
	)
	height := grids[worldgrid.Height]
	flow := grids[worldgrid.Flow].Values
	wear := grids[worldgrid.Wear].Values
	deposit := grids[worldgrid.Deposit].Values
	window := height.Window
	cell := max(frame.Cell(window.Level))
	perMetre := float32(1 / cell)

	cragNoise := worldgrid.Texture{Purpose: fmt.Sprint("gullies ", window.Level), Wavelength: cragCells * cell, Octaves: 1}
	ribNoise := worldgrid.Texture{Purpose: fmt.Sprint("ribs ", window.Level), Wavelength: ribCells * cell, Octaves: 3, Gain: 0.7}
	crags := heightmap.Borrow(cragNoise.On(frame, o.Key), window)
	ribs := heightmap.Borrow(ribNoise.On(frame, o.Key), window)
	bites := heightmap.Borrow(nil, window)
	surface := borrowSurface(height, datum)
	defer heightmap.Release(crags, ribs, bites, surface)
	clear(bites.Values)

	// The grid is taken as one long row, which spoils only its edges.
	h, width := surface.Values, window.W
	first, last := width+1, len(h)-width-1
	findBite(bites.Values[first:last], h, h[width:], h[2*width:], deposit[first:], ribs.Values[first:], float32(o.Detail), perMetre)
	addCrags(h, crags.Values, bites.Values)
	water := rain(surface)
	saturate(water)
	cutByWater(height.Values[first:last], wear[first:], flow[first:], water, water[width:], water[2*width:],
		bites.Values[first:], crags.Values[first:], perMetre)
}

// borrowSurface is a copy of some heights, counted from 0.
func borrowSurface(height *heightmap.Grid, datum heightmap.Field) *heightmap.Grid {
	surface := heightmap.Borrow(nil, height.Window)
	copy(surface.Values, height.Values)
	for i, base := range heightmap.Read(datum, height.Window).Values {
		surface.Values[i] += base
	}
	return surface
}

// rain is how many samples' water has passed each sample after gullySteps steps. It uses up the surface, whose memory it returns.
func rain(surface *heightmap.Grid) []float32 {
	h, width := surface.Values, surface.W
	first, last := width+1, len(h)-width-1
	var borrowed []*heightmap.Grid
	borrow := func() []float32 {
		g := heightmap.Borrow(nil, surface.Window)
		clear(g.Values[:first])
		clear(g.Values[last:])
		borrowed = append(borrowed, g)
		return g.Values
	}
	side, corner := borrow(), borrow()     // the two ways down
	toCorner := borrow()                   // the share of the water that takes the second
	bySide, byCorner := borrow(), borrow() // the water that leaves by each
	defer heightmap.Release(borrowed...)

	findWays(side[first:last], corner[first:], toCorner[first:], h, h[width:], h[2*width:])
	water := h
	clear(water)
	for range gullySteps {
		shareWater(bySide, byCorner, water, toCorner)
		gatherWater(water[first:last], side, corner, side[width:], side[2*width:], corner[2*width:],
			bySide, byCorner, bySide[width:], bySide[2*width:], byCorner[2*width:])
	}
	return water
}
