package erosion

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
)

// How many samples of each channel stay in memory.
const (
	finishedBudget = 5 << 20
	detailedBudget = 2 << 20
)

// local is the part of erosion that needs only a margin around each window.
type local struct {
	Options
	frame heightmap.Frame
	plain heightmap.Field
	world *worldGrid // nil without rivers
	// mix turns the Height channel of fully eroded ground into the ground at the options' Amount.
	mix func(heights *heightmap.Grid)
	// addDetail works on all the world grid's channels, at a finer level. It spoils detailMargin samples.
	addDetail      func(grids []*heightmap.Grid)
	detailMargin   int
	slumps         bool            // whether steep detail slides afterwards
	ice, structure heightmap.Field // or nil

	details []heightmap.Field // cached
}

func (l *local) landscape() *Landscape {
	if l.world != nil {
		l.details = heightmap.CacheTogether(l.detailed, worldgrid.Channels, l.frame, detailedBudget)
	}
	finished := heightmap.CacheTogether(l.finish, worldgrid.Channels, l.frame, finishedBudget)
	return &Landscape{
		Height:    finished[worldgrid.Height],
		Flow:      l.flow(finished[worldgrid.Flow]),
		Wear:      finished[worldgrid.Wear],
		Deposit:   finished[worldgrid.Deposit],
		Ice:       l.ice,
		Structure: l.structure,
	}
}

// flow is that of the finished blocks, on levels finer than the world grid.
// On the rest it is kept apart, so that the heights need not wait for it.
func (l *local) flow(finished heightmap.Field) heightmap.Field {
	if l.world == nil {
		return finished
	}
	coarse := heightmap.Cache(heightmap.FieldFunc(func(dst *heightmap.Grid) {
		l.world.channels[worldgrid.Flow].Fill(dst)
		limitAndScale(dst.Values, 1, float32(l.Amount))
	}), l.frame, detailedBudget)
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		if l.finerThanWorld(dst.Level) {
			finished.Fill(dst)
		} else {
			coarse.Fill(dst)
		}
	})
}

// finerThanWorld reports whether a level's cells are too small for the world grid to fill.
func (l *local) finerThanWorld(level int) bool {
	return max(l.frame.Cell(level))*worldgrid.NearEnough < l.world.cell
}

// detailed gives the channels of fully eroded ground. Each level finer than the
// world grid enlarges the one above it and adds the forms of its own scale.
func (l *local) detailed(w heightmap.Window) (grids []*heightmap.Grid) {
	if !l.finerThanWorld(w.Level) {
		for c, field := range l.world.channels[:worldgrid.Channels] {
			if c == worldgrid.Flow {
				field = nil // which gives an empty grid
			}
			grids = append(grids, heightmap.Read(field, w))
		}
		return grids
	}
	for c, source := range l.world.channels {
		if c < worldgrid.Channels && l.finerThanWorld(w.Level+1) {
			source = heightmap.Enlarge(l.details[c])
		}
		grids = append(grids, heightmap.Borrow(source, w.Grow(l.detailMargin)))
	}
	l.addDetail(grids)
	heightmap.Release(grids[worldgrid.Channels:]...)
	return cropAll(grids[:worldgrid.Channels], w)
}

// finish blends the eroded ground with the plain, then lays the strata and slumps them.
func (l *local) finish(w heightmap.Window) []*heightmap.Grid {
	slumps := l.Strata.Amount > 0 || l.slumps && l.finerThanWorld(w.Level)
	outer := w
	if slumps {
		outer = w.Grow(slumpRounds)
	}
	grids := l.blended(outer)
	l.layStrata(grids[worldgrid.Height], grids[worldgrid.Deposit])
	if !slumps {
		return grids
	}
	l.slump(grids[worldgrid.Height], grids[worldgrid.Deposit])
	return cropAll(grids, w)
}

func (l *local) blended(w heightmap.Window) []*heightmap.Grid {
	if l.world == nil {
		return []*heightmap.Grid{heightmap.Read(l.plain, w), heightmap.NewGrid(w), heightmap.NewGrid(w), heightmap.NewGrid(w)}
	}
	grids, amount := l.detailed(w), float32(l.Amount)
	l.mix(grids[worldgrid.Height])
	limitAndScale(grids[worldgrid.Flow].Values, 1, amount)
	limitAndScale(grids[worldgrid.Wear].Values, unlimited, amount)
	limitAndScale(grids[worldgrid.Deposit].Values, unlimited, amount)
	return grids
}

// cropAll releases the grids that it is given.
func cropAll(grids []*heightmap.Grid, w heightmap.Window) []*heightmap.Grid {
	for i, g := range grids {
		if !g.Empty() {
			grids[i] = g.Crop(w)
			heightmap.Release(g)
		}
	}
	return grids
}
