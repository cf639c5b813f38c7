package raster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/outlier"
	"github.com/massif-terrain/massif/internal/parallel"
)

// LargestHeight is the least magnitude that marks a void, as −3.4e38 does in many files.
const LargestHeight = 1e12

// Void is the value of a sample that has no data.
var Void = float32(math.NaN())

// ErrAllVoid is the error of a file that has no data.
var ErrAllVoid = errors.New("every sample in it is a void")

// IsVoid reports whether a value is NaN, or too large to be a height.
func IsVoid(v float32) bool { return !(v > -LargestHeight && v < LargestHeight) }

// HasVoid reports whether any sample is a void.
func HasVoid(g *heightmap.Grid) bool { return outlier.First(g.Values, LargestHeight) >= 0 }

// VoidValue voids the samples that hold a value as the file stores it.
func (r *Raster) VoidValue(value float64) {
	stored := float32(value * OrOne(r.PerLevel))
	for i, v := range r.Heights.Values {
		if v == stored {
			r.Heights.Values[i] = Void
		}
	}
}

// FillVoids stretches a membrane over each void, and lists the samples. It
// solves Laplace's equation from coarse to fine, so every filled value is a mean
// of its neighbours and none is a pit or a spike.
func FillVoids(ctx context.Context, g *heightmap.Grid) ([]int32, error) {
	const sweeps = 24
	voids, err := listVoids(g)
	if err != nil || len(voids) == 0 {
		return nil, err
	}
	coarse, err := halveKnown(ctx, g)
	if err != nil {
		return nil, err
	}
	if _, err := FillVoids(ctx, coarse); err != nil {
		return nil, err
	}
	for _, i := range voids {
		g.Values[i] = coarse.At(int(i)%g.W/2, int(i)/g.W/2)
	}
	for range sweeps {
		if err := relax(ctx, g, voids); err != nil {
			return nil, err
		}
	}
	return voids, nil
}

func listVoids(g *heightmap.Grid) ([]int32, error) {
	if !HasVoid(g) {
		return nil, nil
	}
	count := 0
	for _, v := range g.Values {
		if IsVoid(v) {
			count++
		}
	}
	if count == len(g.Values) {
		return nil, ErrAllVoid
	}
	listBytes, coarseBytes := 4*count, len(g.Values)
	if err := memory.Check(int64(listBytes+coarseBytes), fmt.Sprint("its ", count, " voids")); err != nil {
		return nil, err
	}
	voids := make([]int32, 0, count)
	for i, v := range g.Values {
		if IsVoid(v) {
			voids = append(voids, int32(i))
		}
	}
	return voids, nil
}

// relax sets each of some samples in turn to the mean of its neighbours.
func relax(ctx context.Context, g *heightmap.Grid, samples []int32) error {
	const batch = 1 << 16 // samples
	for some := range slices.Chunk(samples, batch) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, i := range some {
			x, y := int(i)%g.W, int(i)/g.W
			g.Values[i] = (g.At(x-1, y) + g.At(x+1, y) + (g.At(x, y-1) + g.At(x, y+1))) / 4
		}
	}
	return nil
}

// halveKnown averages the known samples of each square of four.
func halveKnown(ctx context.Context, g *heightmap.Grid) (*heightmap.Grid, error) {
	coarse := heightmap.NewGrid(heightmap.Window{W: (g.W + 1) / 2, H: (g.H + 1) / 2})
	return coarse, parallel.For(ctx, coarse.H, func(y int) error {
		for x := range coarse.W {
			var sum, known float32
			for _, v := range [4]float32{g.At(2*x, 2*y), g.At(2*x+1, 2*y), g.At(2*x, 2*y+1), g.At(2*x+1, 2*y+1)} {
				if !IsVoid(v) {
					sum += v
					known++
				}
			}
			coarse.Values[y*coarse.W+x] = sum / known // NaN if none is known
		}
		return nil
	})
}
