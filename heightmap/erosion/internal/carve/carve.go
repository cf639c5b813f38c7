// Package carve cuts valleys into the ground and keeps its shape.
//
// It is frozen, since a stored recipe's heights depend on every bit here.
package carve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/streampower"
	"github.com/massif-terrain/massif/internal/portable"
)

// A grid is one level. It hands on only the change in height.
type grid struct {
	*streampower.Grid
	filled *heightmap.Grid // water is routed over pits, but the ground keeps them
}

// Solve gives the world grid's channels, with the change in height for Height. It tells each finer level before it starts.
// It starts at the draft's level: the ground has its great valleys, and coarser cuts would take its summits too.
func Solve(ctx context.Context, world streampower.World, starting func(level int)) ([]*heightmap.Grid, error) {
	g, err := carveLevel(ctx, world, world.Draft, nil)
	for level := world.Draft - 1; level >= world.Finest && err == nil; level-- {
		starting(level)
		g, err = carveLevel(ctx, world, level, g.intoChange())
	}
	if err != nil {
		return nil, err
	}
	return g.finish(ctx)
}

func carveLevel(ctx context.Context, world streampower.World, level int, coarserChange *heightmap.Grid) (*grid, error) {
	streams, err := world.NewGrid(ctx, level)
	if err != nil {
		return nil, err
	}
	g := &grid{Grid: streams, filled: heightmap.NewGrid(streams.Surface.Window)}
	g.Inherit(coarserChange)
	for i, plain := range g.Plain.Values {
		g.Surface.Values[i] += plain
	}
	return g, g.Repeat(ctx, g.erode)
}

// intoChange takes the plain ground away from the surface, which is then of no more use.
func (g *grid) intoChange() *heightmap.Grid {
	for i, plain := range g.Plain.Values {
		g.Surface.Values[i] -= plain
	}
	return g.Surface
}

func (g *grid) drainOverPits(ctx context.Context, round int) error {
	copy(g.filled.Values, g.Surface.Values)
	return g.Drain(ctx, g.filled, round)
}

func (g *grid) erode(ctx context.Context, round int) error {
	if err := g.drainOverPits(ctx, round); err != nil {
		return err
	}
	g.cut(g.SteadyRises())
	g.LimitSlopes(g.Surface, g.givenCliffs())
	return nil
}

// cut sinks each stream by a depth that grows with its drainage, but never below its
// receiver, by more than a twentieth of the relief, or below the lowest ground.
func (g *grid) cut(rises []float32) {
	const (
		deepestCut    = 0.3 // hillslopes
		cutsInARelief = 20
		halfDepthAt   = 0.6 // roots of a stream area
		cutByTalus    = 2.5 // a stream cuts fully where its slope is the talus slope over this
		riseKept      = 0.1 // of the steady rise above the receiver
		cutShare      = 2 * streampower.RoundShare
	)
	h, plain := g.Surface.Values, g.Plain.Values
	perCell := g.StreamArea()
	span := g.Plain.Crop(g.InWorld()).Range()
	depth := float32(min(deepestCut*g.Hillslope, span.Span()/cutsInARelief))
	for _, i := range slices.Backward(g.Order) {
		receiver := g.Receiver[i]
		if receiver == i {
			continue
		}
		reach := portable.Sqrt(float32((g.Area[i] - 1) * perCell))
		steepness := portable.Clamp((h[i]-h[receiver])/(g.Run[i]*g.Steepest[i])*cutByTalus, 0, 1)
		deepest := max(plain[i]-depth*steepness*reach/(halfDepthAt+reach), float32(span.Lo))
		floor := max(deepest, h[receiver]+float32(riseKept*rises[i]))
		if floor < h[i] {
			h[i] = portable.Lerp(h[i], floor, cutShare)
		}
	}
}

// givenCliffs is the steepest rise that may stay, which spares the cliffs of the plain ground.
func (g *grid) givenCliffs() []float32 {
	const valleySide = 0.75 // of the talus slope
	rise := g.Cliffs()      // which stands on the first and the last row
	plain, width := g.Plain.Values, g.Plain.W
	for i := width; i < len(plain)-width; i++ {
		across := plain[i] - min(plain[i-1], plain[i+1], plain[i])
		down := plain[i] - min(plain[i-width], plain[i+width], plain[i])
		rise[i] = max(float32(valleySide*g.Steepest[i]), portable.Hypot(across, down))
	}
	return rise
}

// finish lays the sediment of the last level.
func (g *grid) finish(ctx context.Context) ([]*heightmap.Grid, error) {
	rock := slices.Clone(g.Surface.Values)
	wear := heightmap.NewGrid(g.Surface.Window)
	if g.Amount > 0 {
		for i, plain := range g.Plain.Values {
			wear.Values[i] = max(plain-rock[i], 0)
		}
		if err := g.LaySediment(ctx, rock); err != nil {
			return nil, err
		}
	}
	if err := g.drainOverPits(ctx, streampower.LastRound); err != nil {
		return nil, err
	}
	deposit := g.DepositOn(rock)
	return []*heightmap.Grid{g.intoChange(), g.Flow(), wear, deposit}, nil
}
