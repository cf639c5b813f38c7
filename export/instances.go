package export

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/mesh"
)

// InstancesCSV writes a row for each instance of some meshes, under the header kind,x,y,z,yaw,scale.
// The kind is the mesh's name. Numbers are rounded to two decimals.
func InstancesCSV(w io.Writer, meshes []*mesh.Mesh) error {
	for _, m := range meshes {
		if err := m.Check(); err != nil {
			return err
		}
	}
	if _, err := io.WriteString(w, "kind,x,y,z,yaw,scale\n"); err != nil {
		return err
	}
	for _, m := range meshes {
		kind := csvText(m.Name)
		err := inBatches(w, len(m.Instances), func(line []byte, i int) []byte {
			at := &m.Instances[i]
			line = append(line, kind...)
			for _, v := range [...]float64{at.Position[0], at.Position[1], at.Position[2], float64(at.Yaw), float64(at.Scale)} {
				line = appendHundredths(append(line, ','), v)
			}
			return append(line, '\n')
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// csvText is a field that stays one field, and that no spreadsheet takes for a formula.
func csvText(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",\"\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// appendHundredths is several times as fast as strconv.AppendFloat.
func appendHundredths(line []byte, v float64) []byte {
	if math.Abs(v) > 1e15 {
		return strconv.AppendFloat(line, v, 'f', 0, 64)
	}
	hundredths := int64(math.Round(v * 100))
	if hundredths < 0 {
		line, hundredths = append(line, '-'), -hundredths
	}
	line = strconv.AppendInt(line, hundredths/100, 10)
	if hundredths%100 != 0 {
		line = append(line, '.', byte('0'+hundredths/10%10))
	}
	if hundredths%10 != 0 {
		line = append(line, byte('0'+hundredths%10))
	}
	return line
}

// checkNoInstances is for a format that would show one copy of a mesh, in the wrong place.
func checkNoInstances(format string, meshes ...*mesh.Mesh) error {
	for _, m := range meshes {
		if m != nil && len(m.Instances) > 0 {
			return fmt.Errorf("mesh %q has instances, which %s cannot hold; write a GLB", m.Name, format)
		}
	}
	return nil
}

// addInstances gives a node's EXT_mesh_gpu_instancing.
func (b *glbBuilder) addInstances(m *mesh.Mesh) *gltfNodeExtensions {
	const centimetre = -7 // about, as a power of two
	p := &packer{meshopt: b.options.Compression == Meshopt, count: len(m.Instances)}
	translations := exponentialStream(p, m.Instances, centimetre, func(at *mesh.Instance) (local [3]float32) {
		for axis, v := range at.Position {
			local[axis] = float32(v - m.Translation[axis])
		}
		return local
	})
	scales := exponentialStream(p, m.Instances, centimetre, func(at *mesh.Instance) [3]float32 {
		return [3]float32{at.Scale, at.Scale, at.Scale}
	})
	turns := gather(p, m.Instances, func(at *mesh.Instance) [4]float32 {
		return [4]float32{1: float32(portable.Sin(float64(at.Yaw) / 2)), 3: float32(portable.Cos(float64(at.Yaw) / 2))}
	})
	rotations := stream{data: bytesOf(turns), stride: 16, accessor: gltfAccessor{ComponentType: gltfFloat, Type: "VEC4"}}
	if b.options.Compression != "" {
		rotations.stride, rotations.accessor.ComponentType, rotations.accessor.Normalized = 8, gltfInt16, true
		rotations.data = bytesOf(gather(p, turns, func(q *[4]float32) [4]int16 {
			return [4]int16{1: int16(portable.Floor(q[1]*math.MaxInt16 + 0.5)), 3: int16(portable.Floor(q[3]*math.MaxInt16 + 0.5))}
		}))
	}
	b.require(gltfInstancing)
	return &gltfNodeExtensions{gltfInstances{map[string]int{
		"TRANSLATION": b.addStream(translations, 0), "ROTATION": b.addStream(rotations, 0), "SCALE": b.addStream(scales, 0),
	}}}
}

// addInstanceNodes gives each instance a node. Their names are numbered, since importers are slow to tell equal names apart.
func (b *glbBuilder) addInstanceNodes(m *mesh.Mesh, index *int) {
	for i, at := range m.Instances {
		halfTurn, scale := float64(at.Yaw)/2, b.scale*float64(at.Scale)
		b.addNode(gltfNode{
			Name: fmt.Sprintf("%s_%d", m.Name, i), Mesh: index, Translation: at.Position, Scale: [3]float64{scale, scale, scale},
			Rotation: [4]float64{1: portable.Sin(halfTurn), 3: portable.Cos(halfTurn)},
		})
	}
}
