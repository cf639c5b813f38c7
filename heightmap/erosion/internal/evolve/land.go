package evolve

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// The channels that evolve adds to those of every world grid, and that others may read.
const (
	Ice       = worldgrid.Channels + iota // metres
	Structure                             // the height of the bed that is numbered 0
)

// land is a window of one level, as water and weather work on it after the ice age.
type land struct {
	*geology
	heightmap.Window
	frame heightmap.Frame
	cell  float32 // metres
	// rows cuts a loop into runs: for all cores on the world grid, and for this one in a window.
	rows func(n int, work func(from, to int))

	height  []float32 // metres, sediment and ice included
	flow    []float32 // drainage area on a log scale; only a window below the world grid has it
	wear    []float32 // metres cut away
	deposit []float32 // metres of scree and sediment
	ice     []float32 // metres

	// These are the sites' own.
	structure  []float32
	usualSlope []float32
	bedded     []float32
	dissection []float32
	softness   []float32

	floodPlain []float32 // its level, in metres
	change     []float32 // metres that a step is about to add to the height
	runoff     runoff
	drawn      map[texture][]float32 // beforehand, and not yet used
}

// carried are the channels that a finer level takes from a coarser one as they are.
func (l *land) carried() []*[]float32 {
	return []*[]float32{
		&l.wear, &l.deposit, &l.ice, &l.structure, &l.usualSlope, &l.bedded, &l.dissection, &l.softness, &l.floodPlain,
	}
}

// channels are in the order of a [Result]'s grids.
func (l *land) channels() []*[]float32 {
	return append([]*[]float32{&l.height, &l.flow}, l.carried()...)
}

func (l *land) gridOf(values []float32) *heightmap.Grid {
	return &heightmap.Grid{Window: l.Window, Values: values}
}

// newLand is a level of the world grid, with zeros.
func newLand(g *geology, level int) *land {
	l := &land{geology: g, Window: g.layout.Window(level), frame: g.layout.Frame, cell: g.layout.cell(level), rows: parallel.Rows}
	for _, values := range append(l.carried(), &l.height, &l.change) {
		*values = l.plane()
	}
	return l
}

// land is the draft, ready to age.
func (h *slopes) land(g *glaciers) *land {
	l := newLand(h.geology, h.height.Level)
	var measuring sync.WaitGroup
	measuring.Go(func() { l.wear = h.wear() })
	l.height = h.height.Values
	l.floodPlain = h.floodPlains(g)
	measuring.Wait()
	for i, at := range h.sites {
		l.structure[i] = at.structure
		l.usualSlope[i] = at.slope * h.steepness
		l.bedded[i] = at.bedded
		l.dissection[i] = at.dissection
		l.softness[i] = at.softness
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

// around gives the rows above, beside and below an inner sample, each from one sample further west.
func (l *land) around(values []float32, i int) (above, middle, below []float32) {
	return values[i-l.W-1:], values[i-1:], values[i+l.W-1:]
}

// onThisCore is rows that cuts nothing.
func onThisCore(n int, work func(from, to int)) { work(0, n) }

// plane has a 0 for each sample.
func (l *land) plane() []float32 { return make([]float32, l.W*l.H) }

func (l *land) applyChange() {
	l.inner(func(from, to int) { addTo(l.height[from:to], l.change[from:]) })
}

// fall is the metres that the ground drops across a cell.
func (l *land) fall(i int) float32 {
	h := l.height
	return float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+l.W]-h[i-l.W]))
}

// softened is a value averaged with its eight neighbours, alike in every direction.
func (l *land) softened(v []float32, i int) float32 {
	const (
		ownWeight    = 0.4
		sideWeight   = 0.1
		cornerWeight = 0.05
	)
	sides := v[i-1] + v[i+1] + v[i-l.W] + v[i+l.W]
	corners := v[i-l.W-1] + v[i-l.W+1] + v[i+l.W-1] + v[i+l.W+1]
	return float32(ownWeight*v[i]) + float32(sideWeight*sides) + float32(cornerWeight*corners)
}

func (l *land) thawed(i int) float32 { return thawed(l.ice[i], l.Height) }
func (l *land) bare(i int) float32   { return bare(l.deposit[i], l.ice[i], l.cell, l.Height) }

// thawed is 0 on a glacier and 1 away from it.
func thawed(ice, relief float32) float32 {
	const thinIce = 1.0 / 250 // of the relief
	thaw := float32(1)
	if ice > 0 {
		thaw = portable.Smoothstep(relief*thinIce, 0, ice)
	}
	return thaw
}

// bare is 1 on bedrock, and near 0 under sediment or ice.
func bare(deposit, ice, cell, relief float32) float32 {
	const (
		mostHidden  = 0.93
		hiddenUnder = 0.15 // cells of sediment
	)
	hidden := float32(mostHidden * portable.Smoothstep(0, hiddenUnder*cell, deposit))
	return (1 - hidden) * thawed(ice, relief)
}
