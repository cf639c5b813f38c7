package blender

import (
	"image"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
)

type surfaceSettings struct {
	Name    string      `json:"name"`
	Albedo  string      `json:"albedo"` // with the height for alpha
	Normal  string      `json:"normal"` // with the roughness for alpha
	Size    float64     `json:"size"`
	Pixels  int         `json:"pixels"`
	Mean    shading.RGB `json:"mean"`
	Upright float32     `json:"upright"`
	Broad   string      `json:"broad"`
	Tint    float32     `json:"tint"`
	Bump    float32     `json:"bump"`
	Fray    float32     `json:"fray"`

	MeanHeight    float64 `json:"mean_height"`
	MeanRoughness float64 `json:"mean_roughness"`
}

// kindsIn lists the surfaces that show anywhere, and the broad ones that vary them.
func kindsIn(grounds []shading.Ground) (kinds, broad []surface.Kind) {
	const unseen = 5 // of 255
	var most [laying.Count]uint8
	for i := range grounds {
		for _, shares := range grounds[i].Shares {
			for k := range most {
				most[k] = max(most[k], shares.Of(surface.Kind(k)))
			}
		}
	}
	for _, kind := range surface.Kinds() {
		if most[kind] > unseen {
			kinds, broad = append(kinds, kind), append(broad, surface.Kind(laying.Rules[kind].Broad))
		}
	}
	slices.Sort(broad)
	return kinds, slices.Compact(broad)
}

// writeSurfaces packs each one's four maps into two pictures, since Eevee can read only so many.
func writeSurfaces(f *folder, set *surface.Set, kinds []surface.Kind) (all []surfaceSettings) {
	for _, kind := range kinds {
		s, rule := set.Surface(kind), laying.Rules[kind]
		all = append(all, surfaceSettings{
			Name:   kind.String(),
			Albedo: f.picture(kind.String()+"_albedo_height", withAlpha(s.Albedo, s.Height.Pix), true),
			Normal: f.picture(kind.String()+"_normal_roughness", withAlpha(s.Normal, s.Roughness.Pix), true),
			Size:   s.Size, Pixels: s.Albedo.Rect.Dx(), Mean: set.Mean(kind),
			MeanHeight: meanOf(s.Height.Pix, 2), MeanRoughness: meanOf(s.Roughness.Pix, 1),
			Upright: rule.Upright, Broad: surface.Kind(rule.Broad).String(), Tint: rule.Tint, Bump: rule.Bump, Fray: rule.Fray,
		})
	}
	return all
}

// meanOf is from 0 to 1, for a grey picture with so many bytes in a pixel.
func meanOf(grey []uint8, bytes int) (mean float64) {
	for pixel := range slices.Chunk(grey, bytes) {
		mean += float64(pixel[0])
	}
	return mean / math.MaxUint8 / float64(len(grey)/bytes)
}

// withAlpha takes the first byte of each pixel of a grey picture.
func withAlpha(picture *image.NRGBA, grey []uint8) *image.NRGBA {
	both, pixels := *picture, len(picture.Pix)/4
	both.Pix = slices.Clone(picture.Pix)
	for i := range pixels {
		both.Pix[4*i+3] = grey[i*(len(grey)/pixels)]
	}
	return &both
}
