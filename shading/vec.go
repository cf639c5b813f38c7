package shading

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// A Vec is a direction: east, up and south.
type Vec [3]float32

// Direction is the unit vector at an azimuth and an elevation, in degrees.
func Direction(azimuth, elevation float64) Vec {
	level := portable.Cos(elevation)
	return Vec{float32(level * portable.Sin(azimuth)), float32(portable.Sin(elevation)), float32(-level * portable.Cos(azimuth))}
}

// angles undoes Direction.
func (v Vec) angles() (azimuth, elevation float64) {
	x, y, z := float64(v[0]), float64(v[1]), float64(v[2])
	return math.Atan2(x, -z) * 180 / math.Pi, math.Atan2(y, math.Hypot(x, z)) * 180 / math.Pi
}

// Dot is the scalar product.
func (v Vec) Dot(w Vec) float32 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v Vec) unit() Vec {
	k := 1 / portable.Sqrt(v.Dot(v))
	return Vec{v[0] * k, v[1] * k, v[2] * k}
}
