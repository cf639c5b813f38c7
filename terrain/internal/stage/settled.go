package stage

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// settled is snow or sand on detailed ground. Metres of it cannot follow every stone, so it lies on the smoothed ground,
// and its surface runs through the rock: it fills the gullies, and ribs stand out of it where it is thin.
func (c *Cover) settled() heightmap.Field {
	const (
		smoothedOver = 36   // metres
		sinks        = 3    // metres that the surface goes down as the snow thins to nothing
		wholeDepth   = 0.35 // of the usual depth, at which it has come up fully
		film         = 0.15 // of that, below which it fades out
	)
	rock := c.water.Bedrock
	smoothed := heightmap.Blur(rock, c.Frame, smoothedOver)
	snow := c.snowOn(smoothed)
	whole := float32(max(wholeDepth*c.Thickness(c.settings.Depth)*c.settings.Amount, 1e-6))
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		rock.Fill(dst)
		under, over := heightmap.Borrow(smoothed, dst.Window), heightmap.Borrow(snow, dst.Window)
		defer heightmap.Release(under, over)
		if slices.Equal(under.Values, over.Values) {
			return
		}
		for i, top := range over.Values {
			present := portable.Clamp((top-under.Values[i])/whole, 0, 1)
			depth := max(top-float32(sinks*(1-present)*(1-present))-dst.Values[i], 0)
			dst.Values[i] += float32(depth * portable.Smoothstep(0, film, present))
		}
	})
}
