package parallel

import "context"

// Await returns what work gives, or ctx's error as soon as ctx ends. It is for long steps that cannot look at ctx themselves.
// Work that is given up on runs to its end unseen, so it must write to nothing that anyone else reads.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var nothing T
	if err := ctx.Err(); err != nil {
		return nothing, err
	}
	type outcome struct {
		value T
		err   error
	}
	finished := make(chan outcome, 1)
	go func() {
		value, err := work()
		finished <- outcome{value, err}
	}()
	select {
	case result := <-finished:
		return result.value, result.err
	case <-ctx.Done():
		return nothing, ctx.Err()
	}
}
