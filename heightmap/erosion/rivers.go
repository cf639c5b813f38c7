package erosion

import (
	"context"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A stage is the world grid at one level. Each round moves it part of the way to
// the steady state of the stream power law, where a river's slope is
// uplift × (drainage area)^−concavity, capped at the talus slope.
type stage struct {
	*solver
	cell          float32
	plain         *heightmap.Grid // the ground before erosion
	height        *heightmap.Grid
	crags         *heightmap.Grid // noise a few cells wide
	talus         []float32       // the most metres that the ground can rise in a cell
	drive         []float32       // uplift over the rock's softness, about 0 to 1
	target, spare []float32
	flooded       *heightmap.Grid // for Carve, which routes over pits but keeps them
	*network
}

func (s *solver) newStage(ctx context.Context, level int, coarser *stage) (*stage, error) {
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
	if i := slices.IndexFunc(grids[0].Values, func(h float32) bool { return !(portable.Abs(h) < 1e15) }); i >= 0 {
		return nil, fmt.Errorf("the ground has a height of %g; each must be within ±1e15", grids[0].Values[i])
	}
	n := w.W * w.H
	st := &stage{
		solver: s, cell: float32(cell), plain: grids[0], crags: grids[2], height: heightmap.NewGrid(w),
		talus: grids[1].Values, drive: make([]float32, n), target: make([]float32, n), spare: make([]float32, n), network: newNetwork(n),
	}
	if s.Method == Carve {
		st.flooded = heightmap.NewGrid(w)
	}
	parallel.Rows(n, st.weighRock)
	st.start(coarser, grids[3], grids[4])
	return st, nil
}

// weighRock sets drive and talus, which comes in holding the hardness noise.
func (st *stage) weighRock(from, to int) {
	rise, variation := float32(portable.Slope(st.Talus)*st.cell), float32(2*st.Hardness)
	for i := from; i < to; i++ {
		strength := portable.Exp2(float32(variation * st.talus[i]))
		st.talus[i], st.drive[i] = rise*strength, strength
		if st.Method == Uplift {
			const leastUplift = 0.01 // keeps the plains draining
			uplift := leastUplift + portable.Pow(portable.Clamp(st.plain.Values[i]/float32(st.Height), 0, 2), float32(st.Contrast))
			// Where uplift is slow, soil creeps down before a slope can steepen to the talus angle.
			st.drive[i], st.talus[i] = strength*uplift, st.talus[i]*uplift/portable.Hypot(uplift, 0.3)
		}
	}
}

func (st *stage) start(coarser *stage, pushX, pushZ *heightmap.Grid) {
	h := st.height.Values
	if coarser != nil {
		previous := coarser.result()
		parallel.Rows(st.height.H, func(from, to int) { doubled(st.height, previous, pushX, pushZ, from, to) })
	}
	switch {
	case st.Method == Carve:
		for i, plain := range st.plain.Values {
			h[i] += plain
		}
	case coarser == nil:
		// Low, gentle ground that already leans as the uplift does lets the great rivers find their way.
		for i, drive := range st.drive {
			h[i] = float32(drive * st.cell * (2 + st.crags.Values[i]))
		}
	}
}

// result is what the next stage starts from: the height or, for Carve, its change.
func (st *stage) result() *heightmap.Grid {
	if st.Method == Carve {
		for i, plain := range st.plain.Values {
			st.height.Values[i] -= plain
		}
	}
	return st.height
}

// drain finds the network of the present heights.
func (st *stage) drain(round int) {
	surface := st.height
	if st.Method == Carve {
		surface = st.flooded
		copy(surface.Values, st.height.Values)
	}
	st.route(surface, noise.Hash(st.Key, int32(st.height.Level), int32(round)))
}

// streamArea turns cells of drainage into multiples of the area at which streams begin.
func (st *stage) streamArea() float32 {
	hillslopes := st.cell / float32(st.Hillslope)
	return portable.Clamp(hillslopes*hillslopes, 1e-15, 1e15)
}

func (st *stage) erode(round int) {
	st.drain(round)
	h, target, perCell, power := st.height.Values, st.target, st.streamArea(), float32(-st.Concavity)
	steepness := float32(portable.Slope(st.Talus) * st.cell)
	parallel.Rows(len(h), func(from, to int) {
		for i := from; i < to; i++ {
			rise := float32(steepness * st.drive[i] * portable.Pow(float32(st.area[i]*perCell), power))
			target[i] = st.run[i] * rise / portable.Hypot(1, portable.Clamp(rise/st.talus[i], 0, 1e15))
		}
	})
	if st.Method == Carve {
		st.cut()
	} else {
		st.grow()
	}
	limitSlopes(st.height, st.cliffs(), st.spare)
	if st.Method == Uplift {
		st.creep()
	}
}

// creep rounds off the gentle ground and leaves the steep ground sharp.
func (st *stage) creep() {
	h, width, perRise := st.target, st.height.W, 1/float32(portable.Slope(st.Talus)*st.cell)
	copy(h, st.height.Values)
	parallel.Rows(st.height.H-2, func(from, to int) {
		for y := from + 1; y <= to; y++ {
			for i := y*width + 1; i < (y+1)*width-1; i++ {
				softness := portable.Smoothstep(0.85, 0.3, st.talus[i]*perRise)
				bulge := (h[i-1] - h[i]) + (h[i+1] - h[i]) + (h[i-width] - h[i]) + (h[i+width] - h[i])
				st.height.Values[i] += float32(0.2 * softness * bulge)
			}
		}
	})
}

// roughen adds crags to steep ground, for the rivers of this stage and the next to work on.
func (st *stage) roughen() {
	detail, perRise := float32(st.Detail), 1/float32(portable.Slope(st.Talus)*st.cell)
	if st.height.Level > levelOf(1024) {
		detail *= 2 // later stages wear these down
	}
	h, width := st.target, st.height.W
	copy(h, st.height.Values)
	parallel.Rows(len(h)-2*width, func(from, to int) {
		for i := width + from; i < width+to; i++ {
			fall := float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+width]-h[i-width]))
			crag := 0.9 - float32(2*portable.Abs(st.crags.Values[i]))
			st.height.Values[i] += float32(detail * crag * min(fall, st.talus[i]) * portable.Smoothstep(0.2, 0.9, fall*perRise))
		}
	})
}

