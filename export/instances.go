package export

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/parallel"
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
	n := len(m.Instances)
	translations, rotations, scales := make([][3]float32, n), make([][4]float32, n), make([][3]float32, n)
	parallel.Rows(n, func(from, to int) {
		for i := from; i < to; i++ {
			at := &m.Instances[i]
			for axis, v := range at.Position {
				translations[i][axis] = float32(v - m.Translation[axis])
			}
			half := float64(at.Yaw) / 2
			rotations[i] = [4]float32{0, float32(portable.Sin(half)), 0, float32(portable.Cos(half))}
			scales[i] = [3]float32{at.Scale, at.Scale, at.Scale}
		}
	})
	add := func(data []byte, kind string) int {
		return b.addAccessor(gltfAccessor{BufferView: b.addView(data, 0, 0), ComponentType: gltfFloat, Count: n, Type: kind})
	}
	b.require(gltfInstancing)
	return &gltfNodeExtensions{gltfInstances{map[string]int{
		"TRANSLATION": add(bytesOf(translations), "VEC3"),
		"ROTATION":    add(bytesOf(rotations), "VEC4"),
		"SCALE":       add(bytesOf(scales), "VEC3"),
	}}}
}
