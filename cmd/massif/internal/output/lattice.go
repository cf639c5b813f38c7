package output

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
)

const (
	stepsInRelief, stepsInCell, stepsInError = 8192, 16, 8 // of height, at least
	skirtCells                               = 16          // with twice the relief, more than any skirt is deep
)

// lattice is what the positions of the chunk's compressed meshes are rounded to. It depends on the world and the
// chunk's level alone, so that tiles meet. The step in height is the cell over a power of two, which keeps the nodes' scale even.
func (c *ChunkWriter) lattice(ctx context.Context) (export.Lattice, error) {
	r, window := c.World.Recipe(), c.Chunk.Heights().Window
	heights, err := c.World.Bounds(ctx)
	if sea, exists := c.World.SeaLevel(); exists {
		heights = heights.Union(heightmap.Range{Lo: sea, Hi: sea})
	}
	cellX, cellZ := c.World.Frame().Cell(window.Level)
	relief := WithSpan(heights).Span()
	wanted, floor := min(relief/stepsInRelief, cellX/stepsInCell), heights.Lo
	if c.LODs > 0 {
		floor -= 2*relief + skirtCells*max(cellX, cellZ)
	}
	if limit := r.Mesh.MaxError.Resolve(0, relief); limit > 0 {
		wanted = min(wanted, limit/stepsInError)
	}
	mostSteps := float64(1 << 22)
	if r.Output.Compress == string(export.Quantize) {
		mostSteps = 65000 // which leaves room for rounding
	}
	gap := max(c.World.Frame().Width(), c.World.Frame().Depth()) / 20000 // between two sheets of a mesh
	floor -= gap
	finest := (heights.Lo + relief + gap - floor) / mostSteps
	if c.Globe != nil { // its samples no longer lie in rows, so X and Z need the same care
		finest = max(finest, 2*math.Hypot(float64(window.W)*cellX, float64(window.H)*cellZ)/mostSteps)
	}
	step := cellX * math.Exp2(max(math.Floor(math.Log2(wanted/cellX)), math.Ceil(math.Log2(finest/cellX))))
	if c.Globe != nil {
		cellX, cellZ = step, step
	}
	return export.Lattice{Step: [3]float64{cellX, step, cellZ}, Floor: floor}, err
}
