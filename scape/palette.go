package scape

import (
	"strings"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/drawing"
)

// A palette is the colours and the mood of a scape.
type palette struct {
	far, middle, near    drawing.Color // of the ridges
	zenith, sky, horizon drawing.Color
	light, mist          drawing.Color
	sun                  string
	sunHeight, snow      float64 // the first is above the farthest ridge's mean, as a share of the sky there
	stars                bool
}

func hex(text string) drawing.Color {
	c, _ := colorful.Hex(text) // ours are right, and the recipe has checked the user's
	return c
}

func mix(a, b drawing.Color, t float64) drawing.Color { return a.BlendOkLab(b, t).Clamped() }

// through goes from a by way of b to c.
func through(a, b, c drawing.Color, t float64) drawing.Color {
	return mix(mix(a, b, t), mix(b, c, t), t)
}

func newPalette(colors, sun string, sunHeight, snow float64, stars bool) palette {
	var c []drawing.Color
	for text := range strings.FieldsSeq(colors) {
		c = append(c, hex(text))
	}
	return palette{c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], sun, sunHeight, snow, stars}
}

var palettes = map[string]palette{
	//                    far     middle  near    zenith  sky     horizon light   mist
	"mist":   newPalette("#93a1a8 #4a7268 #10291f #a4b6c0 #d2dad9 #f1eee2 #fffdf0 #e3e9e4", "sun", 0.6, 0, false),
	"dawn":   newPalette("#b785a2 #634a80 #1a1833 #5b74ab #e0a8b4 #ffd9a3 #fff4d6 #f8c4ae", "sun", 0.36, 0, false),
	"dusk":   newPalette("#9c3f62 #4a1f55 #110b22 #231f52 #b23f6a #ffa04f #ffdf9e #e8705a", "sun", 0.3, 0, false),
	"night":  newPalette("#1d3059 #111f42 #04070f #040817 #12244f #4f74a6 #e9efff #3a568a", "moon", 0.62, 0.42, true),
	"desert": newPalette("#d98f66 #b04a2e #451713 #5c9fb0 #e9d5b0 #fdd9a0 #fffbe6 #f5c08e", "sun", 0.55, 0, false),
	"alpine": newPalette("#54739f #2f5f7a #0f2c26 #2e6cbd #7db5e6 #b9d9ee #ffffff #bcd6e8", "sun", 0.66, 0.58, false),
}

// paletteOf takes a name, or colours for the far ridge, the near one, the zenith and the horizon.
func paletteOf(text string) palette {
	if p, named := palettes[text]; named {
		return p
	}
	own, white := strings.Split(text, ","), hex("#ffffff")
	p := palette{far: hex(own[0]), near: hex(own[1]), sun: "sun", sunHeight: 0.5}
	p.zenith, p.horizon = mix(p.far, white, 0.25), mix(p.far, white, 0.75)
	if len(own) > 2 {
		p.zenith = hex(own[2])
	}
	if len(own) > 3 {
		p.horizon = hex(own[3])
	}
	p.middle, p.sky = mix(p.far, p.near, 0.5), mix(p.zenith, p.horizon, 0.5)
	p.light, p.mist = mix(p.horizon, white, 0.8), mix(p.horizon, p.far, 0.25)
	return p
}
