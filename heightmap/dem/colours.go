package dem

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem/internal/gdal"
	"github.com/massif-terrain/massif/heightmap/dem/internal/picture"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/heightmap/dem/internal/tiff"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/pngchunk"
)

// A Picture is a photograph or a map.
type Picture struct {
	Pixels       *image.NRGBA  // sRGB, each opaque or wholly clear
	Georeference *Georeference // of the pixels' centres, or nil
}

var pictureSignatures = slices.Concat(tiff.Signatures, []string{
	pngchunk.Signature[:4], picture.JPEGSignature, picture.RIFFSignature, picture.BMPSignature, gdal.JPEG2000Signature,
})

// OpenPicture reads a PNG, JPEG, WebP, BMP or GeoTIFF in colour, with its side files, and JPEG 2000 through GDAL.
func OpenPicture(ctx context.Context, path string) (*Picture, error) {
	f, err := source.Open(ctx, path, source.Hints{Encoding: picture.Colours})
	if err != nil {
		return nil, err
	}
	defer f.Close()
	p, err := readColours(f)
	if err != nil {
		return nil, failure(ctx, path, err)
	}
	return p, nil
}

func readColours(f source.File) (*Picture, error) {
	const bytesEach = 6 // a pixel, and its share of a drape's smaller copies
	if !f.Starts(pictureSignatures...) {
		return nil, errors.New("it is not a PNG, JPEG, WebP, BMP, TIFF or JPEG 2000 picture")
	}
	r, err := decoder{mayRunGDAL: true}.decode(f)
	if err != nil {
		return nil, err
	}
	w, h := r.Heights.W, r.Heights.H
	if err := memory.Check(int64(bytesEach*w*h), fmt.Sprintf("its %dx%d pixels", w, h)); err != nil {
		return nil, err
	}
	pixels := image.NewNRGBA(image.Rect(0, 0, w, h))
	err = parallel.For(f.Context, h, func(y int) error {
		for x, value := range r.Heights.Row(y) {
			pixels.SetNRGBA(x, y, picture.ColourOf(value))
		}
		return nil
	})
	return &Picture{Pixels: pixels, Georeference: georeferenceOf(r)}, err
}
