//go:build !purego

package mesh

import "github.com/massif-terrain/massif/internal/simd"

func kernelTakes(*plane) bool { return simd.AVX2 }

func scanKernel(corner *float32, stride int, p *plane, edges *[3]edgeFunction) (off float32, index int32) {
	if simd.AVX512 {
		return scanAVX512(corner, stride, p, edges)
	}
	return scanAVX2(corner, stride, p, edges)
}

//go:noescape
func scanAVX2(corner *float32, stride int, p *plane, edges *[3]edgeFunction) (off float32, index int32)

//go:noescape
func scanAVX512(corner *float32, stride int, p *plane, edges *[3]edgeFunction) (off float32, index int32)
