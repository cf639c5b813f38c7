package output

import (
	"context"
	"io"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/mesh"
)

// scatterExtensions are the formats of trees and boulders.
var scatterExtensions = []string{"csv", "glb"}

func (c *ChunkWriter) scatter(ctx context.Context, o Request, file *File) (Encoder, error) {
	models, err := c.Chunk.Scatter(ctx)
	file.Instances = new(countInstances(models))
	if Extension(o.Path) == "csv" {
		return func(w io.Writer) error { return export.InstancesCSV(w, models) }, err
	}
	return func(w io.Writer) error { return export.GLB(w, models, c.glbOptions()) }, err
}

func countInstances(models []*mesh.Mesh) (n int) {
	for _, m := range models {
		n += len(m.Instances)
	}
	return n
}
