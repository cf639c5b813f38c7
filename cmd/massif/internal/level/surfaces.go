package level

import (
	"context"
	"fmt"
	"image"
	"math"

	"golang.org/x/image/draw"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading/surface"
)

const surfacesFolder = "data/surfaces"

// writeSurfaces gives all the pictures one size, as a texture array needs.
func (l *Level) writeSurfaces(ctx context.Context, w *Writer) error {
	const kinds, mostPixels = laying.All, 1024
	set, pixels := l.World.Surfaces(), 0
	if err := parallel.For(ctx, kinds, func(k int) error { set.Surface(surface.Kind(k)); return nil }); err != nil {
		return err
	}
	for k := range surface.Kind(kinds) {
		pixels = min(max(pixels, set.Surface(k).Albedo.Rect.Dx()), mostPixels)
	}
	l.Scene.Surfaces, l.Scene.Sharpness, l.Scene.FarScale = make([]Surface, kinds), laying.Sharpness, laying.FarScale
	return parallel.For(ctx, kinds, func(i int) error {
		k := surface.Kind(i)
		s, rule := set.Surface(k), laying.Rules[k]
		albedo, normal := withAlpha(s.Albedo, s.Height, pixels), withAlpha(s.Normal, s.Roughness, pixels)
		var roughness float64
		for at := 0; at < len(normal.Pix); at += 4 {
			roughness += float64(normal.Pix[at+3]) / math.MaxUint8 / float64(pixels*pixels)
			if l.Engine.DirectXNormals {
				normal.Pix[at+1] = math.MaxUint8 - normal.Pix[at+1]
			}
		}
		l.Scene.Surfaces[k] = Surface{
			Name: k.String(), Pixels: pixels, Size: s.Size, Relief: s.Relief, Mean: set.Mean(k), Roughness: roughness,
			Albedo:  w.PNGWithAlpha(fmt.Sprintf("%s/%s_albedo.png", surfacesFolder, k), "surface", albedo),
			Normal:  w.PNGWithAlpha(fmt.Sprintf("%s/%s_normal.png", surfacesFolder, k), "surface", normal),
			Upright: rule.Upright, Broad: rule.Broad, Tint: rule.Tint, Bump: rule.Bump, Fray: rule.Fray,
		}
		return nil
	})
}

// withAlpha joins a colour picture and a grey one, at a size.
func withAlpha(color, grey image.Image, pixels int) *image.NRGBA {
	bounds := image.Rect(0, 0, pixels, pixels)
	both, alpha := image.NewNRGBA(bounds), image.NewGray(bounds)
	for to, from := range map[draw.Image]image.Image{both: color, alpha: grey} {
		if from.Bounds() == bounds {
			draw.Draw(to, bounds, from, image.Point{}, draw.Src)
		} else {
			draw.BiLinear.Scale(to, bounds, from, from.Bounds(), draw.Src, nil)
		}
	}
	for at, value := range alpha.Pix {
		both.Pix[4*at+3] = value
	}
	return both
}
