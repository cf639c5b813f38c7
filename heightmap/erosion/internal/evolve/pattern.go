package evolve

import (
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A pattern is gradient noise that can be read at any point, and so turned and stretched.
// It has a wavelength of about 2 and lies mostly within ±1.
type pattern uint32

func (key pattern) at(p point) float32 {
	const toUnit = 2.6 / (1 << 15) // a gradient's parts have 16 bits
	left, top := portable.Floor(p.x), portable.Floor(p.z)
	column, row := int32(left), int32(top)
	x, z := p.x-left, p.z-top
	corner := func(right, down int32) float32 {
		hash := noise.Hash(uint32(key), column+right, row+down)
		gradient := point{float32(int16(hash)), float32(int16(hash >> 16))}
		return gradient.dot(point{x - float32(right), z - float32(down)})
	}
	toEast, toSouth := portable.Smoothstep(0, 1, x), portable.Smoothstep(0, 1, z)
	upper := portable.Lerp(corner(0, 0), corner(1, 0), toEast)
	lower := portable.Lerp(corner(0, 1), corner(1, 1), toEast)
	return float32(portable.Lerp(upper, lower, toSouth) * toUnit)
}

// A fractal is a sum of patterns, each twice as fine as the last and turned against it, so that no direction is favoured.
type fractal struct {
	key       pattern
	frequency float32 // of the first octave's lattice, in cells for each unit of the points that it is read at
	octaves   int
	gain      float32 // how tall each octave is, as a share of the one before
}

func (f fractal) at(p point) (sum float32) {
	const nextKey = 0x632BE5AB // any large odd number
	turn := point{0.8, 0.6}
	// Without an offset, every fractal would be 0 at the world's centre.
	offset := point{noise.Unit(uint32(f.key)), noise.Unit(uint32(f.key) << 12)}
	p = p.times(f.frequency).plus(offset)
	key, amplitude := f.key, float32(1)
	for range f.octaves {
		sum += float32(amplitude * key.at(p))
		key += nextKey
		amplitude *= f.gain
		p = p.turned(turn).times(2)
	}
	return sum
}
