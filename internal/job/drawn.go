package job

import (
	"context"
	"encoding/json"
	"io"

	"github.com/massif-terrain/massif/internal/drawing"
)

// Drawn encodes a drawing as SVG, PNG or JPEG, as the path's extension says.
func Drawn(ctx context.Context, path string, picture *drawing.Picture, alpha bool) func(io.Writer) error {
	if Format(path) == "svg" {
		return picture.SVG
	}
	return func(w io.Writer) error {
		pixels, err := picture.Raster(ctx)
		if err != nil {
			return err
		}
		return Picture(path, pixels, alpha)(w)
	}
}

// JSON encodes a value on one line.
func JSON[T any](value T) func(io.Writer) error {
	return func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }
}
