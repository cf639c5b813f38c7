package dem

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/portable"
)

// usualNoData are the values that files use for no data without saying so.
var usualNoData = []float32{-9999, -32768, -32767, 65535, 32767, -99999, -999999, -999, 9999, -9999.9, -10000}

// findNoData voids the option's value. Without one it voids each usual value that stands apart from the real heights.
// Those of a raster that is joined to others may all lie in them.
func findNoData(ctx context.Context, r *raster.Raster, o Options, joined bool) error {
	// No value between these is taken for no data.
	const (
		lowSuspect  = -999
		highSuspect = 9999
	)
	if o.NoData != nil {
		r.VoidValue(*o.NoData)
		return nil
	}
	suspects := r.Suspects
	whiteIsAHeight := r.Brightness || r.Full > 0 && o.Range != heightmap.Range{}
	if suspects == nil && !whiteIsAHeight {
		suspects = usualNoData
	}
	if len(suspects) == 0 {
		return ctx.Err()
	}
	present := map[float32]bool{}
	for _, v := range r.Heights.Values {
		if (v <= lowSuspect || v >= highSuspect) && slices.Contains(suspects, v) {
			present[v] = true
		}
	}
	for _, value := range suspects {
		if present[value] && standsApart(ctx, r.Heights, value, joined) {
			r.VoidValue(float64(value))
			r.Assume(raster.OfNoData, "its samples of %g stand apart from the rest, and are taken to be no data", value)
		}
	}
	return ctx.Err()
}

// standsApart reports whether a value is reached by walls, far higher than the ground's own steps. A true trench slopes down to it.
func standsApart(ctx context.Context, g *heightmap.Grid, value float32, joined bool) bool {
	const (
		lowestWall    = 500 // in the file's values
		timesTheSteps = 8   // a wall is also this many of the ground's mean step
		wallShare     = 0.8 // of the value's edges
	)
	var sumOfSteps, steps float64
	eachPair(ctx, g, func(a, b float32) {
		step := portable.Abs(a - b)
		if a != value && b != value && step < lowestWall { // another such value would count as ground
			sumOfSteps += float64(step)
			steps++
		}
	})
	wall := float32(max(lowestWall, timesTheSteps*sumOfSteps/max(steps, 1)))
	var edges, walls float64
	eachPair(ctx, g, func(a, b float32) {
		if (a == value) == (b == value) {
			return
		}
		edges++
		if portable.Abs(a-b) > wall {
			walls++
		}
	})
	if joined && (steps == 0 || edges == 0) { // such as a tile of open sea
		return walls >= wallShare*edges
	}
	return steps > 0 && walls > wallShare*edges
}

// eachPair visits each two neighbours of which neither is a void, until ctx ends.
func eachPair(ctx context.Context, g *heightmap.Grid, visit func(a, b float32)) {
	for y := 0; y < g.H && ctx.Err() == nil; y++ {
		for x := range g.W {
			i := y*g.W + x
			v := g.Values[i]
			if x+1 < g.W && !raster.IsVoid(v+g.Values[i+1]) {
				visit(v, g.Values[i+1])
			}
			if y+1 < g.H && !raster.IsVoid(v+g.Values[i+g.W]) {
				visit(v, g.Values[i+g.W])
			}
		}
	}
}
