package detail

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
)

// fillTop reads the ground, less its ice, on the finer rung, and smooths that. Read directly, the two grids would beat.
func (l *ladder) fillTop(dst *heightmap.Grid) {
	rock := heightmap.FieldFunc(func(dst *heightmap.Grid) {
		l.ground.Height.Fill(dst)
		for i, depth := range heightmap.Read(l.ground.Ice, dst.Window).Values {
			dst.Values[i] -= depth
		}
	})
	if dst.Level > l.top || dst.Level == 0 {
		l.laid(rock).Fill(dst)
		return
	}
	halve(dst, l.laid(rock))
}

// halve fills dst from the level below it, through the filter that made the networks' coarse examples.
func halve(dst *heightmap.Grid, field heightmap.Field) {
	const reach = 3
	under := heightmap.Window{X: 2 * dst.X, Y: 2 * dst.Y, W: 2*dst.W - 1, H: 2*dst.H - 1, Level: dst.Level - 1}
	fine := heightmap.Read(field, under.Grow(reach))
	smooth := func(values []float32, i, stride int) float32 {
		near := (values[i-stride] - values[i]) + (values[i+stride] - values[i])
		far := (values[i-reach*stride] - values[i]) + (values[i+reach*stride] - values[i])
		return values[i] + float32((float32(9*near)-far)/32)
	}
	line := make([]float32, fine.W)
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		for x := range line {
			line[x] = smooth(fine.Values, fine.Index(fine.X+x, 2*y), fine.W)
		}
		for x := range dst.Row(y) {
			dst.Row(y)[x] = smooth(line, reach+2*x, 1)
		}
	}
}

// holdingRounds is the rounds of smoothing that average a rung over one of a survey's cells.
// It is 0 for a rung that need not be held to its source: one of a solver's ground, or one whose forms are far finer than the cells.
func (l *ladder) holdingRounds(level int) int {
	const (
		boxVariance, roundVariance = 1.0 / 12, 0.5 // of a square cell
		heldRungs, mostRounds      = 2, 24
	)
	cells := l.ground.Frame.CellX * l.ground.Frame.CellZ / float64(l.cell(level)*l.cell(level)) // in one of the survey's
	rounds := max(int(math.Round(min(float64(cells*(boxVariance/roundVariance)), mostRounds+1))), 1)
	heaped := level == l.levelOf(buriedCell)
	if !l.ground.Surveyed || rounds > mostRounds || level < l.top-heldRungs && !heaped {
		return 0
	}
	return rounds
}

// holdingSteps is how often a rung is corrected. Each step spoils twice as many rings of samples as there are rounds.
const holdingSteps = 2

// holdToSource takes out what detail has added to the mean of each of a survey's cells, by back-projection (Irani and Peleg 1991).
func (l *ladder) holdToSource(ground *heightmap.Grid, rounds int) {
	source := heightmap.Read(l.laid(l.ground.Height), ground.Window).Values
	for range holdingSteps {
		excess := ground.Crop(ground.Window)
		smooth(excess, rounds)
		for i, h := range source {
			excess.Values[i] -= h
		}
		smooth(excess, rounds)
		for i, metres := range excess.Values {
			ground.Values[i] -= metres
		}
	}
}
