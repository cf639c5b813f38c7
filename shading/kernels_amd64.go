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
	if simd.AVX2 {
		steepenAVX2(slopes, heights[:len(slopes)], &casters[start], probes)
	} else {
		steepenPlain(slopes, heights, casters, start, probes)
	}
}

func addWedge(groups []sampleGroup, slopes []float32, east, south float32) {
	if simd.AVX2 {
		addWedgeAVX2(groups, slopes[:len(groups)*simd.Lanes], east, south, &wedgeVectors)
	} else {
		addWedgePlain(groups, slopes, east, south)
	}
}

// wedgeConstants has each constant of addWedgePlain in every lane.
type wedgeConstants struct {
	one, half, third, eighth, steepest, acos0, acos1, acos2, acos3 lanes
}

var splat = simd.Splat[float32]

var wedgeVectors = wedgeConstants{
	splat(1), splat(0.5), splat(1.0 / 3), splat(0.125), splat(steepestHorizon),
	splat(acos0), splat(acos1), splat(acos2), splat(acos3),
}

//go:noescape
func doubleAVX2(dst, a, b []float32)

//go:noescape
func steepenAVX2(slopes, heights []float32, casters *float32, probes []probe)

//go:noescape
func addWedgeAVX2(groups []sampleGroup, slopes []float32, east, south float32, k *wedgeConstants)
