//go:build !purego

package noise

import "github.com/massif-terrain/massif/internal/simd"

func addTwo(dst, a, b []float32, weightA, weightB float32, shape fold) {
	n := simd.Head(len(dst))
	if n > 0 {
		addTwoAVX2(dst[:n], a[:n], b[:n], weightA, weightB, shape)
	}
	addTwoPlain(dst[n:], a[n:], b[n:], weightA, weightB, shape)
}

func addFour(dst []float32, rows *[4][]float32, weights *[4]float32, shape fold) {
	n := simd.Head(len(dst))
	if n > 0 {
		addFourAVX2(dst[:n], rows, weights, shape)
	}
	addFourPlain(dst, rows, weights, shape, n)
}

func addSimplex(dst []float32, columns *skewedColumns, row skewed, shape fold) {
	n := simd.Head(len(dst))
	if n > 0 {
		addSimplexAVX2(dst[:n], columns, row, shape, &simplexVectors)
	}
	addSimplexPlain(dst, columns, row, shape, n)
}

// simplexConstants has each constant of addSimplexPlain in every lane.
type simplexConstants struct {
	strideX, strideY, strideXY, mixFirst, mixSecond, sign [simd.Lanes]uint32
	unskew, unskewLessOne, lastCorner, half               [simd.Lanes]float32
	gradientX, gradientY                                  [simd.Lanes]float32
}

var simplexVectors = simplexConstants{
	strideX: simd.Splat(strideX), strideY: simd.Splat(strideY), strideXY: simd.Splat(strideXY),
	mixFirst: simd.Splat(mixFirst), mixSecond: simd.Splat(mixSecond), sign: simd.Splat[uint32](1 << 31),
	unskew: simd.Splat[float32](unskew), unskewLessOne: simd.Splat[float32](unskew - 1),
	lastCorner: simd.Splat[float32](2*unskew - 1), half: simd.Splat[float32](0.5),
	gradientX: [simd.Lanes]float32(gradientX[:]), gradientY: [simd.Lanes]float32(gradientY[:]),
}

//go:noescape
func addTwoAVX2(dst, a, b []float32, weightA, weightB float32, shape fold)

//go:noescape
func addFourAVX2(dst []float32, rows *[4][]float32, weights *[4]float32, shape fold)

//go:noescape
func addSimplexAVX2(dst []float32, columns *skewedColumns, row skewed, shape fold, k *simplexConstants)
