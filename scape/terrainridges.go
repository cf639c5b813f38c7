package scape

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// summitRow is how many metres south of the centre the highest ground lies, but no nearer the south edge than leaves room for a foreground.
func summitRow(ctx context.Context, world *terrain.World) (float64, error) {
	frame := world.Frame()
	survey, err := heightmap.Compute(ctx, world.Surface(), frame.Window(max(bits.Len(uint(max(frame.W, frame.H)))-8, 0)))
	if err != nil {
		return 0, err
	}
	row := slices.Index(survey.Values, slices.Max(survey.Values)) / survey.W
	return min(frame.Z(row, survey.Level), 0.15*frame.Depth()), nil
}

// cutTerrain takes a section from west to east: through the summit for the farthest
// ridge, and further south for each nearer one.
func (s *scene) cutTerrain(ctx context.Context, rg *ridge, world *terrain.World) error {
	frame, samples := world.Frame(), lineSamples
	if s.Scape.Wrap {
		samples += lineSamples / 5
	}
	x := frame.Width() * 0.5 * min(s.Scape.Wavelength/0.4, 1)
	z := portable.Lerp(s.summit, 0.42*frame.Depth(), rg.nearness*min(float64(len(s.ridges)-1), 1))
	var cuts [2][]float64
	for i, field := range []heightmap.Field{world.Surface(), world.Bedrock()} {
		values, err := heightmap.Profile(ctx, field, frame, point{-x, z}, point{x, z}, samples)
		if err != nil {
			return err
		}
		for _, v := range values {
			cuts[i] = append(cuts[i], float64(v))
		}
	}
	surface, sea := cuts[0], math.Inf(-1)
	if level, exists := world.SeaLevel(); exists {
		sea = level
	}
	var snowy []float64
	for i, h := range surface {
		if h > cuts[1][i] && h > sea && s.Snow.Material == shading.Snow {
			snowy = append(snowy, h)
		}
		surface[i] = max(h, sea)
	}
	surface = closeLoop(surface)
	// Low ridges are stretched more than high ones, but not to the same height.
	scale := 2.7 * s.amplitude(rg) / (slices.Max(surface) - slices.Min(surface) + 0.08*x)
	base := rg.mean + scale*mean(surface)
	rg.line = s.spread(surface, base, scale)
	if slices.Sort(snowy); len(snowy) > 0 {
		rg.snowLine = base - scale*snowy[len(snowy)/5] // the lowest lies only in gullies
	}
	return nil
}

// closeLoop fades what lies beyond lineSamples into the start.
func closeLoop(values []float64) []float64 {
	for i, beyond := range values[lineSamples:] {
		values[i] = portable.Lerp(beyond, values[i], portable.Smoothstep(0, float64(len(values)-lineSamples), float64(i)))
	}
	return values[:lineSamples]
}
