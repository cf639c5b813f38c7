//go:build !(amd64 || arm64) || purego

package noise

func spreadLine(l *latticeRows, line *latticeLine, row int32) { spreadLinePlain(l, line, row, 0) }

func addSimplex(dst []float32, columns *skewedColumns, row skewed, shape fold) {
	addSimplexPlain(dst, columns, row, shape, 0)
}
