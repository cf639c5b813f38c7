package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// Plains begin between these sizes of river.
const (
	brookSize = 4
	riverSize = 36
)

// floodPlains is the level to which rivers have buried their valleys in gravel since the ice. Away from
// a plain it falls below the ground. Each finer grid is filled to it again, so that its edge stays sharp.
func (h *slopes) floodPlains(g *glaciers) []float32 {
	const (
		troughShare = 0.6   // of a trough's width
		leastWidth  = 0.25  // hillslopes
		edgeCells   = 2     // beyond its width, in which a plain falls away
		crossFall   = 0.012 // rise over run, towards the river
		edgeFall    = 1.5   // rise over run
	)
	levels := slices.Repeat([]float32{-h.Height}, len(h.height.Values))
	nearest := slices.Repeat([]float32{math.MaxFloat32}, len(levels)) // in widths of the plain that each sample has
	for i := range int32(len(g.receiver)) {
		if g.area[i] < brookSize*square(h.Hillslope) {
			continue
		}
		down := g.receiver[i]
		upper, lower := h.plainLevel(g, i), h.plainLevel(g, down)
		width := g.floorWidth(i) + float32(troughShare*g.troughAt(i).halfWidth) + float32(leastWidth*h.Hillslope)
		h.alongReach(g.places[i], g.places[down], width+edgeCells*h.cell, func(j int, distance, along float32) {
			if widths := distance / width; widths < nearest[j] {
				nearest[j] = widths
				beyond := max(distance-width, 0)
				levels[j] = portable.Lerp(upper, lower, along) + float32(crossFall*distance) - float32(edgeFall*beyond)
			}
		})
	}
	return levels
}

// plainLevel is the height of the gravel at a node.
func (h *slopes) plainLevel(g *glaciers, i int32) float32 {
	const (
		fullDepth   = 0.06 // hillslopes, at full Sediment
		inHardRock  = 0.5  // of that depth
		brookBelow  = 0.25 // of that depth: a brook's plain stays under the ground
		sinkByAloft = 4
	)
	filled := portable.Smoothstep(brookSize, riverSize, h.inHillslopes(g.area[i]))
	depth := float32(h.Sediment*filled*(inHardRock+g.sites[i].softness)) - float32(brookBelow*(1-filled))
	// Where a lower valley has eaten this one away, its river would run in the air, and has no plain.
	bed := g.troughAt(i).bed
	ground := h.layout.read(h.height, g.places[i].minus(g.sites[i].drift))
	aloft := max(bed-ground, 0)
	return bed - float32(sinkByAloft*aloft) + float32(h.steepness*h.Hillslope*fullDepth*depth)
}

// fillPlains buries what lies below the flood plains.
func (l *land) fillPlains() {
	l.rows(len(l.height), func(from, to int) { bury(l.height[from:to], l.deposit[from:], l.floodPlain[from:]) })
}
