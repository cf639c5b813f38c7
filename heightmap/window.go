package heightmap

import "fmt"

const (
	// MaxSamples is the most samples that one grid, file or input may hold.
	MaxSamples = 1 << 29
	// MaxSide is the most samples along a side of a tiled world.
	MaxSide = 1<<20 + 1
	// MaxLevel is the coarsest level, at which one cell spans any world.
	MaxLevel = 30

	maxCoordinate = 1 << 30
)

// A Window is a rectangle of samples. At level k, sample (x, y) lies on the
// world's sample (x·2ᵏ, y·2ᵏ). Column 0 is the west edge and row 0 the north edge.
type Window struct {
	X, Y  int // the north-west sample
	W, H  int // samples, not cells
	Level int
}

// Check reports why no grid can hold w, if none can.
func (w Window) Check() error {
	switch {
	case w.Empty():
		return fmt.Errorf("a window of %dx%d samples is empty; it needs at least 1x1", w.W, w.H)
	case w.W > MaxSamples/w.H:
		return fmt.Errorf("a window of %dx%d samples is over the limit of %d; ask for it in parts", w.W, w.H, MaxSamples)
	case w.Level < 0 || w.Level > MaxLevel:
		return fmt.Errorf("a window's level is %d; it must be from 0 to %d", w.Level, MaxLevel)
	case min(w.X, w.Y) < -maxCoordinate || max(w.X, w.Y) > maxCoordinate:
		return fmt.Errorf("a window starts at %d,%d; it must start within ±%d", w.X, w.Y, maxCoordinate)
	}
	return nil
}

// Empty reports whether w has no samples.
func (w Window) Empty() bool { return w.W <= 0 || w.H <= 0 }

// Contains reports whether sample (x, y) of w's level lies in w.
func (w Window) Contains(x, y int) bool {
	return x >= w.X && x < w.X+w.W && y >= w.Y && y < w.Y+w.H
}

// Index is the place of sample (x, y) among w's samples, counted row by row.
func (w Window) Index(x, y int) int { return (y-w.Y)*w.W + x - w.X }

// Grow adds margin samples on every side.
func (w Window) Grow(margin int) Window {
	return Window{w.X - margin, w.Y - margin, w.W + 2*margin, w.H + 2*margin, w.Level}
}

// Intersect is the part of w that lies in other, a window of the same level.
func (w Window) Intersect(other Window) Window {
	x, y := max(w.X, other.X), max(w.Y, other.Y)
	east, south := min(w.X+w.W, other.X+other.W), min(w.Y+w.H, other.Y+other.H)
	return Window{x, y, max(east-x, 0), max(south-y, 0), w.Level}
}

// Coarser is the smallest window, the given number of levels up, whose cells enclose w.
func (w Window) Coarser(levels int) Window {
	levels = min(max(levels, 0), MaxLevel)
	roundUp := 1<<levels - 1
	x, y := w.X>>levels, w.Y>>levels
	east, south := (w.X+w.W-1+roundUp)>>levels, (w.Y+w.H-1+roundUp)>>levels
	return Window{x, y, east - x + 1, south - y + 1, w.Level + levels}
}

// Split cuts w, row by row, into nearly equal windows that do not overlap and
// have at most side samples a side. It gives nil if they would be more than 2²⁶.
func (w Window) Split(side int) []Window {
	if w.Empty() || side < 1 {
		return nil
	}
	across, down := (w.W-1)/side+1, (w.H-1)/side+1
	if across > 1<<26/down {
		return nil
	}
	parts := make([]Window, 0, across*down)
	for j := range down {
		north, south := w.H*j/down, w.H*(j+1)/down
		for i := range across {
			west, east := w.W*i/across, w.W*(i+1)/across
			parts = append(parts, Window{w.X + west, w.Y + north, east - west, south - north, w.Level})
		}
	}
	return parts
}
