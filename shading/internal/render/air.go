package render

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/portable"
)

// clearness is the share of a point's own light that reaches the eye. Haze lies thickest in the valleys.
func (r *renderer) clearness(distance, height float64) float32 {
	const (
		hazeEverywhere = 0.25 // halvings of the light, over one side of the world
		hazeInValleys  = 1.6  // the same, at the lowest ground
		thinning       = 2.2  // halvings of the valleys' haze, from the lowest ground to the highest
		leastRelief    = 0.02 // sides of the world
	)
	far := float32(max(distance-r.hazeStarts, 0) / r.side)
	low := portable.Exp2(float32(-thinning * (height - r.span.Lo) / (r.span.Span() + leastRelief*r.side)))
	return portable.Exp2(-float32(r.Haze) * far * far * (hazeEverywhere + hazeInValleys*low))
}

// skyTowards is the sky at a ray's azimuth, and at a rise over run above the horizon.
func (r *renderer) skyTowards(ray r3.Vector, rise float64) rgb {
	level := math.Sqrt(ray.X*ray.X+ray.Z*ray.Z) + 1e-12
	return r.Light.Radiance(vec{float32(ray.X / level), float32(rise), float32(ray.Z / level)}.Unit())
}

// aboveHorizon is a ray's rise in the backdrop. The visible band of sky is stretched, so that a long lens still sees it deepen.
func (r *renderer) aboveHorizon(ray r3.Vector) float64 {
	const leastRiseInView = 0.9 // from the picture's bottom to its top
	stretch := max(leastRiseInView*r.focal/float64(r.height), 1)
	// The run is taken straight ahead. Along the ray itself, the horizon would bend.
	ahead := math.Abs(r.right.Z*ray.X-r.right.X*ray.Z) + 1e-12
	return (ray.Y/ahead - r.horizon) * stretch
}

// backdrop is what a ray meets without the terrain, and the colour of the haze there.
// If the terrain covers the whole pixel, only the haze is needed.
func (r *renderer) backdrop(ray r3.Vector, covered bool) (behind, haze rgb) {
	const (
		lowestSky    = 0.02  // rise over run
		skyByFall    = 0.06  // below the horizon, the haze is the sky at this share of the fall
		mostDimming  = 0.4   // and is darker by up to this share
		dimmestAt    = -0.9  // rise over run
		seaIsClearAt = -0.03 // rise over run
	)
	above := r.aboveHorizon(ray)
	if above >= 0 {
		sky := r.skyTowards(ray, above+lowestSky)
		return sky, sky
	}
	dimming := mostDimming * portable.Smoothstep(0, dimmestAt, above)
	haze = r.skyTowards(ray, lowestSky-skyByFall*above).Scaled(float32(1 - dimming))
	if r.Ocean == nil || ray.Y >= 0 || covered {
		return haze, haze
	}
	toSea := ray.Mul((r.Ocean.Level - r.eye.Y) / ray.Y)
	sea := r.Ocean.Color
	if r.whole.Water != nil {
		mirrored, share := r.reflection(r.eye.Add(toSea), ray)
		sea = sea.Towards(mirrored, share)
	}
	clearness := r.clearness(toSea.Norm(), r.Ocean.Level) * float32(portable.Smoothstep(0, seaIsClearAt, above))
	return haze.Towards(sea, clearness), haze
}
