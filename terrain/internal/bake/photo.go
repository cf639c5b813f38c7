package bake

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A Photo is a picture and its halvings.
type Photo struct {
	name   string
	place  *dem.Georeference // or nil
	levels []*image.NRGBA
}

// ReadPhoto gives nil if no file is named.
func ReadPhoto(ctx context.Context, file recipe.File) (*Photo, error) {
	if file.Path == "" {
		return nil, nil
	}
	picture, err := dem.OpenPicture(ctx, file.Find())
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("for the drape, %w", err))
	}
	return newPhoto(ctx, file.Path, picture)
}

func newPhoto(ctx context.Context, name string, picture *dem.Picture) (_ *Photo, err error) {
	level := picture.Pixels
	p := &Photo{name: name, place: picture.Georeference, levels: []*image.NRGBA{level}}
	for max(level.Rect.Dx(), level.Rect.Dy()) > 1 {
		level, err = halved(ctx, level)
		if err != nil {
			return nil, err
		}
		p.levels = append(p.levels, level)
	}
	return p, nil
}

var linearLevels = sync.OnceValue(func() (table *[256]float32) {
	table = new([256]float32)
	for code := range table {
		level, _, _ := colorful.Color{R: float64(code) / 255}.LinearRgb()
		table[code] = float32(level)
	}
	return table
})

// A paint is a sum of linear colours, each already times its opacity.
type paint struct {
	color   shading.RGB
	opacity float32
}

// add takes the nearest pixel for one beyond the edge.
func (p *paint) add(from *image.NRGBA, x, y int, weight float32) {
	pixel := from.Pix[from.PixOffset(min(max(x, 0), from.Rect.Max.X-1), min(max(y, 0), from.Rect.Max.Y-1)):][:4]
	linear := linearLevels()
	weight *= float32(pixel[3]) / 255
	p.color = p.color.Plus(shading.RGB{linear[pixel[0]], linear[pixel[1]], linear[pixel[2]]}.Scaled(weight))
	p.opacity += weight
}

func halved(ctx context.Context, fine *image.NRGBA) (*image.NRGBA, error) {
	w, h := (fine.Rect.Dx()+1)/2, (fine.Rect.Dy()+1)/2
	coarse := image.NewNRGBA(image.Rect(0, 0, w, h))
	return coarse, parallel.For(ctx, h, func(y int) error {
		for x := range w {
			var mean paint
			for corner := range 4 {
				mean.add(fine, 2*x+corner%2, 2*y+corner/2, 0.25)
			}
			pixel := opaque(mean.color.Scaled(1 / max(mean.opacity, 1e-6)))
			pixel[3] = unit8(mean.opacity)
			*(*[4]uint8)(coarse.Pix[coarse.PixOffset(x, y):]) = pixel
		}
		return nil
	})
}
