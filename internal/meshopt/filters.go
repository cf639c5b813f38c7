package meshopt

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// MostMantissa is the greatest that the exponential filter holds.
const MostMantissa = 1<<23 - 1

// Exponential is what the EXPONENTIAL filter turns into the float mantissa × 2^exponent.
func Exponential(mantissa int32, exponent int) uint32 {
	return uint32(mantissa)&0xFFFFFF | uint32(exponent)<<24
}

// Octahedral is what the OCTAHEDRAL filter turns into a direction, in integers of which one stands for 1.
func Octahedral(direction [3]float32, one float32) (x, y float32) {
	length := portable.Abs(direction[0]) + portable.Abs(direction[1]) + portable.Abs(direction[2]) + 1e-30
	x, y = direction[0]/length, direction[1]/length
	if direction[2] < 0 { // the lower half folds outwards
		withSignOf := func(v, sign float32) float32 { return float32(math.Copysign(float64(v), float64(sign))) }
		x, y = withSignOf(1-portable.Abs(y), x), withSignOf(1-portable.Abs(x), y)
	}
	return portable.Floor(x*one + 0.5), portable.Floor(y*one + 0.5)
}
