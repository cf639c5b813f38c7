package noise

import "github.com/massif-terrain/massif/internal/portable"

// A Kind says what one octave is made of.
type Kind string

const (
	Value   Kind = "value"   // a random height at each lattice point
	Perlin  Kind = "perlin"  // a random slope at each lattice point (Perlin 1985)
	Simplex Kind = "simplex" // random slopes on a lattice of triangles (Perlin 2001)
)

// An Interpolation is the curve from one lattice point to the next. Simplex noise needs none.
type Interpolation string

const (
	None       Interpolation = "none" // blocks
	Linear     Interpolation = "linear"
	Cosine     Interpolation = "cosine"
	Smoothstep Interpolation = "smoothstep" // 3t² − 2t³
	Quintic    Interpolation = "quintic"    // 6t⁵ − 15t⁴ + 10t³
)

// A Sum says how each octave is shaped before it is added.
type Sum string

const (
	FBM    Sum = "fbm"    // as it is: fractional Brownian motion
	Ridged Sum = "ridged" // folded into sharp crests
	Billow Sum = "billow" // folded into sharp creases
)

// A curve is the weight of the next lattice point, a fraction t of the way to it.
type curve func(t float32) float32

var curves = map[Interpolation]curve{
	None:       func(float32) float32 { return 0 },
	Linear:     func(t float32) float32 { return t },
	Cosine:     cosine,
	Smoothstep: func(t float32) float32 { return portable.Smoothstep(0, 1, t) },
	Quintic:    quintic,
}

func quintic(t float32) float32 { return float32(t * t * t * (float32(t*(float32(t*6)-15)) + 10)) }

// cosine is (1 − cos πt) / 2 within 1e-5: an odd polynomial about t = ½ that ends on 0 and 1.
func cosine(t float32) float32 {
	x := float32(2*t) - 1
	square := float32(x * x)
	bulge := 0.5707903 + float32(square*(-0.0750959+float32(square*0.0043206)))
	return 0.5 + float32(0.5*(x+float32(x*(1-square)*bulge)))
}

// meanMagnitude is the mean of |v| over one octave. Subtracting it centres a
// folded octave on 0, so that fading it out leaves the ground at its level.
func meanMagnitude(kind Kind, interpolation Interpolation) float32 {
	switch {
	case kind == Simplex:
		return 0.47
	case kind == Value && interpolation == None:
		return 0.5
	case kind == Value && interpolation == Linear:
		return 0.32
	case kind == Value:
		return 0.37
	case interpolation == None:
		return 0.69
	}
	return 0.25
}
