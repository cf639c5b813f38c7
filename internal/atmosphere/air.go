// Package atmosphere works out the air of a picture, for every renderer. It is not public, so that it can be tuned again.
package atmosphere

import (
	"math"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
)

// Air is what lies between a camera and a scene. It is given as numbers, so that other renderers can draw the same.
//
// Of a place that is d metres away at a height y, the eye gets the share
//
//	clearness = 2^−((d − Starts) × (Clear + Haze × 2^−((y − Base) / Halving)))
//
// with neither difference below 0. The rest is the sky behind the place, mixed towards Glow by the square of the green clearness.
type Air struct {
	Clear         linear.RGB // halvings of the light in a metre, which is why distance turns blue
	Haze          float64    // the same, for the haze at Base, which is why it turns pale
	Base, Halving float64    // metres
	Starts        float64    // metres from the eye
	Glow          linear.RGB // the light that near air scatters, which follows the sun's height

	// Mist hides the land around the scene's Heights. A place is so far out:
	//
	//	(((x − Centre[0]) / Reach[0])⁴ + ((z − Centre[1]) / Reach[1])⁴)^¼ − MistByHeight × (y − Base)
	//
	// It fades smoothly away between the two values of Mist, unless both are 0.
	Centre, Reach [2]float64
	Mist          [2]float64
	MistByHeight  float64

	// A camera that looks down on the land sees the horizon lowered to just behind it, so that there is sky in the picture.
	// A ray's rise over run, less Horizon and times Stretch, is its rise in the sky. Near the ground they are 0 and 1.
	Horizon, Stretch float64
}

// rayleigh is the halvings of red, green and blue in a metre of clean air at sea level (Bruneton & Neyret 2008).
var rayleigh = linear.RGB{5.8e-6, 13.5e-6, 33.1e-6}.Scaled(math.Log2E)

// A View is what the air needs to know of a shading.Scene and its camera.
type View struct {
	Frame     Frame
	Window    Window // of the scene's Heights
	HeightAt  func(x, y int) float32
	Low, High float64 // of those

	SunColor, Skylight            linear.RGB // on a white surface that faces the sun, and on a level one without it
	Haze                          float64    // from 0 to 1
	HasGround, HasVoids, HasOcean bool

	Eye [3]float64
	FOV float64 // degrees
}

// A Frame is a heightmap.Frame, which this folder may not import.
type Frame interface {
	X(column, level int) float64
	Z(row, level int) float64
	Locate(x, z float64, level int) (column, row float64)
}

// A Window is a heightmap.Window.
type Window struct{ X, Y, W, H, Level int }

// HasPlinth reports whether the terrain stands on cut sides, as it does if nothing lies beyond them.
func (v View) HasPlinth() bool { return !v.HasOcean && (!v.HasGround || v.HasVoids) }

// Air is the view's air. From the ground it has its true scale. From far above, any
// land looks as if it were 20 km wide, and the air before it is left out.
func (v View) Air() Air {
	const (
		usualSide           = 20000 // metres
		thinAtAltitude      = 0.75  // of the air at sea level
		thinFromAbove       = 0.4   // of that, since a view from above crosses less
		thickestHaze        = 4e-4  // halvings in a metre
		lowHaze             = 0.2   // what an eye within it adds to the scene's haze
		hazeHalving         = 0.4   // of the relief
		leastRelief         = 0.02  // sides of the world
		airBeforeCentre     = 0.35  // sides of the world
		horizonBeyondCentre = 0.85  // sides of the world
		leastRiseInView     = 0.9   // from the picture's bottom to its top
		glowBySun           = 0.15
		glowBySky           = 0.75
	)
	w, relief := v.Window, v.High-v.Low
	west, east := v.Frame.X(w.X, w.Level), v.Frame.X(w.X+w.W-1, w.Level)
	north, south := v.Frame.Z(w.Y, w.Level), v.Frame.Z(w.Y+w.H-1, w.Level)
	side := max(east-west, south-north)
	air := Air{
		Base:    v.Low,
		Halving: hazeHalving * (relief + leastRelief*side),
		Glow:    v.SunColor.Scaled(glowBySun).Plus(v.Skylight.Scaled(glowBySky)),
		Centre:  [2]float64{(west + east) / 2, (north + south) / 2},
		Reach:   [2]float64{max((east-west)/2, side/1e6), max((south-north)/2, side/1e6)},
	}
	eye, aloft := v.Eye, v.aloft(side)
	fromCentre := math.Hypot(eye[0]-air.Centre[0], eye[2]-air.Centre[1])
	thickness := portable.Lerp(1, thinFromAbove*usualSide/side, aloft)
	air.Clear = rayleigh.Scaled(float32(thinAtAltitude * thickness * portable.Smoothstep(0, 0.2, v.Haze)))
	air.Haze = thickestHaze * portable.Lerp(1, usualSide/side, aloft) * v.Haze * (v.Haze + lowHaze*(1-aloft))
	air.Starts = aloft * max(math.Hypot(fromCentre, eye[1]-v.Low)-airBeforeCentre*side, 0)
	air.Horizon = aloft * min((v.Low-eye[1])/(fromCentre+horizonBeyondCentre*side), 0)
	air.Stretch = portable.Lerp(1, max(leastRiseInView/2/math.Tan(v.FOV*math.Pi/360), 1), aloft)

	if v.HasGround && !v.HasPlinth() {
		const (
			startsFromAbove, endsFromAbove   = 0.95, 1.3
			startsFromGround, endsFromGround = 1.9, 2.5
			summitsStandOut                  = 0.18
		)
		air.Mist = [2]float64{portable.Lerp(startsFromGround, startsFromAbove, aloft), portable.Lerp(endsFromGround, endsFromAbove, aloft)}
		air.MistByHeight = summitsStandOut / (relief + leastRelief*side)
		if v.HasOcean { // the land has sunk by then, and only its sea fades into the ocean
			air.Mist[0] = (air.Mist[0] + air.Mist[1]) / 2
		}
	}
	return air
}

// aloft is 0 for a camera on or near the land, and 1 for one that is far above it or beside it.
func (v View) aloft(side float64) float64 {
	const low, high = 0.05, 0.25 // sides of the world
	eye, g := v.Eye, v.Window
	column, row := v.Frame.Locate(eye[0], eye[2], g.Level)
	nearest := Window{
		X: int(portable.Clamp(math.Round(column), float64(g.X), float64(g.X+g.W-1))),
		Y: int(portable.Clamp(math.Round(row), float64(g.Y), float64(g.Y+g.H-1))),
	}
	aside := math.Hypot(eye[0]-v.Frame.X(nearest.X, g.Level), eye[2]-v.Frame.Z(nearest.Y, g.Level))
	return portable.Smoothstep(low*side, high*side, math.Hypot(aside, eye[1]-float64(v.HeightAt(nearest.X, nearest.Y))))
}
