package evolve

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// unreached is the height of a sample that no slope has climbed to yet.
const unreached = math.MaxFloat32

// A climber gives the metres that a sample's rock rises over so many cells, starting from a height.
type climber func(i int32, from, cells float32) float32

// A front is slopes climbing over a grid.
type front struct {
	*heightmap.Grid
	rise    climber
	settled []bool
	uphill  []point // the way that the slope climbed to each sample, as a unit vector; 0 at a start
}

// march lowers each sample to where slopes that climb from the starts, or from all samples, reach it.
// It is fast marching (Tsitsiklis 1995) over eight triangles.
func march(g *heightmap.Grid, starts []bool, rise climber) {
	h := g.Values
	f := front{Grid: g, rise: rise, settled: make([]bool, len(h)), uphill: make([]point, len(h))}
	var open queue
	for i, height := range h {
		if height < unreached && (starts == nil || starts[i]) {
			open.push(height, int32(i))
		}
	}
	for len(open) > 0 {
		at := open.pop()
		if f.settled[at.index] {
			continue
		}
		f.settled[at.index] = true
		x, y := int(at.index)%g.W, int(at.index)/g.W
		for d, step := range compass {
			next := int32((y+step.y)*g.W + x + step.x)
			if !f.has(x+step.x, y+step.y) || f.settled[next] || h[next] <= at.height {
				continue
			}
			reached, way := f.climb(x, y, direction(d), next)
			if reached < h[next] {
				h[next] = reached
				f.uphill[next] = way
				open.push(reached, next)
			}
		}
	}
}

func (f *front) has(x, y int) bool { return x >= 0 && y >= 0 && x < f.W && y < f.H }

// climb is the height at which a slope reaches the next sample from the one just settled, and the way that it takes.
func (f *front) climb(x, y int, d direction, next int32) (height float32, way point) {
	side, step := y*f.W+x, compass[d]
	from := f.Values[side]
	if d.isSlanted() {
		return from + f.rise(next, from, math.Sqrt2), ways[d].times(1 / math.Sqrt2)
	}
	// The slope may come from between this side and the lower corner beside it.
	corner, aside := side, point{}
	for _, turn := range [2]int{1, -1} {
		cornerX, cornerY := x+turn*step.y, y+turn*step.x
		i := cornerY*f.W + cornerX
		if f.has(cornerX, cornerY) && f.settled[i] && f.Values[i] < f.Values[corner] {
			corner = i
			aside = point{float32(turn * step.y), float32(turn * step.x)}
		}
	}
	straight := f.rise(next, from, 1)
	gap := from - f.Values[corner]
	if gap <= 0 {
		return from + straight, ways[d]
	}
	along := float32(1) // the share of the way from the side to the corner at which the slope passes
	if gap < float32(straight*(1/math.Sqrt2)) {
		along = gap / portable.Sqrt(square(straight)-square(gap))
	}
	// A spreading front sags between two samples. Taken as straight, it would make each cone an octagon.
	var sag float32
	if a, b := f.uphill[side], f.uphill[corner]; a != (point{}) && b != (point{}) {
		spread := portable.Clamp(b.minus(a).dot(aside), 0, 1)
		sag = float32(spread * straight * along * (1 - along) * 0.5)
	}
	foot := from - float32(along*gap) - sag
	cells := portable.Hypot(1, along)
	height = max(foot+f.rise(next, foot, cells), from)
	return height, ways[d].minus(aside.times(along)).times(1 / cells)
}

// climbFrom is the height of a sample on a plane that rises so much a cell, through a side neighbour and a corner next to that.
func climbFrom(side, corner, rise float32) float32 {
	gap := side - corner
	between := side + portable.Sqrt(portable.Abs(square(rise)-square(gap)))
	return choose(gap > 0, choose(gap < float32(rise*(1/math.Sqrt2)), between, corner+float32(rise*math.Sqrt2)), side+rise)
}
