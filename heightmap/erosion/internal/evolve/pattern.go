package evolve

import (
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A point is east and south of the world's centre.
type point struct{ x, z float32 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.z + q.z} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.z - q.z} }
func (p point) times(k float32) point { return point{float32(p.x * k), float32(p.z * k)} }
func (p point) dot(q point) float32   { return float32(p.x*q.x) + float32(p.z*q.z) }
func (p point) length() float32       { return portable.Hypot(p.x, p.z) }
func (p point) towards(q point, t float32) point {
	return point{portable.Lerp(p.x, q.x, t), portable.Lerp(p.z, q.z, t)}
}

// turned is p in axes whose first lies along a unit vector.
func (p point) turned(axis point) point { return point{p.dot(axis), p.dot(point{-axis.z, axis.x})} }

func heading(degrees float32) point {
	return point{float32(portable.Cos(float64(degrees))), float32(portable.Sin(float64(degrees)))}
}

// A pattern is gradient noise that can be read at any point, and so turned and stretched.
// It has a wavelength of about 2 and lies mostly within ±1.
type pattern uint32

func (key pattern) at(p point) float32 {
	west, north := portable.Floor(p.x), portable.Floor(p.z)
	column, row, x, z := int32(west), int32(north), p.x-west, p.z-north
	corner := func(right, down int32) float32 {
		hash := noise.Hash(uint32(key), column+right, row+down)
		return point{float32(int16(hash)), float32(int16(hash >> 16))}.dot(point{x - float32(right), z - float32(down)})
	}
	const toUnit = 2.6 / (1 << 15)
	toEast, toSouth := portable.Smoothstep(0, 1, x), portable.Smoothstep(0, 1, z)
	upper, lower := portable.Lerp(corner(0, 0), corner(1, 0), toEast), portable.Lerp(corner(0, 1), corner(1, 1), toEast)
	return float32(portable.Lerp(upper, lower, toSouth) * toUnit)
}

// octaves sums n of them, each turned against the last so that no direction is favoured.
func (key pattern) octaves(p point, n int, gain float32) (sum float32) {
	turn, amplitude := point{0.8, 0.6}, float32(1)
	p = p.plus(point{noise.Unit(uint32(key)), noise.Unit(uint32(key) << 12)})
	for i := range n {
		sum += float32(amplitude * (key + pattern(i)*0x632BE5AB).at(p))
		p, amplitude = p.turned(turn).times(2), amplitude*gain
	}
	return sum
}
