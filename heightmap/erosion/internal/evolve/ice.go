package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// freeze lays today's glaciers in the highest valleys of the draft.
func (l *land) freeze(h *slopes, r *rivers) {
	const (
		highestLine    = 0.85 // of Height, with the least Ice
		lowestLine     = 0.3  // of Height, with the most
		melt           = 1.1  // times the rate at which snow gathers
		mostWidening   = 1.3  // from one node to the next
		depthOverWidth = 0.24
	)
	if l.Glaciers.Ice == 0 {
		return
	}
	line := l.Height * portable.Lerp(highestLine, lowestLine, l.Glaciers.Ice)
	flux := r.iceFlux(line, melt)
	for i, down := range r.receiver {
		upper := l.tongueWidth(flux[i], r.places[i])
		if upper == 0 {
			continue
		}
		lower := min(l.tongueWidth(flux[down], r.places[down]), mostWidening*upper)
		h.alongReach(r.places[i], r.places[down], max(upper, lower), func(j int, distance, along float32) {
			halfWidth := portable.Lerp(upper, lower, along) + 1e-9
			l.ice[j] = max(l.ice[j], depthOverWidth*halfWidth*(1-square(distance/halfWidth)))
		})
	}
	l.flowIce()
}

// tongueWidth is the half width in metres of a glacier with a flux.
func (l *land) tongueWidth(flux float32, at point) float32 {
	const (
		usualWidth = 0.4   // hillslopes, at a size of 1
		widthPower = 0.27  // of the size
		fullSize   = 0.12  // below it, a glacier fades out
		fullIce    = 0.125 // of the option; below it, all of them do
	)
	size := l.inHillslopes(flux)
	grown := portable.Smoothstep(0, fullSize, size) * min(l.Glaciers.Ice/fullIce, 1)
	return l.Hillslope * usualWidth * portable.Pow(size, widthPower) * grown * l.untouched(at)
}

// flowIce lets the ice drain from faces that are too steep to hold it, adds it to the heights, and evens out its surface.
func (l *land) flowIce() {
	const (
		holds  = 0.45 // rise over run
		sheds  = 1.1  // rise over run
		rounds = 8
	)
	h, ice := l.height, l.ice
	bed := slices.Clone(h)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			ice[i] *= portable.Smoothstep(sheds, holds, l.fall(i)/l.cell)
		}
	})
	for i := range h {
		h[i] += ice[i]
	}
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
