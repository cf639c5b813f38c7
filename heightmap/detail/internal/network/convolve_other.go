//go:build purego || !(amd64 || arm64)

package network

var convolve = convolvePlain
