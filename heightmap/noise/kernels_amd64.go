//go:build !purego

package noise

import "github.com/massif-terrain/massif/internal/simd"

func spreadLine(l *latticeRows, line *latticeLine, row int32) {
	if simd.AVX512 && len(l.cell) > 0 {
		spreadLineAVX512(l, line, l.key+uint32(row)*strideY, &simplexVectors)
	} else {
		spreadLinePlain(l, line, row, 0)
	}
}

func addSimplex(dst []float32, columns *skewedColumns, row skewed, shape fold) {
	if simd.AVX512 && len(dst) > 0 {
		addSimplexAVX512(dst, columns, row, shape, &simplexVectors)
		return
	}
	n := simd.Head(len(dst))
	if n > 0 {
		addSimplexAVX2(dst[:n], columns, row, shape, &simplexVectors)
	}
	addSimplexPlain(dst, columns, row, shape, n)
}

// simplexConstants has each constant of the kernels in every lane.
type simplexConstants struct {
	strideX, strideY, strideXY, mixFirst, mixSecond    [simd.Lanes]uint32
	sign, topFour, four, eight                         [simd.Lanes]uint32
	unskew, unskewLessOne, lastCorner, zero, half, one [simd.Lanes]float32
	gradientX, gradientY                               [simd.Lanes]float32
}

var simplexVectors = simplexConstants{
	strideX: simd.Splat(strideX), strideY: simd.Splat(strideY), strideXY: simd.Splat(strideXY),
	mixFirst: simd.Splat(mixFirst), mixSecond: simd.Splat(mixSecond),
	sign: simd.Splat[uint32](1 << 31), topFour: simd.Splat[uint32](0xF << 28), four: simd.Splat[uint32](4), eight: simd.Splat[uint32](8),
	unskew: simd.Splat[float32](unskew), unskewLessOne: simd.Splat[float32](unskew - 1), lastCorner: simd.Splat[float32](2*unskew - 1),
	zero: simd.Splat[float32](0), half: simd.Splat[float32](0.5), one: simd.Splat[float32](1),
	gradientX: [simd.Lanes]float32(gradientX[:]), gradientY: [simd.Lanes]float32(gradientY[:]),
}

//go:noescape
func spreadLineAVX512(l *latticeRows, line *latticeLine, rowKey uint32, k *simplexConstants)

//go:noescape
func addSimplexAVX512(dst []float32, columns *skewedColumns, row skewed, shape fold, k *simplexConstants)

//go:noescape
func addSimplexAVX2(dst []float32, columns *skewedColumns, row skewed, shape fold, k *simplexConstants)
