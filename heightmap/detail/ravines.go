package detail

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A generation is the channels of one size.
type generation struct {
	cell      float64 // metres, of the rung that is cut
	above     int     // how many rungs above that its streams are found
	leastArea float32 // the nodes that must drain through a place for a channel to begin
	fullArea  float32 // and for it to have its whole depth
	depth     float32 // in the nodes' cells
	anywhere  float32 // the share of that on faces that are little dissected
}

var (
	ravines = generation{cell: 16, above: 2, leastArea: 2.5, fullArea: 18, depth: 0.7, anywhere: 0.3}
	gullies = generation{cell: 16, above: 1, leastArea: 6, fullArea: 50, depth: 0.3, anywhere: 0.2}
	brooks  = generation{cell: 4, above: 1, leastArea: 55, fullArea: 220, depth: 0.2, anywhere: 0.8}
)

// carrySteps is how many nodes a channel runs on, as it fades.
const carrySteps = 8

// widestChannel is the most cells of the nodes that a channel reaches to each side.
const widestChannel = 3

// cutRavines cuts V-shaped channels that deepen downstream. Where two meet they leave a sharp rib.
func (l *ladder) cutRavines(dst *heightmap.Grid) {
	if !l.ground.Surveyed { // a survey has its own
		l.cut(dst, ravines, l.ravines)
	}
	l.cut(dst, gullies, l.gullies)
	l.cut(dst, brooks, 1)
}

func (l *ladder) cut(dst *heightmap.Grid, g generation, strength float32) {
	const (
		longestStep  = 3 // cells, once a stream is eased
		refillRounds = 14
		refilled     = 0.8 // the share of the cut that is given back to the ground around, so that the land is not lowered
		softened     = 0.6 // the share of a round of smoothing
		wallByNoise  = 0.45
	)
	if dst.Level != l.levelOf(g.cell) {
		return
	}
	cuts := heightmap.NewGrid(dst.Grow(refillRounds))
	level, cell := dst.Level+g.above, l.cell(dst.Level+g.above)
	window := cuts.Coarser(g.above).Grow(widestChannel + longestStep + 1 + carrySteps + streamMargin)
	ground := heightmap.Borrow(l.rock, window)
	defer heightmap.Release(ground)
	s := findStreams(ground, cell, l.dice("streams", level))
	defer s.release()
	depths := l.depthsOf(s, g, strength)

	walls := heightmap.Read(l.noise("walls", 9*g.cell, 2, 0.7), cuts.Window).Values
	s.each(streamMargin+carrySteps+1, func(i, x, y int) {
		down := s.next(i, s.down[i])
		from, to := depths[i], depths[down]
		if from == 0 && (to == 0 || s.next(down, s.up[down]) != i) {
			return
		}
		reach := min(max(from, to)/(l.wallSlope*(1-wallByNoise)), widestChannel)
		s.around(i, x, y, reach, cuts.Window, func(sample int, along, away float32) {
			wall := l.wallSlope * (1 + float32(wallByNoise*portable.Clamp(walls[sample], -1, 1)))
			cuts.Values[sample] = max(cuts.Values[sample], portable.Lerp(from, to, along)-float32(wall*away))
		})
	})
	sharp := cuts.Crop(dst.Window)
	smooth(cuts, 1)
	for i, soft := range cuts.Crop(dst.Window).Values { // a V on a grid has teeth, which the next doubling would bring out
		sharp.Values[i] = portable.Lerp(sharp.Values[i], soft, softened)
	}
	smooth(cuts, refillRounds-1)
	for i, around := range cuts.Crop(dst.Window).Values {
		dst.Values[i] += float32(cell * (float32(refilled*around) - sharp.Values[i]))
	}
}

// depthsOf gives each node's depth in cells.
func (l *ladder) depthsOf(s *streams, g generation, strength float32) []float32 {
	read := func(field heightmap.Field) []float32 {
		values := s.plane()
		if field != nil {
			field.Fill(&heightmap.Grid{Window: s.Window, Values: values})
		}
		return values
	}
	dissection, flow := read(l.noise(fmt.Sprint("dissection ", g.cell), 80*g.cell, 2, 0.5)), read(l.laid(l.ground.Flow))
	slopes, depths, faded := s.plane(), s.plane(), s.plane()
	for i := range slopes {
		slopes[i] = (s.slope[s.next(i, s.up[i])] + s.slope[i] + s.slope[s.next(i, s.down[i])]) / 3
	}
	findDepths(depths, s.area, slopes, dissection, flow, g.leastArea, g.fullArea, g.depth*strength*float32(l.Amount), g.anywhere)
	// A channel does not end at once where it could not begin.
	for range carrySteps {
		fadeDepths(faded, depths, s.slope)
		deepen(s.inner(depths), faded, faded[s.W:], faded[2*s.W:], s.down, s.down[s.W:], s.down[2*s.W:])
	}
	return depths
}

// The rise over run at which a channel begins, and at which it has its whole depth.
const gentleBed, steepBed = 0.12, 0.7

// channelDepth grows with the water and with the slope, as in the stream-power law.
func channelDepth(area, slope, dissection, flow, leastArea, fullArea, fullDepth, anywhere float32) float32 {
	const (
		brook, river      = 0.5, 0.68 // of the ground's flow; its rivers have their beds already
		intact, dissected = -0.5, 0.25
	)
	water := (portable.Sqrt(area) - portable.Sqrt(leastArea)) / (portable.Sqrt(fullArea) - portable.Sqrt(leastArea))
	depth := fullDepth * portable.Clamp(water, 0, 1) * portable.Smoothstep(gentleBed, steepBed, slope)
	depth *= portable.Lerp(anywhere, 1, portable.Smoothstep(intact, dissected, dissection))
	return depth * portable.Smoothstep(river, brook, flow)
}

// fadedDepth is what a channel keeps of its depth at the next node.
func fadedDepth(depth, slope float32) float32 {
	const carried = 0.86
	return carried * depth * portable.Smoothstep(0, steepBed/2, slope)
}
