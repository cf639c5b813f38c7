package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	roughnessRounds = 10
	// roughnessMargin allows for them, and for a ring each to find the bends and to smooth those.
	roughnessMargin = roughnessRounds + 2
)

// roughnessOf says how rough the next doubling should be, as network.Request counts it. It leaves out the margin.
func (l *ladder) roughnessOf(ground *heightmap.Grid) *heightmap.Grid {
	const (
		roughest = -3.1
		byPatch  = 0.6   // doublings
		byScree  = -0.25 // doublings
	)
	shape, slopes := bendsAndSlopes(ground, l.cell(ground.Level))
	defer heightmap.Release(shape, slopes)
	smooth(shape, 1)
	weighShape(shape.Values, slopes.Values)
	smooth(shape, roughnessRounds)

	window, usual := ground.Grow(-roughnessMargin), l.rung(ground.Level-1).roughness+l.roughness
	roughness := shape.Crop(window)
	patches, scree := heightmap.Read(l.patches, window).Values, heightmap.Read(l.mantle.scree(), window).Values
	for i, r := range roughness.Values {
		r += usual + float32(byPatch*patches[i])
		if scree != nil {
			r += float32(byScree * portable.Clamp(scree[i], 0, 1))
		}
		roughness.Values[i] = min(r, roughest)
	}
	return roughness
}

// roughnessByShape is in doublings.
//
// In the surveys, ground is rougher where its coarser forms are rough and where it is steep, by much the same rule at every scale.
// A least-squares fit on Tirol gives 0.58 for byBend and 0.9 for bySlope. Here the first is less, since the bends are
// the network's own work, and it would feed on them.
func roughnessByShape(bend, slope float32) float32 {
	const (
		usualBend = -5    // as a base-2 logarithm of cells
		leastBend = 0.002 // cells

		// Doublings, for a unit of each.
		byBend  = 0.4
		bySlope = 1.1
		byFloor = -1

		// Rise over run.
		floor    = 0.03
		hillside = 0.25
		steepest = 1.6
	)
	slope = portable.Clamp(slope, 0, steepest)
	forBend := float32(byBend * (portable.Log2(bend+leastBend) - usualBend))
	return forBend + float32(bySlope*slope) + float32(byFloor*portable.Smoothstep(hillside, floor, slope))
}

// bendsAndSlopes gives how many cells each sample stands from the mean of its neighbours, and its rise over run.
// The grid is taken as one long row, which spoils its outermost samples.
func bendsAndSlopes(ground *heightmap.Grid, cell float32) (bends, slopes *heightmap.Grid) {
	bends, slopes = zeros(ground.Window), zeros(ground.Window)
	h, first, last := ground.Values, ground.W+1, len(ground.Values)-ground.W-1
	measureShape(bends.Values[first:last], slopes.Values[first:], h, h[ground.W:], h[2*ground.W:], 1/cell)
	return bends, slopes
}

// zeros is a grid that may be released.
func zeros(w heightmap.Window) *heightmap.Grid {
	g := heightmap.Borrow(nil, w)
	clear(g.Values)
	return g
}

// smooth blurs a grid in place. Each round spoils one more ring of samples, and adds half a square cell to the blur's variance.
func smooth(g *heightmap.Grid, rounds int) {
	across := heightmap.Borrow(nil, g.Window)
	defer heightmap.Release(across)
	n := len(g.Values)
	across.Values[0], across.Values[n-1] = 0, 0
	for range rounds {
		blendThree(across.Values[1:n-1], g.Values, g.Values[1:], g.Values[2:])
		blendThree(g.Values[g.W:n-g.W], across.Values, across.Values[g.W:], across.Values[2*g.W:])
	}
}
