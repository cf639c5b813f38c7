package erosion

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// slumpRounds is also the margin that slumping needs.
const slumpRounds = 4

// slump is thermal erosion (Musgrave, Kolb & Mace 1989): where a face is steeper
// than the talus angle, a share of the excess slides to the neighbour below and
// stays there as scree. What one sample loses another gains.
func (l *local) slump(height, deposit *heightmap.Grid) {
	cellX, cellZ := l.frame.Cell(height.Level)
	slope := portable.Slope(min(l.Talus+12, 85))
	h, width := height.Values, height.W
	riseX, riseZ := float32(slope*float32(cellX)), float32(slope*float32(cellZ))
	gains := heightmap.Borrow(nil, height.Window)
	defer heightmap.Release(gains)
	moved := gains.Values
	clear(moved)
	for range slumpRounds {
		slide(moved[width+1:len(h)-width-1], h, h[width:], h[2*width:], riseX, riseZ)
		heap(h, deposit.Values, moved)
	}
}
