package hydrology

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
)

// A Peak is a summit.
type Peak struct {
	Point
	// Prominence is the metres that one must descend to reach higher ground. For the highest peak it is down to the lowest ground.
	Prominence float64
}

// FindPeaks lists the summits of ground, a window of the frame, that have at least some prominence, the most prominent first.
// A summit on the rim is left out, since the ground may rise beyond it.
func FindPeaks(ground *heightmap.Grid, frame heightmap.Frame, prominence float64) (peaks []Peak, _ error) {
	if err := cmp.Or(checkHeights(ground), frame.Check()); err != nil {
		return nil, err
	}
	h, inner := ground.Values, ground.Grow(-1)
	descend := func(summit int32, col float32) {
		drop, x, y := float64(h[summit]-col), ground.X+int(summit)%ground.W, ground.Y+int(summit)/ground.W
		if drop > 0 && drop >= prominence && inner.Contains(x, y) {
			peaks = append(peaks, Peak{placeOf(ground, frame, summit), drop})
		}
	}
	// As a flood ebbs, islands appear and join. Each is known by its summit (Kirmse & de Ferranti 2017).
	const drowned = -1
	order, island := highestFirst(h), slices.Repeat([]int32{drowned}, len(h))
	higher := func(i, j int32) int { return cmp.Or(cmp.Compare(h[j], h[i]), cmp.Compare(i, j)) }
	summitOf := func(i int32) int32 {
		for ; island[i] != i; i = island[i] {
			island[i] = island[island[i]]
		}
		return i
	}
	for _, i := range order {
		island[i] = i
		for k, step := range neighbourSteps(ground.W) {
			x, y := ground.X+int(i)%ground.W+int(neighbourX[k]), ground.Y+int(i)/ground.W+int(neighbourY[k])
			if !ground.Contains(x, y) || island[i+step] == drowned {
				continue
			}
			if lower, upper := summitOf(i), summitOf(i+step); lower != upper {
				if higher(lower, upper) < 0 {
					lower, upper = upper, lower
				}
				descend(lower, h[i])
				island[lower] = upper
			}
		}
	}
	descend(order[0], h[order[len(order)-1]])
	slices.SortStableFunc(peaks, func(a, b Peak) int { return cmp.Compare(b.Prominence, a.Prominence) })
	return peaks, nil
}

// highestFirst orders the indices of some heights, and those of equal heights by themselves.
// It sorts them as integers, which is several times quicker than by a function.
func highestFirst(heights []float32) []int32 {
	const sign = 1 << 31
	keys := make([]uint64, len(heights))
	for i, h := range heights {
		depth := math.Float32bits(h) // below 0, a float's bits grow as it falls
		if h >= 0 {
			depth = sign - 1 - depth&^sign
		}
		keys[i] = uint64(depth)<<32 | uint64(i)
	}
	slices.Sort(keys)
	order := make([]int32, len(keys))
	for i, key := range keys {
		order[i] = int32(key)
	}
	return order
}
