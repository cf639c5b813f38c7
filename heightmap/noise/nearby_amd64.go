//go:build !purego

package noise

import "github.com/massif-terrain/massif/internal/simd"

// While the rows of a window stay in one lattice cell, each column's sample stays among the same nine lattice points.
// Their gradients are then hashed once, and a row only picks three of them.
//
//	0───1───2
//	│ ╲ │ ╲ │    north has the gradients of points 0 to 5, four bits each, from the lowest bits up
//	3───4───5
//	│ ╲ │ ╲ │    south has those of points 3 to 8
//	6───7───8
type nearbyGradients struct {
	north, south []uint32
	rowCell      uint32
	known        bool
}

// worthRows is the fewest rows that must share a cell for the hashing to pay.
const worthRows = 4

// addNearby adds row y with the bits that addSimplex gives, unless that would be quicker.
func (s *simplexRows) addNearby(dst []float32, y int) (done bool) {
	n, row := &s.nearby, &s.rows[y]
	if !simd.AVX2 || len(dst) == 0 || 1+row.u >= 2 || 1+row.v >= 2 { // fractions whose sum rounds up to 2 leave the nine points
		return false
	}
	padded := (len(dst) + inCacheLine - 1) &^ (inCacheLine - 1)
	if !n.known || n.rowCell != row.cell {
		if y+worthRows > len(s.rows) || s.rows[y+worthRows-1].cell != row.cell {
			return false
		}
		n.hash(s.columns.cell[:padded], row.cell)
	}
	if simd.AVX512 {
		addNearbyAVX512(dst[:padded], s, row)
	} else {
		addNearbyAVX2(dst[:padded], s, row)
	}
	return true
}

func (n *nearbyGradients) forget() { n.known = false }

func (n *nearbyGradients) hash(columnCells []uint32, rowCell uint32) {
	n.north, n.south = resized(n.north, len(columnCells)), resized(n.south, len(columnCells))
	n.rowCell, n.known = rowCell, true
	if simd.AVX512 {
		hashNearbyAVX512(n, columnCells)
	} else {
		hashNearbyAVX2(n, columnCells)
	}
}

//go:noescape
func hashNearbyAVX512(n *nearbyGradients, cells []uint32)

//go:noescape
func hashNearbyAVX2(n *nearbyGradients, cells []uint32)

//go:noescape
func addNearbyAVX512(dst []float32, s *simplexRows, row *skewed)

//go:noescape
func addNearbyAVX2(dst []float32, s *simplexRows, row *skewed)
