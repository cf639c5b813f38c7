package heightmap_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

const apron = 16

var cacheFrame = heightmap.Frame{W: 600, H: 300, CellX: 1, CellZ: 1}

func TestCachedValuesEqualTheFieldsOwn(t *testing.T) {
	field := testtool.Formula(cacheFrame, func(x, z float64) float64 { return x + 1000*z })
	cached := heightmap.Cache(field, cacheFrame, 70000)
	testtool.Property(t, func(t *rapid.T) {
		domain := cacheFrame.Window(rapid.IntRange(0, 3).Draw(t, "level")).Grow(apron)
		want, got := heightmap.Read(field, domain), heightmap.Read(cached, testtool.Window(t, domain.Grow(40)))
		for i, v := range got.Values {
			if x, y := got.X+i%got.W, got.Y+i/got.W; v != want.At(x, y) {
				t.Fatalf("sample %d,%d is %v, want %v", x, y, v, want.At(x, y))
			}
		}
	})
}

func TestBlocksAreKeptWithinTheBudgetAndNoFurther(t *testing.T) {
	for budget, want := range map[int]int{1 << 20: 6, 1: 12} {
		fills := 0
		cached := heightmap.Cache(heightmap.FieldFunc(func(*heightmap.Grid) { fills++ }), cacheFrame, budget)
		heightmap.Read(cached, cacheFrame.Window(0))
		heightmap.Read(cached, cacheFrame.Window(0))
		if fills != want {
			t.Errorf("with a budget of %d, %d blocks were computed, want %d", budget, fills, want)
		}
	}
}

func TestACacheGrowsToHoldWhatItIsAskedForAgain(t *testing.T) {
	whole := cacheFrame.Window(0).Grow(apron)
	for share, wantsFills := range map[float64]bool{0.6: false, 0.3: true} {
		fills := 0
		cached := heightmap.Cache(heightmap.FieldFunc(func(*heightmap.Grid) { fills++ }), cacheFrame, int(share*float64(whole.W*whole.H)))
		for range 3 {
			fills = 0
			heightmap.Read(cached, whole)
		}
		if fills > 0 != wantsFills {
			t.Errorf("with a budget of %g of the world, a third reading computed %d blocks", share, fills)
		}
	}
}
