package testtool

import (
	"math"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
)

// Window draws a window that lies inside whole.
func Window(t *rapid.T, whole heightmap.Window) heightmap.Window {
	x, y := rapid.IntRange(0, whole.W-1).Draw(t, "x"), rapid.IntRange(0, whole.H-1).Draw(t, "y")
	w, h := rapid.IntRange(1, whole.W-x).Draw(t, "w"), rapid.IntRange(1, whole.H-y).Draw(t, "h")
	return heightmap.Window{X: whole.X + x, Y: whole.Y + y, W: w, H: h, Level: whole.Level}
}

// A Failer is a *testing.T or a *rapid.T.
type Failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// SameBits fails unless part equals its crop of whole bit for bit.
func SameBits(t Failer, part, whole *heightmap.Grid) {
	t.Helper()
	if err := part.Check(); err != nil {
		t.Fatalf("%v", err)
	}
	for i, want := range whole.Crop(part.Window).Values {
		if got := part.Values[i]; math.Float32bits(got) != math.Float32bits(want) {
			t.Fatalf("window %+v has %v at %d,%d; the whole has %v", part.Window, got, part.X+i%part.W, part.Y+i/part.W, want)
		}
	}
}

// Formula is a field whose values come from a function of X and Z in metres.
func Formula(frame heightmap.Frame, height func(x, z float64) float64) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		for i := range dst.Values {
			dst.Values[i] = float32(height(frame.X(dst.X+i%dst.W, dst.Level), frame.Z(dst.Y+i/dst.W, dst.Level)))
		}
	})
}
