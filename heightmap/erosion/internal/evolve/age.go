package evolve

import (
	"context"

	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/portable"
)

// An era is the work done on one level of the world grid.
type era struct {
	time     float32 // how long water cuts
	rounds   int
	fracture float32
}

// eras are those of the draft, the next finer level, and all after it.
var eras = []era{{0.6, 4, 0}, {1.5, 4, 0}, {1.1, 2, 0.5}}

// patches is noise that makes some places on a level rougher than others.
func (l *land) patches() []float32 {
	const patchCells = 20
	return l.texture("patches", patchCells, 2)
}

// age weathers a level of the world grid, and lets water and gravity move what comes loose.
func (l *land) age(ctx context.Context) error {
	const wanderCells = 6
	finer := l.layout.Draft - l.Level
	era, patches := eras[min(finer, len(eras)-1)], l.patches()
	l.weather(patches, weathering{name: "early", knobs: 0.5, ledges: 0.85, crests: 0.3, coarseToo: finer == 0})
	l.fillPlains()
	walls, power := l.walls(), make([]float32, len(patches))
	l.runoff.wander = l.texture("wander", wanderCells, 1)
	for range era.rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.runoff.route(l, l.grids[Height])
		l.runoff.accumulate()
		l.cutGullies(era.time/float32(era.rounds), walls, power)
		l.carrySediment()
		l.creep(1/float32(era.rounds), power)
	}
	l.runoff.wander = nil
	l.fillPlains()
	l.weather(patches, weathering{name: "late", knobs: 0.26, ledges: 0.15, crests: 0.1})
	if era.fracture > 0 {
		l.fracture(patches, era.fracture)
	}
	return nil
}

// findFlow routes the water over any pits, and sets Flow from 0 on a ridge to 1 where a quarter of the world drains.
func (l *land) findFlow() error {
	filled := l.grid(Height).Crop(l.Window)
	if err := hydrology.Fill(filled); err != nil {
		return err
	}
	l.runoff.route(l, filled.Values)
	l.runoff.accumulate()
	const doublings = 16
	world := l.frame.Window(l.Level)
	full := portable.Log2(float32(world.W*world.H) / 4)
	l.rows(len(filled.Values), func(from, to int) {
		for i := from; i < to; i++ {
			l.grids[Flow][i] = portable.Clamp(1+float32((portable.Log2(l.runoff.area[i]-0.999)-full)*(1.0/doublings)), 0, 1)
		}
	})
	return nil
}
