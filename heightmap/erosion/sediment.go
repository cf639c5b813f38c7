package erosion

import (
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

// laySediment raises the ground to the highest cone over it.
func (g *streamGrid) laySediment() {
	if g.Sediment == 0 {
		return
	}
	cones, owner := g.placeCones()
	h, width := g.height.Values, g.height.W
	// Each sample tries its neighbours' cones, as in a vector distance transform (Danielsson 1980).
	try := func(i int, x, y float32, steps [4]int) {
		for _, step := range steps {
			if c := owner[i+step]; c >= 0 && c != owner[i] {
				if top := cones[c].at(x, y); top > h[i] {
					h[i], owner[i] = top, c
				}
			}
		}
	}
	for range 2 {
		for y := 1; y < g.height.H-1; y++ {
			for x := 1; x < width-1; x++ {
				try(y*width+x, float32(x), float32(y), [4]int{-1, -width - 1, -width, -width + 1})
			}
		}
		for y := g.height.H - 2; y > 0; y-- {
			for x := width - 2; x > 0; x-- {
				try(y*width+x, float32(x), float32(y), [4]int{1, width + 1, width, width - 1})
			}
		}
	}
}

func (g *streamGrid) placeCones() (cones []cone, owner []int32) {
	h, width, perCell := g.height.Values, g.height.W, g.streamArea()
	// grade is the bed's fall a cell, averaged over the reach downstream.
	grade, memory := g.target, portable.Clamp(g.cell/float32(g.Hillslope), 0.02, 1)
	for _, i := range slices.Backward(g.Order) {
		receiver := g.Receiver[i]
		if grade[i] = 0; receiver != i {
			grade[i] = portable.Lerp(grade[receiver], (h[i]-h[receiver])/g.Run[i], memory)
		}
	}
	owner = make([]int32, len(h))
	depth := float32(g.Sediment * g.Hillslope)
	for i := range h {
		owner[i] = -1
		size := float32(g.Area[i] * perCell)
		if size < 0.05 || g.Area[i] < 4 || int(g.Receiver[i]) == i {
			continue
		}
		slope := portable.Clamp(grade[i]/g.cell, 0, 1)
		reach := portable.Sqrt(size)
		supply := depth * 0.16 * reach / (1 + float32(0.12*reach)) * portable.Sqrt(slope)
		thickness := float32(supply * portable.Smoothstep(0.9, 0.3, slope) * portable.Smoothstep(0.05, 0.5, size))
		h[i] += thickness
		owner[i] = int32(len(cones))
		fall := float32((float32(slope*1.2) + 0.012) * g.cell)
		radius := portable.Clamp(3*thickness/fall, 1, max(0.6*float32(g.Hillslope)/g.cell, 1))
		toe := (thickness + fall) / (radius * radius * radius * radius)
		cones = append(cones, cone{float32(i % width), float32(i / width), h[i], fall, toe})
	}
	return cones, owner
}

// settle lets loose ground creep, which merges the cones into aprons and pushes
// tongues of scree up the gullies. It never cuts into the rock.
func (g *streamGrid) settle(rock []float32) {
	width, perDepth := g.height.W, 8/g.cell
	spread := float32(g.Hillslope) / g.cell / 24 // cells
	copy(g.target, g.height.Values)              // for the rim, which stays
	for range int(min(spread*spread, 40)) {
		h, settled := g.height.Values, g.target
		parallel.Rows(g.height.H-2, func(from, to int) {
			for y := from + 1; y <= to; y++ {
				north, middle, south := (y-1)*width, y*width, (y+1)*width
				row := settled[middle+1 : south-1]
				settleLoose(row, h[north:], h[middle:], h[south:], rock[north:], rock[middle:], rock[south:], perDepth)
			}
		})
		g.height.Values, g.target = settled, h
	}
}
