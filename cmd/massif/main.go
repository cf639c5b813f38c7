// Massif turns a seed, or a real elevation file, into terrain for Blender and game engines.
//
// Run massif --help, or see docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"unicode"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/terrain"
)

const exitFailure, exitMisuse, exitInterrupted = 1, 2, 130

func main() {
	ctx := untilStopped()
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is an error like any other
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40) // the heap is a few large arrays without pointers, so collecting is cheap
	}
	memory.UseHugePages()
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// untilStopped ends at Ctrl-C, at SIGTERM, or when the terminal closes.
func untilStopped() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C stops at once
	if signal.Ignored(syscall.SIGHUP) {
		return ctx // as nohup asks
	}
	// A closing terminal sends SIGHUP twice, by the system and by the shell, so it stays caught.
	ctx, hangUp := context.WithCancel(ctx)
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	go func() {
		<-hangUps
		hangUp()
	}()
	return ctx
}

// run is the whole program, and returns its exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &call{stdout: &checkedWriter{Writer: stdout}, stderr: stderr}
	err := c.dispatch(ctx, args)
	c.bars.stop()
	if err == nil && c.stdout.err != nil {
		err = fmt.Errorf("cannot print to standard output: %w", errors.Unwrap(c.stdout.err))
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "massif: interrupted; no partial file was left")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "massif:", oneLine(explain(err)))
	// A bare KeyError is settings at odds with each other; one from a recipe file comes wrapped.
	if _, atOdds := err.(*terrain.KeyError); atOdds || errors.As(err, new(usage.Error)) {
		return exitMisuse
	}
	return exitFailure
}

// explain words an error in terms of the command line.
func explain(err error) string {
	if doubt, ok := errors.AsType[dem.Doubt](err); ok {
		return err.Error() + "; " + remedies[doubt.Option]
	}
	if missing, ok := err.(*fs.PathError); ok && (missing.Op == "open" || missing.Op == "read") {
		return fmt.Sprintf("cannot read %s: %v", missing.Path, missing.Err)
	}
	return err.Error()
}

// remedies say which flag settles each option of package dem.
var remedies = map[dem.Option]string{
	dem.RangeOption:     "--input-range LO,HI gives the heights of black and white, and --height M rescales any input",
	dem.CellOption:      "--cell-size M or --extent M sets it",
	dem.SizeOption:      "--input-size WxH gives its size",
	dem.EncodingOption:  "--encoding gray, terrain-rgb, terrarium or gsi says how to read it",
	dem.NoDataOption:    "--nodata V names the value for no data, and --nodata none keeps every sample",
	dem.RawFormatOption: "--raw-format gives the type and byte order of its samples",
	dem.UnitOption:      "--set input.unit=metres or feet says which",
}

// oneLine keeps a user's text from breaking a message or steering the terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// A checkedWriter remembers its first error.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (int, error) {
	if w.err == nil {
		_, w.err = w.Writer.Write(p)
	}
	return len(p), nil
}
