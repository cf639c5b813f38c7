// Package simd says which vector kernels may run. Each kernel has a plain Go twin beside it
// that gives the same bits, and uses no fused multiply-add. Most are written by ./vectorize.
package simd

// Lanes is how many float32 values one AVX2 register holds.
const Lanes = 8

// Splat puts v in every lane, for a kernel to use as a memory operand.
func Splat[T float32 | uint32](v T) [Lanes]T { return [Lanes]T{v, v, v, v, v, v, v, v} }
