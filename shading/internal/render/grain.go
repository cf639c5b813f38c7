package render

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// grain is a factor near 1 that roughens ground whose cells span several pixels, each so many metres wide.
// It is solid and layered, so that it does not smear down a cliff as the colours of vertices do.
func (r *renderer) grain(place r3.Vector, pixelWidth float64, color rgb) float32 {
	const (
		strength     = 0.16 // of the colour, in each octave
		finestPixels = 1.5  // the shortest wavelength that is drawn
		mostOctaves  = 8
		layering     = 1.8 // how many times finer the grain is upwards than sideways

		// Each octave is turned by 37° from the one before.
		cosTurn = 0.8
		sinTurn = 0.6
	)
	finestLevel := r.Layers[len(r.Layers)-1].Heights.Level
	wavelength := 2 * max(r.Frame.Cell(finestLevel))
	var sum float32
	for octave := uint32(0); octave < mostOctaves && wavelength > finestPixels*pixelWidth; octave++ {
		seen := portable.Smoothstep(finestPixels*pixelWidth, 2*finestPixels*pixelWidth, wavelength)
		sum += float32(seen) * solidNoise(octave, place.X/wavelength, layering*place.Y/wavelength, place.Z/wavelength)
		wavelength /= 2
		place.X, place.Z = cosTurn*place.X+sinTurn*place.Z, cosTurn*place.Z-sinTurn*place.X
	}
	return max(1+strength*sum*(1-snowiness(color)), 0)
}

// snowiness is 1 for a colour that is bright or blue, as snow is in the sun or the shade.
func snowiness(color rgb) float32 {
	const (
		dull    = 0.25 // of blue
		bright  = 0.5
		neutral = 0.02 // of blue less red
		bluish  = 0.08
	)
	red, blue := color[0], color[2]
	return max(portable.Smoothstep(dull, bright, blue), portable.Smoothstep(neutral, bluish, blue-red))
}

// solidNoise stacks a layer of valueNoise at each whole y.
func solidNoise(key uint32, x, y, z float64) float32 {
	layer := latticeStep(y)
	below := valueNoise(noise.Hash(key, layer, 0), x, z)
	above := valueNoise(noise.Hash(key, layer+1, 0), x, z)
	return portable.Lerp(below, above, portable.Fraction(y))
}

// valueNoise is within ±1, and takes a new value at each whole number.
func valueNoise(key uint32, x, z float64) float32 {
	column, row := latticeStep(x), latticeStep(z)
	corner := func(east, south int32) float32 { return 2*noise.Unit(noise.Hash(key, column+east, row+south)) - 1 }
	toEast := portable.Smoothstep(0, 1, portable.Fraction(x))
	toSouth := portable.Smoothstep(0, 1, portable.Fraction(z))
	north := portable.Lerp(corner(0, 0), corner(1, 0), toEast)
	south := portable.Lerp(corner(0, 1), corner(1, 1), toEast)
	return portable.Lerp(north, south, toSouth)
}

// latticeStep is the whole number at or below v. It goes through int64 so that it wraps alike on every processor.
func latticeStep(v float64) int32 { return int32(int64(math.Floor(v))) }
