package brush

import (
	"math"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// Growth is the spurs and gullies of ground that strokes have moved.
//
// The detail's networks read hundreds of metres around a sample, so through them one stroke would change another's ground.
// This is phasor noise instead (Tricard et al. 2019): in each octave, stripes run down the slope that the coarser ones leave,
// so that gullies branch. A stroke steers only the octaves that are finer than itself.
type Growth struct {
	// tilts has, for each place, what the strokes add whose coarsest octave is that one. An octave with none is nil.
	tilts  [octaves][]tilt
	places int
}

const (
	octaves          = 11
	finestWavelength = 2.5 // metres; each octave has twice that of the one before
)

// A tilt is a slope as rise over run, and a height over the radius of the stroke that made it.
type tilt struct{ east, south, bulk float32 }

// NewGrowth is for so many places.
func NewGrowth(places int) *Growth { return &Growth{places: places} }

// Adder gives a function that takes note of a stroke's touch, where it lifts the ground by so many metres at a weight of 1.
func (g *Growth) Adder(radius, lift float64) func(i int, t Touch) {
	const coarsest = 1.1 // wavelength, in radii
	place := portable.Clamp(portable.Log2(float32(coarsest*radius/finestWavelength)), -1, octaves-1)
	below := int(portable.Floor(place))
	toAbove := place - float32(below)
	var planes [2][]tilt
	for k := range planes {
		if octave := below + k; octave >= 0 && octave < octaves {
			if g.tilts[octave] == nil {
				g.tilts[octave] = make([]tilt, g.places)
			}
			planes[k] = g.tilts[octave]
		}
	}
	lifts, perRadius := [2]float32{float32(lift) * (1 - toAbove), float32(lift) * toAbove}, float32(1/radius)
	return func(i int, t Touch) {
		for k, tilts := range planes {
			if tilts != nil {
				tilts[i].east += float32(lifts[k] * t.East)
				tilts[i].south += float32(lifts[k] * t.South)
				tilts[i].bulk += float32(lifts[k] * t.Value * perRadius)
			}
		}
	}
}

// Keep leaves only a share of what would grow at a place.
func (g *Growth) Keep(i int, share float32) {
	for _, tilts := range &g.tilts {
		if tilts != nil {
			t := &tilts[i]
			t.east, t.south, t.bulk = t.east*share, t.south*share, t.bulk*share
		}
	}
}

// A Grower turns a growth into heights.
type Grower struct {
	Key    uint32
	Origin [2]float64 // of the world, on the endless ground
	Detail float32    // from 0 to 1: how strong the octaves are that only detailed ground has
}

// A Slope is rise over run, to the east and to the south.
type Slope [2]float32

// Steepness is its rise over run straight downhill.
func (s Slope) Steepness() float32 { return portable.Hypot(s[0], s[1]) }

// Grow gives the metres that grow at a place whose samples are a cell apart. It takes the slope there without any stroke,
// and gives the slope with them. The numbers were tuned by eye.
func (gr *Grower) Grow(g *Growth, i int, at plane.Point, cell float32, slope Slope) (height float32, _ Slope) {
	const (
		depth      = 0.12 // of the wavelength, on the steepest ground
		branching  = 0.45 // how much of its slope an octave hands on
		patchiness = 1.1  // how much rougher an octave is on the spurs of those before
		handedOn   = 0.45 // of an octave's spurs, to that roughness
	)
	var sum tilt
	var spurs float32
	var recent, all float32 // bulk: that of the strokes which have just joined in, and that of all
	for octave := octaves - 1; octave >= 0; octave-- {
		recent = float32(recent * 0.6)
		if tilts := g.tilts[octave]; tilts != nil {
			t := tilts[i]
			recent, all = recent+portable.Abs(t.bulk), all+portable.Abs(t.bulk)
			sum = tilt{sum.east + t.east, sum.south + t.south, sum.bulk + t.bulk}
			slope = Slope{slope[0] + t.east, slope[1] + t.south}
		}
		if sum.bulk == 0 {
			continue
		}
		wavelength := float32(finestWavelength * float32(int(1)<<octave))
		presence := float32(gr.shown(wavelength, cell) * sum.vigour())
		if presence == 0 {
			continue
		}
		kind := octaveKinds[min(octave, len(octaveKinds)-1)].towards(leading, recent/all)
		across := contourOf(slope, kind.striped)
		wave, fall := gr.stripes(octave, at, float64(wavelength), across)
		strength := float32(depth * kind.strength * presence * (1 + float32(patchiness*spurs)))
		edged := float32(1.6*portable.Abs(fall)) - 0.8
		height += float32(strength * wavelength * portable.Lerp(wave, -edged, kind.edged))
		turn := float32(branching * 2 * math.Pi * strength * fall)
		slope = Slope{slope[0] - float32(turn*across[0]), slope[1] - float32(turn*across[1])}
		spurs = portable.Lerp(spurs, wave, float32(handedOn*min(3*presence, 1)))
	}
	return height, slope
}

// shown is how much of an octave a world has, on samples a cell apart.
func (gr *Grower) shown(wavelength, cell float32) float32 {
	const (
		plainest       = 20     // metres, down to which a world with no detail has them
		unseen, inFull = 2, 3.5 // cells
	)
	share := portable.Smoothstep(unseen, inFull, wavelength/cell)
	if wavelength < plainest {
		return share * gr.Detail
	}
	return share
}

// vigour is from 0 to 1, by how steep the strokes have made a place. On their skirts, gullies must not cut below the old ground.
func (t tilt) vigour() float32 {
	const (
		onTop      = 0.5 // the rise over run that a unit of bulk counts as
		onSkirts   = 2.2 // and the most that it allows
		leastSteep = 0.005
		halfSteep  = 0.5
	)
	bulk := portable.Abs(t.bulk)
	steep := max(min(portable.Hypot(portable.Hypot(t.east, t.south), onTop*bulk), float32(onSkirts*bulk))-leastSteep, 0)
	return steep / (steep + halfSteep)
}

// An octaveKind is the look of one octave.
type octaveKind struct {
	strength float32
	striped  float32 // what is little so is knolls and stones
	edged    float32 // the share of it that has sharp crests
}

func (k octaveKind) towards(other octaveKind, t float32) octaveKind {
	return octaveKind{
		strength: portable.Lerp(k.strength, other.strength, t),
		striped:  portable.Lerp(k.striped, other.striped, t),
		edged:    portable.Lerp(k.edged, other.edged, t),
	}
}

// leading is the kind of a stroke's own coarsest octaves, which give a hill of any size its spurs.
var leading = octaveKind{strength: 1.35, striped: 0.85, edged: 0.2}

// octaveKinds are from the finest up. The last stands for all that are coarser.
var octaveKinds = [...]octaveKind{
	{strength: 0.6, striped: 0.05},
	{strength: 0.75, striped: 0.1, edged: 0.4},
	{strength: 0.75, striped: 0.2, edged: 0.45},
	{strength: 0.7, striped: 0.45, edged: 0.4},
	{strength: 0.8, striped: 0.7, edged: 0.3},
	{strength: 1, striped: 0.85, edged: 0.25},
}

// contourOf points along the hillside. It shrinks to nothing on level ground, where stripes then turn into hummocks.
func contourOf(s Slope, length float32) Slope {
	const level = 0.22 // rise over run
	scale := length / portable.Hypot(s.Steepness(), level)
	return Slope{-s[1] * scale, s[0] * scale}
}

// stripes blends the waves of the four nearest nodes of a lattice. It gives about the cosine and the sine of their phase.
func (gr *Grower) stripes(octave int, at plane.Point, wavelength float64, across Slope) (wave, fall float32) {
	const (
		cosTurn, sinTurn = 0.8, 0.6 // the lattice lies askew to the samples
		weakest          = 0.45     // where the four cancel, the stripes fade
		sharpness        = 0.3
		slowest, spread  = 0.6, 0.7 // of a node's frequency
	)
	east, south := (at[0]+gr.Origin[0])/wavelength, (at[1]+gr.Origin[1])/wavelength
	shift := float64(0.37 * float64(octave))
	u, v := float64(cosTurn*east)+float64(sinTurn*south)+shift, float64(cosTurn*south)-float64(sinTurn*east)+shift
	alongU := float32(cosTurn*across[0]) + float32(sinTurn*across[1])
	alongV := float32(cosTurn*across[1]) - float32(sinTurn*across[0])
	column, row := int32(int64(math.Floor(u))), int32(int64(math.Floor(v)))
	toU, toV := portable.Fraction(u), portable.Fraction(v)
	easedU, easedV := portable.Smoothstep(0, 1, toU), portable.Smoothstep(0, 1, toV)
	sharesU, sharesV := [2]float32{1 - easedU, easedU}, [2]float32{1 - easedV, easedV}
	for corner := range int32(4) {
		du, dv := corner&1, corner>>1
		luck := noise.Hash(gr.Key+uint32(octave), column+du, row+dv)
		aside := float32(alongU*(toU-float32(du))) + float32(alongV*(toV-float32(dv)))
		turns := float32(aside*(slowest+float32(spread*noise.Unit(luck<<16)))) + noise.Unit(luck)
		share := float32(sharesU[du] * sharesV[dv])
		wave += float32(share * sine(turns+0.25))
		fall += float32(share * sine(turns))
	}
	scale := 1 / portable.Hypot(portable.Hypot(wave, fall), weakest)
	wave *= scale
	return wave * (1 + float32(sharpness*wave*wave*wave*wave)), fall * scale
}

// sine is two parabolas that come near it, for an angle of over −8 turns.
func sine(turns float32) float32 {
	turns += 8
	half := 1 - float32(2*(turns-float32(int32(turns))))
	return 4 * half * (1 - portable.Abs(half))
}
