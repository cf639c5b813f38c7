//go:build !amd64 || purego

package simd

// AVX2 is false where no assembly is built.
const AVX2 = false
