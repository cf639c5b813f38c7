package erosion

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// The Carve method, which is frozen.

// A carveGrid cuts valleys into the plain ground. From level to level it hands on only the change in height.
type carveGrid struct {
	*streamGrid
	filled *heightmap.Grid // water is routed over pits, but the ground keeps them
}

func newCarve(ctx context.Context, frame heightmap.Frame, ground Ground, plain heightmap.Field, options Options) (*local, error) {
	world, err := solveCarve(ctx, frame, ground, options)
	if err != nil {
		return nil, err
	}
	l := &local{Options: options, frame: frame, plain: plain, world: world, datum: plain}
	l.addDetail, l.detailMargin, l.slumps = l.cutGullies, gullyMargin, true
	l.mix = func(change *heightmap.Grid) {
		for i, h := range heightmap.Read(plain, change.Window).Values {
			change.Values[i] = h + float32(float32(options.Amount)*change.Values[i])
		}
	}
	return l, nil
}

// solveCarve starts at the draft's level: the ground has its great valleys, and coarser cuts would take its summits too.
func solveCarve(ctx context.Context, frame heightmap.Frame, ground Ground, options Options) (*worldGrid, error) {
	s, err := newSolver(frame, ground, options)
	if err != nil {
		return nil, err
	}
	draft, finest := s.levels()
	c, err := s.carveLevel(ctx, draft, nil)
	for level := draft - 1; level >= finest && err == nil; level-- {
		s.announce(level)
		c, err = s.carveLevel(ctx, level, c.intoChange())
	}
	if err != nil {
		return nil, err
	}
	return c.finish()
}

func (s *solver) carveLevel(ctx context.Context, level int, coarserChange *heightmap.Grid) (*carveGrid, error) {
	g, err := s.newStreamGrid(ctx, level)
	if err != nil {
		return nil, err
	}
	g.inherit(coarserChange)
	for i, plain := range g.plain.Values {
		g.height.Values[i] += plain
	}
	c := &carveGrid{g, heightmap.NewGrid(g.height.Window)}
	return c, c.repeat(ctx, c.erode)
}

// intoChange takes the plain ground away from the heights, which are then of no more use.
func (c *carveGrid) intoChange() *heightmap.Grid {
	for i, plain := range c.plain.Values {
		c.height.Values[i] -= plain
	}
	return c.height
}

func (c *carveGrid) drainOverPits(round int) error {
	copy(c.filled.Values, c.height.Values)
	return c.drain(c.filled, round)
}

func (c *carveGrid) erode(round int) error {
	if err := c.drainOverPits(round); err != nil {
		return err
	}
	c.findRises()
	c.cut()
	limitSlopes(c.height, c.givenCliffs(), c.spare)
	return nil
}

// cut sinks each stream by a depth that grows with its drainage, but never below its
// receiver, by more than a twentieth of the relief, or below the lowest ground.
func (c *carveGrid) cut() {
	h, plain, perCell := c.height.Values, c.plain.Values, c.streamArea()
	span := c.plain.Crop(c.master.Window(c.plain.Level)).Range()
	depth := float32(min(0.3*c.Hillslope, span.Span()/20))
	for _, i := range slices.Backward(c.Order) {
		receiver := c.Receiver[i]
		if receiver == i {
			continue
		}
		reach := portable.Sqrt(float32((c.Area[i] - 1) * perCell))
		steepness := portable.Clamp((h[i]-h[receiver])/(c.Run[i]*c.talus[i])*2.5, 0, 1)
		deepest := max(plain[i]-depth*steepness*reach/(0.6+reach), float32(span.Lo))
		if floor := max(deepest, h[receiver]+float32(0.1*c.target[i])); floor < h[i] {
			h[i] = portable.Lerp(h[i], floor, 2*roundShare)
		}
	}
}

// givenCliffs is the steepest rise that may stay, which spares the cliffs of the plain ground.
func (c *carveGrid) givenCliffs() []float32 {
	rise, plain, width := c.cliffs(), c.plain.Values, c.plain.W
	for i := width; i < len(plain)-width; i++ {
		across, down := plain[i]-min(plain[i-1], plain[i+1], plain[i]), plain[i]-min(plain[i-width], plain[i+width], plain[i])
		rise[i] = max(float32(0.75*c.talus[i]), portable.Hypot(across, down))
	}
	return rise
}

// finish lays the sediment of the last level.
func (c *carveGrid) finish() (*worldGrid, error) {
	rock, wear := slices.Clone(c.height.Values), heightmap.NewGrid(c.height.Window)
	if c.Amount > 0 {
		for i, plain := range c.plain.Values {
			wear.Values[i] = max(plain-rock[i], 0)
		}
		c.laySediment()
		c.settle(rock)
	}
	if err := c.drainOverPits(lastRound); err != nil {
		return nil, err
	}
	deposit := c.depositOn(rock)
	return c.publish(c.intoChange(), c.flow(), wear, deposit)
}
