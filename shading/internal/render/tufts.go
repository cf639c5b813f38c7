package render

import (
	"math/bits"
	"sync"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
)

// A prop is drawn as a cloud of balls. Every length here is in units of the prop's height, and the numbers were tuned by eye.

// A Shape is that of a [Prop].
type Shape uint8

// The shapes.
const (
	Conifer Shape = iota
	Broadleaf
	Boulder
)

// A crown is the outline of a shape. Its top is at 1.
type crown struct {
	bottom  float32
	radius  float32
	pointed bool // a cone, and else a ball
}

var crowns = [...]crown{
	Conifer:   {bottom: 0.12, radius: 0.19, pointed: true},
	Broadleaf: {bottom: 0.22, radius: 0.36},
	Boulder:   {bottom: -0.6, radius: 0.8},
}

const trunkRadius = 0.016

// radiusAt is how far the crown reaches from its trunk at a height.
func (c crown) radiusAt(y float32) float32 {
	up := (y - c.bottom) / (1 - c.bottom)
	switch {
	case up < 0 || up > 1:
		return 0
	case c.pointed:
		return c.radius * (1 - up)
	}
	return c.radius * 2 * portable.Sqrt(up*(1-up))
}

func (c crown) widestAt() float32 {
	if c.pointed {
		return c.bottom
	}
	return portable.Lerp(c.bottom, 1, 0.5)
}

// A tuft is a ball of leaves, bark or stone.
type tuft struct {
	centre, normal vec
	radius         float32
	openness       float32 // 1 on the outside of a crown, and less deep in it
	bark           bool
}

// tuftCounts is how many tufts a crown has at each level of detail.
var tuftCounts = [...]int{3, 9, 36, 150, 700, 3000, 12000}

// tuftsOf gives the tufts of a shape that stands so many samples high in the picture.
func tuftsOf(shape Shape, samples float32) []tuft {
	const coarsestSamples = 5 // the first level is used up to this height, and each next one up to twice that
	level := min(bits.Len(uint(samples/coarsestSamples)), len(tuftCounts)-1)
	return tuftClouds()[shape][level]
}

var tuftClouds = sync.OnceValue(func() (clouds [len(crowns)][len(tuftCounts)][]tuft) {
	for shape := range crowns {
		for level := range tuftCounts {
			clouds[shape][level] = newCloud(Shape(shape), level).tufts()
		}
	}
	return clouds
})

// A cloud makes the tufts of one shape at one level of detail.
type cloud struct {
	crown
	shape      Shape
	count      int
	tuftRadius float32
	fullAtBase bool // a cone has more tufts where it is wider
	hasInside  bool // some tufts lie deep in the crown, and there is a trunk
}

func newCloud(shape Shape, level int) cloud {
	const (
		overlap     = 1.5  // a tuft's radius is the root of its share of the crown's area, times this
		packing     = 1.6  // and over this
		largestTuft = 0.62 // of the crown's radius
	)
	c := cloud{crown: crowns[shape], shape: shape, count: tuftCounts[level]}
	area := 2 * c.radius * (1 - c.bottom) // over π
	if c.pointed {
		area /= 2
	}
	c.tuftRadius = min(overlap*portable.Sqrt(area/float32(c.count))/packing, largestTuft*c.radius)
	c.fullAtBase = c.pointed && level > 1
	c.hasInside = shape != Boulder && level > 2
	return c
}

func (c cloud) tufts() (tufts []tuft) {
	const (
		roots         = -0.06 // where the trunk starts
		intoCrown     = 0.15  // how far above the crown's bottom it ends
		trunkOpenness = 0.4
	)
	for i := range c.count {
		tufts = append(tufts, c.crownTuft(i))
	}
	if !c.hasInside {
		return tufts
	}
	step := max(c.tuftRadius/3, trunkRadius/2)
	for y := float32(roots); y < c.bottom+intoCrown; y += step {
		tufts = append(tufts, tuft{centre: vec{0, y, 0}, normal: linear.Up, radius: trunkRadius, openness: trunkOpenness, bark: true})
	}
	return tufts
}

