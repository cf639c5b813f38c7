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
	Asset struct {
		Extras struct {
			CellSize [2]float64 `json:"cell_size"`
		}
	}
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
// POSITION comes in world coordinates, and NORMAL and TANGENT as unit vectors in them. The name "indices" gives those.
func (g *GLB) Attribute(node, name string) (values [][]float64) {
	for _, n := range g.Nodes {
		if n.Mesh == nil || !strings.HasPrefix(n.Name, node) {
			continue
		}
		if primitive := g.Meshes[*n.Mesh].Primitives[0]; name == "indices" {
			values = g.accessor(primitive.Indices)
		} else if index, has := primitive.Attributes[name]; has {
			values = g.accessor(index)
		}
		for i, power := 0, map[string]float64{"NORMAL": -1, "TANGENT": 1}[name]; power != 0 && n.Scale != nil && i < len(values); i++ {
			v := values[i]
			for axis := range 3 {
				v[axis] *= math.Pow(n.Scale[axis], power)
			}
			length := math.Sqrt(v[0]*v[0] + v[1]*v[1] + v[2]*v[2])
			v[0], v[1], v[2] = v[0]/length, v[1]/length, v[2]/length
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
	view, width := g.BufferViews[a.BufferView], map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4}[a.Type]
	size := map[int]int{5120: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4}[a.ComponentType]
	values := make([][]float64, a.Count)
	for i := range values {
		for j := range width {
			at := g.binary[view.ByteOffset+a.ByteOffset+i*max(view.ByteStride, width*size)+j*size:]
			values[i] = append(values[i], component(at, a.ComponentType))
		}
	}
	return values
}

func component(at []byte, kind int) float64 {
	switch kind {
	case 5120:
		return float64(int8(at[0]))
	case 5122:
		return float64(int16(binary.LittleEndian.Uint16(at)))
	case 5123:
		return float64(binary.LittleEndian.Uint16(at))
	case 5125:
		return float64(binary.LittleEndian.Uint32(at))
	}
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(at)))
}
