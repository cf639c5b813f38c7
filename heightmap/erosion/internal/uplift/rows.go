package uplift

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../../../internal/simd/vectorize

// roundOffPlain lets gentle ground creep. It is given three rows of heights, each starting one sample west of the result.
//
//vectorize:noavx512
func roundOffPlain(heights, north, middle, south, steepest []float32, perRise float32) {
	const (
		sharpAbove = 0.85 // of the talus slope
		softBelow  = 0.3
		rate       = 0.2
	)
	for i := range heights {
		softness := portable.Smoothstep(sharpAbove, softBelow, steepest[i]*perRise)
		h := middle[i+1]
		sunk := (middle[i] - h) + (middle[i+2] - h) + (north[i+1] - h) + (south[i+1] - h)
		heights[i] += float32(rate * softness * sunk)
	}
}
