package render

import (
	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A pixelSum adds up those samples of one pixel that show anything.
type pixelSum struct {
	samples   float32
	nearest   float32 // the greatest nearness
	color     rgb
	clearness float32
	water     float32
}

func (c *canvas) sumOfPixel(x, y int) (sum pixelSum) {
	for row := range supersampling {
		for _, f := range c.row(y*supersampling + row)[x*supersampling:][:supersampling] {
			if f.nearness > 0 {
				sum.samples++
				sum.nearest = max(sum.nearest, f.nearness)
				sum.color = sum.color.Plus(f.color)
				sum.clearness += f.clearness
				sum.water += f.water
			}
		}
	}
	return sum
}

// ray points through the middle of a pixel. Its depth is 1.
func (r *renderer) ray(x, y int) r3.Vector {
	across := float64(x) + 0.5 - float64(r.width)/2
	up := float64(r.height)/2 - float64(y) - 0.5
	return r.forward.Add(r.right.Mul(across / r.focal)).Add(r.up.Mul(up / r.focal))
}

// resolveRow writes one row of pixels.
func (r *renderer) resolveRow(pixels []byte, c *canvas, y int) {
	// Dithering by about one 8-bit step keeps the sky from banding.
	const ditherRange = 0.014 // of the colour
	for x := range r.width {
		color := r.pixelColor(c.sumOfPixel(x, y), r.ray(x, y))
		dither := 1 + ditherRange*(noise.Unit(noise.Hash(0, int32(x), int32(y)))-0.5)
		srgb := color.ToneMapped().Scaled(dither).SRGB()
		*(*[4]byte)(pixels[4*x:]) = [4]byte{srgb[0], srgb[1], srgb[2], 255}
	}
}

// pixelColor is the terrain through its haze, and the backdrop where there is no terrain.
func (r *renderer) pixelColor(sum pixelSum, ray r3.Vector) rgb {
	const perSample = 1.0 / (supersampling * supersampling)
	var terrain rgb
	if sum.samples > 0 {
		terrain = r.finish(sum, ray)
	}
	covered := sum.samples * perSample
	behind, haze := r.backdrop(ray, covered == 1)
	hazy := terrain.Plus(haze.Scaled(sum.samples - sum.clearness))
	return hazy.Scaled(perSample).Plus(behind.Scaled(1 - covered))
}

// finish adds to the sum of a pixel's colours what vertices cannot hold: reflections, and grain finer than a cell.
func (r *renderer) finish(sum pixelSum, ray r3.Vector) rgb {
	const leastWater = 0.02 // the share of a pixel that is worth a reflection
	depth := r.side / float64(sum.nearest)
	place := r.eye.Add(ray.Mul(depth))
	pixelWidth := depth / r.focal // metres
	water := sum.water / sum.samples

	grain := r.grain(place, pixelWidth, sum.color.Scaled(1/sum.samples))
	color := sum.color.Scaled(portable.Lerp(grain, 1, water))
	if water < leastWater {
		return color
	}
	place.Y += pixelWidth // the middle of a pixel may lie under the water
	mirrored, share := r.reflection(place, ray)
	return color.Towards(mirrored.Scaled(sum.clearness), share*water)
}
