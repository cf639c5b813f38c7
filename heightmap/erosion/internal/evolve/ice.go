package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// freeze lays today's glaciers in the highest valleys of the draft.
func (l *land) freeze(h *slopes, r *rivers) {
	if l.Options.Ice == 0 {
		return
	}
	const (
		highestLine, lowestLine, melt = 0.85, 0.3, 1.1 // the first two are shares of Height
		usualWidth, widthPower        = 0.4, 0.27      // hillslopes, and of the size
		fullSize, fullIce             = 0.12, 0.125
		mostWidening, depthOverWidth  = 1.3, 0.24
	)
	line := l.Options.Height * portable.Lerp(highestLine, lowestLine, l.Options.Ice)
	flux, thickness := r.iceFlux(line, melt), l.grids[Ice]
	for i, down := range r.receiver {
		tongue := func(node int32) (halfWidth float32) {
			size := l.inHillslopes(flux[node])
			grown := portable.Smoothstep(0, fullSize, size) * min(l.Options.Ice/fullIce, 1)
			return l.Hillslope * usualWidth * portable.Pow(size, widthPower) * grown * l.untouched(r.places[node])
		}
		upper, lower := tongue(int32(i)), tongue(down)
		if upper == 0 {
			continue
		}
		lower = min(lower, mostWidening*upper)
		h.alongReach(r.places[i], r.places[down], max(upper, lower), func(j int, distance, along float32) {
			halfWidth := portable.Lerp(upper, lower, along) + 1e-9
			thickness[j] = max(thickness[j], depthOverWidth*halfWidth*(1-square(distance/halfWidth)))
		})
	}
	l.flowIce()
}

// flowIce evens out the ice's surface, and lets it drain from faces that are too steep to hold it.
func (l *land) flowIce() {
	h, ice := l.grids[Height], l.grids[Ice]
	const holds, sheds = 0.45, 1.1 // rise over run
	bed := slices.Clone(h)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			ice[i] *= portable.Smoothstep(sheds, holds, l.fall(i)/l.cell)
		}
	})
	for i := range h {
		h[i] += ice[i]
	}
	const rounds = 8
	for range rounds {
		l.inner(func(from, to int) {
			for i := from; i < to; i++ {
				l.change[i] = (l.softened(h, i) - h[i]) * (1 - l.thawed(i))
			}
		})
		l.inner(func(from, to int) {
			for i := from; i < to; i++ {
				h[i] = max(h[i]+l.change[i], bed[i])
				ice[i] = h[i] - bed[i]
			}
		})
	}
}
