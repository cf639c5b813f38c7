// Package outlier finds values that are NaN or too large, as quickly as memory can be read.
package outlier

import (
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// First is the index of the first value that is NaN or whose magnitude reaches limit, or −1.
func First(values []float32, limit float32) int {
	var counts [256]float32
	for some := range slices.Chunk(values, len(counts)) {
		count(some, counts[:], limit)
	}
	if slices.Max(counts[:]) == 0 {
		return -1
	}
	return slices.IndexFunc(values, func(v float32) bool { return !(portable.Abs(v) < limit) })
}
