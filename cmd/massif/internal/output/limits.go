package output

import (
	"fmt"
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/rounded"
	"github.com/massif-terrain/massif/internal/scattergrid"
	"github.com/massif-terrain/massif/terrain"
)

// waysToShrink names what would bring a window within the limits of one file.
func waysToShrink(r terrain.Recipe, window heightmap.Window) string {
	spacing := r.World.Spacing
	if spacing == 0 {
		return "use a smaller --size or massif tiles"
	}
	side := math.Sqrt(heightmap.MaxSamples) - 1 // cells
	if samples := window.W * window.H; samples <= heightmap.MaxSamples {
		side = math.Sqrt(float64(export.MaxGLBBytes/fullGridBytes(r, 1))) - 1
	}
	widest := rounded.Down(side * spacing)
	coarser := rounded.Up(spacing * math.Sqrt(float64(window.W*window.H)) / side)
	return fmt.Sprintf("use a --region %g m wide, --spacing %g or massif tiles", widest, coarser)
}

// CheckLimits refuses a window that is too large for an output, or a GLB that the recipe's program would not load.
// wayOut names the flag that shrinks it.
func CheckLimits(r terrain.Recipe, w, h int, outputs []Request, wayOut string) error {
	for _, o := range outputs {
		if err := engine.Of(r).CheckCompression(r.Output.Compress); err != nil && Extension(o.Path) == "glb" {
			return err
		}
		if o.needsChunk() && w*h > heightmap.MaxSamples {
			return usage.Errorf("a size of %dx%d is over the limit of %d samples in one file; %s", w, h, heightmap.MaxSamples, wayOut)
		}
		if bytes := fullGridBytes(r, w*h); o.IsMesh() && !r.Mesh.Adaptive() && bytes > export.MaxGLBBytes {
			return usage.Errorf("a full mesh of %dx%d samples takes %.1f GiB, over the limit of 4 GiB in one GLB or other mesh; "+
				"add --max-error, or %s", w, h, float64(bytes)/(1<<30), wayOut)
		}
	}
	return nil
}

// CheckScatter refuses too much ground for the trees of an output that covers so many metres.
func CheckScatter(r terrain.Recipe, width, depth float64, outputs []Request) error {
	for _, o := range outputs {
		inFile := o.Kind == Scatter && r.Scatter.Density != 0
		inScene := o.IsMesh() && o.ShowsTrees() && r.Scatter.Density > 0
		if inFile || inScene {
			return scattergrid.Check(scattergrid.Places(width, depth))
		}
	}
	return nil
}

// fullGridBytes is the size of the ground's mesh, without any snow or water.
func fullGridBytes(r terrain.Recipe, samples int) int {
	const position, normal, indices, colorOrUV, transfer, tangent = 12, 12, 24, 8, 36, 16
	each := position + normal + indices + colorOrUV
	if r.Light.Mode == terrain.Transfer {
		each += transfer
	}
	if r.Mesh.Texture > 0 && r.Light.Mode != terrain.Baked {
		each += tangent
	} else if r.Mesh.Texture == 0 && r.Mesh.UV {
		each += colorOrUV
	}
	return samples * each
}
