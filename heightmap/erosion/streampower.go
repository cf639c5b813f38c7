package erosion

import (
	"context"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// What Uplift and Carve share. Both are frozen: a stored recipe's heights depend on every bit here.

// roundShare is how much of the way to its steady state the ground moves in a round.
const roundShare = 0.25

// A streamGrid is the world grid at one level. Each round moves it part of the way to
// the steady state of the stream power law, where a river's slope is
// uplift × (drainage area)^−concavity, capped at the talus slope.
type streamGrid struct {
	*solver
	hydrology.Network
	cell          float32
	plain         *heightmap.Grid // the ground before erosion
	height        *heightmap.Grid
	crags         *heightmap.Grid // noise a few cells wide
	pushX, pushZ  *heightmap.Grid // noise that bends what the coarser level hands on
	talus         []float32       // the most metres that the ground can rise in a cell
	drive         []float32       // uplift over the rock's softness, about 0 to 1
	target, spare []float32
}

// newStreamGrid has heights of 0.
func (s *solver) newStreamGrid(ctx context.Context, level int) (*streamGrid, error) {
	w := s.master.Window(level).Grow(pad)
	cell := max(s.master.Cell(level))
	fields := []heightmap.Field{
		s.ground,
		s.texture(s.master, "hardness", 4*s.Hillslope, 6, 0.75),
		s.texture(s.master, fmt.Sprint("crags ", level), 5*cell, 1, 0),
		s.texture(s.master, fmt.Sprint("push x ", level), 9*cell, 1, 0),
		s.texture(s.master, fmt.Sprint("push z ", level), 9*cell, 1, 0),
	}
	grids := make([]*heightmap.Grid, len(fields))
	for i, field := range fields {
		var err error
		if grids[i], err = heightmap.Compute(ctx, field, w); err != nil {
			return nil, err
		}
	}
	plain, hardness, crags, pushX, pushZ := grids[0], grids[1], grids[2], grids[3], grids[4]
	if i := slices.IndexFunc(plain.Values, func(h float32) bool { return !(portable.Abs(h) < 1e15) }); i >= 0 {
		return nil, fmt.Errorf("the ground has a height of %g; each must be within ±1e15", plain.Values[i])
	}
	n := w.W * w.H
	g := &streamGrid{
		solver: s, cell: float32(cell), plain: plain, crags: crags, pushX: pushX, pushZ: pushZ, height: heightmap.NewGrid(w),
		talus: hardness.Values, drive: make([]float32, n), target: make([]float32, n), spare: make([]float32, n),
	}
	parallel.Rows(n, g.weighRock)
	return g, nil
}

// inherit takes the heights of the next coarser level, if there is one.
func (g *streamGrid) inherit(coarser *heightmap.Grid) {
	if coarser != nil {
		parallel.Rows(g.height.H, func(from, to int) { doubled(g.height, coarser, g.pushX, g.pushZ, from, to) })
	}
	g.pushX, g.pushZ = nil, nil
}

// talusRise is the metres that rock of average strength can rise in a cell.
func (g *streamGrid) talusRise() float32 { return float32(portable.Slope(g.Talus) * g.cell) }

// weighRock sets drive and talus, which comes in holding the hardness noise.
func (g *streamGrid) weighRock(from, to int) {
	rise, variation := g.talusRise(), float32(2*g.Hardness)
	for i := from; i < to; i++ {
		strength := portable.Exp2(float32(variation * g.talus[i]))
		g.talus[i], g.drive[i] = rise*strength, strength
	}
}

// lastRound is the round that routes the finished ground.
const lastRound = -1

// drain fills a surface's pits and finds its network.
func (g *streamGrid) drain(surface *heightmap.Grid, round int) error {
	return g.Route(surface, noise.Hash(g.Key, int32(g.height.Level), int32(round)))
}

// streamArea turns cells of drainage into multiples of the area at which streams begin.
func (g *streamGrid) streamArea() float32 {
	hillslopes := g.cell / float32(g.Hillslope)
	return portable.Clamp(hillslopes*hillslopes, 1e-15, 1e15)
}

// findRises sets target to how far each sample would stand above its receiver at rest.
func (g *streamGrid) findRises() {
	perCell, power, steepness := g.streamArea(), float32(-g.Concavity), g.talusRise()
	easing := func(area float32) float32 { return portable.Pow(float32(area*perCell), power) }
	var ofSmall [512]float32 // an area is a whole number, and most are small
	for area := range ofSmall {
		ofSmall[area] = easing(float32(area))
	}
	parallel.Rows(len(g.target), func(from, to int) {
		for i := from; i < to; i++ {
			if area := g.Area[i]; area < float32(len(ofSmall)) {
				g.target[i] = ofSmall[int(area)]
			} else {
				g.target[i] = easing(area)
			}
		}
		capRises(g.target[from:to], g.drive[from:], g.Run[from:], g.talus[from:], steepness)
	})
}

// cliffs is the steepest rise that may stay, in the memory of target.
func (g *streamGrid) cliffs() []float32 {
	const overTalus = 1.25
	for i, talus := range g.talus {
		g.target[i] = talus * overTalus
	}
	return g.target
}

// repeat runs a level's rounds: many on a coarse grid, and two on a fine one.
func (g *streamGrid) repeat(ctx context.Context, erode func(round int) error) error {
	if g.Amount == 0 {
		return nil
	}
	rounds := max(32>>(levelOf(coarsestCells)-g.height.Level), 2)
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := erode(round); err != nil {
			return err
		}
		if round == rounds-2 {
			g.roughen()
		}
	}
	return nil
}

// roughen adds crags to steep ground, for the rivers of this stage and the next to work on.
func (g *streamGrid) roughen() {
	detail, perRise := float32(g.Detail), 1/g.talusRise()
	if g.height.Level > levelOf(1024) {
		detail *= 2 // later stages wear these down
	}
	h, width := g.target, g.height.W
	copy(h, g.height.Values)
	parallel.Rows(len(h)-2*width, func(from, to int) {
		for i := width + from; i < width+to; i++ {
			fall := float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+width]-h[i-width]))
			crag := 0.9 - float32(2*portable.Abs(g.crags.Values[i]))
			g.height.Values[i] += float32(detail * crag * min(fall, g.talus[i]) * portable.Smoothstep(0.2, 0.9, fall*perRise))
		}
	})
}

// depositOn is how far the ground has risen above the rock.
func (g *streamGrid) depositOn(rock []float32) *heightmap.Grid {
	deposit := heightmap.NewGrid(g.height.Window)
	for i, h := range g.height.Values {
		deposit.Values[i] = h - rock[i]
	}
	return deposit
}

func (g *streamGrid) flow() *heightmap.Grid {
	const doublings = 16 // of drainage area, from a flow of 0 to one of 1
	world, flow := g.master.Window(g.height.Level), heightmap.NewGrid(g.height.Window)
	full := portable.Log2(float32(world.W*world.H) / 4)
	parallel.Rows(len(g.Area), func(from, to int) {
		for i := from; i < to; i++ {
			// Leaving out the sample's own cell keeps ridges at 0 on any grid.
			flow.Values[i] = portable.Clamp(1+float32((portable.Log2(g.Area[i]-0.999)-full)*(1.0/doublings)), 0, 1)
		}
	})
	return flow
}
