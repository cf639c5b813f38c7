package parallel

import (
	"context"
	"errors"
	"testing"
)

func TestAwaitGivesUpOnWorkThatDoesNotEnd(t *testing.T) {
	if got, err := Await(t.Context(), func() (int, error) { return 7, errors.ErrUnsupported }); got != 7 || err != errors.ErrUnsupported {
		t.Errorf("finished work gives %d, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Await(ctx, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 7, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled work gives %v", err)
	}
}
