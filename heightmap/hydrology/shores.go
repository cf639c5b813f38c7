package hydrology

import "github.com/massif-terrain/massif/internal/portable"

// shores follows the edge of a lake between its samples and their neighbours (marching squares).
func (b *basin) shores(lake *Lake) (rings [][]Point) {
	width, own := int32(b.ground.W), b.lakeAt[lake.Samples[0]]
	ways := [4]int32{-width, -1, width, 1} // anticlockwise on a map, from north
	type crossing struct {
		wet int32
		way int // to a dry neighbour
	}
	followed := map[crossing]bool{}
	for _, first := range lake.Samples { // the very first lies on the outer shore, to its north
		for way := range ways {
			var ring []Point
			for at := (crossing{first, way}); b.lakeAt[at.wet+ways[at.way]] != own && !followed[at]; {
				followed[at] = true
				ring = append(ring, b.waterline(at.wet, at.wet+ways[at.way], lake.Level))
				ahead := (at.way + 1) % 4
				if corner := at.wet + ways[at.way] + ways[ahead]; b.lakeAt[corner] == own {
					at = crossing{corner, (at.way + 3) % 4}
				} else if b.lakeAt[at.wet+ways[ahead]] == own {
					at.wet += ways[ahead]
				} else {
					at.way = ahead
				}
			}
			if ring != nil {
				rings = append(rings, append(ring, ring[0]))
			}
		}
	}
	return rings
}

// waterline is where the ground between two samples meets a level. It stays off both, so that no two shores touch.
func (b *basin) waterline(wet, dry int32, level float64) Point {
	const clear = 0.02
	from, to := placeOf(b.ground, b.frame, wet), placeOf(b.ground, b.frame, dry)
	way := portable.Clamp((level-from.Height)/max(to.Height-from.Height, 1e-30), clear, 1-clear)
	return Point{portable.Lerp(from.X, to.X, way), portable.Lerp(from.Z, to.Z, way), level}
}