const blend = 0.25

// grow turns each sample's rise above its receiver into a height, walking upstream.
func (st *stage) grow() {
	h, target := st.height.Values, st.target
	for _, i := range slices.Backward(st.order) {
		if receiver := st.receiver[i]; receiver == i {
			target[i] = h[i]
		} else {
			target[i] += target[receiver]
		}
	}
	for i := range h {
		h[i] = portable.Lerp(h[i], target[i], blend)
	}
}

// cut sinks each stream by a depth that grows with its drainage, but never below its
// receiver, by more than a twentieth of the relief, or below the lowest ground.
func (st *stage) cut() {
	h, plain, perCell := st.height.Values, st.plain.Values, st.streamArea()
	span := st.plain.Crop(st.master.Window(st.plain.Level)).Range()
	depth := float32(min(0.3*st.Hillslope, span.Span()/20))
	for _, i := range slices.Backward(st.order) {
		receiver := st.receiver[i]
		if receiver == i {
			continue
		}
		reach := portable.Sqrt(float32((st.area[i] - 1) * perCell))
		steepness := portable.Clamp((h[i]-h[receiver])/(st.run[i]*st.talus[i])*2.5, 0, 1)
		deepest := max(plain[i]-depth*steepness*reach/(0.6+reach), float32(span.Lo))
		if floor := max(deepest, h[receiver]+float32(0.1*st.target[i])); floor < h[i] {
			h[i] = portable.Lerp(h[i], floor, 2*blend)
		}
	}
}

// cliffs is the steepest rise that may stay, in the memory of target. Carve spares the cliffs that it was given.
func (st *stage) cliffs() []float32 {
	rise, plain, width := st.target, st.plain.Values, st.plain.W
	for i, talus := range st.talus {
		rise[i] = talus * 1.25
	}
	if st.Method == Carve {
		for i := width; i < len(plain)-width; i++ {
			given := portable.Hypot(plain[i]-min(plain[i-1], plain[i+1], plain[i]), plain[i]-min(plain[i-width], plain[i+width], plain[i]))
			rise[i] = max(float32(0.75*st.talus[i]), given)
		}
	}
	return rise
}
