package evolve

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

//go:generate go run ../../../../internal/simd/vectorize

// nowhere stands for a direction where water stops.
const nowhere = -1

// findOutflowsPlain gives each sample's steepest way down, as a direction or nowhere, and how much of
// wholeShare the two ways beside it get. The three rows of heights each start one sample west of the result.
//
//vectorize:noavx512
func findOutflowsPlain(way, toLeft, toRight, wander, above, middle, below []float32) {
	const leastSlope = 0.45 // of the steepest; a way gets water by how far it exceeds this
	for i := range way {
		h := middle[i+1]
		turn := float32(0.5 * wander[i])
		asideX := float32((below[i+1] - above[i+1]) * turn)
		asideZ := float32((middle[i] - middle[i+2]) * turn)
		e := turned(h-middle[i+2], asideX)
		w := turned(h-middle[i], 0-asideX)
		s := turned(h-below[i+1], asideZ)
		n := turned(h-above[i+1], 0-asideZ)
		se := slanted(h-below[i+2], asideX+asideZ)
		sw := slanted(h-below[i], asideZ-asideX)
		ne := slanted(h-above[i+2], asideX-asideZ)
		nw := slanted(h-above[i], 0-asideX-asideZ)

		steepest, chosen, left, right := e, float32(east), se, ne
		if w > steepest {
			steepest, chosen, left, right = w, float32(west), sw, nw
		}
		if s > steepest {
			steepest, chosen, left, right = s, float32(south), se, sw
		}
		if n > steepest {
			steepest, chosen, left, right = n, float32(north), ne, nw
		}
		if se > steepest {
			steepest, chosen, left, right = se, float32(southEast), e, s
		}
		if sw > steepest {
			steepest, chosen, left, right = sw, float32(southWest), w, s
		}
		if ne > steepest {
			steepest, chosen, left, right = ne, float32(northEast), e, n
		}
		if nw > steepest {
			steepest, chosen, left, right = nw, float32(northWest), w, n
		}
		if steepest < 1e-20 {
			steepest, chosen = 1, nowhere
		}
		floor := float32(leastSlope * steepest)
		left = portable.Clamp(left-floor, 0, steepest)
		right = portable.Clamp(right-floor, 0, steepest)
		perSlope := wholeShare / (steepest - floor + left + right)
		way[i] = chosen
		toLeft[i] = left * perSlope
		toRight[i] = right * perSlope
	}
}

// turned is a drop as water that is pushed aside feels it. It still runs only downhill.
func turned(drop, push float32) float32 {
	const leastFelt = 0.1 // of the drop
	felt := drop + push
	least := float32(leastFelt * drop)
	if felt < least {
		felt = least
	}
	if drop > 0 {
		drop = felt
	}
	return drop
}

// slanted is the same for a cell's length of a diagonal.
func slanted(drop, push float32) float32 { return float32(turned(drop, push) * (1 / math.Sqrt2)) }
