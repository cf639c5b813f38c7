package stage

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/parallel"
)

// Peaks finds a part's summits on the survey's grid, and then the very highest sample around each.
func (c *Cover) Peaks(ctx context.Context, part heightmap.Window) ([]hydrology.Peak, error) {
	const leastProminence, widestSearch = 0.05, 64 // of the relief; and in samples
	survey, err := heightmap.Compute(ctx, c.Top, c.Overview(surveySamples))
	if err != nil {
		return nil, err
	}
	peaks, err := parallel.Await(ctx, func() ([]hydrology.Peak, error) {
		return hydrology.FindPeaks(survey, c.Frame, leastProminence*c.Span)
	})
	if part != c.Frame.Window(0) {
		peaks = slices.DeleteFunc(peaks, func(p hydrology.Peak) bool {
			x, y := c.Frame.Locate(p.X, p.Z, 0)
			return !part.Contains(int(math.Round(x)), int(math.Round(y)))
		})
	}
	if err != nil || survey.Level == 0 {
		return peaks, err
	}
	return peaks, parallel.For(ctx, len(peaks), func(i int) error {
		peak := &peaks[i]
		x, y := c.Frame.Locate(peak.X, peak.Z, 0)
		around := heightmap.Window{X: int(math.Round(x)), Y: int(math.Round(y)), W: 1, H: 1}.Grow(min(2<<survey.Level, widestSearch))
		g := heightmap.Read(c.Top, around.Intersect(part))
		top := slices.Index(g.Values, slices.Max(g.Values))
		summit := hydrology.Point{X: c.Frame.X(g.X+top%g.W, 0), Z: c.Frame.Z(g.Y+top/g.W, 0), Height: float64(g.Values[top])}
		peak.Point, peak.Prominence = summit, peak.Prominence+summit.Height-peak.Height
		return nil
	})
}
