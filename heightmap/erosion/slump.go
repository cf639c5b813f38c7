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
	const share = 0.1
	cellX, cellZ := l.frame.Cell(height.Level)
	slope := portable.Slope(min(l.Talus+12, 85))
	h, width := height.Values, height.W
	riseX, riseZ := float32(slope*float32(cellX)), float32(slope*float32(cellZ))
	moved := make([]float32, len(h))
	for range slumpRounds {
		for i := width; i < len(h)-width; i++ {
			moved[i] = share * (excess(h[i-1]-h[i], riseX) + excess(h[i+1]-h[i], riseX) +
				excess(h[i-width]-h[i], riseZ) + excess(h[i+width]-h[i], riseZ))
		}
		for i, gain := range moved {
			h[i] += gain
			deposit.Values[i] = portable.Clamp(deposit.Values[i]+gain, 0, 1e30)
		}
	}
}

// excess is how far a difference in height goes beyond ±rise.
func excess(difference, rise float32) float32 {
	return difference - portable.Clamp(difference, -rise, rise)
}
