package shading

import (
	"math"
	"math/bits"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A placedProp is a prop, and the rectangle of the picture's samples that it and its shadow may touch.
type placedProp struct {
	prop                     int32
	left, top, right, bottom int32
}

// seen is where a place lies in the picture, in samples, and its depth in metres.
func (r *renderer) seen(place Vec) (x, y, depth float32) {
	d := r3.Vector{X: float64(place[0]), Y: float64(place[1]), Z: float64(place[2])}.Sub(r.eye)
	ahead := d.Dot(r.forward)
	perMetre := r.focal * supersampling / max(ahead, 1e-3)
	return r.lens.x + float32(d.Dot(r.right)*perMetre), r.lens.y - float32(d.Dot(r.up)*perMetre), float32(ahead)
}

// shadowTip is where the shadow of a prop's top falls, if the ground goes on as it is at its foot.
func (r *renderer) shadowTip(p *Prop) Vec {
	const longest = 5 // times its height
	sun := r.Light.Sun
	length := p.Height * min(p.Ground[1]/max(p.Ground.Dot(sun), 1e-3), longest)
	return Vec{p.Position[0] - length*sun[0], p.Position[1] + p.Height - length*sun[1], p.Position[2] - length*sun[2]}
}

// propsByBand lists the props that may touch each band of so many rows of samples.
func (r *renderer) propsByBand(bands, rows int) [][]placedProp {
	placed := make([]placedProp, len(r.Props))
	parallel.Rows(len(placed), func(from, to int) {
		for i := from; i < to; i++ {
			placed[i] = r.place(i)
		}
	})
	byBand := make([][]placedProp, bands)
	for _, p := range placed {
		for band := int(p.top) / rows; p.left < p.right && band*rows < int(p.bottom); band++ {
			byBand[band] = append(byBand[band], p)
		}
	}
	return byBand
}

func (r *renderer) place(i int) placedProp {
	p := &r.Props[i]
	footX, footY, depth := r.seen(p.Position)
	if depth < p.Height/2 {
		return placedProp{}
	}
	topX, topY, _ := r.seen(Vec{p.Position[0], p.Position[1] + p.Height, p.Position[2]})
	tipX, tipY := footX, footY
	if r.casts(p) {
		tipX, tipY, _ = r.seen(r.shadowTip(p))
	}
	margin := 1.35*crowns[p.Kind].radius*p.Height*float32(r.focal*supersampling)/depth + 1
	within := func(v float32, side int) int32 { return int32(portable.Clamp(v, 0, float32(side*supersampling))) }
	return placedProp{
		int32(i), within(min(footX, topX, tipX)-margin, r.width), within(min(footY, topY, tipY)-margin, r.height),
		within(max(footX, topX, tipX)+margin, r.width), within(max(footY, topY, tipY)+margin, r.height),
	}
}

func (r *renderer) casts(p *Prop) bool {
	return p.Sunlight > 0 && r.Light.Sun[1] > 0 && p.Ground.Dot(r.Light.Sun) > 0
}

// drawProps adds props to a canvas that has its ground.
func (r *renderer) drawProps(c *canvas, props []placedProp) {
	if len(props) == 0 {
		return
	}
	skylight := r.Light.Falling(Vec{0, 1, 0}, nil, 0)
	shaded := make([]bool, len(c.fragments))
	for _, placed := range props {
		if p := &r.Props[placed.prop]; r.casts(p) && !r.hidden(c, p, placed) {
			r.castShadow(c, p, placed, skylight, shaded)
		}
	}
	for _, placed := range props {
		r.drawProp(c, &r.Props[placed.prop], skylight)
	}
}

// hidden reports whether the corners of a prop's rectangle all show ground far in front of it.
func (r *renderer) hidden(c *canvas, p *Prop, at placedProp) bool {
	_, _, depth := r.seen(p.Position)
	front := float32(r.size) / max(depth-8*p.Height, 1e-3)
	top, bottom := max(int(at.top), c.top)-c.top, min(int(at.bottom), c.top+c.rows)-1-c.top
	nearness := func(x int32, y int) float32 { return c.fragments[y*c.width+int(x)].nearness }
	left, right := at.left, at.right-1
	return top > bottom || min(nearness(left, top), nearness(right, top), nearness(left, bottom), nearness(right, bottom)) > front
}

// castShadow takes the sun from each sample of ground whose ray to it passes through the crown.
func (r *renderer) castShadow(c *canvas, p *Prop, at placedProp, skylight RGB, shaded []bool) {
	const throughLeaves = 0.12
	var left RGB // the share of the ground's light
	sun, shape := r.Light.Sun, crowns[p.Kind]
	for i, sky := range skylight {
		direct := p.Sunlight * p.Ground.Dot(sun) * r.Light.SunColor[i]
		left[i] = (0.85*sky + throughLeaves*direct + 1e-6) / (sky + direct + 1e-6)
	}
	foot, perHeight := r3.Vector{X: float64(p.Position[0]), Y: float64(p.Position[1]), Z: float64(p.Position[2])}, 1/float64(p.Height)
	eye, perSample := r.eye.Sub(foot).Mul(perHeight), 1/(r.focal*supersampling)
	for y := max(int(at.top), c.top); y < min(int(at.bottom), c.top+c.rows); y++ {
		middle := r.forward.Add(r.up.Mul((float64(r.lens.y) - float64(y) - 0.5) * perSample))
		for x := int(at.left); x < int(at.right); x++ {
			i := (y-c.top)*c.width + x
			if f := &c.fragments[i]; f.nearness > 0 && !shaded[i] {
				ray := middle.Add(r.right.Mul((float64(x) + 0.5 - float64(r.lens.x)) * perSample))
				from := eye.Add(ray.Mul(r.size / float64(f.nearness) * perHeight))
				if shaded[i] = shape.blocks(Vec{float32(from.X), float32(from.Y), float32(from.Z)}, sun); shaded[i] {
					f.color = f.color.Times(left)
				}
			}
		}
	}
}

// blocks reports whether a rising ray meets the crown. It is tested where it comes nearest the trunk, held within the crown's heights.
func (c crown) blocks(from, towards Vec) bool {
	const trunkRadius, widestAt = 0.016, 0.3
	nearest := -(from[0]*towards[0] + from[2]*towards[2]) / (towards[0]*towards[0] + towards[2]*towards[2] + 1e-9)
	meets := func(y float32) bool {
		t := (y - from[1]) / towards[1]
		x, z, radius := from[0]+t*towards[0], from[2]+t*towards[2], max(c.radiusAt(y), trunkRadius)
		return t > 0 && y < 1 && x*x+z*z < radius*radius
	}
	passing, widest := from[1]+nearest*towards[1], portable.Lerp(c.bottom, 1, 0.5)
	if c.pointed {
		widest = c.bottom
	}
	return passing > -widestAt && meets(passing) || meets(widest) || meets(portable.Lerp(widest, min(passing, 1), 0.5))
}

func (r *renderer) drawProp(c *canvas, p *Prop, skylight RGB) {
	_, _, depth := r.seen(p.Position)
	perMetre := float32(r.focal*supersampling) / depth
	level := min(bits.Len(uint(p.Height*perMetre/coarsestSamples)), len(tuftCounts)-1)
	clear := r.clearness(float64(depth), float64(p.Position[1]))
	sin, cos := math.Sincos(float64(p.Yaw) * math.Pi / 180)
	turned := func(v Vec) Vec {
		return Vec{float32(cos)*v[0] + float32(sin)*v[2], v[1], float32(cos)*v[2] - float32(sin)*v[0]}
	}
	tufts := tuftClouds()[p.Kind][level]
	for i := range tufts {
		t := &tufts[i]
		place := p.Position
		for axis, offset := range turned(t.centre) {
			place[axis] += p.Height * offset
		}
		x, y, depth := r.seen(place)
		radius := t.radius * p.Height * float32(r.focal*supersampling) / max(depth, 1e-3)
		if depth <= t.radius*p.Height || y+radius < float32(c.top) || y-radius > float32(c.top+c.rows) {
			continue
		}
		const wrap, sky = 0.3, 0.9 // leaves pass some sun round to their shady side
		albedo, facing := p.Albedo, (turned(t.normal).Dot(r.Light.Sun)+wrap)/(1+wrap)
		if t.bark {
			albedo = RGB{0.09, 0.065, 0.045}
		}
		light := skylight.Scaled(sky).Plus(r.Light.SunColor.Scaled(p.Sunlight * positive(facing)))
		nearness := float32(r.size) / (depth - t.radius*p.Height/2)
		c.disc(x, y, radius, fragment{nearness, albedo.Times(light).Scaled(t.openness * clear), clear, 0})
	}
}

// disc draws over the samples whose centres it covers.
func (c *canvas) disc(x, y, radius float32, f fragment) {
	top, bottom := covering(y-radius, y, y+radius, c.top, c.top+c.rows)
	left, right := covering(x-radius, x, x+radius, 0, c.width)
	for row := top; row < bottom; row++ {
		down, fragments := float32(row)+0.5-y, c.fragments[(row-c.top)*c.width:]
		for column := left; column < right; column++ {
			if across := float32(column) + 0.5 - x; f.nearness > fragments[column].nearness && across*across+down*down <= radius*radius {
				fragments[column] = f
			}
		}
	}
}
