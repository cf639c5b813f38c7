package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// floodPlains is the level to which rivers have buried their valleys in gravel since the ice. Away from
// a plain it falls below the ground. Each finer grid is filled to it again, so that its edge stays sharp.
func (h *slopes) floodPlains(g *glaciers) []float32 {
	const (
		brookSize, riverSize    = 4, 36     // areas in hillslopes squared, between which plains begin
		fullDepth               = 0.06      // of a hillslope, at full Sediment
		inHardRock, brookBelow  = 0.5, 0.25 // of that depth
		troughShare, leastWidth = 0.6, 0.25 // of a trough's width, and of a hillslope
		sinkByAloft             = 4
		crossFall, edgeFall     = 0.012, 1.5 // rise over run
	)
	plain := slices.Repeat([]float32{-h.Height}, len(h.height.Values))
	nearest := slices.Repeat([]float32{math.MaxFloat32}, len(plain))
	level := func(i int32) float32 {
		filled := portable.Smoothstep(brookSize, riverSize, h.inHillslopes(g.area[i]))
		depth := float32(h.Sediment*filled*(inHardRock+g.sites[i].softness)) - float32(brookBelow*(1-filled))
		// Where a lower valley has eaten this one away, its river would run in the air, and has no plain.
		bed := g.troughAt(i).bed
		aloft := max(bed-h.read(h.height, g.places[i].minus(g.sites[i].drift)), 0)
		return bed - float32(sinkByAloft*aloft) + float32(h.steepness*h.Hillslope*fullDepth*depth)
	}
	for i, down := range g.receiver {
		if g.area[i] < brookSize*square(h.Hillslope) {
			continue
		}
		upper, lower := level(int32(i)), level(down)
		width := g.floorWidth(int32(i)) + float32(troughShare*g.troughAt(int32(i)).halfWidth) + float32(leastWidth*h.Hillslope)
		h.alongReach(g.places[i], g.places[down], width+2*h.cell, func(j int, distance, along float32) {
			if distance/width < nearest[j] {
				nearest[j] = distance / width
				plain[j] = portable.Lerp(upper, lower, along) + float32(crossFall*distance) - float32(edgeFall*max(distance-width, 0))
			}
		})
	}
	return plain
}

// fillPlains buries what lies below the flood plains.
func (l *land) fillPlains() {
	h, loose := l.grids[Height], l.grids[Deposit]
	l.rows(len(h), func(from, to int) {
		for i := from; i < to; i++ {
			if level := l.grids[plain][i]; level > h[i] {
				h[i], loose[i] = level, loose[i]+(level-h[i])
			}
		}
	})
}
