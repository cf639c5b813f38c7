package streampower

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A cone of debris stands on a stream bed. Steep gullies build scree, their
// mouths build fans, and the nearly flat cones of great rivers floor the valleys.
type cone struct {
	x, y float32 // its apex, in cells
	top  float32 // metres
	fall float32 // metres a cell
	toe  float32 // metres over cells⁴: it bends the cone down, which would else bury the valley below a step
}

func (c *cone) at(x, y float32) float32 {
	square := float32((x-c.x)*(x-c.x)) + float32((y-c.y)*(y-c.y))
	return c.top - float32(c.fall*portable.Sqrt(square)) - float32(c.toe*square*square)
}

// noCone is the owner of a sample that none covers.
const noCone = -1

// LaySediment buries the valleys of the last drainage. rock is a copy of the surface before that.
func (g *Grid) LaySediment(ctx context.Context, rock []float32) error {
	if g.Sediment > 0 {
		g.raiseToCones(g.placeCones())
	}
	return g.settle(ctx, rock)
}

// raiseToCones raises the ground to the highest cone over it.
// Each sample tries its neighbours' cones, as in a vector distance transform (Danielsson 1980).
func (g *Grid) raiseToCones(cones []cone, owner []int32) {
	h, width := g.Surface.Values, g.Surface.W
	try := func(i int, x, y float32, steps [4]int) {
		for _, step := range steps {
			c := owner[i+step]
			if c == noCone || c == owner[i] {
				continue
			}
			if top := cones[c].at(x, y); top > h[i] {
				h[i] = top
				owner[i] = c
			}
		}
	}
	before := [4]int{-1, -width - 1, -width, -width + 1}
	after := [4]int{1, width + 1, width, width - 1}
	for range 2 {
		for y := 1; y < g.Surface.H-1; y++ {
			for x := 1; x < width-1; x++ {
				try(y*width+x, float32(x), float32(y), before)
			}
		}
		for y := g.Surface.H - 2; y > 0; y-- {
			for x := width - 2; x > 0; x-- {
				try(y*width+x, float32(x), float32(y), after)
			}
		}
	}
}

// grades is each bed's fall a cell, averaged over about a hillslope downstream, in the scratch buffer.
func (g *Grid) grades() []float32 {
	const longestMemory = 0.02 // the share of a sample's own fall
	h, grades := g.Surface.Values, g.scratch
	ownShare := portable.Clamp(g.Cell/float32(g.Hillslope), longestMemory, 1)
	for _, i := range slices.Backward(g.Order) {
		grades[i] = 0
		if receiver := g.Receiver[i]; receiver != i {
			grades[i] = portable.Lerp(grades[receiver], (h[i]-h[receiver])/g.Run[i], ownShare)
		}
	}
	return grades
}

// placeCones puts a cone on each sample of a stream, and says which cone covers each sample.
func (g *Grid) placeCones() (cones []cone, owner []int32) {
	const (
		leastCells     = 4     // of drainage
		leastSize      = 0.05  // stream areas
		fullSize       = 0.5   // stream areas
		supplyByReach  = 0.16  // hillslopes, for each root of a stream area
		supplyLevels   = 0.12  // how soon that levels off
		sweptBare      = 0.9   // rise over run
		holdsAll       = 0.3   // rise over run
		fallOverGrade  = 1.2   // a cone's side is steeper than the bed
		leastFall      = 0.012 // rise over run
		radiusOverBase = 3     // times the distance in which a straight cone would fall to the bed
		widestRadius   = 0.6   // hillslopes
	)
	h, width := g.Surface.Values, g.Surface.W
	grades, perCell := g.grades(), g.StreamArea()
	depth := float32(g.Sediment * g.Hillslope)
	widest := max(widestRadius*float32(g.Hillslope)/g.Cell, 1)
	owner = make([]int32, len(h))
	for i := range h {
		owner[i] = noCone
		size := float32(g.Area[i] * perCell)
		if size < leastSize || g.Area[i] < leastCells || int(g.Receiver[i]) == i {
			continue
		}
		slope := portable.Clamp(grades[i]/g.Cell, 0, 1)
		reach := portable.Sqrt(size)
		supply := depth * supplyByReach * reach / (1 + float32(supplyLevels*reach)) * portable.Sqrt(slope)
		thickness := float32(supply * portable.Smoothstep(sweptBare, holdsAll, slope) * portable.Smoothstep(leastSize, fullSize, size))
		h[i] += thickness

		fall := float32((float32(slope*fallOverGrade) + leastFall) * g.Cell)
		radius := portable.Clamp(radiusOverBase*thickness/fall, 1, widest)
		toe := (thickness + fall) / (radius * radius * radius * radius)
		owner[i] = int32(len(cones))
		cones = append(cones, cone{x: float32(i % width), y: float32(i / width), top: h[i], fall: fall, toe: toe})
	}
	return cones, owner
}

// settle lets loose ground creep, which merges the cones into aprons and pushes
// tongues of scree up the gullies. It never cuts into the rock.
func (g *Grid) settle(ctx context.Context, rock []float32) error {
	const (
		spreadsInAHillslope = 24
		mostRounds          = 40
		depthsInACell       = 8 // debris of that depth creeps at the full rate
	)
	width := g.Surface.W
	perDepth := depthsInACell / g.Cell
	spread := float32(g.Hillslope) / g.Cell / spreadsInAHillslope // cells
	g.Snapshot()                                                  // for the rim, which stays
	for range int(min(spread*spread, mostRounds)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		h, settled := g.Surface.Values, g.scratch
		parallel.Rows(g.Surface.H-2, func(from, to int) {
			for y := from + 1; y <= to; y++ {
				north, middle, south := (y-1)*width, y*width, (y+1)*width
				row := settled[middle+1 : south-1]
				settleLoose(row, h[north:], h[middle:], h[south:], rock[north:], rock[middle:], rock[south:], perDepth)
			}
		})
		g.Surface.Values, g.scratch = settled, h
	}
	return nil
}
