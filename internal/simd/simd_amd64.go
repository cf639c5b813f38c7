//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// AVX2 is false on older processors and under GODEBUG=cpu.avx2=off.
var AVX2 = cpu.X86.HasAVX2
