package detail

import (
	"github.com/massif-terrain/massif/heightmap"
)

const (
	facetReach = 2 // cells
	// facetMargin allows for that, and for a ring each to smooth the ground, to find its bends and to smooth those.
	facetMargin = facetReach + 3
)

// facetNeighbours lie on a ring that is nearly round.
var facetNeighbours = [...][2]int{{2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1}, {0, 0}}

// sharpen gives a window of ground crisper crests and creases. ground has a margin of facetMargin.
//
// A slope that has worn back is nearly a plane, and meets the next in a line. Any grid rounds that line off. So each sample
// is moved towards the planes of its neighbours, and trusts those most that bend least, as a WENO scheme does (Jiang and Shu 1996).
func (l *ladder) sharpen(dst, ground *heightmap.Grid) {
	dst.Paste(ground)
	cell := l.cell(dst.Level)
	strength := l.rung(dst.Level).crests * l.crests * float32(l.Amount)
	smooth(ground, 1)
	h, width := ground.Values, ground.W
	trust := heightmap.NewGrid(ground.Window)
	first, last := width+1, len(h)-width-1
	measureCurvature(trust.Values[first:last], h, h[width:], h[2*width:], 1/cell)
	smooth(trust, 1)
	weighPlanes(trust.Values)
	rises, weights := make([]float32, dst.W), make([]float32, dst.W)
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		clear(rises)
		clear(weights)
		own := ground.Index(dst.X, y)
		for _, step := range facetNeighbours {
			at := own + step[1]*width + step[0]
			halfEast, halfSouth := float32(step[0])/2, float32(step[1])/2
			addPlane(rises, weights, h[own:], h[at-1:], h[at-width:], h[at+width:], trust.Values[at:], halfEast, halfSouth)
		}
		row := dst.Row(y)
		for x, rise := range rises {
			row[x] += float32(strength * rise / weights[x])
		}
	}
}
