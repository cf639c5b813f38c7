package studio

import (
	"context"
	"net/http/httptest"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// A slowWriter takes a minute to set a deadline, and notes each.
type slowWriter struct {
	*httptest.ResponseRecorder
	deadlines []time.Time
}

func (w *slowWriter) SetWriteDeadline(deadline time.Time) error {
	time.Sleep(time.Minute)
	w.deadlines = append(w.deadlines, deadline)
	return nil
}

func TestACancelledRequestIsToldSoAndLeavesNoDeadlineForTheNext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := &slowWriter{ResponseRecorder: httptest.NewRecorder()}
		out := newStream(w)
		ctx, cancel := context.WithCancel(t.Context())
		stop := out.giveUpAfter(ctx)
		cancel()
		if stop(); len(w.deadlines) != 1 {
			t.Fatal("the handler would return before its deadline is set")
		}
		stopped := time.Now()
		if out.finish(ctx.Err()); !slices.ContainsFunc(w.deadlines, stopped.Before) {
			t.Errorf("its last message is sent after every deadline: %v", w.deadlines)
		}
	})
}
