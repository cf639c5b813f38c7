package export

import (
	"cmp"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
)

// OBJ writes meshes as Wavefront objects in world coordinates, Y up. Vertex colours
// follow each position in sRGB, as Blender and MeshLab read them. Textures are left out.
func OBJ(w io.Writer, meshes []*mesh.Mesh) error {
	if err := cmp.Or(checkMeshes(meshes), checkNoInstances("OBJ", meshes...)); err != nil {
		return err
	}
	first := [3]int{1, 1, 1} // the numbers of the next position, UV and normal
	for _, m := range meshes {
		name := strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) || !unicode.IsPrint(r) || r == '#' || r == '\\' {
				return '_'
			}
			return r
		}, m.Name)
		if _, err := io.WriteString(w, "o "+name+"\n"); err != nil {
			return err
		}
		if err := inBatches(w, len(m.Positions), func(line []byte, i int) []byte { return appendVertex(line, m, i) }); err != nil {
			return err
		}
		if err := inBatches(w, m.Triangles(), func(line []byte, i int) []byte { return appendFace(line, m, i, first) }); err != nil {
			return err
		}
		first = [3]int{first[0] + len(m.Positions), first[1] + len(m.UVs), first[2] + len(m.Normals)}
	}
	return nil
}

// inBatches writes n records, made on all cores.
func inBatches(w io.Writer, n int, record func(batch []byte, i int) []byte) error {
	const records = 1 << 13
	return parallel.Ordered((n+records-1)/records, func(b int) (batch []byte) {
		for i := b * records; i < min((b+1)*records, n); i++ {
			batch = record(batch, i)
		}
		return batch
	}, func(batch []byte) error { return writeAll(w, batch) })
}

func appendVertex(line []byte, m *mesh.Mesh, i int) []byte {
	add := func(v float64, bits int) { line = strconv.AppendFloat(append(line, ' '), v, 'f', -1, bits) }
	rounded := func(v float32) { add(math.Round(float64(v)*1e4)/1e4, 32) }
	line = append(line, 'v')
	for axis, v := range m.Positions[i] {
		if shift := m.Translation[axis]; shift == 0 {
			add(float64(v), 32)
		} else {
			add(math.Round((float64(v)+shift)*1e6)/1e6, 64)
		}
	}
	if len(m.Colors) > 0 {
		c := m.Colors[i]
		linear := shading.RGB{float32(c[0]) / math.MaxUint16, float32(c[1]) / math.MaxUint16, float32(c[2]) / math.MaxUint16}
		for _, channel := range linear.SRGB() {
			rounded(float32(channel) / 255)
		}
	}
	if len(m.UVs) > 0 {
		line = append(line, "\nvt"...)
		add(float64(m.UVs[i][0]), 32)
		add(float64(1-m.UVs[i][1]), 32) // OBJ's v runs up the picture
	}
	if len(m.Normals) > 0 {
		line = append(line, "\nvn"...)
		for _, v := range m.Normals[i] {
			rounded(v)
		}
	}
	return append(line, '\n')
}

func appendFace(line []byte, m *mesh.Mesh, triangle int, first [3]int) []byte {
	line = append(line, 'f')
	for _, index := range m.Indices[3*triangle:][:3] {
		number := func(attribute int) { line = strconv.AppendInt(line, int64(first[attribute])+int64(index), 10) }
		line = append(line, ' ')
		number(0)
		if len(m.UVs) > 0 || len(m.Normals) > 0 {
			line = append(line, '/')
		}
		if len(m.UVs) > 0 {
			number(1)
		}
		if len(m.Normals) > 0 {
			line = append(line, '/')
			number(2)
		}
	}
	return append(line, '\n')
}
