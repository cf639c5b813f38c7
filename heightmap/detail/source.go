package detail

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
)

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
