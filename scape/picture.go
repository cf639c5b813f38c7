package scape

import (
	"context"
	"image"
	"io"

	"github.com/massif-terrain/massif/internal/drawing"
)

// A Picture is a flat drawing in layers.
type Picture struct{ drawing drawing.Picture }

// SVG writes the picture with one group for each layer.
func (p Picture) SVG(w io.Writer) error { return p.drawing.SVG(w) }

// Image draws the picture, anti-aliased and dithered. What no layer covers is clear.
func (p Picture) Image(ctx context.Context) (*image.NRGBA, error) { return p.drawing.Raster(ctx) }

// Layers gives each layer as a picture of its own, from the back to the front, for parallax.
func (p Picture) Layers() (layers []Picture) {
	for i := range p.drawing.Layers {
		layers = append(layers, Picture{drawing.Picture{W: p.drawing.W, H: p.drawing.H, Layers: p.drawing.Layers[i:][:1]}})
	}
	return layers
}
