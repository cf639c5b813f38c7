//go:build !purego

package noise

import "github.com/massif-terrain/massif/internal/simd"

func spreadLine(l *latticeRows, line *latticeLine, row int32) {
	n := simd.Head(len(l.cell))
	if n > 0 {
		spreadLineNEON(l, line, n, l.key+uint32(row)*strideY)
	}
	spreadLinePlain(l, line, row, n)
}

func addSimplex(dst []float32, columns *skewedColumns, row skewed, shape fold) {
	n := simd.Head(len(dst))
	if n > 0 {
		addSimplexNEON(dst[:n], columns, row, shape, &simplexOffsets)
	}
	addSimplexPlain(dst, columns, row, shape, n)
}

// simplexOffsets are the constants of addSimplexPlain that assembly cannot spell.
var simplexOffsets = [4]float32{unskew, unskew - 1, 2*unskew - 1, 0.5}

//go:noescape
func spreadLineNEON(l *latticeRows, line *latticeLine, n int, rowKey uint32)

//go:noescape
func addSimplexNEON(dst []float32, columns *skewedColumns, row skewed, shape fold, offsets *[4]float32)
