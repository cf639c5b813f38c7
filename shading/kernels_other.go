//go:build !amd64 || purego

package shading

var (
	double   = doublePlain
	steepen  = steepenPlain
	addWedge = addWedgePlain
)
