package evolve

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

//go:generate go run ../../../../internal/simd/vectorize

// nowhere stands for a direction where water stops.
const nowhere = -1

// Wherever a loop takes the rows above, in the middle and below, each starts one sample west of the result.

// findOutflowsPlain gives each sample's steepest way down, as a direction or nowhere, how much of
// wholeShare the two ways beside it get, and the cells that the water runs to reach the three.
func findOutflowsPlain(way, toLeft, toRight, run, wander, above, middle, below []float32) {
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
		toLeft[i] = portable.Floor(left * perSlope)
		toRight[i] = portable.Floor(right * perSlope)
		run[i] = meanStep(chosen, toLeft[i], toRight[i])
	}
}

// turned is a drop as water that is pushed aside feels it. It still runs only downhill.
func turned(drop, push float32) float32 {
	const leastFelt = 0.1 // of the drop
	felt := greatest(drop+push, float32(leastFelt*drop))
	if drop > 0 {
		drop = felt
	}
	return drop
}

// slanted is the same for a cell's length of a diagonal.
func slanted(drop, push float32) float32 { return float32(turned(drop, push) * (1 / math.Sqrt2)) }

func findWallsPlain(walls, usualSlope, above, middle, below []float32, cell float32) {
	for i := range walls {
		h := middle[i+1]
		across := h - least(least(middle[i], middle[i+2]), h)
		down := h - least(least(above[i+1], below[i+1]), h)
		walls[i] = wallRise(portable.Hypot(across, down), usualSlope[i], cell)
	}
}

func findCuttingPlain(power, area, walls, dissection, ice []float32, time, gullies, cell, relief float32) {
	for i := range power {
		power[i] = time * streamPower(area[i], dissection[i], thawed(ice[i], relief), gullies) / resistance(walls[i], cell)
	}
}

func findGradesPlain(graded, run, area, usualSlope, dissection []float32, cell, hillslope, concavity float32) {
	for i := range graded {
		graded[i] = run[i] * gradedFall(area[i], usualSlope[i], dissection[i], cell, hillslope, concavity)
	}
}

// recordCutsPlain takes what was cut from the sediment first.
func recordCutsPlain(cut, deposit, wear []float32) {
	for i := range cut {
		if cut[i] > 0 {
			deposit[i] = greatest(deposit[i]-cut[i], 0)
			wear[i] += cut[i]
		}
	}
}

func findReposePlain(repose, dryness, run, area, usualSlope []float32, cell, hillslope float32) {
	for i := range repose {
		dryness[i] = drynessOf(area[i], square(cell/hillslope))
		repose[i] = run[i] * cell * drySlope(usualSlope[i]) * dryness[i]
	}
}

func findCreepPlain(rates, area, softness, deposit, ice []float32, time, reach, cell, relief float32) {
	for i := range rates {
		rates[i] = creepRate(area[i], softness[i], deposit[i], thawed(ice[i], relief), time, reach, cell)
	}
}

// findDiffusionPlain moves ground between neighbours by the lesser of their rates.
// The weights of the nine-point Laplacian favour no direction.
func findDiffusionPlain(change, above, middle, below, ratesAbove, rates, ratesBelow []float32) {
	for i := range change {
		h, rate := middle[i+1], rates[i+1]
		sides := gain(middle[i]-h, rate, rates[i]) + gain(middle[i+2]-h, rate, rates[i+2])
		sides = sides + gain(above[i+1]-h, rate, ratesAbove[i+1]) + gain(below[i+1]-h, rate, ratesBelow[i+1])
		corners := gain(above[i]-h, rate, ratesAbove[i]) + gain(above[i+2]-h, rate, ratesAbove[i+2])
		corners = corners + gain(below[i]-h, rate, ratesBelow[i]) + gain(below[i+2]-h, rate, ratesBelow[i+2])
		change[i] = (float32(4*sides) + corners) * (1.0 / 6)
	}
}

func gain(rise, rate, otherRate float32) float32 { return float32(rise * least(rate, otherRate)) }

// moveSoilPlain changes the heights, and the sediment wherever there is any.
func moveSoilPlain(change, height, deposit []float32) {
	for i := range change {
		height[i] += change[i]
		if deposit[i] > 0 {
			deposit[i] = greatest(deposit[i]+change[i], 0)
		}
	}
}

func addToPlain(sum, change []float32) {
	for i := range sum {
		sum[i] += change[i]
	}
}

func buryPlain(height, deposit, level []float32) {
	for i := range height {
		if level[i] > height[i] {
			deposit[i] += level[i] - height[i]
			height[i] = level[i]
		}
	}
}

// surveyFacesPlain gives the metres that the ground drops across a cell, the metres that it stands over its neighbours, and how bare it is.
func surveyFacesPlain(drop, proud, bareness, deposit, ice, above, middle, below []float32, cell, relief float32) {
	for i := range drop {
		drop[i] = 0.5 * portable.Hypot(middle[i+2]-middle[i], below[i+1]-above[i+1])
		proud[i] = middle[i+1] - float32(0.25*(middle[i]+middle[i+2]+above[i+1]+below[i+1]))
		bareness[i] = bare(deposit[i], ice[i], cell, relief)
	}
}

func weatherRockPlain(
	change, drop, proud, bareness, softness, usualSlope, patches, knobs []float32,
	cell, detail, roughness, knobShare, crestShare float32,
) {
	for i := range change {
		crest := crestHeight(proud[i], cell)
		rough := roughnessOf(detail*bareness[i], patches[i], roughness, softness[i])
		knob := float32(knobShare * rough * tallestKnob(drop[i], crest, usualSlope[i], cell) * knobs[i])
		sharpened := float32(crestShare * bareness[i] * crest * (1 - square(softness[i])))
		change[i] = knob + sharpened
	}
}

// pushAlongContoursPlain moves places in a coarser grid's cells. Its rows lie two samples apart, and each starts two samples west.
func pushAlongContoursPlain(column, row, pushX, pushZ, above, middle, below []float32, coarseCell float32) {
	const (
		pushReach = 0.7 // coarse cells
		gentle    = 0.1 // rise over run, below which little is taken
		mostTaken = 0.85
	)
	for i := range column {
		x, z := float32(pushX[i]*pushReach), float32(pushZ[i]*pushReach)
		riseEast := float32((middle[i+4] - middle[i]) * (1 / (2 * coarseCell)))
		riseSouth := float32((below[i+2] - above[i+2]) * (1 / (2 * coarseCell)))
		// The part that runs up or down the slope is taken out, since it would only crumple the faces.
		uphill := float32(x*riseEast) + float32(z*riseSouth)
		taken := mostTaken * uphill / (square(riseEast) + square(riseSouth) + gentle*gentle)
		column[i] += x - float32(riseEast*taken)
		row[i] += z - float32(riseSouth*taken)
	}
}

// catmullRomPlain reads a curve through four values, a share t of the way from the second to the third.
func catmullRomPlain(dst, t, first, second, third, fourth []float32) {
	for i := range dst {
		rise := third[i] - second[i]
		early := float32(0.5 * (second[i] - first[i] - rise))
		late := float32(0.5 * (rise - (fourth[i] - third[i])))
		dst[i] = second[i] + float32(t[i]*(rise+float32((1-t[i])*portable.Lerp(early, late, t[i]))))
	}
}

// least and greatest stand for min and max, which have no vector twins.
func least(a, b float32) float32 {
	if b < a {
		a = b
	}
	return a
}

func greatest(a, b float32) float32 {
	if b > a {
		a = b
	}
	return a
}
