// Package outside tells an interrupted program, such as GDAL or Blender, from one that failed.
package outside

import (
	"context"
	"os"
	"syscall"
	"time"
)

// WasStopped reports whether a program was ended from outside, and not by its own fault.
func WasStopped(state *os.ProcessState) bool {
	const (
		bySignal       = 128        // a shell that stands in for the program adds the signal's number to this
		byWindowsCtrlC = 0xC000013A // STATUS_CONTROL_C_EXIT
	)
	if state == nil {
		return false
	}
	status, _ := state.Sys().(syscall.WaitStatus)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGKILL} {
		if status.Signaled() && status.Signal() == signal || state.ExitCode() == bySignal+int(signal) {
			return true
		}
	}
	return uint32(state.ExitCode()) == byWindowsCtrlC
}

// Interruption gives ctx time to end, and returns its error. A terminal sends Ctrl-C
// to both programs, and the other may be gone before this one has heard.
func Interruption(ctx context.Context) error {
	const timeToHear = 500 * time.Millisecond
	select {
	case <-ctx.Done():
	case <-time.After(timeToHear):
	}
	return ctx.Err()
}
