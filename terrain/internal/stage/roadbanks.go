package stage

import (
	"math"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/route"
)

// This file shapes a routed road's banks. They are uneven, and rounded where they leave the bed and where they meet the ground.
// Any other road has the flat banks that stored recipes depend on.

const (
	bankWavelength = 32  // metres, of the noise that roughens a bank
	bankRoughness  = 0.3 // the share by which that noise changes a bank's slope, at the most
	shoulder       = 1.2 // metres from the bed, at which a bank has reached half its slope
	mostRounding   = 6   // metres of height, over which a bank fades into the ground
)

// measureHillsides gives each station of a routed road the slope across it.
func (p *worksPlan) measureHillsides(groundAt groundReader) {
	const aside, rounds = 10, 24 // metres beyond the road's edge; and of smoothing
	for _, road := range p.roads {
		stations := p.stations[road.first:road.end]
		if !stations[0].road.Route || road.step == 0 {
			continue
		}
		slopes := make([]float64, len(stations))
		for i, s := range stations {
			from, to := stations[max(i-1, 0)].at, stations[min(i+1, len(stations)-1)].at
			reach := float64(s.road.Width/2) + aside
			square := plane.Point{s.at[0] + to[1] - from[1], s.at[1] + from[0] - to[0]}
			share := reach / max(plane.Distance(from, to), road.step)
			left, _ := groundAt(plane.Between(s.at, square, share))
			right, _ := groundAt(plane.Between(s.at, square, -share))
			slopes[i] = math.Abs(left-right) / (2 * reach)
		}
		route.Smooth(slopes, rounds)
		for i := range stations {
			stations[i].hillside = slopes[i]
		}
	}
}

// blendFrom is slopeFrom for a routed road. On a steep hillside its banks are steeper still, as walls and cut rock are, and so stay short.
// The roughness is from −1 to 1.
func (d *dig) blendFrom(ground, level, beyond, reach, hillside, roughness float64) {
	const cutOverHillside, fillOverHillside = 2, 1.7
	beyond = max(beyond, 0)
	run := float64(beyond * beyond / (beyond + shoulder) * (1 + float64(bankRoughness*roughness)))
	strength := portable.Smoothstep(reach, reach/2, beyond)
	if ground > level {
		rise := float64(run * max(cutSlope, cutOverHillside*hillside))
		if cut := float64(strength * softExcess(ground-level, rise)); cut > d.cut {
			d.cut, d.toCut = cut, beyond
		}
		return
	}
	drop := float64(run * max(fillSlope, fillOverHillside*hillside))
	if fill := float64(strength * softExcess(level-ground, drop)); fill > d.fill {
		d.fill, d.toFill = fill, beyond
	}
}

// softExcess is how far a height exceeds what a bank allows, or 0, with a parabola in place of the corner.
func softExcess(height, allowed float64) float64 {
	const roundedShare = 0.7 // of what is allowed; below 1, so that level ground stays as it is
	excess, rounding := height-allowed, allowed*mostRounding/(allowed+mostRounding/roundedShare)
	switch {
	case excess >= rounding:
		return excess
	case excess <= -rounding:
		return 0
	}
	return (excess + rounding) * (excess + rounding) / (4 * rounding)
}
