//go:build !purego

package mesh

// kernelTakes leaves out a box that is narrower than one load.
func kernelTakes(p *plane) bool { return p.size.X >= 4 }

//go:noescape
func scanKernel(corner *float32, stride int, p *plane, edges *[3]edgeFunction) (off float32, index int32)
