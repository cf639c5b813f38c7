package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
)

const (
	nodesPerSide = 80
	// valleyMargin is how far the network reaches past the world's corners, in sides. Rivers enter and leave as on any map.
	valleyMargin = 0.07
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

// scatterNodes covers an ellipse around the world with a lattice of triangles: in a box, rivers would follow the walls.
// It turns the lattice, bends it and
// shakes it, by too little to turn any triangle over, so that valleys find no direction that lasts.
func scatterNodes(key uint32, layout Layout) (m mesh) {
	const shake, bendsPerSide, bendReach = 0.6, 2.6, 0.04
	side, margin := layout.side(), float32(valleyMargin*layout.side())
	half := point{float32(layout.Frame.Width()/math.Sqrt2) + margin, float32(layout.Frame.Depth()/math.Sqrt2) + margin}
	reach := int((max(half.x, half.z)/side+2*bendReach)*(nodesPerSide/rowHeight)) + 1
	axis, bend, bendAcross := heading(360*noise.Unit(key)), pattern(key+1), pattern(key+2)

	type site struct{ column, row int32 }
	var sites []site
	nodeAt := map[site]int32{}
	for row := int32(-reach); row <= int32(reach); row++ {
		for column := int32(-reach); column <= int32(reach); column++ {
			hash := noise.Hash(key, column, row)
			push := point{noise.Unit(hash) - 0.5, noise.Unit(noise.Hash(hash, 0, 0)) - 0.5}.times(shake)
			at := point{float32(2*column+row&1) / 2, float32(float32(row) * rowHeight)}.times(1.0 / nodesPerSide)
			at = at.plus(point{bend.at(at.times(bendsPerSide)), bendAcross.at(at.times(bendsPerSide))}.times(bendReach))
			if p := at.turned(axis).times(side); square(p.x/half.x)+square(p.z/half.z) <= 1 {
				nodeAt[site{column, row}] = int32(len(sites))
				sites, m.places = append(sites, site{column, row}), append(m.places, p.plus(push.turned(axis).times(side/nodesPerSide)))
			}
		}
	}
	m.neighbours, m.perMetre = make([][6]int32, len(sites)), make([][6]float32, len(sites))
	for i, at := range sites {
		odd := at.row & 1
		for k, step := range [6]site{{-1, 0}, {1, 0}, {odd - 1, -1}, {odd, -1}, {odd - 1, 1}, {odd, 1}} {
			m.neighbours[i][k] = int32(i)
			if next, exists := nodeAt[site{at.column + step.column, at.row + step.row}]; exists {
				m.neighbours[i][k], m.perMetre[i][k] = next, 1/m.places[i].minus(m.places[next]).length()
			}
		}
		if slices.Contains(m.neighbours[i][:], int32(i)) {
			m.rim = append(m.rim, int32(i))
		}
	}
	return m
}
