package render

import (
	"context"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
)

// castShadows darkens the ground on a canvas, which has no props yet. A sample is darkened once, however many shade it.
func (r *renderer) castShadows(ctx context.Context, c *canvas, props []placedProp) error {
	if len(props) == 0 {
		return nil
	}
	shaded := make([]bool, len(c.fragments))
	for _, at := range props {
		if err := ctx.Err(); err != nil {
			return err
		}
		p := r.Prop(int(at.index))
		if r.castsShadow(&p) && !r.hidden(c, &p, at) {
			r.castShadow(c, &p, at, shaded)
		}
	}
	return nil
}

func (r *renderer) castsShadow(p *Prop) bool {
	return p.Sunlight > 0 && r.Light.Sun[1] > 0 && p.Ground.Dot(r.Light.Sun) > 0
}

// shadowTip is where the shadow of a prop's top falls, if the ground goes on as it is at its foot.
func (r *renderer) shadowTip(p *Prop) vec {
	const (
		longest     = 5    // times its height
		flattestSun = 1e-3 // the sine of its angle to the ground
	)
	sun := r.Light.Sun
	length := p.Height * min(p.Ground[1]/max(p.Ground.Dot(sun), flattestSun), longest)
	return vec{p.Position[0] - length*sun[0], p.Position[1] + p.Height - length*sun[1], p.Position[2] - length*sun[2]}
}

// hidden reports whether the corners of a prop's rectangle all show ground far in front of it.
func (r *renderer) hidden(c *canvas, p *Prop, at placedProp) bool {
	const farInFront = 8 // times its height
	top := max(int(at.top), c.top)
	bottom := min(int(at.bottom), c.bottom) - 1
	if top > bottom {
		return true
	}
	upper, lower := c.row(top), c.row(bottom)
	left, right := at.left, at.right-1
	farthest := min(upper[left].nearness, upper[right].nearness, lower[left].nearness, lower[right].nearness)
	depth := r.sight(p.Position).depth
	return farthest > float32(r.side)/max(depth-farInFront*p.Height, leastDepth)
}

// castShadow takes the sun from each sample of ground whose ray to it passes through the crown.
func (r *renderer) castShadow(c *canvas, p *Prop, at placedProp, shaded []bool) {
	remaining := r.lightInShadow(p)
	crown := crowns[p.Shape]
	perSample := 1 / r.focalSamples()

	// Places are taken from the prop's foot, in units of its height.
	perHeight := 1 / float64(p.Height)
	eye := r.eye.Sub(linear.Wide(p.Position)).Mul(perHeight)
	for y := max(int(at.top), c.top); y < min(int(at.bottom), c.bottom); y++ {
		middleOfRow := r.forward.Add(r.up.Mul((float64(r.lens.y) - float64(y) - 0.5) * perSample))
		for x := int(at.left); x < int(at.right); x++ {
			i := c.index(x, y)
			f := &c.fragments[i]
			if f.nearness <= 0 || shaded[i] {
				continue
			}
			ray := middleOfRow.Add(r.right.Mul((float64(x) + 0.5 - float64(r.lens.x)) * perSample))
			ground := eye.Add(ray.Mul(r.side / float64(f.nearness) * perHeight))
			if crown.blocks(&vec{float32(ground.X), float32(ground.Y), float32(ground.Z)}, &r.Light.Sun) {
				shaded[i] = true
				f.color = f.color.Times(remaining)
			}
		}
	}
}

// lightInShadow is the share of its light that the ground keeps in a prop's shadow.
func (r *renderer) lightInShadow(p *Prop) (share rgb) {
	const (
		skyPastCrown     = 0.85
		sunThroughLeaves = 0.12
		tiny             = 1e-6 // keeps darkness from dividing by 0
	)
	for channel, sky := range r.Light.Skylight {
		sun := p.Sunlight * p.Ground.Dot(r.Light.Sun) * r.Light.SunColor[channel]
		share[channel] = (skyPastCrown*sky + sunThroughLeaves*sun + tiny) / (sky + sun + tiny)
	}
	return share
}

// blocks reports whether a rising ray meets the crown or the trunk. It is tested at three heights: where
// it comes nearest the trunk, where the crown is widest, and half way between.
// It takes pointers, since the processor stalls on each array that is passed by value.
func (c crown) blocks(from, towards *vec) bool {
	const lowestPassing = -0.3 // of the prop's height
	meetsAt := func(y float32) bool {
		along := (y - from[1]) / towards[1]
		x := from[0] + along*towards[0]
		z := from[2] + along*towards[2]
		radius := max(c.radiusAt(y), trunkRadius)
		return along > 0 && y < 1 && x*x+z*z < radius*radius
	}
	toNearest := -(from[0]*towards[0] + from[2]*towards[2]) / (towards[0]*towards[0] + towards[2]*towards[2] + 1e-9)
	passing := from[1] + toNearest*towards[1]
	if passing > lowestPassing && meetsAt(passing) {
		return true
	}
	widest := c.widestAt()
	return meetsAt(widest) || meetsAt(portable.Lerp(widest, min(passing, 1), 0.5))
}
