package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// glaciers are the ice of the last cold age. Ice follows the valleys, and cuts by how much of it passes (Hergarten 2021).
type glaciers struct {
	*rivers
	line float32   // the height above which snow outlasted the summer
	flux []float32 // at each node: square metres of catchment, weighted by their height above the line
}

func newGlaciers(r *rivers) *glaciers {
	const (
		lineByCold = -0.3 // of Height
		melt       = 2.5  // times the rate at which snow gathers
	)
	line := r.Glaciers.Line + float32(lineByCold*r.traits.cold*r.Height)
	return &glaciers{rivers: r, line: line, flux: r.iceFlux(line, melt)}
}

// iceFlux gathers snow above a line, and melts the ice below it, so many times as fast for each metre and as wide as the glacier is.
func (r *rivers) iceFlux(line, melt float32) []float32 {
	const (
		fullSnow = 0.3 // of Height, above the line
		mostMelt = 2   // times that snow
	)
	flux := make([]float32, len(r.height))
	nodeArea := square(r.spacing)
	for _, i := range slices.Backward(r.order) {
		balance := portable.Clamp((r.height[i]-line)/(fullSnow*r.Height), -mostMelt, 1)
		if balance < 0 {
			width := portable.Sqrt(portable.Sqrt(flux[i] / nodeArea))
			balance *= melt * width
		}
		flux[i] = max(flux[i]+float32(balance*nodeArea), 0)
		if down := r.receiver[i]; down != i {
			flux[down] += flux[i]
		}
	}
	return flux
}

// A trough is the cross-section of a glacier's bed, in metres.
type trough struct {
	bed       float32 // the height of its middle
	halfWidth float32 // 0 where there is none
	wall      float32 // how far its edge rises above the bed
}

func (g *glaciers) troughAt(i int32) trough {
	const (
		cutStarts      = 0.7   // the size of the flux
		cutFull        = 7     // the size of the flux
		usualWidth     = 0.27  // hillslopes, at a size of 1
		widthPower     = 0.27  // of the size
		usualDepth     = 0.034 // of Height, at a size of 1
		depthPower     = 0.25  // of the size
		wallOverWidth  = 0.22
		basinDoublings = 0.9 // of the depth
	)
	size := g.inHillslopes(g.flux[i])
	strength := g.Glaciers.Amount * portable.Smoothstep(cutStarts, cutFull, size)
	if strength == 0 {
		return trough{bed: g.height[i]}
	}
	halfWidth := g.Hillslope * usualWidth * portable.Pow(size, widthPower) * portable.Sqrt(strength)
	// Ice quarries some rock more than other, which leaves basins behind bars.
	quarried := portable.Exp2(basinDoublings * g.patterns.quarrying.at(g.places[i]))
	depth := float32(g.Height * usualDepth * strength * portable.Pow(size, depthPower) * quarried * g.untouched(g.places[i]))
	return trough{bed: g.height[i] - depth, halfWidth: halfWidth, wall: wallOverWidth * halfWidth}
}

// carve cuts the troughs and the cirques, and lets their walls stand steeper than the slopes that they cut into.
func (g *glaciers) carve(h *slopes) {
	const wallsSteeper = 1.25
	if g.Glaciers.Amount == 0 {
		return
	}
	cut := make([]bool, len(h.height.Values))
	for i := range int32(len(g.receiver)) {
		g.carveTrough(h, i, cut)
		g.carveCirque(h, i, cut)
	}
	march(h.height, cut, func(i int32, from, cells float32) float32 { return h.rise(i, from, cells, wallsSteeper) })
}

// carveTrough cuts the reach below a node.
func (g *glaciers) carveTrough(h *slopes, i int32, cut []bool) {
	upper := g.troughAt(i)
	if !(upper.halfWidth > 0) {
		return
	}
	down := g.receiver[i]
	lower := upper
	if g.mainStem[down] == i {
		lower = g.troughAt(down)
	} else { // a tributary's ice met the trunk's at its surface, so its valley hangs
		depth := g.height[i] - upper.bed
		lower.bed = g.height[down] - depth
	}
	h.scoop(g.places[i], g.places[down], upper, lower, cut)
}

