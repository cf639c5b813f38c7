package hydrology

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/testtool"
)

func bumps(key uint32, w, h int) *heightmap.Grid {
	g := heightmap.NewGrid(heightmap.Window{W: w, H: h})
	for i := range g.Values {
		g.Values[i] = 100 * noise.Unit(noise.Hash(key, int32(i), 0))
	}
	return g
}

// plainFill lowers a full lake until it rests on its spill points (Planchon & Darboux 2002).
func plainFill(g *heightmap.Grid) *heightmap.Grid {
	water := g.Crop(g.Window)
	for i := range water.Values {
		if g.Grow(-1).Contains(i%g.W, i/g.W) {
			water.Values[i] = 1e9
		}
	}
	for changed := true; changed; {
		changed = false
		for i, level := range water.Values {
			for k := range 8 {
				beside := water.At(i%g.W+int(neighbourX[k]), i/g.W+int(neighbourY[k]))
				if lower := max(g.Values[i], beside); lower < level {
					water.Values[i], level, changed = lower, lower, true
				}
			}
		}
	}
	return water
}

func TestFillAndNetworkMatchTheirPlainTwins(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g := bumps(rapid.Uint32().Draw(t, "key"), rapid.IntRange(20, 40).Draw(t, "w"), rapid.IntRange(20, 40).Draw(t, "h"))
		want, n := plainFill(g), new(Network)
		testtool.Must(0, n.Route(g, 1))
		bucket, area := 400/float32(len(g.Values)), make([]float32, len(g.Values))
		for i, h := range g.Values {
			if h < want.Values[i] || h > want.Values[i]+bucket+0.01 {
				t.Fatalf("sample %d is flooded to %g, want %g", i, h, want.Values[i])
			}
			at := int32(i)
			for area[at]++; n.Receiver[at] != at; area[at]++ {
				if g.Values[n.Receiver[at]] >= g.Values[at] {
					t.Fatalf("water runs uphill from sample %d", at)
				}
				at = n.Receiver[at]
			}
			if g.Grow(-1).Contains(int(at)%g.W, int(at)/g.W) {
				t.Fatalf("water from sample %d stops short of the rim", i)
			}
		}
		if !slices.Equal(area, n.Area) {
			t.Fatalf("drainage areas differ from following each drop")
		}
	})
}

func TestRouteRefusesWhatItCannotDrain(t *testing.T) {
	holed := bumps(1, 4, 4)
	holed.Values[5] = float32(math.NaN())
	for word, g := range map[string]*heightmap.Grid{"nil": nil, "2x2": bumps(1, 1, 9), "NaN": holed} {
		testtool.Refused(t, new(Network).Route(g, 0), word)
	}
}

func ExampleNetwork_Route() {
	funnel := &heightmap.Grid{Window: heightmap.Window{W: 3, H: 3}, Values: []float32{9, 9, 9, 9, 1, 9, 9, 5, 9}}
	var network Network
	if err := network.Route(funnel, 0); err != nil {
		panic(err)
	}
	fmt.Printf("the middle fills to %.0f m and drains to sample %d\n", funnel.At(1, 1), network.Receiver[4])
	// Output: the middle fills to 5 m and drains to sample 7
}
