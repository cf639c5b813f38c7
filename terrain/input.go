package terrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/portable"
)

// ReadInput reads an elevation file with the recipe's input keys, for [Options.Input].
func (r Recipe) ReadInput(path string) (*dem.Elevation, error) {
	in := r.Input
	return dem.Open(path, dem.Options{
		Range: in.Range, CellX: in.CellSize[0], CellZ: in.CellSize[1], W: in.Size.W, H: in.Size.H, Encoding: in.Encoding, Unit: in.Unit,
	})
}

// Frame is the grid of the world that [New] would make, found without making it.
// input is nil for a world of noise.
func (r Recipe) Frame(input *dem.Elevation) (heightmap.Frame, error) {
	if err := r.Check(); err != nil {
		return heightmap.Frame{}, err
	}
	size := r.World.Size
	switch {
	case r.Source == FromNoise && input != nil:
		return heightmap.Frame{}, errors.New("the recipe is for noise and an input is given; pass the recipe through ForInput")
	case r.Source == FromNoise:
		cell := r.World.Extent / float64(size.W-1)
		return heightmap.Frame{W: size.W, H: size.H, CellX: cell, CellZ: cell}, nil
	case input == nil:
		return heightmap.Frame{}, r.refuse("source", "the recipe is for an elevation file, so give it one, as massif convert does")
	}
	if err := cmp.Or(input.Heights.Check(), input.Frame().Check()); err != nil {
		return heightmap.Frame{}, err
	}
	part := r.crop(input)
	if whole := input.Frame().Window(0); part.Intersect(whole) != part {
		return heightmap.Frame{}, r.refuse("input.crop", "it must lie within the input's %dx%d samples", whole.W, whole.H)
	}
	frame := heightmap.Frame{W: part.W, H: part.H, CellX: input.CellX, CellZ: input.CellZ}
	if size = cmp.Or(size, Size{part.W, part.H}); size != (Size{part.W, part.H}) {
		frame = heightmap.Frame{W: size.W, H: size.H, CellX: frame.Width() / float64(size.W-1), CellZ: frame.Depth() / float64(size.H-1)}
	}
	if r.World.Extent > 0 {
		cell := r.World.Extent / float64(size.W-1)
		frame.CellX, frame.CellZ = cell, cell*(frame.CellZ/frame.CellX)
	}
	return frame, frame.Check()
}

func (r Recipe) crop(input *dem.Elevation) heightmap.Window {
	return cmp.Or(r.Input.Crop, input.Frame().Window(0))
}

// inputHeights crops, smooths and rescales the input, and copies it only if it must.
func (r Recipe) inputHeights(ctx context.Context, input *dem.Elevation) (*heightmap.Grid, error) {
	if i := slices.IndexFunc(input.Heights.Values, func(h float32) bool { return !(portable.Abs(h) < 1e12) }); i >= 0 {
		return nil, fmt.Errorf("the input's sample %d,%d is %g; heights must be within ±1e12, with voids filled", i%input.Heights.W, i/input.Heights.W, input.Heights.Values[i])
	}
	heights, part := &heightmap.Grid{Window: input.Frame().Window(0), Values: input.Heights.Values}, r.crop(input)
	if part != heights.Window || r.World.Height > 0 {
		heights = heights.Crop(part)
		heights.X, heights.Y = 0, 0
	}
	if r.Input.Smooth > 0 {
		var err error
		if heights, err = smooth(ctx, heights, r.Input.Smooth, float32(input.Step)); err != nil {
			return nil, err
		}
	}
	if r.World.Height == 0 {
		return heights, nil
	}
	if span := heights.Range(); span.Span() > 0 {
		for i, h := range heights.Values {
			heights.Values[i] = float32(span.Lo + (float64(h)-span.Lo)*r.World.Height/span.Span())
		}
	}
	return heights, nil
}

// smooth blurs heights. If they come in coarse steps it keeps each within its own
// step, so that terraces go and real edges stay.
func smooth(ctx context.Context, heights *heightmap.Grid, radius float64, step float32) (*heightmap.Grid, error) {
	smoothed, rounds := heights, 1
	if step > 0 {
		rounds = 3
	}
	for range rounds {
		field, err := heightmap.Pyramid(smoothed)
		if err != nil {
			return nil, err
		}
		samples := heightmap.Frame{W: heights.W, H: heights.H, CellX: 1, CellZ: 1}
		if smoothed, err = heightmap.Compute(ctx, heightmap.Blur(field, samples, radius+1), heights.Window); err != nil {
			return nil, err
		}
		for i := 0; step > 0 && i < len(heights.Values); i++ {
			smoothed.Values[i] = heights.Values[i] + portable.Clamp(smoothed.Values[i]-heights.Values[i], -step/2, step/2)
		}
	}
	return smoothed, nil
}

// georeference places the world's samples where the input says, or else in metres about
// the centre. A place in no known coordinate system counts only if it is to scale.
func (r Recipe) georeference(input *dem.Elevation, frame heightmap.Frame) dem.Georeference {
	if input != nil && input.Georeference != nil {
		part := r.crop(input)
		place := input.Georeference.Part(float64(part.X), float64(part.Y), float64(part.W-1)/float64(frame.W-1), float64(part.H-1)/float64(frame.H-1))
		toScale := func(step [2]float64, cell float64) bool { return math.Abs(math.Hypot(step[0], step[1])/cell-1) < 1e-9 }
		if len(place.Keys) > 0 || toScale(place.Column, frame.CellX) && toScale(place.Row, frame.CellZ) {
			return place
		}
	}
	return dem.Georeference{
		Origin: [2]float64{r.World.Origin[0] + frame.X(0, 0), -r.World.Origin[1] - frame.Z(0, 0)},
		Column: [2]float64{frame.CellX, 0}, Row: [2]float64{0, -frame.CellZ},
	}
}
