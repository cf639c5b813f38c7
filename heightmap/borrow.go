package heightmap

import (
	"math/bits"
	"sync"
)

// spareValues holds grids' memory by size class. Reused memory needs no clearing, and is likely still in the processor's cache.
var spareValues [bits.UintSize]sync.Pool

// mostBorrowed is the samples beyond which a grid's memory is not worth keeping.
const mostBorrowed = 1 << 19

// Borrow is [Read] for a grid that is needed only briefly, and is then given to [Release].
// A nil field leaves the values undefined.
func Borrow(field Field, w Window) *Grid {
	var g *Grid
	if w.Check() != nil || w.W*w.H > mostBorrowed {
		g = NewGrid(w)
	} else {
		class := bits.Len(uint(w.W*w.H - 1))
		if g, _ = spareValues[class].Get().(*Grid); g == nil {
			g = &Grid{Values: make([]float32, 1<<class)}
		}
		g.Window, g.Values = w, g.Values[:w.W*w.H]
	}
	if field != nil && !g.Empty() {
		field.Fill(g)
	}
	return g
}

// Release lets [Borrow] reuse the memory of grids, which must not be used again. It skips any that are nil.
func Release(grids ...*Grid) {
	for _, g := range grids {
		if g != nil && cap(g.Values) <= mostBorrowed && bits.OnesCount(uint(cap(g.Values))) == 1 {
			spareValues[bits.Len(uint(cap(g.Values)-1))].Put(g)
		}
	}
}
