package stage

import (
	"math"
	"slices"
	"sync"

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

// dryPlanes are those of a Wetness far from any water, for the largest block. They are shared, and never changed.
var dryPlanes = sync.OnceValue(func() [4][]float32 {
	const samples = heightmap.BlockSide * heightmap.BlockSide
	none := make([]float32, samples)
	return [4][]float32{slices.Repeat([]float32{NoWater}, samples), none, none, none}
})

// inland keeps lakes as levels and rivers as lines, and draws them into any window at that window's own resolution.
type inland struct {
	frame  heightmap.Frame
	relief heightmap.Field
	sea    float32    // or NoWater
	shapes bool       // whether the water shapes the ground
	close  *closeView // or nil without detail
	lakes  lakeMap
	rivers riverMap

	ground heightmap.Field // as drawn
	wetFields
}

// wetFields are the planes of a Wetness.
type wetFields struct{ level, depth, share, bank heightmap.Field }

func newInland(w *Water, waters *hydrology.Waters) *inland {
	in := &inland{frame: w.Frame, relief: w.detail.Bedrock, sea: NoWater}
	if w.detail.IsOn() {
		in.close = newCloseView(w.detail)
	}
	in.shapes = w.HasRiverBeds || in.close != nil
	if level, exists := w.SeaLevel(); exists {
		in.sea = float32(level)
	}
	in.lakes = newLakeMap(waters.Lakes, w.relief.Scale, w.Frame)
	if w.HasRiverBeds {
		in.rivers = newRiverMap(waters.Rivers, w.relief.Scale)
	}
	if w.HasRiverBeds && in.close != nil {
		in.close.valleys, in.rivers = in.rivers, newRiverMap(winding(waters.Rivers, w.Key("bends")), w.relief.Scale)
	}
	drawn := heightmap.CacheTogether(in.draw, 5, w.Frame, cacheSamples)
	in.ground, in.level, in.depth, in.share, in.bank = drawn[0], drawn[1], drawn[2], drawn[3], drawn[4]
	return in
}

// draw gives a block's ground as the water shapes it, and then each plane of its Wetness.
func (in *inland) draw(w heightmap.Window) []*heightmap.Grid {
	ground := heightmap.Read(in.relief, w)
	var planes, dry []*heightmap.Grid
	for _, values := range dryPlanes() {
		shared, own := &heightmap.Grid{Window: w, Values: values[:w.W*w.H]}, heightmap.Borrow(nil, w)
		own.Paste(shared)
		planes, dry = append(planes, own), append(dry, shared)
	}
	wet := &Wetness{planes[0].Values, planes[1].Values, planes[2].Values, planes[3].Values}
	if inLake, shore := in.drawLakes(ground, wet); in.close != nil {
		in.cutValleys(ground, shore)
		in.cutBeds(ground, wet, inLake)
	} else {
		in.drawRivers(ground, wet, inLake)
	}
	if slices.Equal(wet.Level, dry[0].Values) { // most blocks of fine ground have no water, and need no memory for it
		heightmap.Release(planes...)
		planes = dry
	}
	return append([]*heightmap.Grid{ground}, planes...)
}
