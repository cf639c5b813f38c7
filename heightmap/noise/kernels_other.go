//go:build !amd64 || purego

package noise

func addTwo(dst, a, b []float32, weightA, weightB float32, shape fold) {
	addTwoPlain(dst, a, b, weightA, weightB, shape)
}

func addFour(dst []float32, rows *[4][]float32, weights *[4]float32, shape fold) {
	addFourPlain(dst, rows, weights, shape, 0)
}

func addSimplex(dst []float32, columns *skewedColumns, row skewed, shape fold) {
	addSimplexPlain(dst, columns, row, shape, 0)
}
