package linear

import (
	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/portable"
)

// A Vec is a direction: east, up and south.
type Vec [3]float32

// Dot is the scalar product.
func (v Vec) Dot(w Vec) float32 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Unit is v at a length of 1.
func (v Vec) Unit() Vec {
	k := 1 / portable.Sqrt(v.Dot(v))
	return Vec{v[0] * k, v[1] * k, v[2] * k}
}

// Up is the normal of level ground.
var Up = Vec{0, 1, 0}

// Direction is the unit vector at an azimuth and an elevation, in degrees.
func Direction(azimuth, elevation float64) Vec {
	level := portable.Cos(elevation)
	return Vec{float32(level * portable.Sin(azimuth)), float32(portable.Sin(elevation)), float32(-level * portable.Cos(azimuth))}
}

// Wide is v in the precision that places in a large world need.
func Wide(v Vec) r3.Vector { return r3.Vector{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }

// Narrow undoes Wide.
func Narrow(v r3.Vector) Vec { return Vec{float32(v.X), float32(v.Y), float32(v.Z)} }

// Place is metres east, up and south, as a vector.
func Place(at [3]float64) r3.Vector { return r3.Vector{X: at[0], Y: at[1], Z: at[2]} }
