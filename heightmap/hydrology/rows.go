package hydrology

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

//go:generate go run ../../internal/simd/vectorize

// chooseWaysPlain draws a lower neighbour for each sample, with odds that are the square of its slope. It gives the neighbour's
// place among the eight, and the cells to it. luck is from 0 to 1. The three rows each start one sample west of the result.
//
//vectorize:noavx512
func chooseWaysPlain(way, run, luck, north, middle, south []float32) {
	for i := range way {
		const side, corner, shortestRun = 1, 1 / math.Sqrt2, 0.25
		h := middle[i+1]
		drop0, drop1, drop2, drop3 := h-middle[i+2], h-middle[i], h-south[i+1], h-north[i+1]
		drop4, drop5, drop6, drop7 := h-south[i+2], h-south[i], h-north[i+2], h-north[i]
		upTo0 := odds(drop0, side)
		upTo1 := upTo0 + odds(drop1, side)
		upTo2 := upTo1 + odds(drop2, side)
		upTo3 := upTo2 + odds(drop3, side)
		upTo4 := upTo3 + odds(drop4, corner)
		upTo5 := upTo4 + odds(drop5, corner)
		upTo6 := upTo5 + odds(drop6, corner)
		draw := float32(luck[i] * (upTo6 + odds(drop7, corner)))

		chosen := drawn(5, drop5, upTo5, draw, drawn(6, drop6, upTo6, draw, 7))
		chosen = drawn(3, drop3, upTo3, draw, drawn(4, drop4, upTo4, draw, chosen))
		chosen = drawn(1, drop1, upTo1, draw, drawn(2, drop2, upTo2, draw, chosen))
		chosen = drawn(0, drop0, upTo0, draw, chosen)
		way[i] = chosen

		// A step across the slope loses less height than one straight down it.
		downX, downY := drop0-drop1, drop2-drop3
		along := float32(downX*eastward(chosen)) + float32(downY*southward(chosen))
		run[i] = portable.Clamp(along/(portable.Hypot(downX, downY)+1e-20), shortestRun, math.Sqrt2)
	}
}

func odds(drop, perRun float32) float32 {
	slope := float32((drop + portable.Abs(drop)) * perRun)
	return float32(slope * slope)
}

// drawn is a way if it leads down and the odds up to it reach the draw, and else a later one.
func drawn(way, drop, upTo, draw, later float32) float32 {
	if upTo < draw {
		way = later
	}
	if drop > 0 {
		later = way
	}
	return later
}

// eastward is neighbourX, without a table.
func eastward(way float32) float32 {
	step := float32(-1)
	if way == 0 {
		step = 1
	}
	if portable.Abs(way-5) == 1 {
		step = 1
	}
	if portable.Abs(way-2.5) < 1 {
		step = 0
	}
	return step
}

// southward is neighbourY, without a table.
func southward(way float32) float32 {
	step := float32(1)
	if way < 2 {
		step = 0
	}
	if way == 3 {
		step = -1
	}
	if way > 5 {
		step = -1
	}
	return step
}
