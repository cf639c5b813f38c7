package erosion

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
)

const (
	// gullySteps is how many cells the rain on a sample runs before it is forgotten.
	gullySteps = 9
	// gullyMargin allows for them, and for a ring each to find slopes, directions and banks.
	gullyMargin = gullySteps + 3
)

// cutGullies roughens the ground, rains on it, and cuts where the water gathers.
// Loose ground is spared. The outer gullyMargin samples come out wrong.
func (l *local) cutGullies(grids []*heightmap.Grid) {
	height := grids[heightChannel]
	surface, bites := heightmap.Borrow(nil, height.Window), heightmap.Borrow(nil, height.Window)
	copy(surface.Values, height.Values)
	clear(bites.Values)
	if l.datum != nil {
		for i, datum := range heightmap.Read(l.datum, height.Window).Values {
			surface.Values[i] += datum
		}
	}
	cellX, cellZ := l.frame.Cell(height.Level)
	cell := max(cellX, cellZ)
	knobs := heightmap.Borrow(l.texture(l.frame, fmt.Sprint("gullies ", height.Level), 3.2*cell, 1, 0), height.Window)

	// Some faces are ribbed and some are smooth slabs, at each scale.
	ribs := heightmap.Borrow(l.texture(l.frame, fmt.Sprint("ribs ", height.Level), 22*cell, 3, 0.7), height.Window)
	defer heightmap.Release(surface, bites, knobs, ribs)
	crags, ribbed := knobs.Values, ribs.Values

	h, width, perMetre := surface.Values, height.W, float32(1/cell)
	// The grid is taken as one long row, which spoils only its edges.
	first, last, bite := width+1, len(h)-width-1, bites.Values
	deposit, flow, wear := grids[depositChannel].Values, grids[flowChannel].Values, grids[wearChannel].Values
	findBite(bite[first:last], h, h[width:], h[2*width:], deposit[first:], ribbed[first:], float32(l.Detail), perMetre)
	addCrags(h, crags, bite)
	water := rain(surface)
	saturate(water)
	cutByWater(height.Values[first:last], wear[first:], flow[first:], water, water[width:], water[2*width:],
		bite[first:], crags[first:], perMetre)
}

// rain is how many samples' water has passed each sample after gullySteps steps. It uses up the surface.
func rain(surface *heightmap.Grid) []float32 {
	h, width := surface.Values, surface.W
	first, last := width+1, len(h)-width-1
	var planes []*heightmap.Grid
	plane := func() []float32 {
		g := heightmap.Borrow(nil, surface.Window)
		clear(g.Values[:first])
		clear(g.Values[last:])
		planes = append(planes, g)
		return g.Values
	}
	side, corner, toCorner, bySide, byCorner := plane(), plane(), plane(), plane(), plane()
	defer heightmap.Release(planes...)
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
