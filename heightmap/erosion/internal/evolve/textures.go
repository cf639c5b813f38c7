package evolve

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/parallel"
)

// A texture is noise for one purpose, which differs on each level.
type texture struct {
	purpose string
	cells   float64 // its wavelength
	octaves int
}

var (
	pushEast    = texture{purpose: "push x", cells: 6.5, octaves: 1}
	pushSouth   = texture{purpose: "push z", cells: 6.5, octaves: 1}
	patchiness  = texture{purpose: "patches", cells: 20, octaves: 2} // makes some places rougher than others
	waterWander = texture{purpose: "wander", cells: 6, octaves: 1}
	jointWander = texture{purpose: "joints", cells: 9, octaves: 2}
)

// knobsOf are those of a weathering, by its name.
func knobsOf(name string, octaves int) texture {
	const finestCells = 3.2
	return texture{purpose: "knobs " + name, cells: finestCells * float64(octaves), octaves: octaves}
}

// texture gives the land's samples of one.
func (l *land) texture(t texture) []float32 {
	if values, exists := l.drawn[t]; exists {
		delete(l.drawn, t)
		return values
	}
	field := worldgrid.Texture{
		Purpose:    fmt.Sprint(t.purpose, " ", l.Level),
		Wavelength: t.cells * max(l.frame.Cell(l.Level)),
		Octaves:    t.octaves,
	}.On(l.frame, l.Key)
	values := l.plane()
	l.rows(l.H, func(from, to int) {
		band := heightmap.Window{X: l.X, Y: l.Y + from, W: l.W, H: to - from, Level: l.Level}
		field.Fill(&heightmap.Grid{Window: band, Values: values[from*l.W : to*l.W]})
	})
	return values
}

// readyLands are blank ones for the next few levels below the draft, with their textures. It works on one core, beside the draft.
func readyLands(g *geology) map[int]*land {
	const mostLevels = 2 // finer ones would take too much memory
	lands := map[int]*land{}
	for level := max(g.layout.Draft-mostLevels, g.layout.Finest); level < g.layout.Draft; level++ {
		l, drawn := newLand(g, level), map[texture][]float32{}
		l.rows = onThisCore
		for _, t := range []texture{pushEast, pushSouth, patchiness, waterWander, knobsOf(early.name, 1), knobsOf(late.name, 1)} {
			drawn[t] = l.texture(t)
		}
		l.rows, l.drawn = parallel.Rows, drawn
		lands[level] = l
	}
	return lands
}
