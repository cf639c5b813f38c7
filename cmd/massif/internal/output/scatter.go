package output

import (
	"context"
	"fmt"
	"io"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/terrain"
)

// scatterExtensions are the formats of trees and boulders.
var scatterExtensions = []string{"csv", "glb"}

func (c *ChunkWriter) scatter(ctx context.Context, o Request, file *File) (Encoder, error) {
	models, err := c.Chunk.Scatter(ctx)
	file.Instances = new(countInstances(models))
	if Extension(o.Path) == "csv" {
		return func(w io.Writer) error { return export.InstancesCSV(w, models) }, err
	}
	options, target := c.glbOptions(), engine.Of(c.World.Recipe())
	options.InstanceNodes = target.InstanceNodes
	if options.InstanceNodes && *file.Instances > mostNodes {
		return nil, fmt.Errorf("%s needs a node for each of %d trees and boulders, over the limit of %d; write a .csv, or lower --trees",
			target.Name, *file.Instances, mostNodes)
	}
	return abandonable(ctx, func(w io.Writer) error { return export.GLB(w, models, options) }), err
}

// A node for each tree takes about 200 bytes in the file, and a draw call or an editor's row in the engine.
const (
	manyNodes = 20_000
	mostNodes = 5_000_000
)

func (r *Report) warnOfNodes(recipe terrain.Recipe, file File) {
	target := engine.Of(recipe)
	if target.InstanceNodes && file.Map == Scatter && Extension(file.Path) == "glb" && *file.Instances > manyNodes {
		r.Warn("%s has no instancing in glTF, so %s has a node for each of %d trees and boulders; "+
			"for so many, fill a MultiMesh from a .csv", target.Name, file.Path, *file.Instances)
	}
}

func countInstances(models []*mesh.Mesh) (n int) {
	for _, m := range models {
		n += len(m.Instances)
	}
	return n
}
