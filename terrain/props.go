package terrain

import (
	"context"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/preview"
)

// PropOptions choose among a chunk's props. The zero value gives all the trees and boulders of [Chunk.Scatter].
type PropOptions struct {
	// Eye, if set, asks for those that can be made out from a place, whichever way it turns.
	// Near it there are shrubs, tufts and stones too.
	Eye   *[3]float64
	Focal float64 // with an Eye: the pixels that a metre spans at a distance of a metre
}

// Props visits the chunk's plants and stones, each with its own model and tint. No hill shades them.
// It calls visit on the calling goroutine, in the same order on every run.
func (c *Chunk) Props(ctx context.Context, options PropOptions, visit func(shading.Prop)) error {
	const longestLens = 1e6
	if err := c.check(); err != nil {
		return err
	}
	if options.Eye == nil {
		return preview.EachProp(ctx, c.world.baker, c.heights.Window, visit)
	}
	eye, focal := *options.Eye, options.Focal
	if sum := eye[0] + eye[1] + eye[2]; math.IsNaN(sum) || math.IsInf(sum, 0) || !(focal >= 1 && focal <= longestLens) {
		return fmt.Errorf("the eye is at %v with a focal length of %g; it needs a finite place, and from 1 to %g pixels",
			eye, focal, float64(longestLens))
	}
	props, err := preview.PropsAround(ctx, c.world.baker, c.heights.Window, eye, focal)
	if err != nil {
		return err
	}
	for _, p := range props {
		visit(p)
	}
	return nil
}
