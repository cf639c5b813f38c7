package erosion

import (
	"context"
	"math"
	"math/bits"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	coarsestCells = 64  // along the world's longer side
	draftCells    = 256 // the coarsest that any world uses
	finestCells   = 4096
	// pad is how many cells each world grid reaches past the world. Rivers leave by
	// that outer rim, so the world's own edge cuts through ridges as a map's does.
	pad = 16
	// nearEnough is the ratio of cell sizes within which one grid stands in for another.
	nearEnough = 1.25
)

// The channels of eroded ground.
const (
	heightChannel = iota // for Carve, the change in height
	flowChannel
	wearChannel
	depositChannel
	channels
)

// A worldGrid is the solved rivers, as fields on the caller's frame.
type worldGrid struct {
	cell     float64
	channels [channels]heightmap.Field
}

// A solver's grids are levels of one master frame that depends on the world's
// extent alone, so that the caller's size never changes where the rivers run.
type solver struct {
	Options
	master heightmap.Frame
	ground heightmap.Field
}

func masterFrame(frame heightmap.Frame) heightmap.Frame {
	cell := max(frame.Width(), frame.Depth()) / finestCells
	across, down := max(math.Round(frame.Width()/cell), 1), max(math.Round(frame.Depth()/cell), 1)
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: frame.Width() / across, CellZ: frame.Depth() / down}
}

func levelOf(cells int) int { return bits.Len(uint(finestCells/cells)) - 1 }

func solve(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (*worldGrid, error) {
	s := &solver{Options: options, master: masterFrame(frame)}
	var err error
	if s.ground, err = ground(s.master); err != nil {
		return nil, err
	}
	cells, wanted := min(draftCells, s.Grid-1), max(frame.Width(), frame.Depth())/min(frame.CellX, frame.CellZ)
	st, err := s.draft(ctx, levelOf(cells))
	for cells < s.Grid-1 && float64(cells)*nearEnough < wanted && err == nil {
		if cells *= 2; s.Progress != nil {
			s.Progress(0.2 * float64(cells) / min(wanted, float64(s.Grid-1)))
		}
		st, err = st.solver.descend(ctx, st, levelOf(cells), levelOf(cells))
	}
	if err != nil {
		return nil, err
	}
	return s.publish(st, frame)
}

// draft settles where the great valleys run. A world has few of them, and now and
// then they happen to line up with the grid; such a draft is drawn again.
func (s *solver) draft(ctx context.Context, level int) (best *stage, err error) {
	if s.Method == Carve { // the ground has its great valleys, and coarser cuts would take its summits too
		return s.descend(ctx, nil, level, level)
	}
	const tries, goodEnough = 4, 0.017
	for try, least := int32(0), math.Inf(1); try < tries && least > goodEnough; try++ {
		attempt := *s
		attempt.Key = noise.Hash(s.Key, try, 0)
		st, err := attempt.descend(ctx, nil, levelOf(coarsestCells), level)
		if err != nil {
			return nil, err
		}
		if alignment := st.alignment(); best == nil || alignment < least {
			best, least = st, alignment
		}
	}
	return best, nil
}

// descend erodes each level in turn, starting from the stage before them, if any.
func (s *solver) descend(ctx context.Context, st *stage, coarsest, finest int) (_ *stage, err error) {
	for level := coarsest; level >= finest; level-- {
		if st, err = s.newStage(ctx, level, st); err != nil {
			return nil, err
		}
		for round := range s.rounds(level) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if st.erode(round); round == s.rounds(level)-2 {
				st.roughen()
			}
		}
	}
	return st, nil
}

func (s *solver) rounds(level int) int {
	if s.Amount == 0 {
		return 0
	}
	return max(32>>(levelOf(coarsestCells)-level), 2)
}

func (s *solver) publish(st *stage, frame heightmap.Frame) (*worldGrid, error) {
	perSample := func(masterSamples, samples int) heightmap.Mapping {
		return heightmap.Mapping{Scale: math.Ldexp(float64(masterSamples-1), -st.height.Level) / float64(samples-1), Offset: pad}
	}
	world := &worldGrid{cell: float64(st.cell)}
	for channel, grid := range st.finish() {
		pyramid, err := heightmap.Pyramid(grid)
		if err != nil {
			return nil, err
		}
		world.channels[channel] = heightmap.Resample(pyramid, perSample(s.master.W, frame.W), perSample(s.master.H, frame.H))
	}
	if s.Progress != nil {
		s.Progress(1)
	}
	return world, nil
}

// texture is simplex noise on a frame, for one purpose.
func (o *Options) texture(frame heightmap.Frame, purpose string, wavelength float64, octaves int, gain float64) heightmap.Field {
	field, err := noise.New(frame, noise.Options{
		Key: noise.Key(int64(o.Key), purpose), Kind: noise.Simplex, Octaves: octaves, Gain: gain,
		Wavelength: portable.Clamp(wavelength, 1e-12, 1e12),
	})
	if err != nil {
		panic("erosion: " + err.Error()) // the frame was checked, and the rest is ours
	}
	return field
}

// doubled reads a grid at the samples of the next finer level. Smooth noise pushes
// each lookup aside, which bends the valleys that would run along the coarse grid.
func doubled(dst, coarse, pushX, pushZ *heightmap.Grid, from, to int) {
	push := float32(0.9) // coarse cells
	if dst.Level <= levelOf(512) {
		push = 0.42 // more would smear the ridges that have formed
	}
	for row := from; row < to; row++ {
		for column := range dst.W {
			i := row*dst.W + column
			x := float32(float32(dst.X+column)*0.5) - float32(coarse.X) + float32(push*pushX.Values[i])
			y := float32(float32(dst.Y+row)*0.5) - float32(coarse.Y) + float32(push*pushZ.Values[i])
			dst.Values[i] = bilinear(coarse, x, y)
		}
	}
}

// bilinear reads g at a position counted from its own corner.
func bilinear(g *heightmap.Grid, x, y float32) float32 {
	x, y = portable.Clamp(x, 0, float32(g.W-1)), portable.Clamp(y, 0, float32(g.H-1))
	column, row := min(int(x), g.W-2), min(int(y), g.H-2)
	north, south, fx := g.Values[row*g.W+column:], g.Values[(row+1)*g.W+column:], x-float32(column)
	return portable.Lerp(portable.Lerp(north[0], north[1], fx), portable.Lerp(south[0], south[1], fx), y-float32(row))
}
