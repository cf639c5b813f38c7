// Package hydrology finds where water runs and stands on any grid of heights, and the peaks between.
//
// Samples are counted row by row from the north-west, and water leaves by the grid's rim.
package hydrology

import (
	"fmt"
	"slices"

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

// A Network says where the water of each sample of a grid goes. The zero value is ready for [Network.Route].
type Network struct {
	Receiver []int32   // the next sample downstream; a rim sample's is itself
	Run      []float32 // cells to the receiver, measured along the gradient
	Area     []float32 // cells that drain through the sample, itself included
	Order    []int32   // every sample, each before its receiver
	scratch  []int32
}

// Route raises each closed depression of g until it spills, and then finds g's network,
// in the memory of the last one. The key varies the choice among lower neighbours.
func (n *Network) Route(g *heightmap.Grid, key uint32) error {
	if err := checkHeights(g); err != nil {
		return err
	}
	samples := len(g.Values)
	n.Receiver, n.Order, n.scratch = resized(n.Receiver, samples), resized(n.Order, samples), resized(n.scratch, samples)
	n.Run, n.Area = resized(n.Run, samples), resized(n.Area, samples)
	fillDepressions(g, n.scratch)
	for i := range n.Receiver {
		n.Receiver[i], n.Run[i] = int32(i), 0
	}
	parallel.Rows(g.H-2, func(from, to int) { n.chooseReceivers(g, from+1, to+1, key) })
	n.accumulate()
	return nil
}

func resized[T any](values []T, n int) []T { return slices.Grow(values[:0], n)[:n] }

// farthest is the greatest height that is taken, above or below 0.
const farthest = 1e30

func checkHeights(g *heightmap.Grid) error {
	if err := g.Check(); err != nil {
		return err
	}
	if min(g.W, g.H) < 2 {
		return fmt.Errorf("a grid of %dx%d samples has no cell for water to cross; it needs at least 2x2", g.W, g.H)
	}
	for _, h := range g.Values {
		if !(portable.Abs(h) < farthest) {
			return fmt.Errorf("the ground has a height of %g; each must be within ±%g", h, farthest)
		}
	}
	return nil
}

// chooseReceivers draws a lower neighbour at random, favouring the steeper ones.
// Always taking the steepest would line valleys up with the grid's eight directions.
func (n *Network) chooseReceivers(g *heightmap.Grid, fromRow, toRow int, key uint32) {
	steps, ways, luck := neighbourSteps(g.W), make([]float32, g.W-2), make([]float32, g.W-2)
	for y := fromRow; y < toRow; y++ {
		for x := range luck {
			luck[x] = noise.Unit(noise.Hash(key, int32(x+1), int32(y)))
		}
		first := y*g.W + 1
		chooseWays(ways, n.Run[first:], luck, g.Values[(y-1)*g.W:], g.Values[y*g.W:], g.Values[(y+1)*g.W:])
		for x, way := range ways {
			n.Receiver[first+x] = int32(first+x) + steps[int(way)]
		}
	}
}

// accumulate follows each stream down from its head, and waits at a confluence for the others.
func (n *Network) accumulate() {
	const done = -1
	waiting := n.scratch
	clear(waiting)
	for i, receiver := range n.Receiver {
		n.Area[i] = 1
		if int(receiver) != i {
			waiting[receiver]++
		}
	}
	n.Order = n.Order[:0]
	for head := range n.Receiver {
		for i := int32(head); waiting[i] == 0; i = n.Receiver[i] {
			n.Order, waiting[i] = append(n.Order, i), done
			if receiver := n.Receiver[i]; receiver != i {
				n.Area[receiver] += n.Area[i]
				waiting[receiver]--
			}
		}
	}
}
