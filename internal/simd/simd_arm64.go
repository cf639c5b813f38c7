//go:build !purego

package simd

// Head is how many of n values a NEON kernel takes; its twin takes the rest.
func Head(n int) int { return n &^ 3 }
