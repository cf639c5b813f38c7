package portable

import (
	"math"
	"testing"
)

func TestApproximationsFollowTheMathPackage(t *testing.T) {
	for v := -40.0; v < 40; v += 0.0137 {
		exact := math.Exp2(float64(float32(v)))
		if got := float64(Exp2(float32(v))); math.Abs(got/exact-1) > 1e-5 {
			t.Fatalf("Exp2(%v) = %v, want %v", v, got, exact)
		}
		if got := float64(Log2(float32(exact))); math.Abs(got-v) > 1e-5 {
			t.Fatalf("Log2(%v) = %v, want %v", exact, got, v)
		}
		sin, cos := math.Sincos(v * 20 * math.Pi / 180)
		if math.Abs(Sin(v*20)-sin) > 1e-9 || math.Abs(Cos(v*20)-cos) > 1e-9 {
			t.Fatalf("Sin and Cos of %v° are %v and %v", v*20, Sin(v*20), Cos(v*20))
		}
	}
	if got := Pow(81, 0.25); Abs(got-3) > 1e-4 || Pow(0, 2) != 0 {
		t.Errorf("81^¼ = %v, 0² = %v", got, Pow(0, 2))
	}
}
