package bake

import (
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
		return nil, fmt.Errorf("for the drape, %w", err)
	}
	p := &Photo{file.Path, picture.Georeference, []*image.NRGBA{picture.Pixels}}
	for last := picture.Pixels; max(last.Rect.Dx(), last.Rect.Dy()) > 1; p.levels = append(p.levels, last) {
		last = halved(last)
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

func halved(fine *image.NRGBA) *image.NRGBA {
	coarse := image.NewNRGBA(image.Rect(0, 0, (fine.Rect.Dx()+1)/2, (fine.Rect.Dy()+1)/2))
	parallel.Rows(coarse.Rect.Dy(), func(from, to int) {
		for i := from * coarse.Rect.Dx(); i < to*coarse.Rect.Dx(); i++ {
			var mean paint
			for corner := range 4 {
				mean.add(fine, 2*(i%coarse.Rect.Dx())+corner%2, 2*(i/coarse.Rect.Dx())+corner/2, 0.25)
			}
			pixel := opaque(mean.color.Scaled(1 / max(mean.opacity, 1e-6)))
			pixel[3] = unit8(mean.opacity)
			*(*[4]uint8)(coarse.Pix[4*i:]) = pixel
		}
	})
	return coarse
}
