package testtool

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
	"testing"
)

// A pollingContext ends when it has been asked for its error so many times.
type pollingContext struct {
	context.Context
	cancel context.CancelFunc
	endsAt int64
	polls  atomic.Int64
}

func (c *pollingContext) Err() error {
	if c.polls.Add(1) >= c.endsAt {
		c.cancel()
	}
	return c.Context.Err()
}

// Interrupts runs work to its end, and gives how often it looked at its context. It then runs it so many times more, with a
// context that ends at evenly spread looks. Each time the work must give the context's error, after only a few more looks.
func Interrupts(t *testing.T, times int, work func(context.Context) error) (polls int) {
	t.Helper()
	const mostToUnwind = 16
	run := func(endsAt int64) (int64, error) {
		inner, cancel := context.WithCancel(t.Context())
		defer cancel()
		ctx := &pollingContext{Context: inner, cancel: cancel, endsAt: endsAt}
		err := work(ctx)
		return ctx.polls.Load(), err
	}
	all, err := run(math.MaxInt64)
	if err != nil {
		t.Fatal(err)
	}
	for i := range int64(times) {
		endsAt := 1 + all*i/int64(times)
		if made, err := run(endsAt); !errors.Is(err, context.Canceled) || made > endsAt+mostToUnwind {
			t.Errorf("interrupted at look %d of %d, it goes on to look %d and gives %v", endsAt, all, made, err)
		}
	}
	return int(all)
}
