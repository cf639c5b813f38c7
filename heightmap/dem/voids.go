package dem

import (
	"errors"
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
)

func isVoid(v float32) bool { return !(v > -largestHeight && v < largestHeight) }

// fillVoids stretches a membrane over each void, and lists the samples. It
// solves Laplace's equation from coarse to fine, so every filled value is a mean
// of its neighbours and none is a pit or a spike.
func fillVoids(g *heightmap.Grid) (voids []int32, _ error) {
	count := 0
	for _, v := range g.Values {
		if isVoid(v) {
			count++
		}
	}
	if count == 0 {
		return nil, nil
	} else if count == len(g.Values) {
		return nil, errAllVoid
	} else if err := memory.Check(int64(4*count+len(g.Values)), fmt.Sprint("its ", count, " voids")); err != nil {
		return nil, err
	}
	voids = make([]int32, 0, count)
	for i, v := range g.Values {
		if isVoid(v) {
			voids = append(voids, int32(i))
		}
	}
	coarse := halveKnown(g)
	if _, err := fillVoids(coarse); err != nil {
		return nil, err
	}
	for _, i := range voids {
		g.Values[i] = coarse.At(int(i)%g.W/2, int(i)/g.W/2)
	}
	const sweeps = 24
	for range sweeps {
		for _, i := range voids {
			x, y := int(i)%g.W, int(i)/g.W
			g.Values[i] = (g.At(x-1, y) + g.At(x+1, y) + (g.At(x, y-1) + g.At(x, y+1))) / 4
		}
	}
	return voids, nil
}

var errAllVoid = errors.New("every sample in it is a void")

// halveKnown averages the known samples of each square of four.
func halveKnown(g *heightmap.Grid) *heightmap.Grid {
	coarse := heightmap.NewGrid(heightmap.Window{W: (g.W + 1) / 2, H: (g.H + 1) / 2})
	for y := range coarse.H {
		for x := range coarse.W {
			var sum, known float32
			for _, v := range [4]float32{g.At(2*x, 2*y), g.At(2*x+1, 2*y), g.At(2*x, 2*y+1), g.At(2*x+1, 2*y+1)} {
				if !isVoid(v) {
					sum, known = sum+v, known+1
				}
			}
			coarse.Values[y*coarse.W+x] = sum / known // NaN if none is known
		}
	}
	return coarse
}
