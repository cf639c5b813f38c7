package noise

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// LineOptions describe a sum of octaves along a line. Only Wavelength must be given.
type LineOptions struct {
	Kind          Kind          // Perlin, the default, or Value
	Interpolation Interpolation // default Smoothstep for Perlin and Cosine for Value
	Octaves       int           // default 8
	Wavelength    float64       // samples between the first octave's lattice points
	Divisor       float64       // of amplitude and wavelength from one octave to the next; default 2
	SelfSimilar   bool          // all octaves use the same gradients or values
	Wrap          bool          // wavelengths are rounded so that the sample after the last is the first
}

// mostPoints is the longest ridge line.
const mostPoints = 1 << 24

var errNoRandom = errors.New("the random stream is nil")

// Line gives n heights of 1D noise. The first octave lies within ±1 and has a
// lattice point on the first sample. Octaves finer than the samples are left out.
func Line(random Random, n int, o LineOptions) ([]float64, error) {
	if o.Kind = cmp.Or(o.Kind, Perlin); o.Kind == Perlin {
		o.Interpolation = cmp.Or(o.Interpolation, Smoothstep)
	}
	o.Octaves, o.Divisor = cmp.Or(o.Octaves, 8), cmp.Or(o.Divisor, 2)
	ease := curves[cmp.Or(o.Interpolation, Cosine)]
	switch {
	case random == nil:
		return nil, errNoRandom
	case o.Kind != Perlin && o.Kind != Value || ease == nil:
		return nil, fmt.Errorf("a line of %q noise with %q interpolation is asked for; "+
			"it must be perlin or value, with one of the Interpolation constants", o.Kind, o.Interpolation)
	case n < 1 || n > mostPoints || o.Octaves < 1 || o.Octaves > MaxOctaves:
		return nil, fmt.Errorf("a line of %d samples and %d octaves is asked for; it takes from 1 to %d and from 1 to %d",
			n, o.Octaves, mostPoints, MaxOctaves)
	case !(o.Wavelength >= 1 && o.Wavelength <= 1e12 && o.Divisor >= 1 && o.Divisor <= 16):
		return nil, fmt.Errorf("wavelength and divisor are %g and %g; they must be from 1 to 1e12 samples and from 1 to 16",
			o.Wavelength, o.Divisor)
	}
	heights, amplitude := make([]float64, n), 1.0
	var lattice []float64
	for wavelength := o.Wavelength; o.Octaves > 0 && wavelength >= 1; o.Octaves-- {
		spacing, points := wavelength, int(float64(n-1)/wavelength)+2
		if o.Wrap {
			points = max(int(math.Round(float64(n)/wavelength)), 1)
			spacing = float64(n) / float64(points)
		}
		if !o.SelfSimilar {
			lattice = lattice[:0]
		}
		for len(lattice) < points {
			lattice = append(lattice, draw(random, -1, 1))
		}
		for i := range heights {
			cell, t := split(float64(i) / spacing)
			from, to := lattice[int(cell)%points], lattice[(int(cell)+1)%points]
			if o.Kind == Perlin {
				from, to = float64(2*from*float64(t)), float64(2*to*float64(t-1))
			}
			heights[i] += float64(amplitude * portable.Lerp(from, to, float64(ease(t))))
		}
		wavelength, amplitude = wavelength/o.Divisor, amplitude/o.Divisor
	}
	return heights, nil
}

// Sines gives n heights, within about ±1, of a few sines with random phases and
// wavelengths about the given one, in samples. With wrap, the sample after the last is the first.
func Sines(random Random, n int, wavelength float64, wrap bool) ([]float64, error) {
	if random == nil {
		return nil, errNoRandom
	}
	if n < 1 || n > mostPoints || !(wavelength >= 1 && wavelength <= 1e12) {
		return nil, fmt.Errorf("%d samples of sines %g long are asked for; they take from 1 to %d, and from 1 to 1e12",
			n, wavelength, mostPoints)
	}
	heights := make([]float64, n)
	for _, share := range []float64{1, 0.55, 0.3, 0.17} {
		waves := float64(n) / (wavelength * share * draw(random, 0.8, 1.25))
		if wrap {
			waves = max(math.Round(waves), 1)
		}
		phase, amplitude := draw(random, 0, 360), 0.6*share*math.Sqrt(share)*draw(random, 0.7, 1.3)
		for i := range heights {
			heights[i] += float64(amplitude * portable.Sin(phase+360*waves*float64(i)/float64(n)))
		}
	}
	return heights, nil
}

// Midpoint splits each segment of a polyline at 40–60% of its length, and pushes
// the new point to either side by up to reach times that length; an eighth is usual.
// Each round doubles the segments. The result may overhang.
func Midpoint(random Random, points [][2]float64, rounds int, reach float64) ([][2]float64, error) {
	if random == nil {
		return nil, errNoRandom
	}
	if len(points) < 2 || rounds < 0 || len(points)-1 > mostPoints>>rounds || !(reach >= 0 && reach <= 1) {
		return nil, fmt.Errorf("%d points, %d rounds and a reach of %g are given; "+
			"it takes 2 or more points, at most %d segments in the end, and a reach from 0 to 1",
			len(points), rounds, reach, mostPoints)
	}
	for range rounds {
		finer := append(make([][2]float64, 0, 2*len(points)), points[0])
		for i, to := range points[1:] {
			from := points[i]
			dx, dy, along, aside := to[0]-from[0], to[1]-from[1], draw(random, 0.4, 0.6), draw(random, -reach, reach)
			middle := [2]float64{from[0] + float64(along*dx) - float64(aside*dy), from[1] + float64(along*dy) + float64(aside*dx)}
			finer = append(finer, middle, to)
		}
		points = finer
	}
	return points, nil
}
