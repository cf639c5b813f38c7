package evolve

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// slopes are the hillsides of the draft. Each rises from its river as steeply as the rock at
// that height holds, so hard beds stand as cliffs, and a ridge is where two sides meet.
type slopes struct {
	*geology
	cell      float32 // metres
	steepness float32 // times each site's own slope
	sites     []site
	height    *heightmap.Grid
}

// newSlopes is the draft, or a coarser trial that covers the same ground.
func (s *solver) newSlopes(level int, r *rivers) *slopes {
	w := s.layout.Frame.Window(level).Grow(s.layout.Margin >> (level - s.layout.Draft))
	h := &slopes{geology: s.geology, cell: s.layout.cell(level), height: heightmap.NewGrid(w)}
	h.sites = s.sitesAt(level, w.W*w.H, func(i int) point { return s.layout.placeOf(w, i) })
	h.steepenGorges(r)
	return h
}

// steepenGorges steepens the foot of each hillside whose river has lately cut down faster than the slope could follow.
func (h *slopes) steepenGorges(r *rivers) {
	const (
		gorgeWidth  = 0.9 // hillslopes from the river
		fullWithin  = 0.3 // of that width
		gorgeStarts = 1.5 // the river's size
		gorgeFull   = 8   // the river's size
		inHardRock  = 1.1 // the strength, less 1 in the softest
		mostSteeper = 0.75
	)
	gorge := make([]float32, len(h.sites))
	width := gorgeWidth * h.Hillslope
	for i, down := range r.receiver {
		strength := portable.Smoothstep(gorgeStarts, gorgeFull, h.inHillslopes(r.area[i])) * (inHardRock - r.sites[i].softness)
		if strength > 0 {
			h.alongReach(r.places[i], r.places[down], width, func(j int, distance, _ float32) {
				gorge[j] = max(gorge[j], strength*portable.Smoothstep(width, fullWithin*width, distance))
			})
		}
	}
	for i := range h.sites {
		h.sites[i].slope *= 1 + float32(mostSteeper*gorge[i])
	}
}

// alongReach visits the samples within so many metres of the line from one place to another as the rock winds it,
// with their distance from it in metres and how far along it they lie, from 0 to 1.
func (h *slopes) alongReach(from, to point, metres float32, visit func(i int, distance, along float32)) {
	const mostDrift = 1.0 / 130 // sides
	w, perMetre := h.height.Window, 1/h.cell

	// From here on, lengths are in cells.
	a, b := h.layout.locate(w, from), h.layout.locate(w, to)
	radius := min(metres/h.cell, float32(w.W+w.H))
	reach := radius + float32(h.layout.side()*mostDrift*perMetre)
	left := max(int(min(a.x, b.x)-reach), 0)
	right := min(int(max(a.x, b.x)+reach), w.W-1)
	top := max(int(min(a.z, b.z)-reach), 0)
	bottom := min(int(max(a.z, b.z)+reach), w.H-1)

	line := b.minus(a)
	perSquare := 1 / (line.dot(line) + 1e-9)
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			i := y*w.W + x
			offset := point{float32(x), float32(y)}.minus(a).plus(h.sites[i].drift.times(perMetre))
			along := portable.Clamp(offset.dot(line)*perSquare, 0, 1)
			aside := offset.minus(line.times(along))
			if aside.dot(aside) <= square(radius) {
				visit(i, float32(aside.length()*h.cell), along)
			}
		}
	}
}

// raise builds the hillsides over the rivers.
func (h *slopes) raise(r *rivers, steepness float32) {
	h.steepness = steepness
	for i := range h.height.Values {
		h.height.Values[i] = unreached
	}
	for i := range int32(len(r.receiver)) {
		h.layFloor(r, i)
	}
	if h.guides != nil {
		h.floodLakes()
	}
	march(h.height, nil, func(i int32, from, cells float32) float32 { return h.rise(i, from, cells, 1) })
}

// layFloor draws the valley floor of the reach below a node, and the foot of its banks.
func (h *slopes) layFloor(r *rivers, i int32) {
	const (
		leastValley = 1.2 // a size; the mesh's smaller streams fade into the hillside
		bankCells   = 1.4
	)
	heights, down := h.height.Values, r.receiver[i]
	faded := portable.Smoothstep(leastValley, 0, sizeOf(r.area[i], r.sites[i].dissection, r.Hillslope))
	lift := h.steepness * r.sites[i].slope * h.Hillslope * faded
	upper, lower := r.floorWidths(i)
	h.alongReach(r.places[i], r.places[down], max(upper, lower)+float32(bankCells*h.cell), func(j int, distance, along float32) {
		bed := lift + portable.Lerp(r.height[i], r.height[down], along)
		upTheBank := max(distance-portable.Lerp(upper, lower, along), 0)
		heights[j] = min(heights[j], bed+float32(h.steepness*h.sites[j].slope*upTheBank))
	})
}

// rise is how many metres so many cells of rock hold above a height, at so many times its usual slope.
func (h *slopes) rise(i int32, from, cells, times float32) float32 {
	const (
		lookAhead     = 0.7 // of the usual rise
		bedsBlurred   = 1.4 // of the usual rise: thinner beds would alias, and finer grids bring them back
		sheerest      = 1.7 // rise over run
		sheerByCliffs = 2.6 // rise over run
	)
	at := &h.sites[i]
	run := float32(h.cell * cells * h.steepness * times)
	usual := float32(run * at.slope)
	rise := float32(run * h.slopeAt(at, from+float32(lookAhead*usual), float32(bedsBlurred*usual)))
	// A high wall falls under its own weight, however hard its beds (Schmidt & Montgomery 1995).
	most := h.cell * cells * (sheerest + float32(sheerByCliffs*square(square(h.Geology.Cliffs))))
	return rise / portable.Sqrt(portable.Sqrt(1+square(square(rise/most))))
}

// wear is the depth below a gentle roof laid over the ridges, since there is no earlier surface.
func (h *slopes) wear() []float32 {
	const pitch = 0.25 // of the usual slope
	// Upside down, slopes that climb from every sample raise the valleys to the roof.
	upsideDown := heightmap.NewGrid(h.height.Window)
	for i, height := range h.height.Values {
		upsideDown.Values[i] = -height
	}
	march(upsideDown, nil, func(i int32, _, cells float32) float32 {
		return pitch * cells * h.cell * h.steepness * h.sites[i].slope
	})
	wear := make([]float32, len(h.sites))
	for i, height := range h.height.Values {
		wear[i] = -upsideDown.Values[i] - height
	}
	return wear
}