// carveCirque cuts the bowl above a node, if there is one, and opens it to the valley over a narrower lip.
func (g *glaciers) carveCirque(h *slopes, i int32, cut []bool) {
	const (
		lipFall  = 0.35 // of the way from the bowl's floor to the river below
		lipWidth = 0.85 // of the bowl's
		lipWall  = 0.7  // of the bowl's
	)
	centre, bowl, exists := g.cirqueAbove(i)
	if !exists {
		return
	}
	down := g.receiver[i]
	lip := trough{
		bed:       portable.Lerp(bowl.bed, g.height[down], lipFall),
		halfWidth: lipWidth * bowl.halfWidth,
		wall:      lipWall * bowl.wall,
	}
	h.scoop(centre, g.places[down], bowl, lip, cut)
}

// scoop lowers the ground to a trough that changes from upper at a to lower at b, and marks the samples that it cuts.
func (h *slopes) scoop(a, b point, upper, lower trough, cut []bool) {
	// A trough too narrow for the grid fades in, or it would open a whole valley as it reached its first sample.
	const (
		narrowest = 0.7 // its half width, in cells of the draft
		fullWidth = 1.8
	)
	heights := h.height.Values
	draftCell := h.layout.cell(h.layout.Draft)
	h.alongReach(a, b, max(upper.halfWidth, lower.halfWidth), func(i int, distance, along float32) {
		halfWidth := portable.Lerp(upper.halfWidth, lower.halfWidth, along)
		across := distance / (halfWidth + 1e-9)
		wall := float32(portable.Lerp(upper.wall, lower.wall, along) * h.steepness * square(square(across)))
		floor := portable.Lerp(upper.bed, lower.bed, along) + wall
		resolved := portable.Smoothstep(narrowest*draftCell, fullWidth*draftCell, halfWidth)
		if across <= 1 && floor < heights[i] && resolved > 0 {
			heights[i] = portable.Lerp(heights[i], floor, resolved)
			cut[i] = true
		}
	})
}

// cirqueAbove is the bowl whose lip is at a node, where a valley begins above the snow line.
func (g *glaciers) cirqueAbove(i int32) (centre point, bowl trough, exists bool) {
	const (
		catchmentNodes = 11   // where a valley begins
		smallest       = 0.3  // the radius, in hillslopes
		largest        = 0.95 // the radius, in hillslopes
		lowestFloor    = 0.05 // radii above the lip
		highestFloor   = 0.3  // radii above the lip
		wall           = 0.3  // radii
		behindLip      = 0.35 // radii
	)
	up := g.mainStem[i]
	catchment := square(g.spacing) * catchmentNodes
	if up == none || g.area[i] < catchment || g.area[up] >= catchment {
		return centre, bowl, false
	}
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(g.key("cirques"), i, purpose)) }
	uphill := g.places[up].minus(g.places[i])
	uphill = uphill.times(1 / uphill.length())
	radius := g.Hillslope * portable.Sqrt(g.cirqueStrength(i, uphill)) * portable.Lerp(smallest, largest, draw(0))
	bowl = trough{
		bed:       g.height[i] + float32(radius*portable.Lerp(lowestFloor, highestFloor, draw(1))),
		halfWidth: radius,
		wall:      wall * radius,
	}
	return g.places[i].plus(uphill.times(behindLip * radius)), bowl, radius > 0
}

// cirqueStrength is from 0 to 1: highest for a valley head that is high, shady and steep.
func (g *glaciers) cirqueStrength(i int32, uphill point) float32 {
	const (
		shadeGain   = 0.08  // of Height
		lowestLine  = 0.3   // of Height
		scoopStarts = -0.12 // of Height, above the line
		scoopFull   = 0.1   // of Height, above the line
		clearOfOld  = -0.15 // of Height, above the old surface, which has no steep head to scoop
	)
	shade := float32(shadeGain * uphill.z) // a slope that rises to the south faces north
	overLine := (g.height[i] - max(g.line, lowestLine*g.Height)) / g.Height
	overOld := (g.height[i] - g.sites[i].oldSurface) / g.Height
	return g.Glaciers.Amount * portable.Smoothstep(scoopStarts, scoopFull, shade+overLine) * portable.Smoothstep(0, clearOfOld, overOld)
}
