package shading

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A PropKind is the shape of a [Prop].
type PropKind uint8

// The kinds of prop.
const (
	Conifer PropKind = iota
	Broadleaf
	Boulder
)

// A Prop is a tree or a boulder in a [Scene].
type Prop struct {
	Kind     PropKind
	Position Vec     // of its foot, in metres
	Height   float32 // metres
	Yaw      float32 // degrees about +Y
	Albedo   RGB
	Ground   Vec     // the normal under it, where its shadow falls
	Sunlight float32 // the share of the sun that the terrain lets through to it
}

// A tuft is a ball of leaves or stone, in units of its prop's height.
type tuft struct {
	centre, normal Vec
	radius         float32
	openness       float32 // 1 on the outside of a crown, and less deep in it
	bark           bool
}

// A crown is the outline of a kind of prop, in units of its height.
type crown struct {
	bottom, radius float32
	pointed        bool
}

var crowns = [...]crown{Conifer: {0.12, 0.19, true}, Broadleaf: {0.22, 0.36, false}, Boulder: {-0.6, 0.8, false}}

// radiusAt is how far the crown reaches from its trunk at a height.
func (c crown) radiusAt(y float32) float32 {
	up := (y - c.bottom) / (1 - c.bottom)
	if up < 0 || up > 1 {
		return 0
	} else if c.pointed {
		return c.radius * (1 - up)
	}
	return c.radius * 2 * portable.Sqrt(up*(1-up))
}

// tuftCounts are the levels of detail.
var tuftCounts = [...]int{3, 9, 36, 150, 700, 3000, 12000}

const coarsestSamples = 5 // the height in the picture up to which the first level is used; each next level takes twice that

// tuftClouds has the tufts of each kind of prop, at each level of detail.
var tuftClouds = sync.OnceValue(func() (clouds [len(crowns)][len(tuftCounts)][]tuft) {
	for kind, c := range crowns {
		for level, count := range tuftCounts {
			clouds[kind][level] = c.tufts(PropKind(kind), count)
		}
	}
	return clouds
})

// tufts cover the crown along a golden spiral. The numbers were tuned by eye.
func (c crown) tufts(kind PropKind, count int) (tufts []tuft) {
	const goldenAngle, cover = 137.508, 1.5
	area := 2 * c.radius * (1 - c.bottom) // over π
	if c.pointed {
		area /= 2
	}
	radius := min(cover*portable.Sqrt(area/float32(count))/1.6, 0.62*c.radius)
	for i := range count {
		draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(uint32(kind), int32(i), purpose)) }
		up, azimuth := (float32(i)+0.5)/float32(count), goldenAngle*float64(i)
		if c.pointed && count > tuftCounts[1] {
			up = 1 - portable.Sqrt(1-up) // there is more of a cone near its base
		}
		y, out := portable.Lerp(c.bottom, 1, up), Direction(azimuth, 0)
		reach, rise := c.lumpiness(kind, up, out), 2*up-1
		depth := float32(1)
		if kind != Boulder && count > tuftCounts[2] {
			depth -= 0.35 * draw(0) * draw(0)
		}
		t := tuft{radius: radius, openness: portable.Clamp((0.45+0.6*up)*reach*reach*depth*depth*(0.85+0.3*draw(1)), 0.15, 1.2)}
		if c.pointed {
			t.radius, rise = min(radius, 0.55*radius+0.5*c.radiusAt(y)), 0.55
		} else if kind == Boulder {
			t.openness = (0.55 + 0.45*up) * (0.92 + 0.16*draw(1))
		}
		away := max(c.radiusAt(y)*reach*depth-0.7*t.radius, 0)
		t.centre = Vec{away * out[0], min(y, 1-t.radius), away * out[2]}
		t.normal = Vec{out[0] + 0.5*(draw(2)-0.5), rise + 0.5*(draw(3)-0.5), out[2] + 0.5*(draw(4)-0.5)}.Unit()
		tufts = append(tufts, t)
	}
	const trunkRadius, roots = 0.016, -0.06
	for y := float32(roots); kind != Boulder && count > tuftCounts[2] && y < c.bottom+0.15; y += max(radius/3, trunkRadius/2) {
		tufts = append(tufts, tuft{centre: Vec{0, y, 0}, normal: Vec{0, 1, 0}, radius: trunkRadius, openness: 0.4, bark: true})
	}
	return tufts
}

// lumpiness is about 1: a conifer's whorls of branches, a broadleaf's boughs, a boulder's corners.
func (c crown) lumpiness(kind PropKind, up float32, out Vec) float32 {
	const whorls = 9
	x, z := float64(out[0]), float64(out[2])
	if kind == Conifer {
		return 1.2 - 0.5*portable.Fraction(float64(whorls*up+0.6*valueNoise(1, 2*x, 2*z))) + 0.15*valueNoise(2, 3*x+9*float64(up), 3*z)
	}
	return 0.95 + 0.26*valueNoise(uint32(kind), 1.7*x+3.1*float64(up), 1.7*z-2.3*float64(up))
}
