// Package foliage has what the preview, the studio, levels and scatter files must agree on about trees.
package foliage

import (
	"image"
	"math"
	"slices"
)

// Density is the recipe's scatter.density, with auto settled as it is wherever there are trees.
func Density(key float64) float64 {
	const usual = 0.5
	if key < 0 {
		return usual
	}
	return key
}

// Closure is how much of the sky the crowns of a forest of some density cover.
func Closure(density float64) float64 { return math.Sqrt(density) }

// Shade is the share of the sky's light that they keep from its floor.
func Shade(density float64) float32 {
	const skyThroughFullCanopy = 0.5
	return float32(Closure(density)) * (1 - skyThroughFullCanopy)
}

// KeepFromThinning raises the alpha of what is cut away, but not so far that it shows. An importer averages the texels of a
// distant crown, which would then fall under a half and vanish.
func KeepFromThinning(texture *image.NRGBA) {
	const least = 80 // of 255; a part that is over 27% leaves stays solid
	for texel := range slices.Chunk(texture.Pix, 4) {
		texel[3] = max(texel[3], least)
	}
}
