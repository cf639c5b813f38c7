// Package erosion gives terrain its rivers, ridges, scree and strata.
//
// Rivers need the whole world, so they are solved once on a world grid of bounded
// size, from coarse to fine (Braun & Willett 2013; Tzathas et al. 2024). Anything
// finer is local and reads a bounded margin, so the results are fields: any window
// of them has the same bits, and a world is the same mountain at every size.
package erosion

import (
	"context"
	"errors"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
)

// A Method says what the rivers make of the ground that they are given.
type Method string

const (
	// Uplift takes the ground as a rate of uplift, and grows the mountains that balance it.
	Uplift Method = "uplift"
	// Carve cuts valleys into the ground and keeps its shape.
	Carve Method = "carve"
	// Evolve takes the ground as a rate of uplift too, and gives the land a geology and a history of rivers and ice.
	Evolve Method = "evolve"
)

// Ground gives the heights before erosion, in metres, on any frame that spans the world.
type Ground func(frame heightmap.Frame) (heightmap.Field, error)

// A Landscape is eroded ground, and the traces that erosion left on it.
type Landscape struct {
	Height  heightmap.Field // metres
	Flow    heightmap.Field // drainage area on a log scale, from 0 on a ridge to 1 where a quarter of the world drains
	Wear    heightmap.Field // metres that the ground has been cut down
	Deposit heightmap.Field // metres of scree and sediment, which Height includes
	// Only Evolve has these; they are nil otherwise.
	Ice       heightmap.Field // metres of glacier, which Height includes
	Structure heightmap.Field // the height of one bed of rock, to which all others are parallel
}

// New erodes the ground of a world. With an Amount of 0 it solves no rivers: it
// only lays the strata, and flow and wear are 0.
func New(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (*Landscape, error) {
	s, err := newSolver(ctx, frame, ground, options)
	if err != nil {
		return nil, err
	}
	l := &local{Options: s.Options, frame: frame, plain: s.plain}
	if s.Amount > 0 {
		if l, err = s.solve(ctx, ground, methods[s.Method]); err != nil {
			return nil, err
		}
	}
	return l.landscape(), nil
}

// Drainage is the Flow of ground that is left as it is. It uses Key and Grid.
func Drainage(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (heightmap.Field, error) {
	options.Method = Carve
	options.Amount = 0
	s, err := newSolver(ctx, frame, ground, options)
	if err != nil {
		return nil, err
	}
	l, err := s.solve(ctx, ground, byCarve)
	if err != nil {
		return nil, err
	}
	return l.world.channels[worldgrid.Flow], nil
}

// newSolver checks all that a caller has given.
func newSolver(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (*solver, error) {
	if ground == nil {
		return nil, errors.New("the ground is nil")
	}
	if err := frame.Check(); err != nil {
		return nil, err
	}
	options, err := options.withDefaults(frame)
	if err != nil {
		return nil, err
	}
	s := &solver{Options: options, frame: frame}
	if err := s.checkGuides(ctx); err != nil {
		return nil, err
	}
	s.plain, err = ground(frame)
	if err == nil && s.plain == nil {
		err = errors.New("the ground gives a nil field")
	}
	return s, err
}
