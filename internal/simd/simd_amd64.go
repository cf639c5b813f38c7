//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// These are false on older processors, and under GODEBUG=cpu.avx2=off or cpu.avx512f=off.
var (
	AVX2   = cpu.X86.HasAVX2
	AVX512 = AVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasBMI2
)

// Head is how many of n values an AVX2 kernel takes; its twin takes the rest.
func Head(n int) int {
	if !AVX2 {
		return 0
	}
	return n &^ (Lanes - 1)
}
