// Package uplift takes the ground as a rate of uplift, and grows the mountains that balance it, from a coarse grid to a fine one.
//
// It starts at 65² and doubles. A round floods the pits, routes water to a random lower neighbour, sums the drainage area A,
// and moves each sample towards a slope of uplift / A^concavity, capped at the steepest that a face can stand. Cones of debris
// then floor the valleys. Each level finer than the world grid enlarges the one above, and cuts its own gullies with rain.
//
// It is frozen, since a stored recipe's heights depend on every bit here.
package uplift

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/streampower"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A grid is one level.
type grid struct{ *streampower.Grid }

var coarsestLevel = worldgrid.LevelOf(worldgrid.CoarsestCells)

// Solve gives the world grid's channels. It tells each level finer than the draft before it starts.
func Solve(ctx context.Context, world streampower.World, starting func(level int)) ([]*heightmap.Grid, error) {
	g, err := bestDraft(ctx, world)
	if err == nil && world.Draft > world.Finest {
		// The finer levels go on with the key of the draft that was kept.
		g, err = raiseLevels(ctx, g.World, world.Draft-1, world.Finest, g.Surface, starting)
	}
	if err != nil {
		return nil, err
	}
	return g.finish(ctx)
}

// raiseLevels grows the mountains level by level, from the surface of the level before the first, if any.
// Much of a round runs on one core, so each level is made ready while the one before it grows.
func raiseLevels(
	ctx context.Context, world streampower.World, first, last int, coarser *heightmap.Grid, starting func(level int),
) (*grid, error) {
	g, err := newGrid(ctx, world, first)
	if err != nil {
		return nil, err
	}
	for level := first; level > last; level-- {
		starting(level)
		var next *grid
		var preparing errgroup.Group
		preparing.Go(func() (err error) {
			next, err = newGrid(ctx, world, level-1)
			return err
		})
		if err := cmp.Or(g.raise(ctx, coarser), preparing.Wait()); err != nil {
			return nil, err
		}
		coarser = g.Surface
		g = next
	}
	starting(last)
	return g, g.raise(ctx, coarser)
}

func newGrid(ctx context.Context, world streampower.World, level int) (*grid, error) {
	streams, err := world.NewGrid(ctx, level)
	if err != nil {
		return nil, err
	}
	g := &grid{streams}
	parallel.Rows(len(g.Drive), g.applyUplift)
	return g, nil
}

func (g *grid) applyUplift(from, to int) {
	const (
		leastUplift   = 0.01 // keeps the plains draining
		highestGround = 2    // times Height
		creepUplift   = 0.3  // below it, soil creeps down before a slope can steepen to the talus angle
	)
	for i := from; i < to; i++ {
		ground := portable.Clamp(g.Plain.Values[i]/float32(g.Height), 0, highestGround)
		uplift := leastUplift + portable.Pow(ground, float32(g.Contrast))
		g.Drive[i] *= uplift
		g.Steepest[i] = g.Steepest[i] * uplift / portable.Hypot(uplift, creepUplift)
	}
}

func (g *grid) raise(ctx context.Context, coarser *heightmap.Grid) error {
	g.Inherit(coarser)
	if coarser == nil {
		// Low, gentle ground that already leans as the uplift does lets the great rivers find their way.
		const startCells = 2 // high, at full uplift
		for i, drive := range g.Drive {
			g.Surface.Values[i] = float32(drive * g.Cell * (startCells + g.Crags.Values[i]))
		}
	}
	return g.Repeat(ctx, g.erode)
}

func (g *grid) erode(ctx context.Context, round int) error {
	if err := g.Drain(ctx, g.Surface, round); err != nil {
		return err
	}
	h := g.Surface.Values
	for i, steady := range g.stack(g.SteadyRises()) {
		h[i] = portable.Lerp(h[i], steady, streampower.RoundShare)
	}
	g.LimitSlopes(g.Surface, g.Cliffs())
	g.creep()
	return nil
}

