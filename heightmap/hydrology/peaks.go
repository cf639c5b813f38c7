package hydrology

import (
	"cmp"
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
	order, island := make([]int32, len(h)), slices.Repeat([]int32{drowned}, len(h))
	for i := range order {
		order[i] = int32(i)
	}
	higher := func(i, j int32) int { return cmp.Or(cmp.Compare(h[j], h[i]), cmp.Compare(i, j)) }
	slices.SortFunc(order, higher)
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
