package evolve

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

//go:generate go run ../../../../internal/simd/vectorize

// findOutflowsPlain gives each sample's steepest way down, as a place in the compass or −1 where water stops, and how much
// of wholeShare the two ways beside it get. The three rows of heights each start one sample west of the result.
//
//vectorize:noavx512
func findOutflowsPlain(way, toLeft, toRight, wander, north, middle, south []float32) {
	for i := range way {
		h, turn := middle[i+1], float32(0.5*wander[i])
		asideX, asideZ := float32((south[i+1]-north[i+1])*turn), float32((middle[i]-middle[i+2])*turn)
		e, w := turned(h-middle[i+2], asideX), turned(h-middle[i], 0-asideX)
		s, n := turned(h-south[i+1], asideZ), turned(h-north[i+1], 0-asideZ)
		se, sw := slanted(h-south[i+2], asideX+asideZ), slanted(h-south[i], asideZ-asideX)
		ne, nw := slanted(h-north[i+2], asideX-asideZ), slanted(h-north[i], 0-asideX-asideZ)

		steepest, chosen, left, right := e, float32(0), se, ne
		if w > steepest {
			steepest, chosen, left, right = w, 1, sw, nw
		}
		if s > steepest {
			steepest, chosen, left, right = s, 2, se, sw
		}
		if n > steepest {
			steepest, chosen, left, right = n, 3, ne, nw
		}
		if se > steepest {
			steepest, chosen, left, right = se, 4, e, s
		}
		if sw > steepest {
			steepest, chosen, left, right = sw, 5, w, s
		}
		if ne > steepest {
			steepest, chosen, left, right = ne, 6, e, n
		}
		if nw > steepest {
			steepest, chosen, left, right = nw, 7, w, n
		}
		if steepest < 1e-20 {
			steepest, chosen = 1, -1
		}
		// A way gets water by how far its slope exceeds a share of the steepest.
		const least = 0.45
		floor := float32(least * steepest)
		left, right = portable.Clamp(left-floor, 0, steepest), portable.Clamp(right-floor, 0, steepest)
		perSlope := wholeShare / (steepest - floor + left + right)
		way[i], toLeft[i], toRight[i] = chosen, left*perSlope, right*perSlope
	}
}

// turned is a drop as water that is pushed aside feels it. It still runs only downhill.
func turned(drop, push float32) float32 {
	felt, least := drop+push, float32(0.1*drop)
	if felt < least {
		felt = least
	}
	if drop > 0 {
		drop = felt
	}
	return drop
}

func slanted(drop, push float32) float32 { return float32(turned(drop, push) * (1 / math.Sqrt2)) }
