package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	// longestCone is in cells of the rung that cones are found on.
	longestCone = 20
	// cliffSteps is how many cells above a chute's mouth its cliff may lie.
	cliffSteps = 5
)

// A cone is a fan of stones below the mouth of a chute.
type cone struct {
	x, y     int   // the sample of its apex
	downhill point // of length 1
	length   float32
	key      uint32
}

// heapCones gives how many cells of stone the cones add to a window of the smoothed ground. It is far below 0 away from any.
func (m *mantle) heapCones(window heightmap.Window) *heightmap.Grid {
	const none = -10
	heaps := heightmap.NewGrid(window)
	fill(heaps, window, none)
	for _, c := range m.conesIn(window.Grow(longestCone)) {
		part := window.Intersect(heightmap.Window{X: c.x, Y: c.y, W: 1, H: 1}.Grow(int(c.length)))
		for y := part.Y; y < part.Y+part.H; y++ {
			row := heaps.Span(part.X, y, part.W)
			for i, heap := range row {
				row[i] = max(heap, c.heapAt(point{float32(part.X + i - c.x), float32(y - c.y)}))
			}
		}
	}
	return heaps
}

// conesIn finds where streams that have come down a cliff first reach ground on which stones can rest.
func (m *mantle) conesIn(window heightmap.Window) (cones []cone) {
	const (
		rounds              = 5
		leastArea, fullArea = 14, 80 // nodes
		shortest            = 0.45   // of the longest
		mouthBySteep        = -0.1   // of rise over run, from the slope at which rock is bare
	)
	margin := streamMargin + cliffSteps
	ground, cell := heightmap.Borrow(m.bare, window.Grow(margin)), m.cell(window.Level)
	dice := m.dice("streams", window.Level)
	s := findStreams(ground, cell, dice)
	defer s.release()
	smooth(ground, rounds)
	bends, slopes := bendsAndSlopes(ground, cell)
	defer heightmap.Release(ground, bends, slopes)
	mouth, h := m.rockSlope+mouthBySteep, ground.Values
	s.each(margin, func(i, x, y int) {
		above := s.next(i, s.up[i])
		if slopes.Values[above] < mouth || slopes.Values[i] >= mouth || s.area[i] < leastArea {
			return
		}
		for range cliffSteps - 1 {
			above = s.next(above, s.up[above])
		}
		fall := point{h[i-1] - h[i+1], h[i-s.W] - h[i+s.W]}
		if run := portable.Hypot(fall.x, fall.z); slopes.Values[above] >= mouth && run > 0 {
			size := portable.Lerp(shortest, 1, portable.Smoothstep(leastArea, fullArea, s.area[i]))
			cones = append(cones, cone{x, y, point{fall.x / run, fall.z / run}, size * longestCone, dice(x, y)})
		}
	})
	return cones
}

// heapAt is the cone's thickness in cells, at a place counted from its apex. Across the fall it is arched, and ribbed by rays.
func (c cone) heapAt(p point) float32 {
	const (
		apexBack  = 4    // cells up the chute
		spread    = 0.5  // cells to each side, for one down the slope
		thickest  = 0.04 // of its length
		apexSinks = 1.5  // cells
		toeSinks  = 2.2  // of its thickness
		rays      = 7
		rayHeight = 0.1 // of its thickness
		beyond    = -10
	)
	along := p.dot(c.downhill) + apexBack
	if along <= 0 {
		return beyond
	}
	across := (float32(p.x*c.downhill.z) - float32(p.z*c.downhill.x)) / (float32(spread*along) + 0.5)
	down := portable.Hypot(p.x, p.z) / c.length
	if down >= 1 || portable.Abs(across) > 2 {
		return beyond
	}
	ray := float32(rays * across)
	first := portable.Floor(ray)
	rib := portable.Lerp(noise.Unit(noise.Hash(c.key, int32(first), 0)), noise.Unit(noise.Hash(c.key, int32(first)+1, 0)), ray-first)
	arch := 1 - float32(across*across) + float32(rayHeight*rib)
	swell := float32(portable.Smoothstep(0, 0.45*c.length, along) * arch)
	sunkInChute := float32(apexSinks * portable.Smoothstep(apexBack+1, 0, along))
	return float32(thickest*c.length*(min(swell, arch)-float32(toeSinks*down*down*down))) - sunkInChute
}
