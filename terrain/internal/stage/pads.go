package stage

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A pad is a polygon of level ground.
type pad struct {
	guide.Feature
	polygon plane.Polygon
	box     plane.Box     // around its outline
	outline []plane.Point // a few points, evenly spaced
	level   float64       // metres
	depth   float64       // metres of its deepest cut or fill
}

// A groundReader gives the height of the ground at a place, and the least level that is dry there.
type groundReader func(plane.Point) (ground, dry float64)

// newPad balances cut against fill, unless a height is given.
func newPad(f guide.Feature, groundAt groundReader) pad {
	const (
		outlinePoints = 64
		wayAcross     = 0.3 // the share of the way to the far side at which the inside is sounded
	)
	p := pad{
		Feature: f,
		polygon: plane.NewPolygon(f.Parts),
		box:     plane.BoxOf(f.Parts[0]),
		outline: plane.Resampled(f.Parts[0], plane.Length(f.Parts[0])/outlinePoints),
	}
	if f.Height != nil {
		p.level = *f.Height
		return p
	}
	least := math.Inf(-1)
	for i, at := range p.outline {
		opposite := p.outline[(i+len(p.outline)/2)%len(p.outline)]
		edge, dry := groundAt(at)
		within, _ := groundAt(plane.Between(at, opposite, wayAcross))
		p.level += (edge + within) / float64(2*len(p.outline))
		least = max(least, dry)
	}
	// A brook that crosses a sloping pad must not lift all of it.
	p.level = portable.Clamp(least, p.level, p.level+2*freeboard)
	return p
}

func (p *pad) measureDepth(groundAt groundReader) {
	for _, at := range p.outline {
		ground, _ := groundAt(at)
		p.depth = max(p.depth, math.Abs(ground-p.level))
	}
}

// reachesInto reports whether a point of p's outline lies on another pad.
func (p *pad) reachesInto(other *pad) bool {
	return slices.ContainsFunc(p.outline, func(at plane.Point) bool { return other.polygon.Beyond(at) <= 0 })
}

// shareLevels gives a pad with no height of its own that of one that it touches.
func (p *worksPlan) shareLevels(ctx context.Context) error {
	for i := range p.pads {
		if err := ctx.Err(); err != nil {
			return err
		}
		own := &p.pads[i]
		for j := 0; j < len(p.pads) && own.Height == nil; j++ {
			other := &p.pads[j]
			settled := other.Height != nil || j < i
			if settled && own.box.Meets(other.box) && (own.reachesInto(other) || other.reachesInto(own)) {
				own.level = other.level
				own.Height = new(other.level)
			}
		}
	}
	return nil
}
