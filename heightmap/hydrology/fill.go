package hydrology

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// Fill raises each closed depression of g until it spills, and by a hair more, so that all water can reach the rim.
func Fill(g *heightmap.Grid) error {
	err := checkHeights(g)
	if err == nil {
		fillDepressions(g, make([]int32, len(g.Values)))
	}
	return err
}

// fillDepressions raises every closed depression until it spills, so that each inner sample
// has a strictly lower neighbour: Priority-Flood+ε (Barnes, Lehman & Mulla 2014),
// with a queue of height buckets in place of a heap. links is scratch space.
func fillDepressions(g *heightmap.Grid, links []int32) {
	const unseen, end = -2, -1
	h, span := g.Values, g.Range()
	lowest, perBucket := float32(span.Lo), float32(float64(len(h)/4)/(span.Span()+1e-20))
	epsilon := float32(span.Span()*1e-7) + float32(max(-span.Lo, span.Hi, 1e-20)*2e-7)
	type bucket struct{ first, last int32 }
	buckets, current := make([]bucket, len(h)/4+1), 0
	for i := range buckets {
		buckets[i].first = end
	}
	push := func(i int32) {
		b := &buckets[int(portable.Clamp((h[i]-lowest)*perBucket, float32(current), float32(len(buckets)-1)))]
		if b.first == end {
			b.first = i
		} else {
			links[b.last] = i
		}
		b.last, links[i] = i, end
	}

	for i := range links {
		links[i] = unseen
	}
	for y := range g.H {
		stride := g.W - 1
		if y == 0 || y == g.H-1 {
			stride = 1
		}
		for x := 0; x < g.W; x += stride {
			push(int32(y*g.W + x))
		}
	}
	// A step off the east rim lands on the west rim, which has been seen.
	steps := neighbourSteps(g.W)
	for ; current < len(buckets); current++ {
		for i := buckets[current].first; i != end; i = links[i] {
			spill := h[i] + epsilon
			for _, step := range steps {
				if j := i + step; uint(j) < uint(len(links)) && links[j] == unseen {
					if h[j] < spill {
						h[j] = spill
					}
					push(j)
				}
			}
		}
	}
}