// crownTuft is one of those that cover the crown along a golden spiral.
func (c cloud) crownTuft(i int) tuft {
	const (
		goldenAngle  = 137.508 // degrees
		deepestSunk  = 0.35    // of the crown's reach
		inset        = 0.7     // of a tuft's radius: how far its centre lies inside the outline
		tuftAtTip    = 0.55    // a cone's topmost tufts are this share of the usual size
		tuftByReach  = 0.5     // and grow by this share of the cone's radius
		coneRise     = 0.55    // the upward part of a cone's normals, before they are scaled to 1
		normalJitter = 0.5
	)
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(uint32(c.shape), int32(i), purpose)) }
	jitter := func(purpose int32) float32 { return normalJitter * (draw(purpose) - 0.5) }

	up := (float32(i) + 0.5) / float32(c.count) // from 0 at the crown's bottom to 1 at its top
	if c.fullAtBase {
		up = 1 - portable.Sqrt(1-up)
	}
	y := portable.Lerp(c.bottom, 1, up)
	out := linear.Direction(goldenAngle*float64(i), 0)
	reach := c.lumpiness(up, out)
	outness := float32(1)
	if c.hasInside {
		outness -= deepestSunk * draw(0) * draw(0)
	}
	radius, rise := c.tuftRadius, 2*up-1
	if c.pointed {
		radius = min(radius, tuftAtTip*radius+tuftByReach*c.radiusAt(y))
		rise = coneRise
	}
	fromTrunk := max(c.radiusAt(y)*reach*outness-inset*radius, 0)
	return tuft{
		centre:   vec{fromTrunk * out[0], min(y, 1-radius), fromTrunk * out[2]},
		normal:   vec{out[0] + jitter(2), rise + jitter(3), out[2] + jitter(4)}.Unit(),
		radius:   radius,
		openness: c.openness(up, reach, outness, draw(1)),
	}
}

// openness is greatest at the top and on the outside. luck is from 0 to 1.
func (c cloud) openness(up, reach, outness, luck float32) float32 {
	if c.shape == Boulder {
		const (
			atBottom  = 0.55
			byHeight  = 0.45
			unluckily = 0.92
			byLuck    = 0.16
		)
		return (atBottom + byHeight*up) * (unluckily + byLuck*luck)
	}
	const (
		atBottom  = 0.45
		byHeight  = 0.6
		unluckily = 0.85
		byLuck    = 0.3
		darkest   = 0.15
		brightest = 1.2
	)
	return portable.Clamp((atBottom+byHeight*up)*reach*reach*outness*outness*(unluckily+byLuck*luck), darkest, brightest)
}

// lumpiness is about 1: a conifer's whorls of branches, a broadleaf's boughs, a boulder's corners.
func (c cloud) lumpiness(up float32, out vec) float32 {
	x, z := float64(out[0]), float64(out[2])
	if c.shape == Conifer {
		const (
			whorls        = 9
			whorlWaves    = 2   // of noise, in the crown's radius
			whorlWander   = 0.6 // whorls
			longestBranch = 1.2
			taper         = 0.5 // within one whorl
			branchWaves   = 3   // of noise, in the crown's radius
			branchLumps   = 0.15
		)
		inWhorl := portable.Fraction(float64(whorls*up + whorlWander*valueNoise(1, whorlWaves*x, whorlWaves*z)))
		branch := valueNoise(2, branchWaves*x+whorls*float64(up), branchWaves*z)
		return longestBranch - taper*inWhorl + branchLumps*branch
	}
	const (
		usual      = 0.95
		lumps      = 0.26
		waves      = 1.7 // of noise, in the crown's radius
		driftEast  = 3.1 // waves, from the crown's bottom to its top
		driftNorth = 2.3
	)
	return usual + lumps*valueNoise(uint32(c.shape), waves*x+driftEast*float64(up), waves*z-driftNorth*float64(up))
}
