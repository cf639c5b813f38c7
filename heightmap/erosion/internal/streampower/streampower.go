// Package streampower is what the uplift and carve methods share: a grid that rivers move towards their steady state.
//
// All three packages are frozen, since a stored recipe's heights depend on every bit here.
package streampower

import (
	"context"
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// RoundShare is how much of the way to its steady state the ground moves in a round.
const RoundShare = 0.25

// Options are those of the same names in package erosion, which describes and checks them.
type Options struct {
	Key       uint32
	Amount    float64
	Height    float64 // metres
	Hillslope float64 // metres
	Concavity float64
	Talus     float64 // degrees
	Contrast  float64
	Hardness  float64
	Sediment  float64
	Detail    float64
	Plateau   float64
}

// A World is what is to be eroded, and how.
type World struct {
	Options
	worldgrid.Layout
	Ground heightmap.Field // on the layout's frame
}

// A Grid is the world grid at one level. Each round moves it part of the way to
// the steady state of the stream power law, where a river's slope is
// uplift × (drainage area)^−concavity, capped at the talus slope.
type Grid struct {
	World
	hydrology.Network
	Cell     float32         // metres
	Plain    *heightmap.Grid // the ground before erosion
	Surface  *heightmap.Grid // the ground as it is now
	Crags    *heightmap.Grid // noise a few cells wide
	Steepest []float32       // the most metres that the ground can rise in a cell
	Drive    []float32       // uplift over the rock's softness, about 0 to 1

	pushX, pushZ *heightmap.Grid // noise that bends what the coarser level hands on
	// scratch is lent to one step at a time, so what a step returns in it lasts until the next step.
	scratch []float32
	// secondSweep is for LimitSlopes alone, which may run beside another step.
	secondSweep []float32
}

// NewGrid has a surface of 0.
func (w World) NewGrid(ctx context.Context, level int) (*Grid, error) {
	const (
		hardnessHillslopes = 4 // its wavelength
		cragCells          = 5
		pushCells          = 9
	)
	window := w.Window(level)
	cell := max(w.Frame.Cell(level))
	hardness := worldgrid.Texture{Purpose: "hardness", Wavelength: hardnessHillslopes * w.Hillslope, Octaves: 6, Gain: 0.75}
	ofLevel := func(purpose string, cells float64) heightmap.Field {
		return worldgrid.Texture{Purpose: fmt.Sprint(purpose, " ", level), Wavelength: cells * cell, Octaves: 1}.On(w.Frame, w.Key)
	}
	g := &Grid{World: w, Cell: float32(cell)}
	var hard *heightmap.Grid
	for _, input := range []struct {
		field heightmap.Field
		into  **heightmap.Grid
	}{
		{field: w.Ground, into: &g.Plain},
		{field: hardness.On(w.Frame, w.Key), into: &hard},
		{field: ofLevel("crags", cragCells), into: &g.Crags},
		{field: ofLevel("push x", pushCells), into: &g.pushX},
		{field: ofLevel("push z", pushCells), into: &g.pushZ},
	} {
		grid, err := heightmap.Compute(ctx, input.field, window)
		if err != nil {
			return nil, err
		}
		*input.into = grid
	}
	if err := worldgrid.CheckGround(g.Plain); err != nil {
		return nil, err
	}
	g.Surface = heightmap.NewGrid(window)
	g.scratch = make([]float32, window.W*window.H)
	g.secondSweep = make([]float32, window.W*window.H)
	g.weighRock(hard.Values)
	return g, nil
}

// weighRock sets Drive and Steepest. It uses up the noise of hardness, whose memory it keeps.
func (g *Grid) weighRock(hardness []float32) {
	g.Drive = make([]float32, len(hardness))
	g.Steepest = hardness
	rise := g.TalusRise()
	doublings := float32(2 * g.Hardness)
	parallel.Rows(len(hardness), func(from, to int) {
		for i := from; i < to; i++ {
			strength := portable.Exp2(float32(doublings * hardness[i]))
			g.Drive[i] = strength
			g.Steepest[i] = rise * strength
		}
	})
}

// Inherit takes the surface of the next coarser level, if there is one. Smooth noise pushes
// each lookup aside, which bends the valleys that would run along the coarse grid.
func (g *Grid) Inherit(coarser *heightmap.Grid) {
	const (
		usualPush = 0.9  // coarse cells
		finePush  = 0.42 // more would smear the ridges that have formed
		fineCells = 512
	)
	pushX, pushZ, dst := g.pushX, g.pushZ, g.Surface
	g.pushX, g.pushZ = nil, nil // their memory is needed no more
	if coarser == nil {
		return
	}
	push := float32(usualPush)
	if dst.Level <= worldgrid.LevelOf(fineCells) {
		push = finePush
	}
	parallel.Rows(dst.H, func(from, to int) {
		for row := from; row < to; row++ {
			for column := range dst.W {
				i := row*dst.W + column
				x := float32(float32(dst.X+column)*0.5) - float32(coarser.X) + float32(push*pushX.Values[i])
				y := float32(float32(dst.Y+row)*0.5) - float32(coarser.Y) + float32(push*pushZ.Values[i])
				dst.Values[i] = worldgrid.Bilinear(coarser, x, y)
			}
		}
	})
}

// TalusRise is the metres that rock of average strength can rise in a cell.
func (g *Grid) TalusRise() float32 { return float32(portable.Slope(g.Talus) * g.Cell) }

// InWorld is the grid's window without its margin.
func (g *Grid) InWorld() heightmap.Window { return g.Frame.Window(g.Surface.Level) }

// LastRound is the round that routes the finished ground.
const LastRound = -1

// Drain fills a surface's pits and finds its network.
func (g *Grid) Drain(ctx context.Context, surface *heightmap.Grid, round int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := g.Route(surface, noise.Hash(g.Key, int32(g.Surface.Level), int32(round))); err != nil {
		return err
	}
	return ctx.Err()
}

// StreamArea turns cells of drainage into multiples of the area at which streams begin.
func (g *Grid) StreamArea() float32 {
	hillslopes := g.Cell / float32(g.Hillslope)
	return portable.Clamp(hillslopes*hillslopes, 1e-15, 1e15)
}

// SteadyRises is the metres that each sample would stand above its receiver at rest, in the scratch buffer.
func (g *Grid) SteadyRises() []float32 {
	perCell := g.StreamArea()
	power := float32(-g.Concavity)
	easing := func(area float32) float32 { return portable.Pow(float32(area*perCell), power) }
	var ofSmall [512]float32 // an area is a whole number, and most are small
	for area := range ofSmall {
		ofSmall[area] = easing(float32(area))
	}
	rises, steepness := g.scratch, g.TalusRise()
	parallel.Rows(len(rises), func(from, to int) {
		for i := from; i < to; i++ {
			if area := g.Area[i]; area < float32(len(ofSmall)) {
				rises[i] = ofSmall[int(area)]
			} else {
				rises[i] = easing(area)
			}
		}
		capRises(rises[from:to], g.Drive[from:], g.Run[from:], g.Steepest[from:], steepness)
	})
	return rises
}

// Cliffs is the steepest rise that may stay, in the scratch buffer.
func (g *Grid) Cliffs() []float32 {
	const overTalus = 1.25
	for i, rise := range g.Steepest {
		g.scratch[i] = rise * overTalus
	}
	return g.scratch
}

// Snapshot is the present surface, in the scratch buffer.
func (g *Grid) Snapshot() []float32 {
	copy(g.scratch, g.Surface.Values)
	return g.scratch
}

// Repeat runs a level's rounds: many on a coarse grid, and two on a fine one.
func (g *Grid) Repeat(ctx context.Context, erode func(ctx context.Context, round int) error) error {
	const (
		onTheCoarsest = 32 // and half as many on each finer level
		fewest        = 2
	)
	if g.Amount == 0 {
		return nil
	}
	finer := worldgrid.LevelOf(worldgrid.CoarsestCells) - g.Surface.Level
	rounds := max(onTheCoarsest>>finer, fewest)
	for round := range rounds {
		if err := erode(ctx, round); err != nil {
			return err
		}
		if round == rounds-2 {
			g.roughen()
		}
	}
	return nil
}

// roughen adds crags to steep ground, for the rivers of this stage and the next to work on.
func (g *Grid) roughen() {
	const (
		lastingCells = 1024 // the crags of coarser grids are worn down later, so they start twice as high
		cragTop      = 0.9  // of the fall across a cell
		smoothBelow  = 0.2  // of the talus slope
		roughAbove   = 0.9
	)
	detail := float32(g.Detail)
	if g.Surface.Level > worldgrid.LevelOf(lastingCells) {
		detail *= 2
	}
	h, width := g.Snapshot(), g.Surface.W
	perRise := 1 / g.TalusRise()
	parallel.Rows(len(h)-2*width, func(from, to int) {
		for i := width + from; i < width+to; i++ {
			fall := float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+width]-h[i-width]))
			crag := cragTop - float32(2*portable.Abs(g.Crags.Values[i]))
			steep := portable.Smoothstep(smoothBelow, roughAbove, fall*perRise)
			g.Surface.Values[i] += float32(detail * crag * min(fall, g.Steepest[i]) * steep)
		}
	})
}

// DepositOn is how far the surface has risen above the rock.
func (g *Grid) DepositOn(rock []float32) *heightmap.Grid {
	deposit := heightmap.NewGrid(g.Surface.Window)
	for i, h := range g.Surface.Values {
		deposit.Values[i] = h - rock[i]
	}
	return deposit
}

// Flow is the channel of that name, from the last drainage.
func (g *Grid) Flow() *heightmap.Grid { return g.FlowOf(g.Area, g.Surface.Level) }
