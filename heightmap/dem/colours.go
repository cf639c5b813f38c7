package dem

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"path/filepath"

	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/memory"
)

// A Picture is a photograph or a map.
type Picture struct {
	Pixels       *image.NRGBA  // sRGB, each opaque or wholly clear
	Georeference *Georeference // of the pixels' centres, or nil
}

// asColours is the encoding of a picture that is read for its own sake. Each value is its 24 bits of
// colour, which a float32 holds exactly, so that masks, side files and turning work as they do for heights.
const asColours Encoding = "colours"

func packedColour(c color.NRGBA64) float32 {
	if c.A < math.MaxUint16/2 {
		return void
	}
	return float32(packed(c))
}

var isPicture = signed("\x89PNG", "II*\x00", "MM\x00*", "II+\x00", "MM\x00+", "\xFF\xD8\xFF", "RIFF", "BM", "\x00\x00\x00\x0CjP")

// OpenPicture reads a PNG, JPEG, WebP, BMP or GeoTIFF in colour, with its side files, and JPEG 2000 through GDAL.
func OpenPicture(ctx context.Context, path string) (*Picture, error) {
	reading := source{Options: Options{Encoding: asColours}, ctx: ctx, mayRunGDAL: true}
	s, err := reading.in(diskFolder(filepath.Dir(path)), filepath.Base(path))
	if err != nil {
		return nil, err
	}
	defer s.close()
	p, err := readColours(s)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return p, nil
}

func readColours(s source) (*Picture, error) {
	if !isPicture(s) {
		return nil, errors.New("it is not a PNG, JPEG, WebP, BMP, TIFF or JPEG 2000 picture")
	}
	r, err := decode(s)
	if err != nil {
		return nil, err
	}
	g := r.Heights
	if err := memory.Check(int64(6*len(g.Values)), fmt.Sprintf("its %dx%d pixels", g.W, g.H)); err != nil {
		return nil, err
	}
	r.measureCells()
	p := &Picture{image.NewNRGBA(image.Rect(0, 0, g.W, g.H)), r.Georeference}
	for i, v := range g.Values {
		if !isVoid(v) {
			*(*[4]uint8)(p.Pixels.Pix[4*i:]) = [4]uint8{uint8(int(v) >> 16), uint8(int(v) >> 8), uint8(int(v)), math.MaxUint8}
		}
	}
	return p, nil
}

// colours takes the bands of a grey, paletted or colour TIFF as a picture. Sixteen bits are stretched to the brightest sample.
func (t *tiff) colours(format string, bands [][]float32, channels int) (*raster, error) {
	if t.kind != tiffUnsigned || t.bytes > 2 {
		return nil, fmt.Errorf("its samples are %s, not colours; make them bytes with gdal_translate -ot Byte -scale", t.sampleType)
	}
	palette, white := t.numbers(geotiff.ColorMap), float32(math.MaxUint8)
	for _, band := range bands[:channels] {
		for i := 0; t.bytes == 2 && i < len(band); i++ {
			if band[i] > white {
				white = band[i]
			}
		}
	}
	entries := len(palette) / 3
	return picture{format: format, w: t.w, h: t.h, bits: 8, at: func(x, y int) (c color.NRGBA64) {
		i := y*t.w + x
		first, second, third := bands[0][i], bands[1%channels][i], bands[2%channels][i]
		if isVoid(first) && (len(bands) > channels || isVoid(second) && isVoid(third)) {
			return c
		} else if channels == 1 && int(first) < entries {
			entry := func(channel int) uint16 { return uint16(palette[channel*entries+int(first)]) }
			return color.NRGBA64{R: entry(0), G: entry(1), B: entry(2), A: math.MaxUint16}
		}
		level := func(v float32) uint16 {
			if isVoid(v) { // a colour is no data only if all of its channels are
				v = float32(t.declaredNoData())
			}
			return uint16(v / white * math.MaxUint16)
		}
		return color.NRGBA64{R: level(first), G: level(second), B: level(third), A: math.MaxUint16}
	}}.raster(t.source)
}
