package erosion

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../internal/simd/vectorize

// The hottest loops of Uplift and Carve, which are frozen. Where a loop reads neighbours, north,
// middle and south are three rows of one grid, each starting one sample west of the result.

// findBitePlain gives the height that detail scales with: the fall across a cell of bare rock.
func findBitePlain(bite, north, middle, south, deposit, ribbed []float32, detail, perMetre float32) {
	for i := range bite {
		fall := float32(0.5 * portable.Hypot(middle[i+2]-middle[i], south[i+1]-north[i+1]))
		bare := 1 - float32(0.6*portable.Smoothstep(0, 1, deposit[i]*perMetre))
		bite[i] = detail * bare * portable.Clamp(0.5+float32(0.8*ribbed[i]), 0.2, 1) * fall / portable.Hypot(1, fall*perMetre*0.6)
	}
}

func addCragsPlain(heights, crags, bite []float32) {
	for i := range heights {
		crags[i] = float32(crags[i] * bite[i] * 0.8)
		heights[i] += crags[i]
	}
}

// A way down is named by the sum of its steps.
const westwards, eastwards, northwards, southwards = -1, 1, -3, 3

// findWaysPlain gives the two neighbours on either side of the gradient (Tarboton 1997), and the share of the water that the corner gets.
func findWaysPlain(side, corner, toCorner, north, middle, south []float32) {
	for i := range side {
		stepX, lowX, stepY, lowY := float32(eastwards), middle[i+2], float32(southwards), south[i+1]
		if middle[i] < lowX {
			stepX, lowX = westwards, middle[i]
		}
		if north[i+1] < lowY {
			stepY, lowY = northwards, north[i+1]
		}
		fallX, fallY := twiceIfPositive(middle[i+1]-lowX), twiceIfPositive(middle[i+1]-lowY)
		corner[i] = stepX + stepY
		if fallY > fallX {
			stepX, fallX, fallY = stepY, fallY, fallX
		}
		side[i], toCorner[i] = stepX, fallY/(fallX+1e-20)
	}
}

func twiceIfPositive(v float32) float32 { return v + portable.Abs(v) }

// shareWaterPlain parts what leaves each sample, its own rain included.
func shareWaterPlain(bySide, byCorner, water, toCorner []float32) {
	for i := range bySide {
		leaving := water[i] + 1
		aside := float32(leaving * toCorner[i])
		bySide[i], byCorner[i] = leaving-aside, aside
	}
}

// gatherWaterPlain adds what reaches each sample from the eight around it, in their order row by row.
// Each slice is the row to the north, the same row or the row to the south, as north and the others are above.
func gatherWaterPlain(
	water, northSide, northCorner, middleSide, southSide, southCorner,
	northBySide, northByCorner, middleBySide, southBySide, southByCorner []float32,
) {
	for i := range water {
		sum := onlyIf(northCorner[i], southwards+eastwards, northByCorner[i]) + onlyIf(northSide[i+1], southwards, northBySide[i+1])
		sum += onlyIf(northCorner[i+2], southwards+westwards, northByCorner[i+2])
		sum += onlyIf(middleSide[i], eastwards, middleBySide[i])
		sum += onlyIf(middleSide[i+2], westwards, middleBySide[i+2])
		sum += onlyIf(southCorner[i], northwards+eastwards, southByCorner[i])
		sum += onlyIf(southSide[i+1], northwards, southBySide[i+1])
		water[i] = sum + onlyIf(southCorner[i+2], northwards+westwards, southByCorner[i+2])
	}
}

func onlyIf(way, wanted, water float32) float32 {
	arriving := float32(0)
	if way == wanted {
		arriving = water
	}
	return arriving
}

func saturatePlain(water []float32) {
	for i := range water {
		root := portable.Sqrt(water[i] * (1.0 / gullySteps))
		water[i] = root / (1 + float32(0.3*root))
	}
}

// cutByWaterPlain is given three rows of water.
func cutByWaterPlain(heights, wear, flow, north, middle, south, bite, crags []float32, perMetre float32) {
	for i := range heights {
		const even = 0.72 // what an even slope gathers
		// Rain runs tightest along the axes, so the banks take most from the corners, which softens those gullies.
		sides := middle[i] + middle[i+2] + north[i+1] + south[i+1]
		corners := north[i] + north[i+2] + south[i] + south[i+2]
		gathered := float32(0.44*middle[i+1]) + float32(0.02*sides) + float32(0.12*corners) - even
		cut := float32(gathered * bite[i] * 2.2)
		heights[i] += float32(0.85*crags[i]) - cut
		wear[i] += cut
		flow[i] += float32(gathered * 0.25 * bite[i] * perMetre)
	}
}

// slidePlain is what each sample gains as faces steeper than a rise across a cell give way.
func slidePlain(gain, north, middle, south []float32, riseX, riseZ float32) {
	for i := range gain {
		const share = 0.1
		h := middle[i+1]
		gain[i] = float32(share *
			(excess(middle[i]-h, riseX) + excess(middle[i+2]-h, riseX) + excess(north[i+1]-h, riseZ) + excess(south[i+1]-h, riseZ)))
	}
}

// excess is how far a difference in height goes beyond ±rise.
func excess(difference, rise float32) float32 {
	limit := portable.Abs(rise)
	return difference - portable.Clamp(difference, 0-limit, limit)
}

func heapPlain(heights, deposit, gain []float32) {
	for i := range heights {
		heights[i] += gain[i]
		deposit[i] = portable.Clamp(deposit[i]+gain[i], 0, 1e30)
	}
}

// limitAndScalePlain brings values that curves have made overshoot back within 0 to most.
func limitAndScalePlain(values []float32, most, times float32) {
	for i := range values {
		values[i] = portable.Clamp(values[i], 0, portable.Abs(most)) * times
	}
}

// capRisesPlain turns each steady slope into a rise over its run, which levels off at the talus slope.
//
//vectorize:noavx512
func capRisesPlain(rises, drive, run, talus []float32, steepness float32) {
	for i := range rises {
		rise := float32(steepness * drive[i] * rises[i])
		rises[i] = run[i] * rise / portable.Hypot(1, portable.Clamp(rise/talus[i], 0, 1e15))
	}
}

//vectorize:noavx512
func roundOffPlain(heights, north, middle, south, talus []float32, perRise float32) {
	for i := range heights {
		softness, h := portable.Smoothstep(0.85, 0.3, talus[i]*perRise), middle[i+1]
		bulge := (middle[i] - h) + (middle[i+2] - h) + (north[i+1] - h) + (south[i+1] - h)
		heights[i] += float32(0.2 * softness * bulge)
	}
}

// settleLoosePlain is given three rows of the ground, and three of the rock under it.
//
//vectorize:noavx512
func settleLoosePlain(settled, north, middle, south, rockNorth, rock, rockSouth []float32, perDepth float32) {
	for i := range settled {
		h, around := middle[i+1], middle[i]+middle[i+2]+(north[i+1]+south[i+1])
		if loose := around - (rock[i] + rock[i+2] + (rockNorth[i+1] + rockSouth[i+1])); loose > 0 {
			h += float32(0.8 * (float32(0.25*around) - h) * portable.Clamp(loose*perDepth, 0, 1))
			if h < rock[i+1] {
				h = rock[i+1]
			}
		}
		settled[i] = h
	}
}
