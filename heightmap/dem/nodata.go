package dem

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// usualNoData are the values that files use for no data without saying so.
var usualNoData = []float32{-9999, -32768, -32767, 65535, 32767, -99999, -999999, -999, 9999, -9999.9, -10000}

// noData is the stored value that marks a void: the option's, or else the one that a file declares.
func (o Options) noData(declared float64) float64 {
	if o.NoData != nil {
		return *o.NoData
	}
	return declared
}

// voidValue voids the samples that hold a value as the file stores it.
func (r *raster) voidValue(value float64) {
	stored := float32(value * orOne(r.perLevel))
	for i, v := range r.Heights.Values {
		if v == stored {
			r.Heights.Values[i] = void
		}
	}
}

// findNoData voids the option's value. Without one it voids each usual value that stands apart from the real heights.
func (r *raster) findNoData(o Options) {
	if o.NoData != nil {
		r.voidValue(*o.NoData)
		return
	}
	suspects := r.suspects
	if suspects == nil && !r.bare && (r.full == 0 || o.Range == heightmap.Range{}) { // in a picture, white is a height
		suspects = usualNoData
	}
	present := map[float32]bool{}
	for _, v := range r.Heights.Values {
		if (v <= -999 || v >= 9999) && slices.Contains(suspects, v) {
			present[v] = true
		}
	}
	for _, value := range suspects {
		if present[value] && standsApart(r.Heights, value) {
			r.voidValue(float64(value))
			r.assume(NoDataOption, "its samples of %g stand apart from the rest, and are taken to be no data", value)
		}
	}
}

// standsApart reports whether a value is reached by walls, far higher than the ground's own steps. A true trench slopes down to it.
func standsApart(g *heightmap.Grid, value float32) bool {
	const lowestWall, timesTheSteps, wallShare = 500, 8, 0.8
	eachPair := func(visit func(a, b float32)) {
		for i, v := range g.Values {
			if (i+1)%g.W != 0 && !isVoid(v+g.Values[i+1]) {
				visit(v, g.Values[i+1])
			}
			if i+g.W < len(g.Values) && !isVoid(v+g.Values[i+g.W]) {
				visit(v, g.Values[i+g.W])
			}
		}
	}
	var steps, pairs, edges, walls float64
	eachPair(func(a, b float32) {
		if step := portable.Abs(a - b); a != value && b != value && step < lowestWall { // another such value would count as ground
			steps, pairs = steps+float64(step), pairs+1
		}
	})
	wall := float32(max(lowestWall, timesTheSteps*steps/max(pairs, 1)))
	eachPair(func(a, b float32) {
		if (a == value) != (b == value) {
			if edges++; portable.Abs(a-b) > wall {
				walls++
			}
		}
	})
	return pairs > 0 && walls > wallShare*edges
}
