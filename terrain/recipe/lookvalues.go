package recipe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/material"
)

// The values of keys that hold colours, materials, light and the camera.

func hex(c shading.RGB) string {
	srgb := c.SRGB()
	return fmt.Sprintf("#%x", srgb[:])
}

func rgb(p *shading.RGB) value {
	return value{want: "an sRGB colour such as #8a7f73", text: func() string { return hex(*p) }, parse: func(text string) bool {
		var err error
		*p, err = shading.ParseColor(text)
		return err == nil
	}}
}

func cover(p *shading.Material) value {
	names := []string{"snow", "sand"}
	return value{want: suggest.List(names), choices: names, text: func() string { return p.String() }, parse: func(text string) bool {
		*p, _ = material.Named(text)
		return *p == shading.Snow || *p == shading.Sand
	}}
}

func splat(p *Splat) value {
	return value{
		want: "up to four groups with commas between them, such as grass+forest, that name each of the eight materials once",
		text: func() string {
			var groups [5][]string // the fifth takes what is out of range
			for m, channel := range p {
				groups[min(uint(channel), 4)] = append(groups[min(uint(channel), 4)], shading.Material(m).String())
			}
			var texts []string
			for _, group := range groups {
				texts = append(texts, strings.Join(group, "+"))
			}
			return strings.TrimRight(strings.Join(texts, ","), ",")
		},
		parse: func(text string) bool {
			var named []shading.Material
			for channel, group := range list(text) {
				for name := range strings.FieldsFuncSeq(group, func(r rune) bool { return r == '+' }) {
					m, known := material.Named(name)
					if !known || channel > 3 || slices.Contains(named, m) {
						return false
					}
					p[m], named = channel, append(named, m)
				}
			}
			return len(named) == len(p)
		},
	}
}

func sky(p *File) value {
	v := file(p, strings.Join(shading.SkyNames(), ", ")+" or a .hdr file")
	path := v.parse
	v.choices, v.parse = shading.SkyNames(), func(text string) bool {
		if name := strings.ToLower(text); slices.Contains(shading.SkyNames(), name) {
			return path(name)
		}
		return strings.HasSuffix(strings.ToLower(text), ".hdr") && path(text)
	}
	return v
}

func sun(p *Sun) value {
	v := pair(&p.Azimuth, &p.Elevation, -360, 360)
	angles := v.parse
	v.want, v.parse = "AZ,EL within ±360 and ±90", func(text string) bool {
		p.Placed, p.Off = true, false
		return angles(text) && p.Elevation >= -90 && p.Elevation <= 90
	}
	return or("auto", p, orAs("none", p, Sun{Off: true}, v))
}

func scapePalette(p *string) value {
	names := []string{"mist", "dawn", "dusk", "night", "desert", "alpine"}
	return value{
		want:    suggest.List(names) + ", or 2 to 4 colours such as #c9d2d4,#16302a",
		choices: names, quoted: true, text: func() string { return *p },
		parse: func(text string) bool {
			colors := list(text)
			if *p = colors[0]; len(colors) == 1 {
				return slices.Contains(names, *p)
			}
			for i := range colors {
				c, err := shading.ParseColor(colors[i])
				if colors[i] = hex(c); err != nil {
					return false
				}
			}
			*p = strings.Join(colors, ",")
			return len(colors) <= 4
		},
	}
}

// place is the value of a point. One that may be buried takes an H below 0.
func place(p *Place, mayBeBuried bool) value {
	const farthest = 1e9
	text := func() string { return strings.TrimSuffix(formatNumbers(p.X, p.Z, p.Above), ",0") }
	return or("auto", p, value{want: "X,Z or X,Z,H in metres, with H above the ground", text: text, parse: func(text string) bool {
		v := append(parseNumbers(text, -farthest, farthest, false), 0)
		if len(v) < 3 || len(v) > 4 || v[2] < 0 && !mayBeBuried {
			return false
		}
		*p = Place{true, v[0], v[1], v[2]}
		return true
	}})
}
