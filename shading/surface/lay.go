package surface

import (
	"math"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
)

// This file is the formula. The studio's shaders and the nodes of a .blend repeat it step by step, and read its numbers
// from internal/laying.

type xyz = linear.XYZ

// A Spot is a place on the ground, as the world's samples know it.
type Spot struct {
	Place  [3]float64   // metres
	Normal material.Vec // of unit length
	Albedo material.RGB // the world's own colour
	// Shares has how much of the place each [Kind] covers, and sums to 1. It may end before the last kind.
	Shares []float32
	// Across and Along are the metres from this pixel's place to that of its two neighbours. What is finer is averaged.
	Across, Along material.Vec
}

// A Look is a spot with the detail of its surfaces.
type Look struct {
	Albedo    material.RGB
	Normal    material.Vec
	Roughness float32
}

// Lay gives a spot the world's own colour times its surfaces' detail about their mean, so that near and far agree.
// Where surfaces meet, the higher one shows. The first call for a kind makes its textures.
func (s *Set) Lay(spot *Spot) Look {
	const (
		unseen = 0.02 // a share that no height lifts into view
		tiny   = 1e-9 // keeps a black surface from dividing by 0
	)
	var (
		broad              [2]texel // Crags and Mottle, each read when it is first needed
		known              [2]bool
		albedo, mean, tilt xyz
		roughness          float32
		weights, squares   float32
	)
	for k, share := range spot.Shares[:min(len(spot.Shares), laying.Count)] {
		if share < unseen {
			continue
		}
		rule, own := &laying.Rules[k], s.sampler(Kind(k))
		b := rule.Broad - laying.Crags
		if !known[b] {
			s.sampler(Kind(rule.Broad)).atTwoScales(spot, &broad[b])
			known[b] = true
		}
		var near texel
		own.shuffled(spot, own.size, &near)
		own.sharpen(spot, &near)
		wide := &broad[b]

		square := share * share
		weight := square * portable.Exp2(laying.Sharpness*(near.height+rule.Fray*wide.height))
		color := own.mean.Times(near.detail).Times(linear.All(1).Towards(wide.detail, rule.Tint))
		albedo = albedo.PlusScaled(color, weight)
		tilt = tilt.PlusScaled(near.tilt.PlusScaled(wide.tilt, rule.Bump), weight)
		roughness += weight * near.roughness
		weights += weight
		mean = mean.PlusScaled(own.mean, square)
		squares += square
	}
	if weights == 0 {
		return Look{Albedo: spot.Albedo, Normal: spot.Normal, Roughness: 1}
	}
	perWeight := 1 / weights
	detail := albedo.Scaled(perWeight).Plus(linear.All(tiny)).Over(mean.Scaled(1 / squares).Plus(linear.All(tiny)))
	color := linear.Load(&spot.Albedo).Times(detail)

	// Only the part of the tilt that lies in the ground's plane counts (Mikkelsen 2020, the surface gradient).
	normal := linear.Load(&spot.Normal)
	tilt = tilt.Scaled(perWeight)
	normal = normal.Plus(tilt.PlusScaled(normal, -tilt.Dot(normal))).Unit()
	return Look{Albedo: rgb{min(color.X, 1), min(color.Y, 1), min(color.Z, 1)}, Normal: normal.Array(), Roughness: roughness * perWeight}
}

// A texel is what a surface has at one place.
type texel struct {
	detail    xyz     // the albedo over its mean
	tilt      xyz     // the normal's parts along the picture over its part out of it, in the world's axes
	height    float32 // from −0.5 to 0.5
	roughness float32
}

// atTwoScales multiplies the details, and adds the tilts and heights.
func (s *sampler) atTwoScales(spot *Spot, t *texel) {
	var far texel
	s.shuffled(spot, s.size, t)
	s.shuffled(spot, laying.FarScale*s.size, &far)
	t.detail = t.detail.Times(far.detail)
	t.tilt = t.tilt.Plus(far.tilt)
	t.height += far.height
}

