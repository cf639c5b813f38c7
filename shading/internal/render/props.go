package render

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// leastDepth keeps a place at or behind the eye from dividing by 0. It is in metres.
const leastDepth = 1e-3

// A placedProp is a prop, and the rectangle of the picture's samples that it and its shadow may touch.
type placedProp struct {
	index                    int32
	left, top, right, bottom int32
}

// A sighting is where a place lies in the picture.
type sighting struct {
	x, y  float32 // samples
	depth float32 // metres
}

func (r *renderer) sight(place vec) sighting {
	line := linear.Wide(place).Sub(r.eye)
	depth := line.Dot(r.forward)
	perMetre := r.focalSamples() / max(depth, leastDepth)
	return sighting{
		x:     r.lens.x + float32(line.Dot(r.right)*perMetre),
		y:     r.lens.y - float32(line.Dot(r.up)*perMetre),
		depth: float32(depth),
	}
}

// propsByBand lists the props that may touch each band of the picture.
func (r *renderer) propsByBand(ctx context.Context) ([][]placedProp, error) {
	const (
		batch       = 4096 // props
		bandSamples = bandRows * supersampling
	)
	placed := make([]placedProp, r.PropCount)
	err := parallel.For(ctx, (len(placed)+batch-1)/batch, func(turn int) error {
		for i := turn * batch; i < min((turn+1)*batch, len(placed)); i++ {
			placed[i] = r.place(i)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	byBand := make([][]placedProp, (r.height+bandRows-1)/bandRows)
	for _, p := range placed {
		if p.left >= p.right {
			continue
		}
		for band := int(p.top) / bandSamples; band*bandSamples < int(p.bottom); band++ {
			byBand[band] = append(byBand[band], p)
		}
	}
	return byBand, nil
}

// place gives an empty rectangle to a prop that is too near the eye, or behind it.
func (r *renderer) place(index int) placedProp {
	const widestBough = 1.35 // of the crown's radius
	p := r.Prop(index)
	foot := r.sight(p.Position)
	if foot.depth < p.Height/2 {
		return placedProp{}
	}
	top := r.sight(vec{p.Position[0], p.Position[1] + p.Height, p.Position[2]})
	shadow := foot
	if r.castsShadow(&p) {
		shadow = r.sight(r.shadowTip(&p))
	}
	margin := widestBough*crowns[p.Shape].radius*p.Height*float32(r.focalSamples())/foot.depth + 1
	within := func(v float32, pixels int) int32 { return int32(portable.Clamp(v, 0, float32(pixels*supersampling))) }
	return placedProp{
		index:  int32(index),
		left:   within(min(foot.x, top.x, shadow.x)-margin, r.width),
		top:    within(min(foot.y, top.y, shadow.y)-margin, r.height),
		right:  within(max(foot.x, top.x, shadow.x)+margin, r.width),
		bottom: within(max(foot.y, top.y, shadow.y)+margin, r.height),
	}
}

// drawProp draws each tuft of a prop as a disc of one colour.
func (r *renderer) drawProp(c *canvas, p *Prop) {
	depth := r.sight(p.Position).depth
	focal := float32(r.focalSamples())
	clearness := r.clearness(float64(depth), float64(p.Position[1]))
	yaw := newTurn(p.Yaw)
	tufts := tuftsOf(p.Shape, p.Height*(focal/depth))
	for i := range tufts {
		t := &tufts[i]
		place := p.Position
		for axis, offset := range yaw.of(t.centre) {
			place[axis] += p.Height * offset
		}
		centre := r.sight(place)
		metres := t.radius * p.Height
		radius := metres * focal / max(centre.depth, leastDepth)
		inBand := centre.y+radius >= float32(c.top) && centre.y-radius <= float32(c.bottom)
		if centre.depth <= metres || !inBand {
			continue
		}
		c.disc(centre.x, centre.y, radius, fragment{
			nearness:  float32(r.side) / (centre.depth - metres/2),
			color:     r.litTuft(p, t, yaw).Scaled(t.openness * clearness),
			clearness: clearness,
		})
	}
}

var barkAlbedo = rgb{0.09, 0.065, 0.045}

// litTuft is the colour of a tuft that the rest of its crown does not shade.
func (r *renderer) litTuft(p *Prop, t *tuft, yaw turn) rgb {
	const (
		wrap     = 0.3 // leaves pass some sun round to their shady side: up to this cosine
		skyShare = 0.9
	)
	albedo := p.Albedo
	if t.bark {
		albedo = barkAlbedo
	}
	facing := max((yaw.of(t.normal).Dot(r.Light.Sun)+wrap)/(1+wrap), 0)
	sunlight := r.Light.SunColor.Scaled(p.Sunlight * facing)
	return albedo.Times(r.Light.Skylight.Scaled(skyShare).Plus(sunlight))
}

// A turn is about +Y, counter-clockwise from above.
type turn struct{ sin, cos float32 }

func newTurn(degrees float32) turn {
	sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
	return turn{sin: float32(sin), cos: float32(cos)}
}

func (t turn) of(v vec) vec { return vec{t.cos*v[0] + t.sin*v[2], v[1], t.cos*v[2] - t.sin*v[0]} }
