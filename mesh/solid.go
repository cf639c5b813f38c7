package mesh

import (
	"fmt"
	"math"
	"slices"
)

// Close makes m a solid, with walls from its outline down to a level floor below all
// of it. t is the triangulation that m was made from.
func (m *Mesh) Close(t *Triangulation, floor float64) error {
	if err := m.madeFrom(t); err != nil {
		return err
	}
	lo, hi := m.Bounds()
	if !(float32(floor) < lo[1]) || math.IsInf(floor, 0) {
		return fmt.Errorf("the floor is at %g m; it must be below the lowest ground, at %g m", floor, lo[1])
	}
	if !t.coversWindow() {
		m.closeAnyShape(float32(floor))
		return nil
	}
	feet := m.addWall(t.rim(), func(float32) float32 { return float32(floor) })
	centre := m.copyVertex(0)
	m.Positions[centre] = [3]float32{(lo[0] + hi[0]) / 2, float32(floor), (lo[2] + hi[2]) / 2}
	for _, edge := range feet {
		m.Indices = append(m.Indices, edge[1], edge[0], centre)
	}
	return nil
}

func (t *Triangulation) coversWindow() bool {
	var covered int64
	for corners := range slices.Chunk(t.Indices, 3) {
		covered += area(t.Points[corners[0]], t.Points[corners[1]], t.Points[corners[2]])
	}
	return covered == 2*int64(t.Window.W-1)*int64(t.Window.H-1)
}

// closeAnyShape gives the floor the surface's own triangles, which suits islands and holes alike.
func (m *Mesh) closeAnyShape(floor float32) {
	m.Indices = slices.Clone(m.Indices) // they are shared with the triangulation
	m.partPinches()
	outline, below := m.outline(), uint32(len(m.Positions))
	for top := range below {
		foot := m.copyVertex(top)
		m.Positions[foot][1] = floor
	}
	for corners := range slices.Chunk(m.Indices, 3) {
		m.Indices = append(m.Indices, below+corners[0], below+corners[2], below+corners[1])
	}
	for _, edge := range outline {
		m.Indices = append(m.Indices, edge[1], edge[0], below+edge[0], edge[1], below+edge[0], below+edge[1])
	}
}

// outline lists the edges that belong to one triangle only, each as that triangle runs it.
func (m *Mesh) outline() (edges [][2]uint32) {
	key := func(from, to uint32) uint64 { return uint64(from)<<32 | uint64(to) }
	all := make([]uint64, len(m.Indices))
	for i, from := range m.Indices {
		all[i] = key(from, m.Indices[next(int32(i))])
	}
	slices.Sort(all)
	for _, edge := range all {
		from, to := uint32(edge>>32), uint32(edge)
		if _, shared := slices.BinarySearch(all, key(to, from)); !shared {
			edges = append(edges, [2]uint32{from, to})
		}
	}
	return edges
}

// partPinches gives two pieces of ground that touch at a point a corner each, since slicers refuse an edge with four faces.
func (m *Mesh) partPinches() {
	const apart = 1.0 / 32 // of the way along an edge
	leaving := map[uint32][]uint32{}
	for _, edge := range m.outline() {
		leaving[edge[0]] = append(leaving[edge[0]], edge[1])
	}
	var pinched []int32 // the corners of triangles
	for i, vertex := range m.Indices {
		if len(leaving[vertex]) > 1 {
			pinched = append(pinched, int32(i))
		}
	}
	original, cornerOf := slices.Clone(m.Indices), map[[2]uint32]int32{}
	for _, corner := range pinched {
		cornerOf[[2]uint32{original[corner], original[next(corner)]}] = corner
	}
	for _, corner := range pinched {
		vertex, towards := original[corner], original[next(corner)]
		if !slices.Contains(leaving[vertex][1:], towards) {
			continue
		}
		own := m.copyVertex(vertex)
		for axis, v := range m.Positions[towards] {
			m.Positions[own][axis] += apart * (v - m.Positions[own][axis])
		}
		for inFan := true; inFan; corner, inFan = cornerOf[[2]uint32{vertex, original[previous(corner)]}] {
			m.Indices[corner] = own
		}
	}
}
