//go:build !purego

package network

func convolve(dst, src []cell, start int, offsets []int, group *outputGroup, adds bool, leak int) {
	convolveNEON(dst, &src[start], offsets, &group.taps[0], &group.bias, leak, adds)
}

func convolveTogether(pass, []outputGroup, int, int, []int) (done bool) { return false }

//go:noescape
func convolveNEON(dst []cell, src *cell, offsets []int, taps *tapWeights, bias *[lanes]int32, leak int, adds bool)
