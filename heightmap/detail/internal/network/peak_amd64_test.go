//go:build !purego

package network

import "testing"

// BenchmarkPeak is the most that one core can do with the instruction that the AVX-512 kernels multiply by.
func BenchmarkPeak(b *testing.B) {
	if !hasVNNI {
		b.Skip("it needs AVX-512 VNNI")
	}
	const rounds, perRound = 1 << 16, 24 * 2 * lanes
	for b.Loop() {
		onlyMultiply(rounds)
	}
	b.ReportMetric(float64(b.N)*rounds*perRound/float64(b.Elapsed()), "multiply-adds/ns")
}
