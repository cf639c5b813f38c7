package export

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/mesh"
)

// STLOptions size a print.
type STLOptions struct {
	Width float64 // millimetres from west to east; default 100
}

// STL writes a mesh, closed by [mesh.Mesh.Close], as binary STL for printing: X east,
// Y north and Z up from its lowest south-west corner.
func STL(w io.Writer, solid *mesh.Mesh, options STLOptions) error {
	width := cmp.Or(options.Width, 100)
	if err := cmp.Or(solid.Check(), checkNoInstances("STL", solid)); err != nil {
		return err
	}
	lo, hi := solid.Bounds()
	scale := width / (float64(hi[0]) - float64(lo[0]))
	if !(scale > 0) || math.IsInf(scale, 0) {
		return fmt.Errorf("a mesh %g m wide cannot be printed %g mm wide; both must be finite and above 0", hi[0]-lo[0], width)
	}
	header := make([]byte, 80)
	copy(header, "massif terrain, in millimetres")
	if err := writeAll(w, header, bytesOf([]uint32{uint32(solid.Triangles())})); err != nil {
		return err
	}
	return inBatches(w, solid.Triangles(), func(batch []byte, triangle int) []byte {
		var facet [4][3]float32 // the normal, then the corners
		var corners [3]r3.Vector
		for i, index := range solid.Indices[3*triangle:][:3] {
			p := solid.Positions[index]
			from := func(a, b float32) float32 { return float32((float64(b) - float64(a)) * scale) }
			c := [3]float32{from(lo[0], p[0]), from(p[2], hi[2]), from(lo[1], p[1])}
			facet[i+1], corners[i] = c, r3.Vector{X: float64(c[0]), Y: float64(c[1]), Z: float64(c[2])}
		}
		normal := corners[1].Sub(corners[0]).Cross(corners[2].Sub(corners[0])).Normalize()
		facet[0] = [3]float32{float32(normal.X), float32(normal.Y), float32(normal.Z)}
		return append(append(batch, bytesOf(facet[:])...), 0, 0)
	})
}
