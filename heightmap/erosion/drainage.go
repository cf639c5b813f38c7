package erosion

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// The eight neighbours of a sample: four sides, then four corners.
var (
	neighbourX = [8]float32{1, -1, 0, 0, 1, -1, 1, -1}
	neighbourY = [8]float32{0, 0, 1, -1, 1, 1, -1, -1}
)

func neighbourSteps(width int) (steps [8]int32) {
	for k := range steps {
		steps[k] = int32(neighbourY[k])*int32(width) + int32(neighbourX[k])
	}
	return steps
}

// A network says where the water of each sample of a grid goes. Rim samples are its outlets.
type network struct {
	receiver []int32   // the next sample downstream; an outlet's is itself
	run      []float32 // cells to the receiver, measured along the gradient
	area     []float32 // cells that drain through the sample, itself included
	order    []int32   // every sample, each before its receiver
	scratch  []int32
}

func newNetwork(samples int) *network {
	return &network{make([]int32, samples), make([]float32, samples), make([]float32, samples), make([]int32, 0, samples), make([]int32, samples)}
}

// route floods g and finds its network. The key varies the random choices.
func (n *network) route(g *heightmap.Grid, key uint32) {
	flood(g, n.scratch)
	for i := range n.receiver {
		n.receiver[i] = int32(i)
	}
	parallel.Rows(g.H-2, func(from, to int) {
		for y := from + 1; y <= to; y++ {
			n.chooseReceivers(g, y, key)
		}
	})
	n.accumulate()
}

// chooseReceivers draws a lower neighbour at random, favouring the steeper ones.
// Always taking the steepest would line valleys up with the grid's eight directions.
func (n *network) chooseReceivers(g *heightmap.Grid, y int, key uint32) {
	h, steps := g.Values, neighbourSteps(g.W)
	for x := 1; x < g.W-1; x++ {
		i := int32(y*g.W + x)
		var drop, upTo [8]float32
		var total float32
		for k, step := range steps {
			drop[k] = h[i] - h[i+step]
			slope := drop[k] + portable.Abs(drop[k])
			if k >= 4 {
				slope *= 1 / math.Sqrt2
			}
			total += float32(slope * slope)
			upTo[k] = total
		}
		draw, k := float32(noise.Unit(noise.Hash(key, int32(x), int32(y)))*total), 0
		for k < 7 && (upTo[k] < draw || drop[k] <= 0) {
			k++
		}
		n.receiver[i] = i + steps[k]

		// A step across the slope loses less height than one straight down it.
		const shortestRun = 0.25
		downX, downY := drop[0]-drop[1], drop[2]-drop[3]
		along := float32(downX*neighbourX[k]) + float32(downY*neighbourY[k])
		n.run[i] = portable.Clamp(along/(portable.Hypot(downX, downY)+1e-20), shortestRun, math.Sqrt2)
	}
}

// accumulate follows each stream down from its head, and waits at a confluence for the others.
func (n *network) accumulate() {
	const done = -1
	waiting := n.scratch
	clear(waiting)
	for i, receiver := range n.receiver {
		n.area[i] = 1
		if int(receiver) != i {
			waiting[receiver]++
		}
	}
	n.order = n.order[:0]
	for head := range n.receiver {
		for i := int32(head); waiting[i] == 0; i = n.receiver[i] {
			n.order, waiting[i] = append(n.order, i), done
			if receiver := n.receiver[i]; receiver != i {
				n.area[receiver] += n.area[i]
				waiting[receiver]--
			}
		}
	}
}
