package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// A weathering is how strongly each form is brought out.
type weathering struct {
	name      string // for its randomness
	knobs     float32
	ledges    float32
	crests    float32
	coarseToo bool // also knobs of twice the size
}

// weather wears soft rock back faster than hard, at the scale of the grid: beds become ledges, and sound blocks knobs.
// patches is noise that makes some places rougher than others.
func (l *land) weather(patches []float32, w weathering) {
	const (
		blurByDrop = 1.5 // the beds that this grid cannot show are left to a finer one
		leastBlur  = 0.1 // cells
	)
	octaves := 1
	if w.coarseToo {
		octaves = 2
		w.knobs *= 2
	}
	knobs := l.texture(knobsOf(w.name, octaves))
	l.eachFace(func(from, to int, f *faces) {
		weatherRock(l.change[from:to], f.drop, f.proud, f.bare, l.softness[from:], l.usualSlope[from:], patches[from:], knobs[from:],
			l.cell, l.Detail, l.traits.roughness, w.knobs, w.crests)
		for x, bedded := range l.bedded[from:to] {
			if i := from + x; bedded > 0 {
				blur := float32(blurByDrop*f.drop[x]) + float32(leastBlur*l.cell)
				overhang := l.beds.overhang(l.height[i]-l.structure[i], blur)
				l.change[i] += float32(w.ledges * f.bare[x] * bedded * overhang)
			}
		}
	})
	l.applyChange()
}

// faces describe one row of inner samples.
type faces struct {
	drop  []float32 // metres across a cell
	proud []float32 // metres above the neighbours
	bare  []float32
}

// eachFace is inner for work on the rock's faces.
func (l *land) eachFace(visit func(from, to int, f *faces)) {
	n := l.W - 2
	l.rows(l.H-2, func(top, bottom int) {
		f := &faces{drop: make([]float32, n), proud: make([]float32, n), bare: make([]float32, n)}
		for y := top + 1; y <= bottom; y++ {
			from := y*l.W + 1
			above, middle, below := l.around(l.height, from)
			surveyFaces(f.drop, f.proud, f.bare, l.deposit[from:], l.ice[from:], above, middle, below, l.cell, l.Height)
			visit(from, from+n, f)
		}
	})
}

// crestHeight is as much of a sample's metres above its neighbours as the weather sharpens.
func crestHeight(proud, cell float32) float32 {
	const sharpestCrest = 0.3 // cells
	return greatest(least(proud, sharpestCrest*cell), 0)
}

// roughnessOf is a usual roughness, varied by the place, the range and the rock.
func roughnessOf(usual, patch, trait, softness float32) float32 {
	const (
		roughByPatch  = 0.75 // doublings
		roughByTrait  = 0.35 // doublings
		roughWhenHard = 1.1
		roughBySoft   = -0.3
	)
	times := portable.Exp2(float32(roughByPatch*patch) + float32(roughByTrait*trait))
	return usual * times * (roughWhenHard + float32(roughBySoft*softness))
}

// tallestKnob is in metres.
func tallestKnob(drop, crest, usualSlope, cell float32) float32 {
	const (
		leastKnob    = 0.13 // cells
		greatestKnob = 0.9  // cells
		knobByDrop   = 0.35
		knobByUsual  = 0.3
		knobByCrest  = 2
	)
	onLevel := float32(cell * (leastKnob + float32(knobByUsual*usualSlope)))
	return greatest(least(float32(knobByDrop*drop)+onLevel+float32(knobByCrest*crest), greatestKnob*cell), 0)
}
