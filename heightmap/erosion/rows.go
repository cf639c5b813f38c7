package erosion

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../internal/simd/vectorize

// Where a loop reads neighbours, north, middle and south are three rows of one grid, each starting one sample west of the result.

// unlimited is a limit that no height meets.
const unlimited = 1e30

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
		deposit[i] = portable.Clamp(deposit[i]+gain[i], 0, unlimited)
	}
}

// limitAndScalePlain brings values that curves have made overshoot back within 0 to most.
func limitAndScalePlain(values []float32, most, times float32) {
	for i := range values {
		values[i] = portable.Clamp(values[i], 0, portable.Abs(most)) * times
	}
}
