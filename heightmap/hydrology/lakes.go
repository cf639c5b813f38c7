package hydrology

import (
	"math"
	"slices"
)

// A Lake is level water in a closed basin.
type Lake struct {
	Level float64 // metres
	Area  float64 // square metres
	// Shores are closed rings, whose last point is their first: the outer shore, anticlockwise on a map, and then each island's.
	Shores [][]Point
	// Samples are those under it, as indices into the ground's values.
	Samples []int32
	// BedUnknown is true where the ground shows the water's own surface. Level is then a little above it.
	BedUnknown bool
}

const (
	fewestLakeSamples = 4
	depthOverWidth    = 0.01
	// surveyedDepth is the metres of water that are put over a surveyed lake's surface.
	surveyedDepth = 0.25
)

// findLakes looks at each connected piece of ground that filling raised.
func (b *basin) findLakes() (lakes []Lake) {
	if b.LakeArea == 0 && len(b.Ponds) == 0 {
		return nil
	}
	h, seen := b.ground.Values, make([]bool, len(b.filled))
	ponds := b.nearestSamples(b.Ponds)
	raised := func(i int32) bool { return b.filled[i] > max(h[i], b.sea) }
	for first := range int32(len(h)) {
		if seen[first] || !raised(first) {
			continue
		}
		spill, deepest := float32(math.MaxFloat32), first
		samples := b.spread(first, seen, func(i int32) bool {
			if !raised(i) {
				spill = min(spill, h[i])
			} else if h[i] < h[deepest] {
				deepest = i
			}
			return raised(i)
		})
		asked := slices.ContainsFunc(ponds, func(i int32) bool { return slices.Contains(samples, i) })
		large := b.LakeArea > 0 && float64(len(samples))*b.cellArea() >= b.LakeArea
		if spill <= b.sea || h[deepest] > spill || b.hidden[deepest] || !large && !asked {
			continue
		}
		// Filling adds a hair's breadth at each step, so some of what it raised is dry.
		for _, i := range samples {
			seen[i] = false
		}
		under := b.spread(deepest, seen, func(i int32) bool { return raised(i) && h[i] <= spill })
		for _, i := range samples {
			seen[i] = true
		}
		if lake, counts := b.weighLake(under, spill); counts || asked {
			lakes = append(lakes, lake)
			for _, i := range under {
				b.lakeAt[i] = int32(len(lakes))
			}
			lakes[len(lakes)-1].Shores = b.shores(&lake)
		}
	}
	return lakes
}

// spread gathers the samples that are joined to the first by sides or corners. None that is inside lies on the rim.
func (b *basin) spread(first int32, seen []bool, inside func(int32) bool) []int32 {
	samples, steps := []int32{first}, neighbourSteps(b.ground.W)
	seen[first] = true
	for k := 0; k < len(samples); k++ {
		for _, step := range steps {
			if next := samples[k] + step; !seen[next] && inside(next) {
				samples, seen[next] = append(samples, next), true
			}
		}
	}
	return samples
}

func (b *basin) weighLake(samples []int32, spill float32) (lake Lake, counts bool) {
	slices.Sort(samples)
	lake = Lake{Level: float64(spill), Area: float64(float64(len(samples)) * b.cellArea()), Samples: samples}
	if len(samples) < fewestLakeSamples || lake.Area < b.LakeArea {
		return lake, false
	}
	var depths float64
	atHeight := map[float32]int{}
	for _, i := range samples {
		if depths += float64(spill - b.ground.Values[i]); b.Surveyed {
			atHeight[b.ground.Values[i]]++
		}
	}
	if lake.BedUnknown = 2*atHeight[spill] > len(samples); lake.BedUnknown {
		lake.Level = float64(spill + surveyedDepth)
		return lake, true
	}
	return lake, depths/float64(len(samples)) >= depthOverWidth*math.Sqrt(b.LakeArea)
}
