package linear

import "github.com/massif-terrain/massif/internal/portable"

// A Vec is a direction: east, up and south.
type Vec [3]float32

// Dot is the scalar product.
func (v Vec) Dot(w Vec) float32 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Unit is v at a length of 1.
func (v Vec) Unit() Vec {
	k := 1 / portable.Sqrt(v.Dot(v))
	return Vec{v[0] * k, v[1] * k, v[2] * k}
}
