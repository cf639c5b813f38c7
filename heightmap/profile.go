package heightmap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// Profile reads a field at n evenly spaced points from one place to another, ends
// included, bilinearly. Places are metres east and south of the frame's centre.
// A point on a sample has that sample's very value.
func Profile(ctx context.Context, field Field, frame Frame, from, to [2]float64, n int) ([]float32, error) {
	if field == nil {
		return nil, errors.New("the field is nil")
	}
	if err := cmp.Or(frame.Check(), frame.CheckPlace(from), frame.CheckPlace(to)); err != nil {
		return nil, err
	}
	if n < 2 || n > MaxSamples {
		return nil, fmt.Errorf("a profile of %d points is asked for; it needs from 2 to %d", n, MaxSamples)
	}
	locate := func(i int) (x, y int, toEast, toSouth float32) {
		along := float64(i) / float64(n-1)
		x, toEast = onAxis(portable.Lerp(from[0], to[0], along)/frame.CellX, frame.W)
		y, toSouth = onAxis(portable.Lerp(from[1], to[1], along)/frame.CellZ, frame.H)
		return x, y, toEast, toSouth
	}
	// Runs of points share one small window.
	const runCells = 64
	cells := max(math.Abs(to[0]-from[0])/frame.CellX, math.Abs(to[1]-from[1])/frame.CellZ, 1)
	run, values := max(int(runCells*float64(n)/cells), 1), make([]float32, n)
	err := parallel.For(ctx, (n-1)/run+1, func(r int) error {
		first, last := r*run, min((r+1)*run, n)-1
		x0, y0, _, _ := locate(first)
		x1, y1, _, _ := locate(last)
		g := Read(field, Window{X: min(x0, x1), Y: min(y0, y1), W: max(x0-x1, x1-x0) + 2, H: max(y0-y1, y1-y0) + 2})
		for i := first; i <= last; i++ {
			x, y, toEast, toSouth := locate(i)
			north, south := portable.Lerp(g.At(x, y), g.At(x+1, y), toEast), portable.Lerp(g.At(x, y+1), g.At(x+1, y+1), toEast)
			values[i] = portable.Lerp(north, south, toSouth)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// nearSample is the share of a cell within which a place counts as on a sample.
const nearSample = 1e-6

// onAxis splits a place, in cells from the middle of so many samples, into a sample and the way to the next.
func onAxis(cells float64, samples int) (sample int, fraction float32) {
	at := portable.Clamp(cells+float64(float64(samples-1)/2), 0, float64(samples-1))
	if nearest := math.Round(at); math.Abs(at-nearest) < nearSample {
		return int(nearest), 0
	}
	return int(at), portable.Fraction(at)
}

// CheckPlace reports whether a place, in metres east and south of the centre, is off the world.
func (f Frame) CheckPlace(place [2]float64) error {
	east, south := float64(f.Width()/2), float64(f.Depth()/2)
	if math.Abs(place[0]) <= east+float64(nearSample*f.CellX) && math.Abs(place[1]) <= south+float64(nearSample*f.CellZ) {
		return nil
	}
	return fmt.Errorf("the point %g,%g is off the terrain; X must be from %g to %g and Z from %g to %g",
		place[0], place[1], -east, east, -south, south)
}
