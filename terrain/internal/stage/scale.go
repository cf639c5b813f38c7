package stage

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A Scale is what every stage knows of the world: its samples, and what a recipe's percentages are of.
type Scale struct {
	Frame heightmap.Frame
	// Base and Span are the height of 0% and the metres from there to 100%.
	Base, Span float64

	side   float64
	seed   int64
	origin [2]float64
}

// Side is the metres along the world's longer side.
func (s Scale) Side() float64 { return s.side }

// Distance is a length along the ground, in metres.
func (s Scale) Distance(l recipe.Length) float64 { return l.Resolve(0, s.Side()) }

// Thickness is a difference of heights, in metres.
func (s Scale) Thickness(l recipe.Length) float64 { return l.Resolve(0, s.Span) }

// Altitude is a height, in metres.
func (s Scale) Altitude(l recipe.Length) float64 { return l.Resolve(s.Base, s.Span) }

// Origin is how far east and south the world's centre lies on the endless ground that its seed stands for.
func (s Scale) Origin() [2]float64 { return s.origin }

// Key is the world's randomness for one purpose.
func (s Scale) Key(purpose string) uint32 { return noise.Key(s.seed, purpose) }

// Noise is fixed to the ground, whatever the world's origin.
func (s Scale) Noise(purpose string, kind noise.Kind, wavelength float64, octaves int, gain float64) heightmap.Field {
	field, err := noise.New(s.Frame, noise.Options{
		Key: s.Key(purpose), Kind: kind, Interpolation: noise.Smoothstep, Octaves: octaves, Gain: gain,
		Wavelength: portable.Clamp(wavelength, 1e-12, 1e12), Origin: s.origin,
	})
	if err != nil {
		panic("terrain: " + err.Error()) // the frame and the origin were checked, and the rest is ours
	}
	return field
}

// Overview is the finest level of the whole world that has at most so many samples, or that is 2 samples across.
func (s Scale) Overview(samples int) heightmap.Window {
	return s.OverviewOf(s.Frame.Window(0), samples)
}

// OverviewOf is the same for a part of the world. At a coarser level it encloses the part, as far as the world has samples.
func (s Scale) OverviewOf(part heightmap.Window, samples int) heightmap.Window {
	window := part
	for window.W*window.H > samples && min(window.W, window.H) > 2 {
		window = part.Coarser(window.Level + 1).Intersect(s.Frame.Window(window.Level + 1))
	}
	return window
}
