package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
)

const (
	nodesPerSide = 80
	// rowHeight is that of a lattice of equilateral triangles with a side of 1, and so the area for each node.
	rowHeight = 0.8660254
)

// A mesh is scattered nodes, each with up to six neighbours.
type mesh struct {
	places     []point
	neighbours [][6]int32   // beyond the rim, a node is its own neighbour
	perMetre   [][6]float32 // 1 over the distance to each, or 0 beyond the rim
	rim        []int32
}

// A knot is a corner in a lattice of triangles, whose odd rows are moved half a step along.
type knot struct{ column, row int32 }

func (k knot) neighbours() [6]knot {
	odd := k.row & 1
	return [6]knot{
		{k.column - 1, k.row}, {k.column + 1, k.row},
		{k.column + odd - 1, k.row - 1}, {k.column + odd, k.row - 1},
		{k.column + odd - 1, k.row + 1}, {k.column + odd, k.row + 1},
	}
}

// scatterNodes covers an ellipse around the world with a lattice of triangles: in a box, rivers would follow the walls.
// It turns the lattice, bends it and shakes it, by too little to turn any triangle over, so that valleys find no direction that lasts.
func scatterNodes(key uint32, layout layout) (m mesh) {
	const (
		margin       = 0.07 // sides past the world's corners, so that rivers enter and leave as on any map
		shake        = 0.6  // spacings of the nodes
		bendsPerSide = 2.6
		bendReach    = 0.04 // sides
	)
	side := layout.side()
	radiusX := float32(layout.Frame.Width()/math.Sqrt2) + float32(margin*side)
	radiusZ := float32(layout.Frame.Depth()/math.Sqrt2) + float32(margin*side)
	reach := int32((max(radiusX, radiusZ)/side+2*bendReach)*(nodesPerSide/rowHeight)) + 1
	axis := heading(360 * noise.Unit(key))
	bends, bendsAcross := pattern(key+1), pattern(key+2)

	var knots []knot
	for row := -reach; row <= reach; row++ {
		for column := -reach; column <= reach; column++ {
			even := point{float32(2*column+row&1) / 2, float32(float32(row) * rowHeight)}.times(1.0 / nodesPerSide)
			bend := point{bends.at(even.times(bendsPerSide)), bendsAcross.at(even.times(bendsPerSide))}
			p := even.plus(bend.times(bendReach)).turned(axis).times(side)
			if square(p.x/radiusX)+square(p.z/radiusZ) <= 1 {
				hash := noise.Hash(key, column, row)
				push := point{noise.Unit(hash) - 0.5, noise.Unit(noise.Hash(hash, 0, 0)) - 0.5}.times(shake)
				knots = append(knots, knot{column, row})
				m.places = append(m.places, p.plus(push.turned(axis).times(side/nodesPerSide)))
			}
		}
	}
	m.link(knots)
	return m
}

// link finds the neighbours of each node, which is at the knot of the same index.
func (m *mesh) link(knots []knot) {
	nodeAt := make(map[knot]int32, len(knots))
	for i, k := range knots {
		nodeAt[k] = int32(i)
	}
	m.neighbours = make([][6]int32, len(knots))
	m.perMetre = make([][6]float32, len(knots))
	for i, own := range knots {
		for k, neighbour := range own.neighbours() {
			next, exists := nodeAt[neighbour]
			if !exists {
				m.neighbours[i][k] = int32(i)
				continue
			}
			m.neighbours[i][k] = next
			m.perMetre[i][k] = 1 / m.places[i].minus(m.places[next]).length()
		}
		if slices.Contains(m.neighbours[i][:], int32(i)) {
			m.rim = append(m.rim, int32(i))
		}
	}
}
