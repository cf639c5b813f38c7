package mesh

import (
	"fmt"
	"image"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/parallel"
)

// BakeNormals gives m tangents, and a normal texture that turns its interpolated
// normals into the given ones: width × height directions in the world's axes, row
// by row. m needs normals that point upwards, and UVs whose u runs east.
func (m *Mesh) BakeNormals(normals [][3]float32, width, height int) error {
	if err := m.Check(); err != nil {
		return err
	}
	if width < 1 || height < 1 || len(normals)/width != height || len(m.Normals) == 0 || len(m.UVs) == 0 {
		return fmt.Errorf("a normal texture of %dx%d needs as many normals, not %d, and a mesh with normals and UVs",
			width, height, len(normals))
	}
	m.Tangents = make([][4]float32, len(m.Normals))
	for i, n := range m.Normals {
		east := r3.Vector{X: float64(n[1]), Y: -float64(n[0])}.Normalize()
		m.Tangents[i] = [4]float32{float32(east.X), float32(east.Y), 0, 1}
	}
	m.NormalTexture = image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range normals {
		*(*[4]uint8)(m.NormalTexture.Pix[4*i:]) = [4]uint8{128, 128, 255, 255}
	}
	parallel.Rows(height, func(from, to int) {
		for i := 0; i < len(m.Indices); i += 3 {
			m.bakeTriangle([3]uint32(m.Indices[i:]), normals, image.Rect(0, from, width, to))
		}
	})
	return nil
}

func (m *Mesh) bakeTriangle(corners [3]uint32, normals [][3]float32, band image.Rectangle) {
	const slack = 0.01 // texels; it keeps the rim's own inside their triangles
	size := m.NormalTexture.Rect.Size()
	var x, y [3]float64
	for i, corner := range corners {
		x[i], y[i] = float64(m.UVs[corner][0])*float64(size.X)-0.5, float64(m.UVs[corner][1])*float64(size.Y)-0.5
	}
	extent := func(v [3]float64) (from, to int) {
		return int(math.Ceil(min(v[0], v[1], v[2]) - slack)), int(math.Floor(max(v[0], v[1], v[2])+slack)) + 1
	}
	var box image.Rectangle
	box.Min.X, box.Max.X = extent(x)
	box.Min.Y, box.Max.Y = extent(y)
	margin := slack * float64(box.Dx()+box.Dy())
	vector := func(v []float32) r3.Vector { return r3.Vector{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
	box = box.Intersect(band)
	for row := box.Min.Y; row < box.Max.Y; row++ {
	texels:
		for column := box.Min.X; column < box.Max.X; column++ {
			var normal, tangent r3.Vector
			for i, corner := range corners {
				j, k := (i+1)%3, (i+2)%3
				weight := (y[j]-float64(row))*(x[k]-float64(column)) - (x[j]-float64(column))*(y[k]-float64(row))
				if weight < -margin {
					continue texels
				}
				normal = normal.Add(vector(m.Normals[corner][:]).Mul(weight))
				tangent = tangent.Add(vector(m.Tangents[corner][:]).Mul(weight))
			}
			normal = normal.Normalize()
			north := normal.Cross(tangent).Normalize()
			wanted := vector(normals[row*size.X+column][:]).Normalize()
			for channel, axis := range [3]r3.Vector{north.Cross(normal), north, normal} {
				m.NormalTexture.Pix[4*(row*size.X+column)+channel] = uint8(128 + 127.49*wanted.Dot(axis))
			}
		}
	}
}
