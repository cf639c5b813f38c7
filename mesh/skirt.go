package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// AddSkirt hangs a wall, depth metres deep, from the edges of m that lie on the
// rim of t, the triangulation that m was made from. The wall faces outwards and
// has the rim's colours, so it hides cracks between tiles of different detail.
func (m *Mesh) AddSkirt(t *Triangulation, depth float64) error {
	if err := m.madeFrom(t); err != nil {
		return err
	}
	if !(depth > 0) || math.IsInf(depth, 0) {
		return fmt.Errorf("the skirt is %g m deep; it must be finite and above 0", depth)
	}
	m.addWall(t.rim(), func(y float32) float32 { return min(y-float32(depth), math.Nextafter32(y, -math.MaxFloat32)) })
	return nil
}

func (m *Mesh) madeFrom(t *Triangulation) error {
	if err := m.Check(); err != nil {
		return err
	}
	if t == nil || len(t.Points) != len(m.Positions) || !slices.Equal(t.Indices, m.Indices) {
		return errors.New("the mesh was not made from this triangulation, or has its walls already")
	}
	return nil
}

// addWall returns the edges along the wall's foot.
//
//	from ──── to
//	 │  ╱      │
//	foot[0] ─ foot[1]
func (m *Mesh) addWall(rim [][2]uint32, lower func(y float32) float32) (feet [][2]uint32) {
	m.Indices = slices.Clip(m.Indices) // they are shared with the triangulation
	below := map[uint32]uint32{}
	for _, edge := range rim {
		var foot [2]uint32
		for i, top := range edge {
			if _, made := below[top]; !made {
				below[top] = m.copyVertex(top)
				m.Positions[below[top]][1] = lower(m.Positions[top][1])
			}
			foot[i] = below[top]
		}
		m.Indices = append(m.Indices, edge[1], edge[0], foot[0], edge[1], foot[0], foot[1])
		feet = append(feet, foot)
	}
	return feet
}

func (m *Mesh) copyVertex(i uint32) uint32 {
	m.Positions, m.Normals, m.Tangents = repeat(m.Positions, i), repeat(m.Normals, i), repeat(m.Tangents, i)
	m.Colors, m.Transfer, m.UVs = repeat(m.Colors, i), repeat(m.Transfer, i), repeat(m.UVs, i)
	return uint32(len(m.Positions) - 1)
}

func repeat[T any](attribute []T, i uint32) []T {
	if len(attribute) == 0 {
		return nil
	}
	return append(attribute, attribute[i])
}
