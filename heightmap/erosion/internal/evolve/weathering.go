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
		knobCells     = 3.2  // their wavelength
		roughByPatch  = 0.75 // doublings
		roughByTrait  = 0.35 // doublings
		roughWhenHard = 1.1
		roughBySoft   = -0.3
		sharpestCrest = 0.3  // cells above its neighbours
		leastKnob     = 0.13 // cells
		greatestKnob  = 0.9  // cells
		knobByDrop    = 0.35
		knobByUsual   = 0.3
		knobByCrest   = 2
		blurByDrop    = 1.5 // the beds that this grid cannot show are left to a finer one
		leastBlur     = 0.1 // cells
	)
	octaves := 1
	if w.coarseToo {
		octaves = 2
		w.knobs *= 2
	}
	h := l.height
	knobs := l.texture("knobs "+w.name, knobCells*float64(octaves), octaves)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			drop, bare, soft := l.fall(i), l.bare(i), l.softness[i]
			around := float32(0.25 * (h[i-1] + h[i+1] + h[i-l.W] + h[i+l.W]))
			crest := portable.Clamp(h[i]-around, 0, sharpestCrest*l.cell)

			patch := portable.Exp2(float32(roughByPatch*patches[i]) + float32(roughByTrait*l.traits.roughness))
			rough := l.Detail * bare * patch * (roughWhenHard + float32(roughBySoft*soft))
			least := float32(l.cell * (leastKnob + float32(knobByUsual*l.usualSlope[i])))
			tallest := portable.Clamp(float32(knobByDrop*drop)+least+float32(knobByCrest*crest), 0, greatestKnob*l.cell)
			knob := float32(w.knobs * rough * tallest * knobs[i])
			sharpened := float32(w.crests * bare * crest * (1 - square(soft)))
			l.change[i] = knob + sharpened

			if bedded := l.bedded[i]; bedded > 0 {
				blur := float32(blurByDrop*drop) + float32(leastBlur*l.cell)
				overhang := l.beds.overhang(h[i]-l.structure[i], blur)
				l.change[i] += float32(w.ledges * bare * bedded * overhang)
			}
		}
	})
	l.applyChange()
}
