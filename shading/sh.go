package shading

import "math"

// SH holds the coefficients of the real spherical harmonics of bands 0 to 2, in
// three.js's order and signs: 1, y, z, x, xy, yz, 3z²−1, xz, x²−y².
type SH [9]float32

const (
	shConstant = 0.28209479177387814 // √(1/4π)
	shLinear   = 0.4886025119029199  // √(3/4π)
	shProduct  = 1.0925484305920792  // √(15/4π)
	shZonal    = 0.31539156525252005 // √(5/16π)
	shSquares  = 0.5462742152960396  // √(15/16π)
)

// Basis is the value of each harmonic in a unit direction.
func Basis(direction Vec) SH {
	x, y, z := direction[0], direction[1], direction[2]
	return SH{
		shConstant, shLinear * y, shLinear * z, shLinear * x,
		shProduct * x * y, shProduct * y * z, shZonal * (3*z*z - 1), shProduct * x * z, shSquares * (x*x - y*y),
	}
}

// OpenGround is the transfer of level ground that nothing shades.
func OpenGround() SH {
	return SH{0: shConstant, 1: shLinear * 2 / 3, 6: -shZonal / 4, 8: -shSquares / 4}
}

// Openness is the light that a transfer gathers from a uniform sky: 1 on open
// level ground and 0 in a pit. It serves as ambient occlusion.
func (t *SH) Openness() float32 { return t[0] / shConstant }

// project integrates radiance times each harmonic over the sphere, at the centres
// of an equirectangular grid that has the given number of rows.
func project(radiance func(Vec) RGB, rows int) (coefficients [9]RGB) {
	var sums [9][3]float64
	for row := range rows {
		for column := range 2 * rows {
			direction := texelDirection(column, row, 2*rows, rows)
			addProjection(&sums, direction, radiance(direction), texelSolidAngle(row, 2*rows, rows))
		}
	}
	return windowed(&sums)
}

func addProjection(sums *[9][3]float64, direction Vec, radiance RGB, solidAngle float64) {
	for i, harmonic := range Basis(direction) {
		for c, value := range radiance {
			sums[i][c] += float64(harmonic) * float64(value) * solidAngle
		}
	}
}

// windowed damps the higher bands with a Hann window, so that a bright patch of
// sky does not ring into negative light (Sloan, "Stupid SH Tricks", 2008).
func windowed(sums *[9][3]float64) (coefficients [9]RGB) {
	const width = 6
	for i, sum := range sums {
		band := math.Floor(math.Sqrt(float64(i)))
		for c, value := range sum {
			coefficients[i][c] = float32(value * (1 + math.Cos(math.Pi*band/width)) / 2)
		}
	}
	return coefficients
}

// texelDirection follows three.js: the picture's centre is +X (east) and its top is up.
func texelDirection(column, row, width, height int) Vec {
	return Direction(360*(float64(column)+0.5)/float64(width)-90, 90-180*(float64(row)+0.5)/float64(height))
}

func texelSolidAngle(row, width, height int) float64 {
	edge := func(row int) float64 { return math.Cos(math.Pi * float64(row) / float64(height)) }
	return (edge(row) - edge(row+1)) * 2 * math.Pi / float64(width)
}
