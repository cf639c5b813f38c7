package noise

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../internal/simd/vectorize

// Each of the first four adds a blend of rows to dst, scaled. Those that fold take its magnitude first.

func addTwoPlain(dst, a, b []float32, toA, toB, scale float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] += float32(scale * blendTwo(a[i], b[i], toA, toB))
	}
}

func foldTwoPlain(dst, a, b []float32, toA, toB, scale float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] += float32(scale * portable.Abs(blendTwo(a[i], b[i], toA, toB)))
	}
}

func addFourPlain(dst, a, b, c, d []float32, toA, toB, toC, toD, scale float32) {
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for i := range dst {
		dst[i] += float32(scale * (blendTwo(a[i], b[i], toA, toB) + blendTwo(c[i], d[i], toC, toD)))
	}
}

func foldFourPlain(dst, a, b, c, d []float32, toA, toB, toC, toD, scale float32) {
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for i := range dst {
		dst[i] += float32(scale * portable.Abs(blendTwo(a[i], b[i], toA, toB)+blendTwo(c[i], d[i], toC, toD)))
	}
}

func blendTwo(a, b, toA, toB float32) float32 { return float32(toA*a) + float32(toB*b) }

func easeQuinticPlain(weights, fractions []float32) {
	for i := range weights {
		weights[i] = quintic(fractions[i])
	}
}
