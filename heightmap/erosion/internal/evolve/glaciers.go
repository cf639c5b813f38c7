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

func newGlaciers(s *solver, r *rivers) *glaciers {
	const lineByCold, melt = -0.3, 2.5 // the first is a share of Height
	g := &glaciers{rivers: r, line: s.SnowLine + float32(lineByCold*s.geology.cold*s.Height)}
	g.flux = r.iceFlux(g.line, melt)
	return g
}

// iceFlux gathers snow above a line, and melts the ice below it, so many times as fast for each metre and as wide as the glacier is.
func (r *rivers) iceFlux(line, melt float32) []float32 {
	const fullSnow, mostMelt = 0.3, 2 // the share of Height above the line, and times that snow
	flux, nodeArea := make([]float32, len(r.height)), square(r.spacing)
	for _, i := range slices.Backward(r.order) {
		balance := portable.Clamp((r.height[i]-line)/(fullSnow*r.Height), -mostMelt, 1)
		if balance < 0 {
			balance *= melt * portable.Sqrt(portable.Sqrt(flux[i]/nodeArea))
		}
		if flux[i] = max(flux[i]+float32(balance*nodeArea), 0); r.receiver[i] != i {
			flux[r.receiver[i]] += flux[i]
		}
	}
	return flux
}

// A trough is the cross-section of a glacier's bed.
type trough struct{ bed, halfWidth, wall float32 }

func (g *glaciers) troughAt(i int32) trough {
	const (
		cutStarts, cutFull       = 0.7, 7     // hillslopes squared
		usualWidth, widthPower   = 0.27, 0.27 // hillslopes, and of the size
		usualDepth, depthPower   = 0.034, 0.25
		wallOverWidth            = 0.22
		basinLength, basinDepths = 3.5, 0.9 // hillslopes, and doublings
	)
	size := g.inHillslopes(g.flux[i])
	strength := g.Glaciers * portable.Smoothstep(cutStarts, cutFull, size)
	if strength == 0 {
		return trough{bed: g.height[i]}
	}
	halfWidth := g.Hillslope * usualWidth * portable.Pow(size, widthPower) * portable.Sqrt(strength)
	// Ice quarries some rock more than other, which leaves basins behind bars.
	quarried := portable.Exp2(basinDepths * g.geology.quarrying.octaves(g.places[i].times(1/(basinLength*g.Hillslope)), 2, 0.5))
	depth := float32(g.Height * usualDepth * strength * portable.Pow(size, depthPower) * quarried * g.geology.untouched(g.places[i]))
	return trough{g.height[i] - depth, halfWidth, wallOverWidth * halfWidth}
}

// carve cuts the troughs and the cirques, and lets their walls stand steeper than the slopes that they cut into.
func (g *glaciers) carve(h *slopes) {
	if g.Glaciers == 0 {
		return
	}
	const lipFall, lipWidth, lipWall, wallsSteeper = 0.35, 0.85, 0.7, 1.25
	const narrowest, fullWidth = 0.7, 1.8 // half widths, in cells
	draftCell := g.cell(g.Draft)
	heights, cut := h.height.Values, make([]bool, len(h.height.Values))
	scoop := func(a, b point, upper, lower trough) {
		h.alongReach(a, b, max(upper.halfWidth, lower.halfWidth), func(j int, distance, along float32) {
			halfWidth := portable.Lerp(upper.halfWidth, lower.halfWidth, along)
			across := distance / (halfWidth + 1e-9)
			wall := float32(portable.Lerp(upper.wall, lower.wall, along) * h.steepness * square(square(across)))
			// A trough too narrow for the grid fades in, or it would open a whole valley as it reached its first sample.
			resolved := portable.Smoothstep(narrowest*draftCell, fullWidth*draftCell, halfWidth)
			if floor := portable.Lerp(upper.bed, lower.bed, along) + wall; across <= 1 && floor < heights[j] && resolved > 0 {
				heights[j], cut[j] = portable.Lerp(heights[j], floor, resolved), true
			}
		})
	}
	for i, down := range g.receiver {
		if upper, lower := g.troughAt(int32(i)), g.troughAt(down); upper.halfWidth > 0 {
			if g.mainStem[down] != int32(i) { // a tributary's ice met the trunk's at its surface, so its valley hangs
				lower = trough{g.height[down] - (g.height[i] - upper.bed), upper.halfWidth, upper.wall}
			}
			scoop(g.places[i], g.places[down], upper, lower)
		}
		if centre, bowl, exists := g.cirqueAbove(int32(i)); exists {
			lip := trough{portable.Lerp(bowl.bed, g.height[down], lipFall), lipWidth * bowl.halfWidth, lipWall * bowl.wall}
			scoop(centre, g.places[down], bowl, lip)
		}
	}
	march(h.height, cut, func(i int32, from, cells float32) float32 { return h.rise(i, from, cells, wallsSteeper) })
}

// cirqueAbove is the bowl whose lip is at a node, where a valley begins above the snow line.
func (g *glaciers) cirqueAbove(i int32) (centre point, bowl trough, exists bool) {
	const (
		catchmentNodes = 11
		// These are shares of Height.
		shadeGain, lowestLine, scoopStarts, scoopFull, clearOfOld = 0.08, 0.3, -0.12, 0.1, -0.15
		smallest, largest                                         = 0.3, 0.95 // hillslopes
		// These are shares of the radius.
		lowestFloor, highestFloor, wall, behindLip = 0.05, 0.3, 0.3, 0.35
	)
	up, catchment := g.mainStem[i], square(g.spacing)*catchmentNodes
	if up == none || g.area[i] < catchment || g.area[up] >= catchment {
		return centre, bowl, false
	}
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(g.key("cirques"), i, purpose)) }
	uphill := g.places[up].minus(g.places[i])
	uphill = uphill.times(1 / uphill.length())
	shade := float32(shadeGain * uphill.z) // a slope that rises to the south faces north
	strength := g.Glaciers * portable.Smoothstep(scoopStarts, scoopFull, shade+(g.height[i]-max(g.line, lowestLine*g.Height))/g.Height)
	strength *= portable.Smoothstep(0, clearOfOld, (g.height[i]-g.sites[i].oldSurface)/g.Height) // it has no steep head to scoop
	radius := g.Hillslope * portable.Sqrt(strength) * portable.Lerp(smallest, largest, draw(0))
	bowl = trough{g.height[i] + float32(radius*portable.Lerp(lowestFloor, highestFloor, draw(1))), radius, wall * radius}
	return g.places[i].plus(uphill.times(behindLip * radius)), bowl, radius > 0
}
