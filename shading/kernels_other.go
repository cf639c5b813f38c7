//go:build !amd64 || purego

package shading

func double(dst, a, b []float32) { doublePlain(dst, a, b) }

func steepen(slopes, heights, casters []float32, start int, probes []probe) {
	steepenByEach(slopes, heights, casters, start, probes)
}
