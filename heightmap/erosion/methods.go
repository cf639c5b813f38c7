package erosion

import (
	"context"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/carve"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/evolve"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/streampower"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/uplift"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/samename"
)

// A method solves the world grid, and says how to go on from there in a window. It tells each finer level before it starts.
type method func(ctx context.Context, s *solver, starting func(level int)) (*local, error)

var methods = map[Method]method{
	Uplift: byUplift,
	Carve:  byCarve,
	Evolve: byEvolve,
}

func byEvolve(ctx context.Context, s *solver, starting func(level int)) (*local, error) {
	var options evolve.Options
	samename.Copy(&options, s.Options)
	result, err := evolve.Solve(ctx, s.layout, s.ground, options, starting)
	if err != nil {
		return nil, err
	}
	l, err := s.newLocal(result.Grids)
	if err != nil {
		return nil, err
	}
	flow := sync.OnceValue(func() heightmap.Field {
		field, _ := s.laid(result.Flow()) // it has the window of the others
		return field
	})
	l.world.channels[worldgrid.Flow] = heightmap.FieldFunc(func(dst *heightmap.Grid) { flow().Fill(dst) })
	result.Grids = nil
	if !l.finerThanWorld(0) { // only finer levels read the rest, which need not stay in memory
		clear(l.world.channels[evolve.Structure+1:])
	}
	l.mix = l.fadeToPlain
	l.addDetail = func(grids []*heightmap.Grid) { result.AddDetail(s.frame, grids) }
	l.detailMargin = evolve.DetailMargin
	l.structure = l.world.channels[evolve.Structure]
	if s.Glaciers.Ice > 0 {
		l.ice = heightmap.FieldFunc(func(dst *heightmap.Grid) {
			l.world.channels[evolve.Ice].Fill(dst)
			limitAndScale(dst.Values, unlimited, float32(s.Amount))
		})
	}
	return l, nil
}

func byUplift(ctx context.Context, s *solver, starting func(level int)) (*local, error) {
	world := s.streamWorld()
	grids, err := uplift.Solve(ctx, world, starting)
	if err != nil {
		return nil, err
	}
	l, err := s.newStreamLocal(world, grids, nil)
	if err != nil {
		return nil, err
	}
	l.mix = l.fadeToPlain
	return l, nil
}

func byCarve(ctx context.Context, s *solver, starting func(level int)) (*local, error) {
	world := s.streamWorld()
	grids, err := carve.Solve(ctx, world, starting)
	if err != nil {
		return nil, err
	}
	l, err := s.newStreamLocal(world, grids, s.plain)
	if err != nil {
		return nil, err
	}
	l.mix = l.addToPlain
	return l, nil
}

func (s *solver) streamWorld() streampower.World {
	world := streampower.World{Layout: s.layout, Ground: s.ground}
	samename.Copy(&world.Options, s.Options)
	return world
}

// newStreamLocal has the gullies that Uplift and Carve share. datum is what their heights are counted from, or nil for 0.
func (s *solver) newStreamLocal(world streampower.World, grids []*heightmap.Grid, datum heightmap.Field) (*local, error) {
	l, err := s.newLocal(grids)
	if err != nil {
		return nil, err
	}
	l.addDetail = func(grids []*heightmap.Grid) { world.CutGullies(s.frame, datum, grids) }
	l.detailMargin = streampower.GullyMargin
	l.slumps = true
	return l, nil
}

// fadeToPlain is the mix of a method that gives heights.
func (l *local) fadeToPlain(eroded *heightmap.Grid) {
	amount := float32(l.Amount)
	if amount >= 1 {
		return
	}
	for i, h := range heightmap.Read(l.plain, eroded.Window).Values {
		eroded.Values[i] = portable.Lerp(h, eroded.Values[i], amount)
	}
}

// addToPlain is the mix of a method that gives the change in height.
func (l *local) addToPlain(change *heightmap.Grid) {
	amount := float32(l.Amount)
	for i, h := range heightmap.Read(l.plain, change.Window).Values {
		change.Values[i] = h + float32(amount*change.Values[i])
	}
}
