package hydrology

import (
	"math"
	"slices"
	"testing"
)

func TestHeightsAreOrderedFromTheHighestWithTiesByIndex(t *testing.T) {
	minusZero := float32(math.Copysign(0, -1))
	got := highestFirst([]float32{-3, minusZero, 2, -1e-30, 0, 1e20, 2, -3, minusZero, -1e20})
	if want := []int32{5, 2, 6, 1, 4, 8, 3, 0, 7, 9}; !slices.Equal(got, want) {
		t.Errorf("the order is %v, want %v", got, want)
	}
}
