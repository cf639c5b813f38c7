package streampower

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../../../internal/simd/vectorize

// Where a loop reads neighbours, north, middle and south are three rows of one grid, each starting one sample west of the result.

// findBitePlain gives the height that detail scales with: the fall across a cell of bare rock.
func findBitePlain(bite, north, middle, south, deposit, ribbed []float32, detail, perMetre float32) {
	const (
		hiddenByDebris = 0.6 // the share that a cell's depth of it takes away
		usualRibs      = 0.5
		ribsByNoise    = 0.8
		smoothest      = 0.2
		levelsOff      = 0.6 // for each unit of slope: a cliff bites little more than a steep face
	)
	for i := range bite {
		fall := float32(0.5 * portable.Hypot(middle[i+2]-middle[i], south[i+1]-north[i+1]))
		bare := 1 - float32(hiddenByDebris*portable.Smoothstep(0, 1, deposit[i]*perMetre))
		ribs := portable.Clamp(usualRibs+float32(ribsByNoise*ribbed[i]), smoothest, 1)
		bite[i] = detail * bare * ribs * fall / portable.Hypot(1, fall*perMetre*levelsOff)
	}
}

// addCragsPlain scales noise to metres of crag, and adds those to the heights.
func addCragsPlain(heights, crags, bite []float32) {
	const cragHeight = 0.8 // bites
	for i := range heights {
		crags[i] = float32(crags[i] * bite[i] * cragHeight)
		heights[i] += crags[i]
	}
}

// A way down is named by the sum of its steps.
const (
	westwards  = -1
	eastwards  = 1
	northwards = -3
	southwards = 3
)

// findWaysPlain gives the two neighbours on either side of the gradient (Tarboton 1997), and the share of the water that the corner gets.
func findWaysPlain(side, corner, toCorner, north, middle, south []float32) {
	for i := range side {
		stepX, lowX := float32(eastwards), middle[i+2]
		stepY, lowY := float32(southwards), south[i+1]
		if middle[i] < lowX {
			stepX, lowX = westwards, middle[i]
		}
		if north[i+1] < lowY {
			stepY, lowY = northwards, north[i+1]
		}
		fallX := twiceIfPositive(middle[i+1] - lowX)
		fallY := twiceIfPositive(middle[i+1] - lowY)
		corner[i] = stepX + stepY
		if fallY > fallX {
			stepX, fallX, fallY = stepY, fallY, fallX
		}
		side[i] = stepX
		toCorner[i] = fallY / (fallX + 1e-20)
	}
}

func twiceIfPositive(v float32) float32 { return v + portable.Abs(v) }

// shareWaterPlain parts what leaves each sample, its own rain included.
func shareWaterPlain(bySide, byCorner, water, toCorner []float32) {
	for i := range bySide {
		leaving := water[i] + 1
		aside := float32(leaving * toCorner[i])
		bySide[i] = leaving - aside
		byCorner[i] = aside
	}
}

// gatherWaterPlain adds what reaches each sample from the eight around it, in their order row by row.
// Each slice is the row to the north, the same row or the row to the south, as north and the others are above.
func gatherWaterPlain(
	water, northSide, northCorner, middleSide, southSide, southCorner,
	northBySide, northByCorner, middleBySide, southBySide, southByCorner []float32,
) {
	for i := range water {
		sum := onlyIf(northCorner[i], southwards+eastwards, northByCorner[i])
		sum += onlyIf(northSide[i+1], southwards, northBySide[i+1])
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

// saturatePlain turns gathered water into its power to cut, which grows ever more slowly.
func saturatePlain(water []float32) {
	const levelsOff = 0.3
	for i := range water {
		root := portable.Sqrt(water[i] * (1.0 / gullySteps))
		water[i] = root / (1 + float32(levelsOff*root))
	}
}

// cutByWaterPlain is given three rows of water.
func cutByWaterPlain(heights, wear, flow, north, middle, south, bite, crags []float32, perMetre float32) {
	// Rain runs tightest along the axes, so the banks take most from the corners, which softens those gullies.
	const (
		ownWeight    = 0.44
		sideWeight   = 0.02
		cornerWeight = 0.12
		onEvenSlope  = 0.72 // what that gathers
		depth        = 2.2  // bites
		cragsKept    = 0.85
		flowByWater  = 0.25
	)
	for i := range heights {
		sides := middle[i] + middle[i+2] + north[i+1] + south[i+1]
		corners := north[i] + north[i+2] + south[i] + south[i+2]
		gathered := float32(ownWeight*middle[i+1]) + float32(sideWeight*sides) + float32(cornerWeight*corners) - onEvenSlope
		cut := float32(gathered * bite[i] * depth)
		heights[i] += float32(cragsKept*crags[i]) - cut
		wear[i] += cut
		flow[i] += float32(gathered * flowByWater * bite[i] * perMetre)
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

// settleLoosePlain is given three rows of the ground, and three of the rock under it.
//
//vectorize:noavx512
func settleLoosePlain(settled, north, middle, south, rockNorth, rock, rockSouth []float32, perDepth float32) {
	const rate = 0.8 // of the way to the neighbours' mean
	for i := range settled {
		h := middle[i+1]
		around := middle[i] + middle[i+2] + (north[i+1] + south[i+1])
		loose := around - (rock[i] + rock[i+2] + (rockNorth[i+1] + rockSouth[i+1]))
		if loose > 0 {
			h += float32(rate * (float32(0.25*around) - h) * portable.Clamp(loose*perDepth, 0, 1))
			if h < rock[i+1] {
				h = rock[i+1]
			}
		}
		settled[i] = h
	}
}
