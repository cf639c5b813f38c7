package shading

import (
	"errors"
	"fmt"
	"math"
)

// LightOptions adjust a sky. The zero value takes it as it is.
type LightOptions struct {
	Sun      *Sun    // where to put the sun; nil leaves the sky's own
	NoSun    bool    // light from the sky alone
	Rotation float64 // turns the sky and its own sun clockwise, in degrees
	Exposure float64 // in stops: 1 is twice as bright
	Bounce   float64 // the albedo of the ground that fills the rest of a sample's view
}

// A Light is a sky and a sun, ready to shade with.
type Light struct {
	// Sky is the sky's radiance in spherical harmonics, windowed against ringing.
	Sky [9]RGB
	// Sun points at the sun.
	Sun Vec
	// SunColor is what the sun adds to a white surface that faces it: its
	// irradiance over π. It is zero when there is no sun.
	SunColor RGB

	radiance func(Vec) RGB
	bounce   RGB
}

// NewLight projects a sky to spherical harmonics and places the sun.
func NewLight(sky *Sky, options LightOptions) (*Light, error) {
	if sky == nil || sky.shine == nil {
		return nil, errors.New("the sky is empty; get one from NamedSky or ReadHDR")
	}
	sun := options.Sun
	switch {
	case options.NoSun:
		sun = nil
	case sun == nil && sky.sun != nil:
		sun = &Sun{sky.sun.Azimuth + options.Rotation, sky.sun.Elevation}
	}
	if !(math.Abs(options.Rotation) <= 1e6 && math.Abs(options.Exposure) <= 32 && options.Bounce >= 0 && options.Bounce <= 1) {
		return nil, fmt.Errorf("rotation, exposure and bounce are %g, %g and %g; they must be finite, within ±32 and from 0 to 1",
			options.Rotation, options.Exposure, options.Bounce)
	}
	light := &Light{Sun: Vec{0, 1, 0}}
	if sun != nil {
		if !(math.Abs(sun.Azimuth) <= 2e6 && math.Abs(sun.Elevation) <= 90) {
			return nil, fmt.Errorf("the sun is at %g,%g; it needs a finite azimuth and an elevation within ±90",
				sun.Azimuth, sun.Elevation)
		}
		light.Sun = Direction(sun.Azimuth, sun.Elevation)
	}
	glow, gain := sky.shine(sun, options.Rotation), float32(math.Exp2(options.Exposure))
	for i, coefficient := range glow.harmonics {
		light.Sky[i] = coefficient.Scaled(gain)
	}
	light.SunColor = glow.sun.Scaled(gain)
	light.radiance = func(d Vec) RGB { return glow.radiance(d).Scaled(gain) }
	light.bounce = light.Falling(Vec{0, 1, 0}, nil, 1).Scaled(float32(options.Bounce))
	return light, nil
}

// Radiance is the sky's light from a unit direction, without the sun's own disc.
func (l *Light) Radiance(direction Vec) RGB {
	if l.radiance == nil {
		return RGB{}
	}
	return l.radiance(direction)
}

// Bounce is what lit ground adds to a white surface whose sky it hides wholly.
func (l *Light) Bounce() RGB { return l.bounce }

// HasSun reports whether the sun gives any light.
func (l *Light) HasSun() bool { return l.SunColor != RGB{} }

// Falling is the colour of a white surface with a normal, a transfer and a share
// of the sun from 0 to 1. A nil transfer is [OpenGround]. It is not tone-mapped.
func (l *Light) Falling(normal Vec, transfer *SH, sunShare float32) RGB {
	if transfer == nil {
		transfer = new(OpenGround())
	}
	var r, g, b float32
	for i, t := range transfer {
		r, g, b = r+t*l.Sky[i][0], g+t*l.Sky[i][1], b+t*l.Sky[i][2]
	}
	direct, hidden := sunShare*positive(normal.Dot(l.Sun)), positive(1-transfer.Openness())
	return RGB{
		positive(r) + direct*l.SunColor[0] + hidden*l.bounce[0],
		positive(g) + direct*l.SunColor[1] + hidden*l.bounce[1],
		positive(b) + direct*l.SunColor[2] + hidden*l.bounce[2],
	}
}

// Shade is albedo times [Light.Falling].
func (l *Light) Shade(albedo RGB, normal Vec, transfer *SH, sunShare float32) RGB {
	return albedo.Times(l.Falling(normal, transfer, sunShare))
}

func positive(v float32) float32 {
	if v > 0 {
		return v
	}
	return 0
}
