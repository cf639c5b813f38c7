//go:build !purego

package network

import (
	"golang.org/x/sys/cpu"

	"github.com/massif-terrain/massif/internal/simd"
)

var hasVNNI = simd.AVX512 && cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL

func convolve(dst, src []cell, start int, offsets []int, group *outputGroup, adds bool, leak int) {
	switch {
	case hasVNNI:
		convolveVNNI(dst, &src[start], offsets, &group.taps[0], &group.bias, leak, adds)
	case simd.AVX2:
		convolveAVX2(dst, &src[start], offsets, &group.taps[0], &group.bias, leak, adds)
	default:
		convolvePlain(dst, src, start, offsets, group, adds, leak)
	}
}

//go:noescape
func convolveVNNI(dst []cell, src *cell, offsets []int, taps *tapWeights, bias *[lanes]int32, leak int, adds bool)

//go:noescape
func convolveAVX2(dst []cell, src *cell, offsets []int, taps *tapWeights, bias *[lanes]int32, leak int, adds bool)
