package output

import (
	"context"
	"io"

	"github.com/massif-terrain/massif/export"
)

func (c *ChunkWriter) geoJSON(ctx context.Context, _ Request, _ *File) (Encoder, error) {
	waters, err := c.World.Waters(ctx)
	if err != nil {
		return nil, err
	}
	features := export.Features{Rivers: waters.Rivers, Lakes: waters.Lakes, Frame: c.World.Frame(), Place: c.World.Georeference()}
	features.Peaks, err = c.World.Peaks(ctx)
	return func(w io.Writer) error { return export.GeoJSON(w, features) }, err
}
