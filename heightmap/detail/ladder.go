package detail

import (
	"fmt"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/detail/internal/network"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	finestCell      = 0.5 // metres
	finestBroadCell = 4   // the finest that the broad network makes
	cachedSamples   = 3 << 20
)

// A ladder is the ground at every rung. The rungs are the levels of one frame, whose middle sample is the world's centre on each.
type ladder struct {
	Options
	character
	ground Ground
	frame  heightmap.Frame
	top    int // the level that comes from the ground itself

	rock   heightmap.Field // the heights without ice
	mantle *mantle         // or nil if the ladder starts below its rung
	// patches says which ground is rougher than its neighbours, within about ±1.
	patches heightmap.Field
}

func newLadder(ground Ground, options Options) *ladder {
	l := &ladder{Options: options, character: styles[options.Style], ground: ground}
	l.frame, l.top = ladderFrame(ground)
	l.rock = l.cached(l.fillRung, 2*cachedSamples) // a coarse rung costs most to make again, and a fine one would push it out
	l.patches = l.noise("patches", 520, 4, 0.75)
	l.mantle = l.newMantle()
	return l
}

// ladderFrame covers the ground, and gives the level whose cells are about those of the ground.
func ladderFrame(ground Ground) (_ heightmap.Frame, top int) {
	const (
		mostRungs = 14
		// A top rung may have cells so many times those of the ground. A solver's last forms are its least lifelike, so they are left out.
		widestSurveyed, widestSolved = 1.15, 4
	)
	widest := widestSolved * max(ground.Frame.CellX, ground.Frame.CellZ)
	if ground.Surveyed {
		widest = widestSurveyed * max(ground.Frame.CellX, ground.Frame.CellZ)
	}
	_, exponent := math.Frexp(widest)
	topCell := math.Ldexp(1, exponent-1)
	cell := topCell
	for cell > finestCell && top < mostRungs {
		cell, top = cell/2, top+1
	}
	samples := func(metres float64) int { return 2*int(math.Ceil(metres/2/topCell))<<top + 1 }
	return heightmap.Frame{W: samples(ground.Frame.Width()), H: samples(ground.Frame.Depth()), CellX: cell, CellZ: cell}, top
}

// blockSides are those of the rungs' caches, from the finest up. Ravines and scree have wide margins.
var blockSides = []int{96, 96, 96, 128, 96, 128}

func (l *ladder) cached(field heightmap.FieldFunc, samples int) heightmap.Field {
	stage := func(w heightmap.Window) []*heightmap.Grid { return []*heightmap.Grid{heightmap.Read(field, w)} }
	return heightmap.CacheInBlocks(stage, 1, l.frame, samples, blockSides)[0]
}

func (l *ladder) cell(level int) float32 { return float32(math.Ldexp(l.frame.CellX, level)) }

// levelOf is the rung whose cells are a power of two metres. It may lie beyond either end of the ladder.
func (l *ladder) levelOf(cell float64) int {
	_, exponent := math.Frexp(cell / l.frame.CellX)
	return exponent - 1
}

// laid puts one of the ground's fields on the ladder. It keeps nil as it is.
func (l *ladder) laid(field heightmap.Field) heightmap.Field {
	return heightmap.Reframe(field, l.ground.Frame, l.frame)
}

func (l *ladder) noise(purpose string, wavelength float64, octaves int, gain float64) heightmap.Field {
	field, err := noise.New(l.frame, noise.Options{
		Key: noise.Key(int64(l.Key), purpose), Kind: noise.Simplex, Wavelength: wavelength, Octaves: octaves, Gain: gain, Origin: l.Origin,
	})
	if err != nil {
		panic("detail: " + err.Error()) // the frame and the origin were checked, and the rest is ours
	}
	return field
}

// dice gives random bits for each sample of a rung, which are fixed to the ground.
func (l *ladder) dice(purpose string, level int) func(x, y int) uint32 {
	cell := float64(l.cell(level))
	key := noise.Key(int64(l.Key), fmt.Sprint(purpose, " ", cell))
	west := int(math.Round((l.Origin[0] + l.frame.X(0, 0)) / cell))
	north := int(math.Round((l.Origin[1] + l.frame.Z(0, 0)) / cell))
	return func(x, y int) uint32 { return noise.Hash(key, int32(west+x), int32(north+y)) }
}

func (l *ladder) fillRung(dst *heightmap.Grid) {
	if dst.Level >= l.top {
		l.fillTop(dst)
	} else if rounds := l.holdingRounds(dst.Level); rounds > 0 {
		around := heightmap.Borrow(nil, dst.Grow(2*rounds*holdingSteps))
		defer heightmap.Release(around)
		l.grow(around)
		l.holdToSource(around, rounds)
		dst.Paste(around)
	} else {
		l.grow(dst)
	}
}

// grow doubles the rung above, and then runs the processes that work at this scale.
func (l *ladder) grow(dst *heightmap.Grid) {
	if l.mantle != nil && dst.Level == l.mantle.level {
		l.mantle.buried.Fill(dst)
	} else {
		l.fillBare(dst)
	}
	l.cutRavines(dst)
	l.layBeds(dst)
	l.mottle(dst)
}

// fillBare is the rung above, doubled and with its crests sharpened.
func (l *ladder) fillBare(dst *heightmap.Grid) {
	if l.rung(dst.Level).crests == 0 {
		l.double(dst)
		return
	}
	around := heightmap.Borrow(nil, dst.Grow(facetMargin))
	defer heightmap.Release(around)
	l.double(around)
	l.sharpen(dst, around)
}

// double has a network enlarge the rung above.
func (l *ladder) double(dst *heightmap.Grid) {
	net, kind := network.Fine(), l.kind
	if cell := l.cell(dst.Level); cell >= finestBroadCell {
		const middleCell, mostScale = 8, 0.75 // the network has seen no coarser cells than the second stands for
		net, kind.Scale = network.Broad(), min(portable.Log2(cell/middleCell)/2, mostScale)
	}
	doubled := heightmap.Borrow(nil, dst.Grow(1))
	window := net.Needs(doubled.Window)
	around := heightmap.Borrow(l.rock, window.Grow(roughnessMargin))
	defer heightmap.Release(doubled, around)
	net.Double(doubled, network.Request{
		Heights:   around.Crop(window),
		Roughness: l.roughnessOf(around),
		Strength:  float32(l.Amount),
		Cell:      l.cell(window.Level),
		Kind:      kind,
		Noise:     l.dice("grain", window.Level),
	})
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		roundOff(dst.Row(y), doubled.Row(y-1), doubled.Row(y), doubled.Row(y+1))
	}
}
