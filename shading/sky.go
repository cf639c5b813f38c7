package shading

import (
	"fmt"
	"math"
	"strings"

	"github.com/massif-terrain/massif/internal/portable"
)

// A Sun is a place in the sky, in degrees.
type Sun struct{ Azimuth, Elevation float64 }

// A Sky is a source of light from every direction: see [NamedSky] and [ReadHDR].
type Sky struct {
	// sun is where the sky has its own sun, if it has one.
	sun *Sun
	// shine gives the sky as it is with the sun somewhere, or with none.
	shine func(sun *Sun, rotation float64) glow
}

// A glow is a sky's light, parted into the sun and the rest.
type glow struct {
	radiance  func(Vec) RGB
	harmonics [9]RGB
	sun       RGB // what the sun adds to a white surface that faces it
}

// A gradientSky fades from the horizon to the zenith and brightens around the sun.
type gradientSky struct {
	name                     string
	zenith, horizon, aureole RGB
	sun                      *Sun
	sunlight                 RGB           // above the air
	radiance                 func(Vec) RGB // if set, replaces the gradient
}

var daylight = RGB{1.78, 1.76, 1.78}

var gradientSkies = []gradientSky{
	{
		name: "noon", zenith: RGB{0.10, 0.23, 0.60}, horizon: RGB{0.52, 0.65, 0.82}, aureole: RGB{0.5, 0.5, 0.45},
		sun: &Sun{205, 56}, sunlight: daylight.Scaled(0.8),
	},
	{
		name: "morning", zenith: RGB{0.07, 0.21, 0.5}, horizon: RGB{0.56, 0.66, 0.80}, aureole: RGB{0.9, 0.72, 0.45},
		sun: &Sun{100, 25}, sunlight: daylight.Scaled(1.3),
	},
	{
		name: "sunset", zenith: RGB{0.10, 0.14, 0.36}, horizon: RGB{0.66, 0.44, 0.42}, aureole: RGB{1.5, 0.62, 0.16},
		sun: &Sun{250, 8}, sunlight: RGB{3.9, 3.1, 2.9},
	},
	// The CIE overcast sky (Moon & Spencer 1942): three times as bright overhead.
	{name: "overcast", sunlight: daylight.Scaled(0.5), radiance: func(d Vec) RGB {
		return RGB{1.1, 1.15, 1.22}.Scaled((1 + 2*max(d[1], 0)) / 3)
	}},
	{
		name: "night", zenith: RGB{0.008, 0.016, 0.05}, horizon: RGB{0.03, 0.05, 0.10}, aureole: RGB{0.05, 0.07, 0.1},
		sun: &Sun{120, 32}, sunlight: RGB{0.16, 0.24, 0.46},
	},
	{name: "uniform", sunlight: daylight.Scaled(0.5), radiance: func(Vec) RGB { return RGB{1, 1, 1} }},
}

// SkyNames lists what [NamedSky] takes.
func SkyNames() []string {
	var names []string
	for _, sky := range gradientSkies {
		names = append(names, sky.name)
	}
	return names
}

// NamedSky returns a built-in sky. At night the sun is the moon; overcast and uniform have neither.
func NamedSky(name string) (*Sky, error) {
	for _, sky := range gradientSkies {
		if sky.name == name {
			return &Sky{sky.sun, sky.shine}, nil
		}
	}
	return nil, fmt.Errorf("there is no sky named %q; the skies are %s", name, strings.Join(SkyNames(), ", "))
}

func (g gradientSky) shine(sun *Sun, _ float64) glow {
	light := glow{radiance: g.radiance}
	var toSun Vec
	var aureole RGB
	if sun != nil {
		toSun, aureole = Direction(sun.Azimuth, sun.Elevation), g.aureole
		light.sun = g.sunlight.Times(throughAir(sun.Elevation))
	}
	if light.radiance == nil {
		light.radiance = func(d Vec) RGB {
			depth := 1 - max(d[1], 0)
			depth *= depth
			depth *= depth
			// Haze scatters forwards (Henyey & Greenstein 1941), most where the air is deep.
			const forward = 0.62
			spread := (1 - forward) * (1 - forward) / (1 + forward*forward - 2*forward*d.Dot(toSun))
			halo := aureole.Scaled(spread * portable.Sqrt(spread) * (0.7 + 1.3*depth))
			return g.zenith.Towards(g.horizon, depth*(0.4+0.6*depth)).Plus(halo)
		}
	}
	light.harmonics = project(light.radiance, 48)
	return light
}

// throughAir is the share of sunlight that crosses the air mass of Kasten & Young 1989.
func throughAir(elevation float64) (share RGB) {
	above := max(elevation, 0)
	airMass := 1 / (math.Sin(above*math.Pi/180) + 0.50572*math.Pow(above+6.07995, -1.6364))
	for c, opticalDepth := range [3]float64{0.05, 0.10, 0.19} {
		share[c] = float32(math.Exp(-opticalDepth*airMass) * portable.Smoothstep(-1.5, 0.5, elevation))
	}
	return share
}
