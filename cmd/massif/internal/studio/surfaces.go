package studio

import (
	"context"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// surfacesName changes only with what the surfaces are made from.
func surfacesName(r terrain.Recipe) string {
	return "surfaces " + nameOf(fmt.Sprint(r.Palette, r.Materials.Banding, r.Surfaces))
}

// A laidSurface is the numbers of one kind of surface.
type laidSurface struct {
	laying.Rule
	Size   float64 // metres
	Pixels int     // along a side, before it is resized
	Mean   shading.RGB
}

// sendSurfaces sends two stacks of pictures of one size: albedo with height for alpha, and the normal's right and up with roughness.
func sendSurfaces(ctx context.Context, out *stream, world *terrain.World) error {
	const kinds, mostPixels = laying.All, 1024
	set, layings := world.Surfaces(), make([]laidSurface, kinds)
	err := parallel.For(ctx, kinds, func(i int) error {
		k := surface.Kind(i)
		s := set.Surface(k)
		layings[k] = laidSurface{Rule: laying.Rules[k], Size: s.Size, Pixels: s.Albedo.Rect.Dx(), Mean: set.Mean(k)}
		return nil
	})
	if err != nil {
		return err
	}
	side := 0
	for _, l := range layings {
		side = min(max(side, l.Pixels), mostPixels)
	}
	var colors, bumps []byte
	for k := range surface.Kind(kinds) {
		color, bump := packed(set.Surface(k))
		colors, bumps = append(colors, resized(color, side)...), append(bumps, resized(bump, side)...)
	}
	return out.send("surfaces", map[string]any{
		"name": surfacesName(world.Recipe()), "side": side, "kinds": layings, "sharpness": laying.Sharpness, "farScale": laying.FarScale,
	}, colors, bumps)
}

func packed(s *surface.Surface) (color, bump []byte) {
	color, bump = make([]byte, len(s.Albedo.Pix)), make([]byte, len(s.Albedo.Pix))
	for i, roughness := range s.Roughness.Pix {
		copy(color[4*i:], s.Albedo.Pix[4*i:][:3])
		copy(bump[4*i:], s.Normal.Pix[4*i:][:2])
		color[4*i+3], bump[4*i+2] = s.Height.Pix[2*i], roughness
	}
	return color, bump
}

// resized halves or doubles a square picture that tiles, of four bytes a pixel, until it has a side.
func resized(pixels []byte, side int) []byte {
	from := int(math.Sqrt(float64(len(pixels) / 4)))
	if from == side {
		return pixels
	}
	to := from / 2
	if from < side {
		to = 2 * from
	}
	// between gives the two pixels of the source on either side of a new one, and the second's weight in quarters.
	between := func(i int) (first, second, weight int) {
		quarters := (4*i+2)*from/to - 2 + 4*from
		return quarters / 4 % from, (quarters/4 + 1) % from, quarters % 4
	}
	result := make([]byte, 4*to*to)
	for i := range to * to {
		west, east, toEast := between(i % to)
		north, south, toSouth := between(i / to)
		for c := range 4 {
			along := func(row int) int {
				return (4-toEast)*int(pixels[4*(row*from+west)+c]) + toEast*int(pixels[4*(row*from+east)+c])
			}
			result[4*i+c] = byte(((4-toSouth)*along(north) + toSouth*along(south) + 8) / 16)
		}
	}
	return resized(result, side)
}
