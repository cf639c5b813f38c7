//go:build !purego

package shading

import "github.com/massif-terrain/massif/internal/simd"

// Rows here hold a positive multiple of 16 samples, so the kernels leave no tail.

func double(dst, a, b []float32) {
	if simd.AVX2 {
		doubleAVX2(dst, a[:len(dst)/2+1], b[:len(dst)/2+1])
	} else {
		doublePlain(dst, a, b)
	}
}

func steepen(slopes, heights, casters []float32, start int, probes []probe) {
	if n := len(slopes) &^ 63; simd.AVX512 && n > 0 {
		steepenAVX512(slopes[:n], heights[:n], &casters[start], probes)
		slopes, heights, start = slopes[n:], heights[n:], start+n
	}
	if simd.AVX2 && len(slopes) > 0 {
		steepenAVX2(slopes, heights[:len(slopes)], &casters[start], probes)
	} else {
		steepenByEach(slopes, heights, casters, start, probes)
	}
}

//go:noescape
func doubleAVX2(dst, a, b []float32)

//go:noescape
func steepenAVX2(slopes, heights []float32, casters *float32, probes []probe)

//go:noescape
func steepenAVX512(slopes, heights []float32, casters *float32, probes []probe)
