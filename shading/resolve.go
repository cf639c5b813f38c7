package shading

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// ray points through the middle of a pixel. Its depth is 1.
func (r *renderer) ray(x, y int) r3.Vector {
	across, up := float64(x)+0.5-float64(r.width)/2, float64(r.height)/2-float64(y)-0.5
	return r.forward.Add(r.right.Mul(across / r.focal)).Add(r.up.Mul(up / r.focal))
}

// skyTowards is the sky in a ray's direction, so steeply above the horizon.
func (r *renderer) skyTowards(ray r3.Vector, rise float64) RGB {
	level := math.Sqrt(ray.X*ray.X+ray.Z*ray.Z) + 1e-12
	return r.Light.radiance(Vec{float32(ray.X / level), float32(rise), float32(ray.Z / level)}.Unit())
}

// aboveHorizon is a ray's rise in the backdrop. The visible band of sky is stretched, so that a long lens still sees it deepen.
func (r *renderer) aboveHorizon(ray r3.Vector) float64 {
	ahead := math.Abs(r.right.Z*ray.X-r.right.X*ray.Z) + 1e-12 // not level, which would bend the horizon
	return (ray.Y/ahead - r.horizon) * max(0.9*r.focal/float64(r.height), 1)
}

// backdrop is what a ray meets without the terrain, and the colour of the haze there.
func (r *renderer) backdrop(ray r3.Vector, covered bool) (behind, haze RGB) {
	const lowestSky = 0.02
	above := r.aboveHorizon(ray)
	if above >= 0 {
		behind = r.skyTowards(ray, above+lowestSky)
		return behind, behind
	}
	haze = r.skyTowards(ray, lowestSky-0.06*above).Scaled(float32(1 - 0.4*portable.Smoothstep(0, -0.9, above)))
	if r.Ocean == nil || ray.Y >= 0 || covered {
		return haze, haze
	}
	toSea, sea := ray.Mul((r.Ocean.Level-r.eye.Y)/ray.Y), r.Ocean.Color
	if r.Water != nil {
		mirrored, share := r.reflection(r.eye.Add(toSea), ray)
		sea = sea.Towards(mirrored, share)
	}
	clear := r.clearness(toSea.Norm(), r.Ocean.Level) * float32(portable.Smoothstep(0, -0.03, above))
	return haze.Towards(sea, clear), haze
}

// resolve averages the samples of one row of pixels.
func (r *renderer) resolve(pixels []byte, c *canvas, y int) {
	const weight = 1.0 / (supersampling * supersampling)
	for x := range r.width {
		var sum fragment // its nearness is the greatest
		var covered float32
		for j := range supersampling {
			for _, f := range c.fragments[(y*supersampling+j-c.top)*c.width+x*supersampling:][:supersampling] {
				if f.nearness > 0 {
					sum = fragment{max(sum.nearness, f.nearness), sum.color.Plus(f.color), sum.clearness + f.clearness, sum.water + f.water}
					covered++
				}
			}
		}
		ray := r.ray(x, y)
		if covered > 0 {
			sum.color = r.finish(sum, covered, ray)
		}
		behind, haze := r.backdrop(ray, covered*weight == 1)
		color := sum.color.Plus(haze.Scaled(covered - sum.clearness)).Scaled(weight).Plus(behind.Scaled(1 - covered*weight))
		// Dithering by about one 8-bit step keeps the sky from banding.
		dither := 1 + 0.014*(noise.Unit(noise.Hash(0, int32(x), int32(y)))-0.5)
		srgb := color.ToneMapped().Scaled(dither).SRGB()
		*(*[4]byte)(pixels[4*x:]) = [4]byte{srgb[0], srgb[1], srgb[2], 255}
	}
}

// finish adds to the sum of a pixel's fragments what vertices cannot hold: reflections, and grain finer than a cell.
func (r *renderer) finish(sum fragment, fragments float32, ray r3.Vector) RGB {
	depth, water := r.size/float64(sum.nearness), sum.water/fragments
	place := r.eye.Add(ray.Mul(depth))
	color := sum.color.Scaled(portable.Lerp(r.grain(place, depth/r.focal, sum.color.Scaled(1/fragments)), 1, water))
	const leastWater = 0.02
	if water < leastWater {
		return color
	}
	place.Y += depth / r.focal // the middle of a pixel may lie under the water
	mirrored, share := r.reflection(place, ray)
	return color.Towards(mirrored.Scaled(sum.clearness), share*water)
}

// grain is a factor near 1 that roughens ground whose cells span several pixels, each so many metres wide.
// It is solid and layered, so that it does not smear down a cliff as the colours of vertices do. It spares snow, which is bright or blue.
func (r *renderer) grain(place r3.Vector, pixel float64, color RGB) float32 {
	const strength, finestPixels, mostOctaves, layering = 0.16, 1.5, 8, 1.8
	var sum float32
	wavelength := 2 * max(r.Frame.Cell(r.layers[len(r.layers)-1].Heights.Level))
	for octave := uint32(0); octave < mostOctaves && wavelength > finestPixels*pixel; octave++ {
		x, z, height := place.X/wavelength, place.Z/wavelength, layering*place.Y/wavelength
		layer := noise.Hash(octave, int32(int64(math.Floor(height))), 0)
		next := noise.Hash(octave, int32(int64(math.Floor(height)))+1, 0)
		seen := portable.Smoothstep(finestPixels*pixel, 2*finestPixels*pixel, wavelength)
		sum += float32(seen) * portable.Lerp(valueNoise(layer, x, z), valueNoise(next, x, z), portable.Fraction(height))
		wavelength /= 2
		place.X, place.Z = 0.8*place.X+0.6*place.Z, 0.8*place.Z-0.6*place.X
	}
	bright, bluish := portable.Smoothstep(0.25, 0.5, color[2]), portable.Smoothstep(0.02, 0.08, color[2]-color[0])
	return max(1+strength*sum*(1-max(bright, bluish)), 0)
}

// valueNoise is within ±1, and takes a new value at each whole number.
func valueNoise(key uint32, x, z float64) float32 {
	west, north := int32(int64(math.Floor(x))), int32(int64(math.Floor(z)))
	corner := func(right, down int32) float32 { return 2*noise.Unit(noise.Hash(key, west+right, north+down)) - 1 }
	toEast, toSouth := portable.Smoothstep(0, 1, portable.Fraction(x)), portable.Smoothstep(0, 1, portable.Fraction(z))
	return portable.Lerp(portable.Lerp(corner(0, 0), corner(1, 0), toEast), portable.Lerp(corner(0, 1), corner(1, 1), toEast), toSouth)
}
