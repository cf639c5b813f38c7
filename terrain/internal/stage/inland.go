package stage

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
)

// Wetness has a value of each kind for every sample of a window.
type Wetness struct {
	Level []float32 // of the water on the sample or close to it, or NoWater
	Depth []float32 // metres of water; 0 on dry land
	Share []float32 // how much of the sample's cell is water, from 0 to 1
	Bank  []float32 // 1 at a river's edge, falling to 0 a little way from it
}

// NoWater is the level far from any.
const NoWater = -math.MaxFloat32

// unknownDepth is the metres that a lake is taken to have if its bed is not known.
const unknownDepth = 1e4

func newWetness(w heightmap.Window) *Wetness {
	n := w.W * w.H
	return &Wetness{slices.Repeat([]float32{NoWater}, n), make([]float32, n), make([]float32, n), make([]float32, n)}
}

// inland keeps lakes as levels and rivers as lines, and draws them into any window at that window's own resolution.
type inland struct {
	frame  heightmap.Frame
	relief heightmap.Field
	sea    float32 // or NoWater
	shapes bool    // whether the water shapes the ground
	lakes  lakeMap
	rivers riverMap

	ground heightmap.Field // as drawn
	wetFields
}

// wetFields are the planes of a Wetness.
type wetFields struct{ level, depth, share, bank heightmap.Field }

func newInland(w *Water, waters *hydrology.Waters) *inland {
	in := &inland{frame: w.Frame, relief: w.relief.Bedrock, sea: NoWater, shapes: w.HasRiverBeds}
	if level, exists := w.SeaLevel(); exists {
		in.sea = float32(level)
	}
	in.lakes = newLakeMap(waters.Lakes, w.surveyWindow())
	if w.HasRiverBeds {
		in.rivers = newRiverMap(waters.Rivers, w.Scale)
	}
	drawn := heightmap.CacheTogether(in.draw, 5, w.Frame, cacheSamples)
	in.ground, in.level, in.depth, in.share, in.bank = drawn[0], drawn[1], drawn[2], drawn[3], drawn[4]
	return in
}

// draw gives the ground as the water shapes it, and then each plane of its Wetness.
func (in *inland) draw(w heightmap.Window) []*heightmap.Grid {
	ground, wet := heightmap.Read(in.relief, w), newWetness(w)
	in.drawRivers(ground, wet, in.drawLakes(ground, wet))
	grids := []*heightmap.Grid{ground}
	for _, plane := range [][]float32{wet.Level, wet.Depth, wet.Share, wet.Bank} {
		grids = append(grids, &heightmap.Grid{Window: w, Values: plane})
	}
	return grids
}
