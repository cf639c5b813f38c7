package network

import "math"

// kernelCells is a multiple of the cells that each vector kernel makes at once.
const kernelCells = 24

// convolvePlain makes a run of cells. The first one's taps are at start + offsets in src.
func convolvePlain(dst, src []cell, start int, offsets []int, group *outputGroup, adds bool, leak int) {
	for i := range dst {
		sums := group.bias
		for tap, offset := range offsets {
			input := &src[start+i+offset]
			for pair := range group.taps[tap] {
				even, odd := int32(input[2*pair]), int32(input[2*pair+1])
				for lane, weights := range &group.taps[tap][pair] {
					sums[lane] += even*int32(weights[0]) + odd*int32(weights[1])
				}
			}
		}
		for lane, sum := range sums {
			value := saturated(sum >> weightBits)
			if adds {
				value = saturated(int32(value) + int32(dst[i][lane]))
			}
			dst[i][lane] = max(value, value>>leak)
		}
	}
}

func saturated(v int32) int16 { return int16(min(max(v, math.MinInt16), math.MaxInt16)) }
