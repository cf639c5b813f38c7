package outlier

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../simd/vectorize

// countPlain adds 1 to the count of each value that is not within the limit.
func countPlain(values, counts []float32, limit float32) {
	counts = counts[:len(values)]
	for i := range values {
		beyond := float32(1)
		if portable.Abs(values[i]) < limit {
			beyond = 0
		}
		counts[i] += beyond
	}
}
