package export

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"math"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
)

type facet struct {
	Normal  [3]float32
	Corners [3][3]float32
	Unused  uint16
}

// printedBlock is 40 m from west to east and 20 m deep. Its ground is at 100 m, but for its north-east corner, at 108 m.
func printedBlock(t *testing.T) []byte {
	frame := heightmap.Frame{W: 3, H: 2, CellX: 20, CellZ: 20}
	heights := &heightmap.Grid{Window: frame.Window(0), Values: []float32{100, 100, 108, 100, 100, 100}}
	surface := testtool.Must(mesh.Regular(heights, 1))
	solid := testtool.Must(mesh.New(surface, heights, frame))
	var file bytes.Buffer
	if err := errors.Join(solid.Close(surface, 96), STL(&file, solid, STLOptions{Width: 100})); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func facetsOf(t *testing.T, file []byte) []facet {
	facets := make([]facet, binary.LittleEndian.Uint32(file[80:]))
	if n, err := binary.Decode(file[84:], binary.LittleEndian, facets); err != nil || 84+n != len(file) || string(file[:5]) == "solid" {
		t.Fatalf("%d facets take %d of %d bytes: %v", len(facets), n, len(file), err)
	}
	return facets
}

func TestSTLHasXEastYNorthAndZUpInMillimetres(t *testing.T) {
	corners := map[[3]float32]bool{}
	for _, f := range facetsOf(t, printedBlock(t)) {
		for _, corner := range f.Corners {
			corners[corner] = true
		}
	}
	want := map[[3]float32]bool{{50, 25, 0}: true} // the middle of the floor
	for _, x := range []float32{0, 50, 100} {
		for _, y := range []float32{0, 50} {
			top := [3]float32{x, y, 10}
			if x == 100 && y == 50 {
				top[2] = 30
			}
			want[top], want[[3]float32{x, y, 0}] = true, true
		}
	}
	if !maps.Equal(corners, want) {
		t.Errorf("the corners are %v, want %v", corners, want)
	}
}

func TestSTLFacetsFaceOutwards(t *testing.T) {
	var volume float64
	for _, f := range facetsOf(t, printedBlock(t)) {
		a, b, c := linear.Wide(f.Corners[0]), linear.Wide(f.Corners[1]), linear.Wide(f.Corners[2])
		volume += a.Dot(b.Cross(c)) / 6
		if byCorners := b.Sub(a).Cross(c.Sub(a)).Normalize(); byCorners.Distance(linear.Wide(f.Normal)) > 1e-6 {
			t.Errorf("%+v has corners that face %v", f, byCorners)
		}
	}
	// The slab, and a pyramid of 20 mm on half of a cell.
	if want := 100*50*10 + 50*50/2*20/3.0; math.Abs(volume-want) > 1e-6 {
		t.Errorf("it holds %g mm³, want %g", volume, want)
	}
}
