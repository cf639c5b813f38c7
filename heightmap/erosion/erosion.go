// Package erosion gives terrain its rivers, ridges, scree and strata.
//
// Rivers need the whole world, so they are solved once on a world grid of bounded
// size, from coarse to fine (Braun & Willett 2013; Tzathas et al. 2024). Anything
// finer is local and reads a bounded margin, so the results are fields: any window
// of them has the same bits, and a world is the same mountain at every size.
package erosion

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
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

// methods solve the world grid. plain is the ground on the caller's frame.
var methods = map[Method]func(_ context.Context, _ heightmap.Frame, _ Ground, plain heightmap.Field, _ Options) (*local, error){
	Uplift: newUplift,
	Carve:  newCarve,
	Evolve: newEvolve,
}

// Ground gives the heights before erosion, in metres, on any frame that spans the world.
type Ground func(frame heightmap.Frame) (heightmap.Field, error)

// Options shape the erosion. Shares run from 0 to 1; zero takes the default where one is named.
type Options struct {
	Key       uint32  // from noise.Key
	Method    Method  // default Uplift
	Amount    float64 // the share of the way from the plain ground to fully carved
	Height    float64 // of the highest peak, in metres; Uplift needs it
	Grid      int     // the most samples along the world grid, 2ⁿ+1 from 65 to 4097; default 1025
	Hillslope float64 // metres from a ridge to where streams begin; default 1/40 of the world
	Concavity float64 // a river's slope falls as its drainage area to this power; default 0.42
	Talus     float64 // degrees that a face can stand at; default 45
	Contrast  float64 // uplift is raised to this power, which flattens the lowland; default 1
	Hardness  float64 // the share by which the rock's strength varies
	Sediment  float64 // the share of valley floors, fans and scree
	Detail    float64 // the share of crags and of gullies finer than the world grid
	Plateau   float64 // up to 0.9: the share that Uplift planes off level, or how much of an old surface Evolve leaves
	Strata    Strata

	// For Evolve only.
	Creep    float64 // the share by which soil rounds the crests
	Gullies  float64 // the share by which running water furrows the faces
	Geology  Geology
	Glaciers Glaciers
	// Guides steer the land. Their coordinates are metres east and south of the centre. Earthworks among them are ignored.
	Guides []guide.Feature

	// Progress, if set, hears how much of the world grid is done, from 0 to 1.
	Progress func(done float64)
}

func (o Options) withDefaults(frame heightmap.Frame) (Options, error) {
	o.Method, o.Grid = cmp.Or(o.Method, Uplift), cmp.Or(o.Grid, 1025)
	o.Hillslope = cmp.Or(o.Hillslope, max(frame.Width(), frame.Depth())/40)
	o.Concavity, o.Talus, o.Contrast = cmp.Or(o.Concavity, 0.42), cmp.Or(o.Talus, 45), cmp.Or(o.Contrast, 1)
	if methods[o.Method] == nil {
		return o, fmt.Errorf("the erosion method is %q; it must be uplift, carve or evolve", o.Method)
	}
	if cells := o.Grid - 1; cells < coarsestCells || cells > finestCells || cells&(cells-1) != 0 {
		return o, fmt.Errorf("the erosion grid is %d; it must be 2ⁿ+1, from %d to %d", o.Grid, coarsestCells+1, finestCells+1)
	}
	if o.Method != Carve && o.Amount > 0 && !(o.Height > 0) {
		return o, fmt.Errorf("erosion by %s needs a Height above 0", o.Method)
	}
	return o, cmp.Or(
		within("Amount", o.Amount, 0, 1), within("Height", o.Height, 0, 1e9), within("Hillslope", o.Hillslope, 1e-12, 1e15),
		within("Concavity", o.Concavity, 0, 1), within("Talus", o.Talus, 1, 89), within("Contrast", o.Contrast, 0.1, 8),
		within("Hardness", o.Hardness, 0, 1), within("Sediment", o.Sediment, 0, 1), within("Detail", o.Detail, 0, 1),
		within("Plateau", o.Plateau, 0, 0.9), within("Creep", o.Creep, 0, 1), within("Gullies", o.Gullies, 0, 1),
		o.Strata.check(), o.Geology.check(), o.Glaciers.check(), guide.CheckTogether(o.Guides, max(frame.Width(), frame.Depth())))
}

func within(name string, v, lo, hi float64) error {
	if v >= lo && v <= hi {
		return nil
	}
	return fmt.Errorf("the erosion option %s is %g; it must be from %g to %g", name, v, lo, hi)
}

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
	options, plain, err := prepare(frame, ground, options)
	if err != nil {
		return nil, err
	}
	if options.Amount == 0 {
		return (&local{Options: options, frame: frame, plain: plain}).landscape(), nil
	}
	l, err := methods[options.Method](ctx, frame, ground, plain, options)
	if err != nil {
		return nil, err
	}
	return l.landscape(), nil
}

// Drainage is the Flow of ground that is left as it is. It uses Key, Grid and Hillslope.
func Drainage(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (heightmap.Field, error) {
	options.Method, options.Amount = Carve, 0
	options, _, err := prepare(frame, ground, options)
	if err != nil {
		return nil, err
	}
	world, err := solveCarve(ctx, frame, ground, options)
	if err != nil {
		return nil, err
	}
	return world.channels[flowChannel], nil
}

func prepare(frame heightmap.Frame, ground Ground, options Options) (Options, heightmap.Field, error) {
	if ground == nil {
		return options, nil, errors.New("the ground is nil")
	}
	if err := frame.Check(); err != nil {
		return options, nil, err
	}
	options, err := options.withDefaults(frame)
	if err != nil {
		return options, nil, err
	}
	plain, err := ground(frame)
	if err == nil && plain == nil {
		err = errors.New("the ground gives a nil field")
	}
	return options, plain, err
}
