package erosion

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	// gullySteps is how many cells the rain on a sample runs before it is forgotten.
	gullySteps = 9
	// gullyMargin allows for them, and for a ring each to find slopes, directions and banks.
	gullyMargin = gullySteps + 3
)

// cutGullies roughens the ground, rains on it, and cuts where the water gathers.
// Loose ground is spared. The outer gullyMargin samples come out wrong.
func (l *local) cutGullies(grids []*heightmap.Grid) {
	height := grids[heightChannel]
	surface := height.Crop(height.Window)
	if l.datum != nil {
		for i, datum := range heightmap.Read(l.datum, height.Window).Values {
			surface.Values[i] += datum
		}
	}
	cellX, cellZ := l.frame.Cell(height.Level)
	cell := max(cellX, cellZ)
	crags := heightmap.Read(l.texture(l.frame, fmt.Sprint("gullies ", height.Level), 3.2*cell, 1, 0), height.Window).Values

	// Some faces are ribbed and some are smooth slabs, at each scale.
	ribbed := heightmap.Read(l.texture(l.frame, fmt.Sprint("ribs ", height.Level), 22*cell, 3, 0.7), height.Window).Values

	// bite is the height that detail scales with: the fall across a cell of bare rock.
	h, width, deposit := surface.Values, height.W, grids[depositChannel].Values
	bite, detail, perMetre := make([]float32, len(h)), float32(l.Detail), float32(1/cell)
	for i := width; i < len(h)-width; i++ {
		fall := float32(0.5 * portable.Hypot(h[i+1]-h[i-1], h[i+width]-h[i-width]))
		bare := 1 - float32(0.6*portable.Smoothstep(0, 1, deposit[i]*perMetre))
		bite[i] = detail * bare * portable.Clamp(0.5+float32(0.8*ribbed[i]), 0.2, 1) * fall / portable.Hypot(1, fall*perMetre*0.6)
	}
	for i := range h {
		crags[i] = float32(crags[i] * bite[i] * 0.8)
		h[i] += crags[i]
	}

	water, flow, wear := rain(surface), grids[flowChannel].Values, grids[wearChannel].Values
	for i := range water {
		water[i] = portable.Sqrt(water[i] * (1.0 / gullySteps))
		water[i] /= 1 + float32(0.3*water[i])
	}
	for i := width + 1; i < len(h)-width-1; i++ {
		const even = 0.72 // what an even slope gathers
		// Rain runs tightest along the axes, so the banks take most from the corners, which softens those gullies.
		sides := water[i-1] + water[i+1] + water[i-width] + water[i+width]
		corners := water[i-width-1] + water[i-width+1] + water[i+width-1] + water[i+width+1]
		gathered := float32(0.44*water[i]) + float32(0.02*sides) + float32(0.12*corners) - even
		cut := float32(gathered * bite[i] * 2.2)
		height.Values[i] += float32(0.85*crags[i]) - cut
		wear[i] += cut
		flow[i] += float32(gathered * 0.25 * bite[i] * perMetre)
	}
}

// rain is how many samples' water has passed each sample after gullySteps steps.
// Water leaves by the two neighbours on either side of the gradient (Tarboton 1997),
// so that it can run in any direction.
func rain(surface *heightmap.Grid) []float32 {
	type outflow struct {
		side, corner int32
		toCorner     float32
	}
	h, width := surface.Values, surface.W
	first, last := width+1, len(h)-width-1
	outflows := make([]outflow, len(h))
	for i := first; i < last; i++ {
		stepX, fallX := downhill(h, i, 1)
		stepY, fallY := downhill(h, i, width)
		if fallY > fallX {
			stepX, stepY, fallX, fallY = stepY, stepX, fallY, fallX
		}
		outflows[i] = outflow{int32(i + stepX), int32(i + stepX + stepY), fallY / (fallX + 1e-20)}
	}
	water, next := make([]float32, len(h)), make([]float32, len(h))
	for range gullySteps {
		clear(next)
		for i := first; i < last; i++ {
			o, leaving := outflows[i], water[i]+1
			aside := float32(leaving * o.toCorner)
			next[o.side] += leaving - aside
			next[o.corner] += aside
		}
		water, next = next, water
	}
	return water
}

// downhill is the step to the lower of two opposite neighbours, and the fall to it, if any.
func downhill(h []float32, i, step int) (int, float32) {
	if h[i-step] < h[i+step] {
		step = -step
	}
	fall := h[i] - h[i+step]
	return step, fall + portable.Abs(fall)
}
