package evolve

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// slopes are the hillsides of the draft. Each rises from its river as steeply as the rock at
// that height holds, so hard beds stand as cliffs, and a ridge is where two sides meet.
type slopes struct {
	*solver
	cell      float32
	steepness float32
	sites     []site
	height    *heightmap.Grid
}

func (s *solver) newSlopes(level int, r *rivers) *slopes {
	w := s.window(level)
	if level > s.Draft {
		w = s.Frame.Window(level).Grow(s.Margin >> (level - s.Draft))
	}
	h := &slopes{solver: s, cell: s.cell(level), height: heightmap.NewGrid(w)}
	h.sites = s.sitesAt(level, w.W*w.H, func(i int) point { return s.place(w.X+i%w.W, w.Y+i/w.W, level) })
	h.steepenGorges(r)
	return h
}

// steepenGorges steepens the foot of each hillside whose river has lately cut down faster than the slope could follow.
func (h *slopes) steepenGorges(r *rivers) {
	const (
		gorgeWidth, fullWithin  = 0.9, 0.3 // of a hillslope, and of that width
		gorgeStarts, gorgeFull  = 1.5, 8   // hillslopes squared
		inHardRock, mostSteeper = 1.1, 0.75
	)
	gorge, width := make([]float32, len(h.sites)), gorgeWidth*h.Hillslope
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

// alongReach visits the samples within radius metres of the line from a to b as the rock winds it, with
// their distance from it in metres and how far along it they lie, from 0 to 1.
func (h *slopes) alongReach(a, b point, radius float32, visit func(i int, distance, along float32)) {
	w, perMetre := h.height.Window, 1/h.cell
	a, b, radius = h.locate(w, a), h.locate(w, b), min(radius/h.cell, float32(w.W+w.H))
	const mostDrift = 1.0 / 130 // of a side
	line, reach := b.minus(a), radius+float32(h.side()*mostDrift*perMetre)
	perSquare := 1 / (line.dot(line) + 1e-9)
	for y := max(int(min(a.z, b.z)-reach), 0); y <= min(int(max(a.z, b.z)+reach), w.H-1); y++ {
		for x := max(int(min(a.x, b.x)-reach), 0); x <= min(int(max(a.x, b.x)+reach), w.W-1); x++ {
			offset := point{float32(x), float32(y)}.minus(a).plus(h.sites[y*w.W+x].drift.times(perMetre))
			along := portable.Clamp(offset.dot(line)*perSquare, 0, 1)
			if aside := offset.minus(line.times(along)); aside.dot(aside) <= square(radius) {
				visit(y*w.W+x, float32(aside.length()*h.cell), along)
			}
		}
	}
}

// raise builds the hillsides over the rivers.
func (h *slopes) raise(r *rivers, steepness float32) {
	const leastValley, bankCells = 1.2, 1.4 // the first is a size
	heights := h.height.Values
	for i := range heights {
		heights[i] = math.MaxFloat32
	}
	h.steepness = steepness
	for i, down := range r.receiver {
		upper, lower := r.floorWidths(int32(i))
		// The smallest streams of the mesh are no valleys: they fade into the hillside.
		lift := steepness * r.sites[i].slope * h.Hillslope * portable.Smoothstep(leastValley, 0, r.sizeOf(r.area[i], r.sites[i].dissection))
		h.alongReach(r.places[i], r.places[down], max(upper, lower)+float32(bankCells*h.cell), func(j int, distance, along float32) {
			bed, floor := lift+portable.Lerp(r.height[i], r.height[down], along), portable.Lerp(upper, lower, along)
			heights[j] = min(heights[j], bed+float32(steepness*h.sites[j].slope*max(distance-floor, 0)))
		})
	}
	if h.geology.guides != nil {
		h.floodLakes()
	}
	march(h.height, nil, func(i int32, from, cells float32) float32 { return h.rise(i, from, cells, 1) })
}

// rise is how many metres so many cells of rock hold above a height, at so many times its usual slope.
func (h *slopes) rise(i int32, from, cells, times float32) float32 {
	const (
		lookAhead, bedsBlurred  = 0.7, 1.4 // of the usual rise: thinner beds would alias, and finer grids bring them back
		sheerest, sheerByCliffs = 1.7, 2.6 // rise over run
	)
	at, run := &h.sites[i], float32(h.cell*cells*h.steepness*times)
	usual := float32(run * at.slope)
	rise := float32(run * h.geology.slopeAt(at, from+float32(lookAhead*usual), float32(bedsBlurred*usual)))
	// A high wall falls under its own weight, however hard its beds (Schmidt & Montgomery 1995).
	most := h.cell * cells * (sheerest + float32(sheerByCliffs*square(square(h.Cliffs))))
	return rise / portable.Sqrt(portable.Sqrt(1+square(square(rise/most))))
}

// wear is the depth below a gentle roof laid over the ridges, since there is no earlier surface.
func (h *slopes) wear() []float32 {
	const pitch = 0.25 // of the usual slope
	roof := heightmap.NewGrid(h.height.Window)
	for i, height := range h.height.Values {
		roof.Values[i] = -height
	}
	march(roof, nil, func(i int32, _, cells float32) float32 {
		return pitch * cells * h.cell * h.steepness * h.sites[i].slope
	})
	for i, height := range h.height.Values {
		roof.Values[i] = -roof.Values[i] - height
	}
	return roof.Values
}
