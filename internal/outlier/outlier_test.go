package outlier

import (
	"math"
	"slices"
	"testing"
)

func TestFirstFindsEachKindInEachPlace(t *testing.T) {
	values := slices.Repeat([]float32{9.99, -9.99, 0}, 100)
	if got := First(values, 10); got != -1 {
		t.Errorf("values within the limit have an outlier at %d", got)
	}
	for _, wild := range []float32{10, -10, float32(math.NaN()), float32(math.Inf(-1))} {
		for want := range values {
			spoiled := slices.Clone(values)
			spoiled[want] = wild
			if got := First(spoiled, 10); got != want {
				t.Fatalf("%g at %d is found at %d", wild, want, got)
			}
		}
	}
}
