package stage

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/outlier"
	"github.com/massif-terrain/massif/internal/portable"
)

func (s groundSettings) crop(input *dem.Elevation) heightmap.Window {
	return cmp.Or(s.input.Crop, input.Frame().Window(0))
}

// inputHeights crops, smooths and rescales the input, and copies it only if it must.
func (s groundSettings) inputHeights(ctx context.Context, input *dem.Elevation) (*heightmap.Grid, error) {
	if i := outlier.First(input.Heights.Values, 1e12); i >= 0 {
		g := input.Heights
		return nil, fmt.Errorf("the input's sample %d,%d is %g; heights must be within ±1e12, with voids filled", i%g.W, i/g.W, g.Values[i])
	}
	heights, part := &heightmap.Grid{Window: input.Frame().Window(0), Values: input.Heights.Values}, s.crop(input)
	if part != heights.Window || s.world.Height > 0 {
		heights = heights.Crop(part)
		heights.X, heights.Y = 0, 0
	}
	if s.input.Smooth > 0 {
		var err error
		if heights, err = smooth(ctx, heights, s.input.Smooth, float32(input.Step)); err != nil {
			return nil, err
		}
	}
	if s.world.Height == 0 {
		return heights, nil
	}
	if span := heights.Range(); span.Span() > 0 {
		for i, h := range heights.Values {
			heights.Values[i] = float32(span.Lo + (float64(h)-span.Lo)*s.world.Height/span.Span())
		}
	}
	return heights, nil
}

// spanWithin is the highest value less the lowest in a part of a grid.
func spanWithin(g *heightmap.Grid, part heightmap.Window) float64 {
	lowest, highest := g.At(part.X, part.Y), g.At(part.X, part.Y)
	for y := part.Y; y < part.Y+part.H; y++ {
		row := g.Span(part.X, y, part.W)
		lowest, highest = min(lowest, slices.Min(row)), max(highest, slices.Max(row))
	}
	return float64(highest) - float64(lowest)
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

// inputPlace is where the input says that the world's samples lie, or nil.
func (s groundSettings) inputPlace(input *dem.Elevation, frame heightmap.Frame) *dem.Georeference {
	if input == nil || input.Georeference == nil {
		return nil
	}
	part := s.crop(input)
	stepX, stepY := float64(part.W-1)/float64(frame.W-1), float64(part.H-1)/float64(frame.H-1)
	return new(input.Georeference.Part(float64(part.X), float64(part.Y), stepX, stepY))
}

// georeference is the input's place, or else metres about the centre.
// A place in no known coordinate system counts only if it is to scale.
func (s groundSettings) georeference(place *dem.Georeference, frame heightmap.Frame) dem.Georeference {
	toScale := func(step [2]float64, cell float64) bool { return math.Abs(math.Hypot(step[0], step[1])/cell-1) < 1e-9 }
	if place != nil && (len(place.Keys) > 0 || toScale(place.Column, frame.CellX) && toScale(place.Row, frame.CellZ)) {
		return *place
	}
	return dem.Georeference{
		Origin: [2]float64{s.world.Origin[0] + frame.X(0, 0), -s.world.Origin[1] - frame.Z(0, 0)},
		Column: [2]float64{frame.CellX, 0}, Row: [2]float64{0, -frame.CellZ},
	}
}
