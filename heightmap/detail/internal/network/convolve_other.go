//go:build purego || !(amd64 || arm64)

package network

var convolve = convolvePlain

func convolveTogether(pass, []outputGroup, int, int, []int) (done bool) { return false }
