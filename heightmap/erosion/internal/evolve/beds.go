package evolve

import (
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	bedPairs     = 16  // of a soft and a hard bed, after which the column repeats
	stepsPerPair = 128 // in the tables
	bedSteps     = bedPairs * stepsPerPair
)

// A runningSum has an entry for each step of the column, and ends where it starts.
type runningSum [bedSteps + 1]float32

// beds are a column of rock: hard beds of uneven thickness and strength, with soft rock between them.
// Sums over the column let any thickness of it be averaged at once, so a coarse grid does not alias thin beds.
type beds struct {
	stepsPerMetre float32
	mean          float32    // hardness
	once          runningSum // of the hardness less its mean
	twice         runningSum // of once less its mean
}

// newBeds makes a column in which a hard bed and the soft rock under it are together so thick, on average.
func newBeds(key uint32, thickness float32) *beds {
	const (
		thinnest = 0.15 // the share of a pair that is hard
		thickest = 0.55
		weakest  = 0.55 // the hardness of a hard bed
	)
	var hardness [bedSteps]float32
	for pair := range int32(bedPairs) {
		draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(key, pair, purpose)) }
		share := portable.Lerp(thinnest, thickest, square(draw(0)))
		first := int(pair)*stepsPerPair + int(draw(1)*(1-share)*stepsPerPair)
		strength := portable.Lerp(weakest, 1, draw(2))
		for i := range int(share * stepsPerPair) {
			hardness[first+i] = strength
		}
	}
	b := &beds{stepsPerMetre: stepsPerPair / thickness}
	b.mean = b.once.accumulate(hardness[:])
	level := b.twice.accumulate(b.once[:bedSteps])
	for i := range b.once {
		b.once[i] -= level
	}
	return b
}

// accumulate sums values less their mean.
func (sums *runningSum) accumulate(values []float32) (mean float32) {
	for _, v := range values {
		mean += v
	}
	mean = float32(mean / bedSteps)
	for i, v := range values[:bedSteps-1] {
		sums[i+1] = sums[i] + (v - mean)
	}
	return mean
}

// at interpolates between steps. The column repeats without end.
func (sums *runningSum) at(step float32) float32 {
	whole := portable.Floor(portable.Clamp(step, -1e9, 1e9))
	i := int(whole) & (bedSteps - 1)
	return portable.Lerp(sums[i], sums[i+1], portable.Clamp(step-whole, 0, 1))
}

// across is the mean rise of a sum for each step, within reach metres of a height in the column.
func (b *beds) across(sums *runningSum, height, reach float32) float32 {
	middle := float32(height * b.stepsPerMetre)
	half := max(float32(reach*b.stepsPerMetre), 1)
	return (sums.at(middle+half) - sums.at(middle-half)) / (half + half)
}

// hardness is from 0 in soft rock to 1 in the hardest, averaged within reach metres of a height in the column.
func (b *beds) hardness(height, reach float32) float32 {
	return b.mean + b.across(&b.once, height, reach)
}

// overhang is how many metres of hard rock lie under a height, beyond what averaging within reach metres shows.
// It is above 0 at the top of a hard bed and below 0 at its foot.
func (b *beds) overhang(height, reach float32) float32 {
	exact := b.once.at(float32(height * b.stepsPerMetre))
	return (exact - b.across(&b.twice, height, reach)) / b.stepsPerMetre
}