// sharpen lays a surface again, FarScale times smaller, where the eye is so close that its own texels would be a blur.
func (s *sampler) sharpen(spot *Spot, t *texel) {
	const (
		crisp, blurred = 1.5, 3.5 // pixels along a texel
		strength       = 0.7
	)
	pixel := min(linear.Load(&spot.Across).Length(), linear.Load(&spot.Along).Length())
	if share := strength * portable.Smoothstep(crisp, blurred, float32(s.size)/float32(s.pixels)/(pixel+1e-9)); share > 0 {
		var grain texel
		s.shuffled(spot, s.size/laying.FarScale, &grain)
		t.detail = t.detail.Times(linear.All(1).Towards(grain.detail, share))
		t.tilt = t.tilt.PlusScaled(grain.tilt, share)
	}
}

// A plane is the two directions of the world in which a picture's right and its bottom lie.
type plane struct {
	right, down xyz
	// slide is how far down the picture may be shifted: not at all on a cliff, so that beds run on.
	slide float64
}

var (
	fromAbove = plane{right: xyz{X: 1}, down: xyz{Z: 1}, slide: 1}
	fromEast  = plane{right: xyz{Z: 1}, down: xyz{Y: -1}}
	fromSouth = plane{right: xyz{X: 1}, down: xyz{Y: -1}}
)

// project gives the plane that faces a spot best, and the spot's place in it in metres.
func project(spot *Spot, upright float32) (_ *plane, right, down float64) {
	switch n, at := &spot.Normal, &spot.Place; {
	case n[1] >= upright:
		return &fromAbove, at[0], at[2]
	case portable.Abs(n[0]) > portable.Abs(n[2]):
		return &fromEast, at[2], -at[1]
	default:
		return &fromSouth, at[0], -at[1]
	}
}

// shuffled hides the repeats. The ground is cut into winding strips, each with the picture shifted by its own amount.
// Where two strips meet, the higher shows.
func (s *sampler) shuffled(spot *Spot, size float64, t *texel) {
	const (
		shiftRight = 0.618 // tiles, from one strip to the next
		shiftDown  = 0.414
		steepness  = 6               // how quickly one strip gives way, across its width
		byHeight   = 4               // and by a difference in height, which counts for at most ±1
		bothShow   = 1.5 / steepness // the share of a strip's width, either side of its edge
	)
	on, right, down := project(spot, s.upright)
	area, blurred := s.footprintOf(spot, on, size)
	if blurred {
		*t = s.average
		return
	}
	u, v := right/size, down/size
	strip := stripAt(u, v)
	first := math.Floor(strip)
	past := float32(strip-first) - 0.5
	read := func(strip float64, t *texel) { s.read(u+shiftRight*strip, v+on.slide*shiftDown*strip, on, &area, t) }
	switch {
	case past <= -bothShow:
		read(first, t)
	case past >= bothShow:
		read(first+1, t)
	default:
		var next texel
		read(first, t)
		read(first+1, &next)
		share := portable.Clamp(0.5+steepness*past+portable.Clamp(byHeight*(next.height-t.height), -1, 1), 0, 1)
		t.detail = t.detail.Towards(next.detail, share)
		t.tilt = t.tilt.Towards(next.tilt, share)
		t.height = portable.Lerp(t.height, next.height, share)
		t.roughness = portable.Lerp(t.roughness, next.roughness, share)
	}
}

// stripAt wanders from 0 to 6 over the plane, by about one in a tile. The numbers only have to share no period.
func stripAt(u, v float64) float64 {
	return 3*zigzag(0.107*u+0.4*zigzag(0.173*v)) + 3*zigzag(0.089*v+0.4*zigzag(0.151*u))
}

// zigzag runs from 1 at each whole number to 0 half way between.
func zigzag(t float64) float64 { return math.Abs(2*(t-math.Floor(t)) - 1) }
