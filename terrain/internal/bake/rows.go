package bake

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../../internal/simd/vectorize

// findCreasesPlain is how far each sample lies below its neighbours, within ±1. The rows of ground start one sample further west.
func findCreasesPlain(creases, north, middle, south []float32, perMetre float32) {
	for i := range creases {
		sunk := float32((float32(0.25*(middle[i]+middle[i+2]+north[i+1]+south[i+1])) - middle[i+1]) * perMetre)
		creases[i] = sunk / (1 + portable.Abs(sunk))
	}
}
