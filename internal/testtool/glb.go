package testtool

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"
)

// A GLB is a binary glTF file, read from the specification without package export.
type GLB struct {
	Scenes []struct {
		Extras struct {
			Sky [][3]float64 `json:"sky_sh"`
		}
	}
	Nodes []struct {
		Name         string
		Mesh, Camera *int
		Translation  [3]float64
		Scale        []float64
	}
	Meshes []struct {
		Primitives []struct {
			Attributes map[string]int
			Indices    int
		}
	}
	Accessors []struct {
		BufferView, ByteOffset, ComponentType, Count int
		Type                                         string
	}
	BufferViews    []struct{ ByteOffset, ByteStride int }
	ExtensionsUsed []string
	binary         []byte
}

// ReadGLB fails the test if it cannot.
func ReadGLB(t testing.TB, path string) *GLB {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	end := 20 + binary.LittleEndian.Uint32(data[12:])
	g := &GLB{binary: data[min(int(end)+8, len(data)):]}
	if err := json.Unmarshal(data[20:end], g); err != nil {
		t.Fatal(err)
	}
	return g
}

// Attribute is the values of an attribute of the first node whose name has a prefix, or nil.
// POSITION comes in world coordinates.
func (g *GLB) Attribute(node, name string) (values [][]float64) {
	for _, n := range g.Nodes {
		if n.Mesh == nil || !strings.HasPrefix(n.Name, node) {
			continue
		}
		if index, has := g.Meshes[*n.Mesh].Primitives[0].Attributes[name]; has {
			values = g.accessor(index)
		}
		for i := 0; name == "POSITION" && i < len(values); i++ {
			for axis := range 3 {
				values[i][axis] = values[i][axis]*append(n.Scale, 1, 1, 1)[axis] + n.Translation[axis]
			}
		}
		break
	}
	return values
}

func (g *GLB) accessor(index int) [][]float64 {
	a := g.Accessors[index]
	view, width, size := g.BufferViews[a.BufferView], int(a.Type[3]-'0'), map[int]int{5123: 2, 5126: 4}[a.ComponentType]
	values := make([][]float64, a.Count)
	for i := range values {
		for j := range width {
			at := g.binary[view.ByteOffset+a.ByteOffset+i*max(view.ByteStride, width*size)+j*size:]
			if size == 2 {
				values[i] = append(values[i], float64(binary.LittleEndian.Uint16(at)))
			} else {
				values[i] = append(values[i], float64(math.Float32frombits(binary.LittleEndian.Uint32(at))))
			}
		}
	}
	return values
}
