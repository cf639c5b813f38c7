package erosion

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
)

// bestDraft settles where the great valleys run. The solver leans towards the grid's diagonals,
// so up to four drafts are drawn, and the one that is least aligned with the grid is kept.
func (s *solver) bestDraft(ctx context.Context, finest int) (best *upliftGrid, _ error) {
	const tries, goodEnough = 4, 0.017
	least, atOnce := math.Inf(1), min(runtime.GOMAXPROCS(0), tries) // spare cores draw the next ones, in case they are needed
	for first := 0; first < tries && least > goodEnough; first += atOnce {
		drafts := make([]*upliftGrid, min(atOnce, tries-first))
		alignments := make([]float64, len(drafts))
		if err := parallel.For(ctx, len(drafts), func(i int) (err error) {
			if drafts[i], err = s.draft(ctx, first+i, finest); err == nil {
				alignments[i] = drafts[i].alignment()
			}
			return err
		}); err != nil {
			return nil, err
		}
		for i, alignment := range alignments {
			if best == nil || least > goodEnough && alignment < least {
				best, least = drafts[i], alignment
			}
		}
	}
	return best, nil
}

func (s *solver) draft(ctx context.Context, try, finest int) (*upliftGrid, error) {
	attempt := *s
	attempt.Key = noise.Hash(s.Key, int32(try), 0)
	return attempt.raiseLevels(ctx, levelOf(coarsestCells), finest, nil, func(int) {})
}

// alignment is how strongly the upper two thirds of the world slope along the grid's
// axes or its diagonals: the slope-weighted mean of cos 4θ or of cos 8θ, whichever is further from 0.
func (u *upliftGrid) alignment() float64 {
	world, h, width := u.master.Window(u.height.Level), u.height.Values, u.height.W
	sorted := u.height.Crop(world).Values
	slices.Sort(sorted)
	var fourfold, eightfold, total float64
	for y := range world.H {
		for i := u.height.Index(0, y); i < u.height.Index(world.W, y); i++ {
			east, south := scharr(h, i, 1, width), scharr(h, i, width, 1)
			eastSquare, southSquare := float64(east*east), float64(south*south)
			if square := eastSquare + southSquare; square > 0 && h[i] > sorted[len(sorted)/3] {
				slope, cos4 := math.Sqrt(square), 1-8*eastSquare*southSquare/(square*square)
				cos8 := float64(2*cos4*cos4) - 1
				fourfold, eightfold, total = fourfold+float64(slope*cos4), eightfold+float64(slope*cos8), total+slope
			}
		}
	}
	return max(math.Abs(fourfold), math.Abs(eightfold)) / (total + 1e-300)
}

// scharr is a gradient along one step that favours no direction (Scharr 2000).
func scharr(h []float32, i, along, across int) float64 {
	rise := func(i int) float64 { return float64(h[i+along] - h[i-along]) }
	return float64(10*rise(i)) + float64(3*(rise(i-across)+rise(i+across)))
}
