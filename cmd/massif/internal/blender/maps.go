package blender

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
)

// groundMaps are the pictures that tell a material what the world has at each place.
type groundMaps struct {
	name    string // with which each picture's begins
	samples *atlas
	photos  *atlas // or nil if no ground has one
}

func newMaps(name string, grounds []shading.Ground, arrange func([]shading.Ground, bool) *atlas) groundMaps {
	m := groundMaps{name: name, samples: arrange(grounds, false)}
	if slices.ContainsFunc(grounds, func(g shading.Ground) bool { return g.Photo != nil }) {
		m.photos = arrange(grounds, true)
	}
	return m
}

func (m groundMaps) window(ground int) heightmap.Window {
	return m.samples.grounds[ground].Heights.Window
}

type mapSettings struct {
	Colour  string   `json:"colour"`
	Photo   bool     `json:"photo"`           // the colour has a UV layer of its own
	Normal  string   `json:"normal"`          // in Blender's axes
	Shares  []string `json:"shares"`          // of four surfaces each
	Water   string   `json:"water,omitempty"` // its colour, with rapids for alpha
	Depth   string   `json:"depth,omitempty"` // from -Deepest to Deepest
	Deepest float64  `json:"deepest"`         // metres
}

// write leaves out the water's pictures unless wet is set.
func (m groundMaps) write(f *folder, kinds []surface.Kind, clarity float64, wet bool) mapSettings {
	const deepestShown = 24 // clarities
	s := mapSettings{Photo: m.photos != nil, Deepest: deepestShown * clarity}
	s.Colour = f.picture(m.name+"_colour", cmp.Or(m.photos, m.samples).paint(func(g *shading.Ground, i int) [4]uint8 {
		if g.Photo != nil {
			return srgb(g.Photo[i], 1)
		}
		return srgb(g.Albedos[i], 1)
	}), false)
	s.Normal = f.picture(m.name+"_normal", m.samples.paint(func(g *shading.Ground, i int) [4]uint8 {
		n := g.Normals[i]
		return [4]uint8{linear.Unit8((1 + n[0]) / 2), linear.Unit8((1 - n[2]) / 2), linear.Unit8((1 + n[1]) / 2), math.MaxUint8}
	}), false)
	for four := range slices.Chunk(kinds, 4) {
		shares := m.samples.paint(func(g *shading.Ground, i int) (pixel [4]uint8) {
			for channel, kind := range four {
				pixel[channel] = g.Shares[i].Of(kind)
			}
			return pixel
		})
		s.Shares = append(s.Shares, f.picture(fmt.Sprint(m.name, "_shares_", len(s.Shares)+1), shares, len(four) == 4))
	}
	if wet {
		s.Water = f.picture(m.name+"_water", m.samples.paint(waterAt), true)
		s.Depth = f.picture(m.name+"_depth", m.depths(s.Deepest), false)
	}
	return s
}

func waterAt(g *shading.Ground, i int) [4]uint8 {
	if g.Depths == nil {
		return [4]uint8{}
	}
	return srgb(g.WaterAlbedos[i], g.Rapids[i])
}

func (m groundMaps) depths(deepest float64) *image.Gray16 {
	picture := image.NewGray16(image.Rectangle{Max: m.samples.size})
	m.samples.each(func(x, y int, g *shading.Ground, i int) {
		if g.Depths != nil {
			share := portable.Clamp((1+float64(g.Depths[i])/deepest)/2, 0, 1)
			picture.SetGray16(x, y, color.Gray16{Y: uint16(math.Round(share * math.MaxUint16))})
		}
	})
	return picture
}

func srgb(c shading.RGB, alpha float32) [4]uint8 {
	encoded := c.SRGB()
	return [4]uint8{encoded[0], encoded[1], encoded[2], linear.Unit8(alpha)}
}
