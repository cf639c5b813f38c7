package uplift

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/massif-terrain/massif/heightmap/erosion/internal/streampower"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
)

// bestDraft settles where the great valleys run. The solver leans towards the grid's diagonals,
// so up to four drafts are drawn, and the one that is least aligned with the grid is kept.
func bestDraft(ctx context.Context, world streampower.World) (best *grid, _ error) {
	const (
		tries      = 4
		goodEnough = 0.017 // an alignment
	)
	atOnce := min(runtime.GOMAXPROCS(0), tries) // spare cores draw the next ones, in case they are needed
	least := math.Inf(1)
	for first := 0; first < tries && least > goodEnough; first += atOnce {
		drafts := make([]*grid, min(atOnce, tries-first))
		alignments := make([]float64, len(drafts))
		err := parallel.For(ctx, len(drafts), func(i int) (err error) {
			drafts[i], err = draft(ctx, world, first+i)
			if err == nil {
				alignments[i] = drafts[i].alignment()
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		for i, alignment := range alignments {
			if best == nil || least > goodEnough && alignment < least {
				best = drafts[i]
				least = alignment
			}
		}
	}
	return best, nil
}

func draft(ctx context.Context, world streampower.World, try int) (*grid, error) {
	world.Key = noise.Hash(world.Key, int32(try), 0)
	return raiseLevels(ctx, world, coarsestLevel, world.Draft, nil, func(int) {})
}

// alignment is how strongly the upper two thirds of the world slope along the grid's
// axes or its diagonals: the slope-weighted mean of cos 4θ or of cos 8θ, whichever is further from 0.
func (g *grid) alignment() float64 {
	world := g.InWorld()
	h, width := g.Surface.Values, g.Surface.W
	sorted := g.Surface.Crop(world).Values
	slices.Sort(sorted)
	lowland := sorted[len(sorted)/3]

	var fourfold, eightfold, total float64
	for y := range world.H {
		for i := g.Surface.Index(0, y); i < g.Surface.Index(world.W, y); i++ {
			east, south := scharr(h, i, 1, width), scharr(h, i, width, 1)
			eastSquare, southSquare := float64(east*east), float64(south*south)
			square := eastSquare + southSquare
			if !(square > 0 && h[i] > lowland) {
				continue
			}
			slope := math.Sqrt(square)
			cos4 := 1 - 8*eastSquare*southSquare/(square*square)
			cos8 := float64(2*cos4*cos4) - 1
			fourfold += float64(slope * cos4)
			eightfold += float64(slope * cos8)
			total += slope
		}
	}
	return max(math.Abs(fourfold), math.Abs(eightfold)) / (total + 1e-300)
}

// scharr is a gradient along one step that favours no direction (Scharr 2000).
func scharr(h []float32, i, along, across int) float64 {
	rise := func(i int) float64 { return float64(h[i+along] - h[i-along]) }
	return float64(10*rise(i)) + float64(3*(rise(i-across)+rise(i+across)))
}
