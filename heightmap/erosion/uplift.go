package erosion

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// The Uplift method, which is frozen.

// An upliftGrid takes the plain ground as a rate of uplift.
type upliftGrid struct{ *streamGrid }

func newUplift(ctx context.Context, frame heightmap.Frame, ground Ground, plain heightmap.Field, options Options) (*local, error) {
	s, err := newSolver(frame, ground, options)
	if err != nil {
		return nil, err
	}
	draft, finest := s.levels()
	u, err := s.bestDraft(ctx, draft)
	if err == nil && draft > finest {
		u, err = u.solver.raiseLevels(ctx, draft-1, finest, u.height, s.announce)
	}
	if err != nil {
		return nil, err
	}
	world, err := u.finish()
	if err != nil {
		return nil, err
	}
	l := &local{Options: options, frame: frame, plain: plain, world: world}
	l.addDetail, l.detailMargin, l.slumps = l.cutGullies, gullyMargin, true
	l.mix = func(eroded *heightmap.Grid) { fadeToPlain(eroded, plain, float32(options.Amount)) }
	return l, nil
}

func fadeToPlain(eroded *heightmap.Grid, plain heightmap.Field, amount float32) {
	if amount < 1 {
		for i, h := range heightmap.Read(plain, eroded.Window).Values {
			eroded.Values[i] = portable.Lerp(h, eroded.Values[i], amount)
		}
	}
}

// raiseLevels grows the mountains level by level, from the heights of the level before the first, if any.
// Much of a round runs on one core, so each level is made ready while the one before it grows.
func (s *solver) raiseLevels(ctx context.Context, first, last int, coarser *heightmap.Grid, starting func(level int)) (*upliftGrid, error) {
	u, err := s.newUpliftGrid(ctx, first)
	for level := first; err == nil; level-- {
		if starting(level); level == last {
			return u, u.raise(ctx, coarser)
		}
		var next *upliftGrid
		var preparing errgroup.Group
		preparing.Go(func() (err error) {
			next, err = s.newUpliftGrid(ctx, level-1)
			return err
		})
		err = cmp.Or(u.raise(ctx, coarser), preparing.Wait())
		u, coarser = next, u.height
	}
	return nil, err
}

func (s *solver) newUpliftGrid(ctx context.Context, level int) (*upliftGrid, error) {
	g, err := s.newStreamGrid(ctx, level)
	if err != nil {
		return nil, err
	}
	u := &upliftGrid{g}
	parallel.Rows(len(u.drive), u.applyUplift)
	return u, nil
}

func (u *upliftGrid) raise(ctx context.Context, coarser *heightmap.Grid) error {
	if u.inherit(coarser); coarser == nil {
		// Low, gentle ground that already leans as the uplift does lets the great rivers find their way.
		for i, drive := range u.drive {
			u.height.Values[i] = float32(drive * u.cell * (2 + u.crags.Values[i]))
		}
	}
	return u.repeat(ctx, u.erode)
}

func (u *upliftGrid) applyUplift(from, to int) {
	const leastUplift = 0.01 // keeps the plains draining
	for i := from; i < to; i++ {
		uplift := leastUplift + portable.Pow(portable.Clamp(u.plain.Values[i]/float32(u.Height), 0, 2), float32(u.Contrast))
		// Where uplift is slow, soil creeps down before a slope can steepen to the talus angle.
		u.drive[i], u.talus[i] = u.drive[i]*uplift, u.talus[i]*uplift/portable.Hypot(uplift, 0.3)
	}
}

func (u *upliftGrid) erode(round int) error {
	if err := u.drain(u.height, round); err != nil {
		return err
	}
	u.findRises()
	u.grow()
	limitSlopes(u.height, u.cliffs(), u.spare)
	u.creep()
	return nil
}

// grow turns each sample's rise above its receiver into a height, walking upstream.
func (u *upliftGrid) grow() {
	h, target := u.height.Values, u.target
	for _, i := range slices.Backward(u.Order) {
		if receiver := u.Receiver[i]; receiver == i {
			target[i] = h[i]
		} else {
			target[i] += target[receiver]
		}
	}
	for i := range h {
		h[i] = portable.Lerp(h[i], target[i], roundShare)
	}
}

// creep rounds off the gentle ground and leaves the steep ground sharp.
func (u *upliftGrid) creep() {
	h, width, perRise := u.target, u.height.W, 1/u.talusRise()
	copy(h, u.height.Values)
	parallel.Rows(u.height.H-2, func(from, to int) {
		for y := from + 1; y <= to; y++ {
			first := y*width + 1
			roundOff(u.height.Values[first:first+width-2], h[(y-1)*width:], h[y*width:], h[(y+1)*width:], u.talus[first:], perRise)
		}
	})
}

// finish scales the last level and lays its sediment.
func (u *upliftGrid) finish() (*worldGrid, error) {
	u.planeOff()
	u.scaleToHeight()
	rock := slices.Clone(u.height.Values)
	var wear *heightmap.Grid
	var measuring sync.WaitGroup
	measuring.Go(func() { wear = u.wear(rock) })
	u.laySediment()
	u.settle(rock)
	err := u.drain(u.height, lastRound)
	if measuring.Wait(); err != nil {
		return nil, err
	}
	return u.publish(u.height, u.flow(), wear, u.depositOn(rock))
}

// planeOff cuts the highest share of the world down to a nearly level plateau.
// It reads the share from the coarsest grid's samples, which every size has.
func (u *upliftGrid) planeOff() {
	if u.Plateau == 0 {
		return
	}
	world, stride := u.master.Window(u.height.Level), 1<<(levelOf(coarsestCells)-u.height.Level)
	var survey []float32
	for y := 0; y < world.H; y += stride {
		for x := 0; x < world.W; x += stride {
			survey = append(survey, u.height.At(x, y))
		}
	}
	slices.Sort(survey)
	top := survey[int((1-u.Plateau)*float64(len(survey)-1))]
	for i, h := range u.height.Values {
		if h > top {
			u.height.Values[i] = portable.Lerp(top, h, 0.02)
		}
	}
}

// scaleToHeight brings the lowest ground in the world to about 0 and the highest to Height.
func (u *upliftGrid) scaleToHeight() {
	span := u.height.Crop(u.master.Window(u.height.Level)).Range()
	lowest, scale := float32(span.Lo), float32(u.Height/max(span.Span(), 1e-20))
	for i, h := range u.height.Values {
		u.height.Values[i] = (h - lowest) * scale
	}
}

// wear is the depth of the rock below a gentle roof laid over the ridges, since there is no earlier surface.
func (u *upliftGrid) wear(rock []float32) *heightmap.Grid {
	wear, pitch := heightmap.NewGrid(u.plain.Window), make([]float32, len(rock))
	for i, h := range rock {
		wear.Values[i], pitch[i] = -h, 0.4*u.talus[i]*min(u.drive[i]+0.1, 1)
	}
	limitSlopes(wear, pitch, u.spare)
	for i, h := range rock {
		wear.Values[i] = -wear.Values[i] - h
	}
	return wear
}
