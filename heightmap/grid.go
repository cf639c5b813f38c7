package heightmap

import (
	"errors"
	"fmt"
	"slices"
)

// A Grid holds one value for each sample of a window, row by row from the north.
// Its methods take the world's coordinates at the window's level.
type Grid struct {
	Window
	Values []float32
}

// NewGrid returns a grid of zeros, or an empty grid if w fails [Window.Check].
func NewGrid(w Window) *Grid {
	if w.Check() != nil {
		return &Grid{}
	}
	return &Grid{w, make([]float32, w.W*w.H)}
}

// Check reports whether g is nil or empty, or has a number of values that does not fit its window.
func (g *Grid) Check() error {
	if g == nil {
		return errors.New("the grid is nil")
	}
	if err := g.Window.Check(); err != nil {
		return err
	}
	if len(g.Values) != g.W*g.H {
		return fmt.Errorf("a grid of %dx%d samples has %d values; it needs %d", g.W, g.H, len(g.Values), g.W*g.H)
	}
	return nil
}

// At is the value of the sample nearest to (x, y), or 0 in an empty grid.
func (g *Grid) At(x, y int) float32 {
	i := min(max(y-g.Y, 0), g.H-1)*g.W + min(max(x-g.X, 0), g.W-1)
	if uint(i) >= uint(len(g.Values)) {
		return 0
	}
	return g.Values[i]
}

// Row is row y, sharing g's memory, or nil if g has no such row.
func (g *Grid) Row(y int) []float32 { return g.Span(g.X, y, g.W) }

// Span is n values from (x, y) eastwards, sharing g's memory, or nil if g lacks any of them.
func (g *Grid) Span(x, y, n int) []float32 {
	start := g.Index(x, y)
	if n < 0 || !g.Contains(x, y) || n > g.X+g.W-x || start+n > len(g.Values) {
		return nil
	}
	return g.Values[start : start+n : start+n]
}

// Paste copies into g the samples that it shares with src.
func (g *Grid) Paste(src *Grid) {
	both := g.Intersect(src.Window)
	if both.Empty() || g.Span(both.X, both.Y+both.H-1, both.W) == nil || src.Span(both.X, both.Y+both.H-1, both.W) == nil {
		return
	}
	to, from := g.Index(both.X, both.Y), src.Index(both.X, both.Y)
	for range both.H {
		copy(g.Values[to:to+both.W], src.Values[from:])
		to, from = to+g.W, from+src.W
	}
}

// Crop copies a window of g. Samples outside g are 0.
func (g *Grid) Crop(w Window) *Grid {
	part := NewGrid(w)
	part.Paste(g)
	return part
}

// Range is the lowest and the highest value, or 0 and 0 in an empty grid.
func (g *Grid) Range() Range {
	if len(g.Values) == 0 {
		return Range{}
	}
	var lowest, highest [256]float32
	for i := range lowest {
		lowest[i], highest[i] = g.Values[0], g.Values[0]
	}
	for values := range slices.Chunk(g.Values, len(lowest)) {
		widen(values, lowest[:], highest[:])
	}
	return Range{float64(slices.Min(lowest[:])), float64(slices.Max(highest[:]))}
}

// A Range is a span of heights in metres, ends included.
type Range struct{ Lo, Hi float64 }

// Span is Hi − Lo.
func (r Range) Span() float64 { return r.Hi - r.Lo }

// Union is the smallest range that holds both r and other.
func (r Range) Union(other Range) Range { return Range{min(r.Lo, other.Lo), max(r.Hi, other.Hi)} }
