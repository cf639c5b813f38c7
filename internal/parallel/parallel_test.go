package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEveryIndexIsVisitedOnce(t *testing.T) {
	for _, n := range []int{0, 1, 3, 1000} {
		visits := make([]int, n)
		if err := For(t.Context(), n, func(i int) error { visits[i]++; return nil }); err != nil {
			t.Fatal(err)
		}
		Rows(n, func(from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		next := 0
		err := Ordered(n, func(i int) int { return i }, func(i int) error {
			if i != next {
				t.Errorf("result %d came in place %d", i, next)
			}
			next++
			visits[i]++
			return nil
		})
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{3}, n)) {
			t.Errorf("n = %d: visits %v, error %v", n, visits, err)
		}
	}
}

func TestFailureAndCancellationAreReported(t *testing.T) {
	failure := errors.New("failure")
	if err := For(t.Context(), 100, func(int) error { return failure }); err != failure {
		t.Errorf("For returned %v", err)
	}
	if err := Ordered(100, func(i int) int { return i }, func(int) error { return failure }); err != failure {
		t.Errorf("Ordered returned %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := For(ctx, 100, func(int) error { return failure }); err != context.Canceled {
		t.Errorf("For returned %v after cancellation", err)
	}
}
