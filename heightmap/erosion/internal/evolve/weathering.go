package evolve

import (
	"github.com/massif-terrain/massif/internal/portable"
)

// A weathering is how strongly each form is brought out.
type weathering struct {
	name                  string
	knobs, ledges, crests float32
	coarseToo             bool // also knobs of twice the size
}

// bare is 1 on bedrock, and near 0 under sediment or ice.
func (l *land) bare(i int) float32 {
	const mostHidden, hiddenAt = 0.93, 0.15 // the second is cells
	return (1 - float32(mostHidden*portable.Smoothstep(0, hiddenAt*l.cell, l.grids[Deposit][i]))) * l.thawed(i)
}

// weather wears soft rock back faster than hard, at the scale of the grid: beds become ledges, and sound blocks knobs.
// patches is noise that makes some places rougher than others.
func (l *land) weather(patches []float32, w weathering) {
	const (
		knobCells                  = 3.2
		roughByPatch, roughByRange = 0.75, 0.35 // doublings
		roughHard, roughBySoft     = 1.1, -0.3
		sharpestCrest              = 0.3 // cells, as are the next
		leastKnob, greatestKnob    = 0.13, 0.9
		knobByDrop, knobByUsual    = 0.35, 0.3
		knobByCrest                = 2
		bedsByDrop, thinnestBed    = 1.5, 0.1
	)
	h, octaves := l.grids[Height], 1
	if w.coarseToo {
		octaves, w.knobs = 2, 2*w.knobs
	}
	knobs := l.texture("knobs "+w.name, knobCells*float64(octaves), octaves)
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			drop, bare, soft := l.fall(i), l.bare(i), l.grids[softness][i]
			patch := portable.Exp2(float32(roughByPatch*patches[i]) + float32(roughByRange*l.roughness))
			rough := l.Detail * bare * patch * (roughHard + float32(roughBySoft*soft))
			crest := portable.Clamp(h[i]-float32(0.25*(h[i-1]+h[i+1]+h[i-l.W]+h[i+l.W])), 0, sharpestCrest*l.cell)
			least := float32(l.cell * (leastKnob + float32(knobByUsual*l.grids[usualSlope][i])))
			knob := float32(knobByDrop*drop) + least + float32(knobByCrest*crest)
			sharpened := float32(w.crests * bare * crest * (1 - square(soft)))
			l.change[i] = float32(w.knobs*rough*portable.Clamp(knob, 0, greatestKnob*l.cell)*knobs[i]) + sharpened
			if contrast := l.grids[bedded][i]; contrast > 0 {
				overhang := l.beds.overhang(h[i]-l.grids[Structure][i], float32(bedsByDrop*drop)+float32(thinnestBed*l.cell))
				l.change[i] += float32(w.ledges * bare * contrast * overhang)
			}
		}
	})
	l.applyChange()
}
