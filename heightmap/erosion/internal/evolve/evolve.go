// Package evolve makes a landscape with a history: rock, rivers, ice, and what has happened since the ice.
//
// The seed and the ground alone fix where the valleys run. Every other setting moves heights
// along that network, so a small change of a setting is a small change of the land.
//
//	geology.go, sites.go, beds.go    what the seed draws, with textures.go
//	nodes.go, valleys.go             the network, on an irregular mesh
//	draft.go                         the first grid, which these make:
//	rivers.go                        heights along the network
//	hillslopes.go, march.go          the slopes that rise from the rivers
//	glaciers.go, ice.go, plains.go   troughs and cirques, today's ice, and flood plains
//	refine.go, age.go                each finer grid, with gullies.go, sediment.go, weathering.go and fracture.go
//	runoff.go, rows.go, strips.go    where the water on a grid goes
//	detail.go                        the same below the world grid, window by window
//	guides.go, lakes.go              what a designer asks for, with steer.go, courses.go, lift.go, crests.go and hold.go
//
// The constants were tuned by eye, beside surveyed ranges. One named xByY is how far a unit of Y moves X.
// A side is the world's longer side, a hillslope is the option of that name, and a size is an area in hillslopes squared.
package evolve

import (
	"context"
	"iter"
	"math"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/guide"
)

// Options are those of the same names in package erosion, which describes and checks them.
type Options struct {
	Key       uint32
	Height    float32 // metres
	Hillslope float32 // metres
	Concavity float32
	Talus     float32 // degrees
	Contrast  float32
	Hardness  float32
	Sediment  float32
	Detail    float32
	Plateau   float32
	Creep     float32
	Gullies   float32
	Geology   struct {
		Ridges    float32
		Cliffs    float32
		Thickness float32 // metres
		Dip       float32 // degrees
		Folds     float32
		Variety   float32
	}
	Glaciers struct {
		Amount float32
		Line   float32 // metres
		Ice    float32
	}
	Guides []guide.Feature // in metres east and south of the centre
}

// A Result is the finest world grid, and what finer detail needs.
type Result struct {
	// Grids are the world grid's channels, and then Ice, Structure and what only AddDetail reads. That of the flow is nil.
	Grids []*heightmap.Grid
	// Flow waits for that channel. Finding it is serial, and so is what a caller does next, so it goes on after Solve has returned.
	Flow    func() *heightmap.Grid
	geology *geology
}

// Solve evolves the world whose uplift follows ground, a field on the layout's frame. It tells each finer level before it starts.
func Solve(ctx context.Context, grids worldgrid.Layout, ground heightmap.Field, o Options, starting func(level int)) (*Result, error) {
	geology, err := newGeology(ctx, layout{grids}, ground, o)
	if err != nil {
		return nil, err
	}
	solver := newSolver(geology)
	ready := inBackground(func() map[int]*land {
		solver.draftSites() // which are needed first
		return readyLands(geology)
	})
	land, err := solver.draftLand(ctx)
	if err != nil {
		return nil, err
	}
	for land.Level > grids.Finest {
		level := land.Level - 1
		starting(level)
		next := ready()[level]
		delete(ready(), level)
		if next == nil {
			next = newLand(geology, level)
		}
		land.refine(next)
		land = next
		if err := land.age(ctx); err != nil {
			return nil, err
		}
		if err := land.holdGuides(ctx); err != nil {
			return nil, err
		}
	}
	if err := worldgrid.CheckGround(land.gridOf(land.height)); err != nil {
		return nil, err
	}
	result := &Result{Flow: inBackground(land.findFlow), geology: geology}
	for _, values := range land.channels() {
		result.Grids = append(result.Grids, land.gridOf(*values))
	}
	result.Grids[worldgrid.Flow] = nil
	return result, nil
}

// draftLand is the first grid, with the whole of its history.
func (s *solver) draftLand(ctx context.Context) (*land, error) {
	valleys, err := newValleys(ctx, s.geology)
	if err != nil {
		return nil, err
	}
	slopes, rivers, err := s.draft(ctx, valleys)
	if err != nil {
		return nil, err
	}
	land := slopes.land(newGlaciers(rivers))
	if err := land.holdGuides(ctx); err != nil {
		return nil, err
	}
	if err := land.age(ctx); err != nil {
		return nil, err
	}
	land.freeze(slopes, rivers)
	return land, land.holdGuides(ctx)
}

// until gives each item until ctx ends. There may be thousands of guides, and each may take a while.
func until[T any](ctx context.Context, items []T) iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for i := range items {
			if ctx.Err() != nil || !yield(&items[i]) {
				return
			}
		}
	}
}

// inBackground starts some work, and gives a function that waits for its result.
func inBackground[T any](work func() T) func() T {
	result := sync.OnceValue(work)
	go result()
	return result
}

// none is the index of nothing.
const none = -1

func square(v float32) float32 { return float32(v * v) }

// oneIf and choose compile to no branch, for conditions that the processor cannot foresee.
func oneIf(holds bool) uint8 {
	if holds {
		return 1
	}
	return 0
}

func choose(holds bool, then, otherwise float32) float32 {
	chosen, other := math.Float32bits(otherwise), math.Float32bits(then)
	if holds {
		chosen = other
	}
	return math.Float32frombits(chosen)
}
