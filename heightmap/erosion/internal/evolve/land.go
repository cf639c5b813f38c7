package evolve

import (
	"fmt"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// The grids of a land. The first four are handed from level to level; the rest come from the sites.
const (
	Height    = iota // metres, sediment and ice included
	Flow             // drainage area on a log scale
	Wear             // metres cut away
	Deposit          // metres of scree and sediment
	Ice              // metres
	Structure        // the height of the bed that is numbered 0
	usualSlope
	bedded
	dissection
	softness
	plain // the level of the flood plains
	Grids
)

// land is a window of one level, as water and weather work on it after the ice age.
type land struct {
	*geology
	heightmap.Window
	frame heightmap.Frame
	cell  float32
	grids [Grids][]float32
	// rows cuts a loop into runs: for all cores on the world grid, and for this one in a window.
	rows func(n int, work func(from, to int))

	change []float32
	runoff runoff
}

func (l *land) grid(kind int) *heightmap.Grid {
	return &heightmap.Grid{Window: l.Window, Values: l.grids[kind]}
}

func newLand(g *geology, w heightmap.Window) *land {
	l := &land{geology: g, Window: w, frame: g.layout.Frame, cell: g.layout.cell(w.Level), rows: parallel.Rows}
	for kind := range l.grids {
		l.grids[kind] = make([]float32, w.W*w.H)
	}
	l.change = make([]float32, w.W*w.H)
	return l
}

// land is the draft, ready to age.
func (h *slopes) land(g *glaciers) *land {
	l := newLand(h.geology, h.height.Window)
	var measuring sync.WaitGroup
	measuring.Go(func() { l.grids[Wear] = h.wear() })
	l.grids[Height], l.grids[plain] = h.height.Values, h.floodPlains(g)
	measuring.Wait()
	for i, at := range h.sites {
		l.grids[usualSlope][i], l.grids[Structure][i], l.grids[bedded][i] = at.slope*h.steepness, at.structure, at.bedded
		l.grids[dissection][i], l.grids[softness][i] = at.dissection, at.softness
	}
	l.easeAlongCreases()
	return l
}

// inner visits the samples that have eight neighbours, a row at a time.
func (l *land) inner(visit func(from, to int)) {
	l.rows(l.H-2, func(from, to int) {
		for y := from + 1; y <= to; y++ {
			visit(y*l.W+1, (y+1)*l.W-1)
		}
	})
}

func (l *land) applyChange() {
	h := l.grids[Height]
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			h[i] += l.change[i]
		}
	})
}

// fall is the metres that the ground drops across a cell.
func (l *land) fall(i int) float32 {
	h := l.grids[Height]
	return float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+l.W]-h[i-l.W]))
}

// thawed is 0 on a glacier and 1 away from it.
func (l *land) thawed(i int) float32 {
	if l.grids[Ice][i] <= 0 {
		return 1
	}
	const thinIce = 1.0 / 250 // of Height
	return portable.Smoothstep(l.Options.Height*thinIce, 0, l.grids[Ice][i])
}

// texture is noise so many cells wide, for one purpose on this level.
func (l *land) texture(purpose string, cells float64, octaves int) []float32 {
	field, err := noise.New(l.frame, noise.Options{
		Key: l.key(fmt.Sprint(purpose, " ", l.Level)), Kind: noise.Simplex, Octaves: octaves,
		Wavelength: portable.Clamp(cells*max(l.frame.Cell(l.Level)), 1e-12, 1e12),
	})
	if err != nil {
		panic("evolve: " + err.Error()) // the frame was checked, and the rest is ours
	}
	values := make([]float32, l.W*l.H)
	l.rows(l.H, func(from, to int) {
		band := heightmap.Window{X: l.X, Y: l.Y + from, W: l.W, H: to - from, Level: l.Level}
		field.Fill(&heightmap.Grid{Window: band, Values: values[from*l.W : to*l.W]})
	})
	return values
}
