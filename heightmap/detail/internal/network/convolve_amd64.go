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

// convolveTogether makes a run of cells in all of a layer's groups at once, if there is a kernel for so many.
func convolveTogether(p pass, groups []outputGroup, start, cells int, offsets []int) (done bool) {
	if !hasVNNI || len(groups) < 2 || len(groups) > 3 {
		return false
	}
	dst := p.to.group(0)[start:][:cells]
	if len(groups) == 2 {
		convolveTwoVNNI(dst, p.to.groupSize, &p.from.cells[start], offsets, &groups[0], p.leak, p.adds)
	} else {
		convolveThreeVNNI(dst, p.to.groupSize, &p.from.cells[start], offsets, &groups[0], p.leak, p.adds)
	}
	return true
}

//go:noescape
func convolveTwoVNNI(dst []cell, groupSize int, src *cell, offsets []int, groups *outputGroup, leak int, adds bool)

//go:noescape
func convolveThreeVNNI(dst []cell, groupSize int, src *cell, offsets []int, groups *outputGroup, leak int, adds bool)

// onlyMultiply does rounds of 24 VNNI multiplications in registers, for BenchmarkPeak.
func onlyMultiply(rounds int)

//go:noescape
func convolveVNNI(dst []cell, src *cell, offsets []int, taps *tapWeights, bias *[lanes]int32, leak int, adds bool)

//go:noescape
func convolveAVX2(dst []cell, src *cell, offsets []int, taps *tapWeights, bias *[lanes]int32, leak int, adds bool)
