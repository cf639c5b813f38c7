package erosion

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/parallel"
)

// A solver has what a method needs to solve the world grid for a caller.
type solver struct {
	Options
	frame  heightmap.Frame // the caller's
	plain  heightmap.Field // the ground on that frame
	layout worldgrid.Layout
	ground heightmap.Field // on the layout's frame
}

// A worldGrid is the solved rivers, as fields on the caller's frame.
type worldGrid struct {
	cell     float64 // metres
	channels []heightmap.Field
}

func (s *solver) checkGuides(ctx context.Context) error {
	if len(s.Guides) == 0 {
		return nil
	}
	_, err := parallel.Await(ctx, func() (any, error) {
		return nil, guide.CheckTogether(s.Guides, max(s.frame.Width(), s.frame.Depth()))
	})
	return err
}

// solve runs a method. One step on the largest grid takes seconds, so an interruption does not wait for it;
// the method stops by itself when that step is done.
func (s *solver) solve(ctx context.Context, ground Ground, method method) (_ *local, err error) {
	s.layout = worldgrid.NewLayout(s.frame, s.Grid)
	if s.ground, err = ground(s.layout.Frame); err != nil {
		return nil, err
	}
	report := func(done float64) {
		if s.Progress != nil && ctx.Err() == nil {
			s.Progress(done)
		}
	}
	starting := func(level int) {
		const beforeTheFinest = 0.2 // of the work
		cells := float64(int(worldgrid.FinestCells) >> level)
		report(beforeTheFinest * cells / min(worldgrid.CellsOf(s.frame), float64(s.Grid-1)))
	}
	l, err := parallel.Await(ctx, func() (*local, error) { return method(ctx, s, starting) })
	if err != nil {
		return nil, err
	}
	report(1)
	return l, ctx.Err()
}

// newLocal lays the channels of the finest grid on the caller's frame. It keeps nil as it is.
func (s *solver) newLocal(grids []*heightmap.Grid) (_ *local, err error) {
	cell := max(s.layout.Frame.Cell(grids[worldgrid.Height].Level))
	world := &worldGrid{cell: float64(float32(cell)), channels: make([]heightmap.Field, len(grids))}
	for c, grid := range grids {
		if grid == nil {
			continue
		}
		if world.channels[c], err = s.laid(grid); err != nil {
			return nil, err
		}
	}
	return &local{Options: s.Options, frame: s.frame, plain: s.plain, world: world}, nil
}

// laid is one channel on the caller's frame.
func (s *solver) laid(grid *heightmap.Grid) (heightmap.Field, error) {
	mapping := func(ownSamples, samples int) heightmap.Mapping {
		cells := math.Ldexp(float64(ownSamples-1), -grid.Level)
		return heightmap.Mapping{Scale: cells / float64(samples-1), Offset: float64(s.layout.Margin)}
	}
	pyramid, err := heightmap.Pyramid(grid)
	return heightmap.Resample(pyramid, mapping(s.layout.Frame.W, s.frame.W), mapping(s.layout.Frame.H, s.frame.H)), err
}
