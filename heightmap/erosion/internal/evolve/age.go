package evolve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
)

// An era is the work done on one level of the world grid.
type era struct {
	time     float32 // how long water cuts
	rounds   int     // that the time is split into
	fracture float32 // how strongly the rock breaks afterwards
}

// eras are those of the draft, the next finer level, and all after it.
var eras = []era{
	{time: 0.6, rounds: 4},
	{time: 1.5, rounds: 4},
	{time: 1.1, rounds: 2, fracture: 0.5},
}

// The weatherings before and after an era's water.
var (
	early = weathering{name: "early", knobs: 0.5, ledges: 0.85, crests: 0.3}
	late  = weathering{name: "late", knobs: 0.26, ledges: 0.15, crests: 0.1}
)

// age weathers a level of the world grid, and lets water and gravity move what comes loose.
func (l *land) age(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	finer := l.layout.Draft - l.Level
	era := eras[min(finer, len(eras)-1)]
	patches := l.texture(patchiness)
	first := early
	first.coarseToo = finer == 0
	l.weather(patches, first)
	l.fillPlains()
	if err := l.wash(ctx, era); err != nil {
		return err
	}
	l.fillPlains()
	l.weather(patches, late)
	if era.fracture > 0 {
		l.fracture(patches, era.fracture)
	}
	return nil
}

// wash runs an era's rounds: water cuts, carries the debris down, and the soil creeps.
func (l *land) wash(ctx context.Context, era era) error {
	gullies, sediment := l.newGullies(), l.newSediment()
	wander := l.texture(waterWander)
	creepRates := l.plane()
	rounds := float32(era.rounds)
	steps := []func(){
		func() { l.runoff.route(l, l.height, wander) },
		l.runoff.accumulate,
		func() { gullies.cut(era.time / rounds) },
		func() { sediment.carry(gullies.debris) },
		func() { l.creep(1/rounds, creepRates) },
	}
	for _, step := range slices.Repeat(steps, era.rounds) {
		step()
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// findFlow routes the water over any pits, and gives the flow. The heights have been checked, and it leaves them as they are.
func (l *land) findFlow() *heightmap.Grid {
	filled := l.gridOf(slices.Clone(l.height))
	_ = hydrology.Fill(filled)
	l.runoff.route(l, filled.Values, nil)
	l.runoff.accumulate()
	return l.layout.FlowOf(l.runoff.area, l.Level)
}