// stack turns each sample's rise above its receiver into a height, walking upstream. It uses up the rises, whose memory it returns.
func (g *grid) stack(rises []float32) (heights []float32) {
	heights = rises
	for _, i := range slices.Backward(g.Order) {
		if receiver := g.Receiver[i]; receiver == i {
			heights[i] = g.Surface.Values[i]
		} else {
			heights[i] = rises[i] + heights[receiver]
		}
	}
	return heights
}

// creep rounds off the gentle ground and leaves the steep ground sharp.
func (g *grid) creep() {
	before, width := g.Snapshot(), g.Surface.W
	perRise := 1 / g.TalusRise()
	parallel.Rows(g.Surface.H-2, func(from, to int) {
		for y := from + 1; y <= to; y++ {
			north, middle, south := (y-1)*width, y*width, (y+1)*width
			row := g.Surface.Values[middle+1 : south-1]
			roundOff(row, before[north:], before[middle:], before[south:], g.Steepest[middle+1:], perRise)
		}
	})
}

// finish scales the last level and lays its sediment.
func (g *grid) finish(ctx context.Context) ([]*heightmap.Grid, error) {
	g.planeOff()
	g.scaleToHeight()
	rock := slices.Clone(g.Surface.Values)

	var wear *heightmap.Grid
	var measuring sync.WaitGroup
	measuring.Go(func() { wear = g.wear(rock) })
	err := g.LaySediment(ctx, rock)
	if err == nil {
		err = g.Drain(ctx, g.Surface, streampower.LastRound)
	}
	measuring.Wait()
	if err != nil {
		return nil, err
	}
	return []*heightmap.Grid{g.Surface, g.Flow(), wear, g.DepositOn(rock)}, nil
}

// planeOff cuts the highest share of the world down to a nearly level plateau.
// It reads the share from the coarsest grid's samples, which every size has.
func (g *grid) planeOff() {
	const reliefKept = 0.02 // of what stood above the plateau
	if g.Plateau == 0 {
		return
	}
	world := g.InWorld()
	stride := 1 << (coarsestLevel - world.Level)
	var survey []float32
	for y := 0; y < world.H; y += stride {
		for x := 0; x < world.W; x += stride {
			survey = append(survey, g.Surface.At(x, y))
		}
	}
	slices.Sort(survey)
	top := survey[int((1-g.Plateau)*float64(len(survey)-1))]
	for i, h := range g.Surface.Values {
		if h > top {
			g.Surface.Values[i] = portable.Lerp(top, h, reliefKept)
		}
	}
}

// scaleToHeight brings the lowest ground in the world to about 0 and the highest to Height.
func (g *grid) scaleToHeight() {
	span := g.Surface.Crop(g.InWorld()).Range()
	lowest := float32(span.Lo)
	scale := float32(g.Height / max(span.Span(), 1e-20))
	for i, h := range g.Surface.Values {
		g.Surface.Values[i] = (h - lowest) * scale
	}
}

// wear is the depth of the rock below a gentle roof laid over the ridges, since there is no earlier surface.
func (g *grid) wear(rock []float32) *heightmap.Grid {
	const (
		roofPitch  = 0.4 // of the steepest slope, at full drive
		leastDrive = 0.1
	)
	// Upside down, limiting the slopes raises the valleys to the roof.
	upsideDown := heightmap.NewGrid(g.Plain.Window)
	pitch := make([]float32, len(rock))
	for i, h := range rock {
		upsideDown.Values[i] = -h
		pitch[i] = roofPitch * g.Steepest[i] * min(g.Drive[i]+leastDrive, 1)
	}
	g.LimitSlopes(upsideDown, pitch)
	wear := &heightmap.Grid{Window: upsideDown.Window, Values: pitch} // which is needed no more
	for i, h := range rock {
		wear.Values[i] = -upsideDown.Values[i] - h
	}
	return wear
}
