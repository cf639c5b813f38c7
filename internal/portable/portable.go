// Package portable is the arithmetic that heights may use: it gives the same
// bits on every processor, which math.Exp, Log, Pow and Sin do not.
//
// Go fuses a*b+c into one rounding on some processors unless the product is
// converted, so every product that feeds a sum is written float32(a*b), here
// and wherever heights are computed. Arguments are converted too, since a
// caller's product would else fuse with a sum that is inlined.
package portable

import "math"

// Float is either floating-point type.
type Float interface{ float32 | float64 }

// Lerp goes from a at t = 0 to b at t = 1.
func Lerp[F Float](a, b, t F) F { return F(a) + F(t*(F(b)-F(a))) }

// Clamp limits v to lo..hi. It is quicker than min and max, which look for NaN.
func Clamp[F Float](v, lo, hi F) F {
	if v < lo {
		return lo
	}
	if v > hi {
		return hi
	}
	return v
}

// Smoothstep eases from 0 at v = from to 1 at v = to. The two must differ.
func Smoothstep[F Float](from, to, v F) F {
	t := Clamp((F(v)-F(from))/(F(to)-F(from)), 0, 1)
	return F(t * t * (3 - F(2*t)))
}

// Abs is |v|.
func Abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// Sqrt is correctly rounded on every processor.
func Sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// Floor rounds down.
func Floor(v float32) float32 { return float32(math.Floor(float64(v))) }

// Hypot is the length of (x, y).
func Hypot(x, y float32) float32 { return Sqrt(float32(x*x) + float32(y*y)) }

// Log2 is within 1e-5 of the logarithm of a positive, normal v.
func Log2(v float32) float32 {
	const rootHalf = 0x3F3504F3
	exponent := int32(math.Float32bits(v)-rootHalf) >> 23
	mantissa := math.Float32frombits(math.Float32bits(v) - uint32(exponent<<23))
	// log m = 2 artanh s, and |s| < 0.172 for m from √½ to √2.
	s := (mantissa - 1) / (mantissa + 1)
	square := float32(s * s)
	series := 1 + float32(square*(1.0/3+float32(square*0.2)))
	return float32(exponent) + float32(s*series*(2/math.Ln2))
}

// Exp2 is within a relative 1e-5 of 2 to the power v, which is limited to ±120.
func Exp2(v float32) float32 {
	v = Clamp(v, -120, 120)
	whole := int32(v+128.5) - 128
	x := float32((v - float32(whole)) * math.Ln2)
	series := 1.0/6 + float32(x*(1.0/24+float32(x*(1.0/120))))
	series = 1 + float32(x*(1+float32(x*(0.5+float32(x*series)))))
	return float32(series * math.Float32frombits(uint32(whole+127)<<23))
}

// Pow raises a base of 0 or more to a power that, for a base of 0, is positive.
func Pow(base, power float32) float32 {
	if base < 1e-30 {
		return 0
	}
	return Exp2(float32(Log2(base) * power))
}

// Sin is within 1e-9 of the sine of an angle in degrees.
func Sin(degrees float64) float64 {
	turns := degrees / 360
	turns -= math.Floor(turns + 0.25)
	if turns > 0.25 {
		turns = 0.5 - turns
	}
	x := float64(turns * (2 * math.Pi))
	square, series := float64(x*x), 1.0
	for n := 15.0; n > 1; n -= 2 {
		series = 1 - series*square/(n*(n-1))
	}
	return float64(x * series)
}

// Cos is within 1e-9 of the cosine of an angle in degrees.
func Cos(degrees float64) float64 { return Sin(float64(degrees) + 90) }

// Slope is the rise over the run at an angle in degrees.
func Slope(degrees float64) float32 { return float32(Sin(degrees) / Cos(degrees)) }

// Fraction is what v has above the whole number below it.
func Fraction(v float64) float32 { return float32(v - math.Floor(v)) }

// Bilinear reads a grid between its samples.
func Bilinear(at func(x, y int) float32, column, row float64) float32 {
	west, north := int(math.Floor(column)), int(math.Floor(row))
	toEast := Fraction(column)
	upper := Lerp(at(west, north), at(west+1, north), toEast)
	lower := Lerp(at(west, north+1), at(west+1, north+1), toEast)
	return Lerp(upper, lower, Fraction(row))
}
