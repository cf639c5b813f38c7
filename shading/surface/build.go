package surface

import (
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface/internal/swatch"
)

// meanOf is the mean albedo of a built-in surface.
func meanOf(k Kind, p *material.Palette) rgb {
	switch k {
	case Grass:
		return p.Grass.Towards(p.DryGrass, 0.36)
	case Forest:
		return p.Soil.Scaled(0.55).Towards(p.Grass, 0.22)
	case Soil:
		return p.Soil.Towards(p.Scree, 0.2)
	case Scree:
		return p.Scree.Towards(p.Rock, 0.35)
	case Rock:
		return p.Rock.Towards(p.PaleRock, 0.35)
	case Snow:
		return p.Snow
	case Sand:
		return p.Sand
	case Ice:
		return p.Snow.Times(rgb{0.58, 0.66, 0.71})
	case Road:
		return p.Scree.Scaled(0.55).Plus(p.Sand.Scaled(0.22)).Plus(p.Soil.Scaled(0.23))
	}
	return rgb{0.25, 0.25, 0.25}
}

// Size is the metres along a side of a kind's built-in surface.
func (k Kind) Size() float64 { return swatch.Designs[k.String()].Size }

// build draws a built-in surface.
func build(k Kind, options Options) *Surface {
	design := swatch.Designs[k.String()]
	p := design.Draw(swatch.Options{
		Palette: options.Palette,
		Mean:    meanOf(k, &options.Palette),
		Banding: options.Banding,
		Pixels:  options.Pixels,
	})
	return &Surface{Size: design.Size, Relief: design.Relief, Albedo: p.Albedo, Normal: p.Normal, Height: p.Height, Roughness: p.Roughness}
}
