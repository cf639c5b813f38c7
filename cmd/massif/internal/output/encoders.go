package output

import (
	"bufio"
	"context"
	"encoding/json"
	"image"
	"image/jpeg"
	"io"
	"sync"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/internal/parallel"
)

// An Encoder writes one file's content.
type Encoder = func(io.Writer) error

// abandonable returns as soon as ctx ends. It suits an encoder that may work for long between
// writes, and that has nothing to tidy up. One that is given up on can write no more.
func abandonable(ctx context.Context, encode Encoder) Encoder {
	return func(w io.Writer) error {
		gate := &gate{to: w}
		defer gate.shut()
		_, err := parallel.Await(ctx, func() (struct{}, error) { return struct{}{}, encode(gate) })
		return err
	}
}

type gate struct {
	mutex sync.Mutex
	to    io.Writer // nil once it is shut
}

func (g *gate) Write(p []byte) (int, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.to == nil {
		return 0, io.ErrClosedPipe
	}
	return g.to.Write(p)
}

func (g *gate) shut() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.to = nil
}

// PictureExtensions are those that [Picture] writes.
var PictureExtensions = []string{"png", "jpg", "jpeg"}

const jpegQuality = 88

// Picture encodes a picture as its path's extension says.
func Picture(path string, picture image.Image, alpha bool) Encoder {
	return func(w io.Writer) error {
		if Extension(path) == "png" {
			return export.PNG(w, picture, export.PNGOptions{Alpha: alpha})
		}
		if p, ok := picture.(*image.NRGBA); ok { // it is opaque, and the encoder is quick only with this type
			picture = &image.RGBA{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect}
		}
		return jpeg.Encode(bufio.NewWriterSize(w, 1<<16), picture, &jpeg.Options{Quality: jpegQuality})
	}
}

// A flatPicture is a scape, one of its layers or a section's chart.
type flatPicture interface {
	SVG(io.Writer) error
	Image(context.Context) (*image.NRGBA, error)
}

// drawn encodes a flat picture as SVG, PNG or JPEG, as the path's extension says.
func drawn(ctx context.Context, path string, picture flatPicture, alpha bool) Encoder {
	if Extension(path) == "svg" {
		return picture.SVG
	}
	return func(w io.Writer) error {
		pixels, err := picture.Image(ctx)
		if err != nil {
			return err
		}
		return abandonable(ctx, Picture(path, pixels, alpha))(w)
	}
}

// JSON encodes a value on one line.
func JSON[T any](value T) Encoder {
	return func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }
}
