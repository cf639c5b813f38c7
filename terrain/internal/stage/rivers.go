package stage

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A span is the straight piece of a river between two points.
type span struct {
	from, to  hydrology.Point
	halfWidth [2]float64 // at each end
}

// A riverMap finds the spans near a window.
type riverMap struct {
	groups     []spanGroup
	surveyCell float64
}

// A spanGroup is some spans in a row, and the box around them in metres.
type spanGroup struct {
	spans                    []span
	west, north, east, south float64
	widest                   float64 // half width
}

func newRiverMap(rivers []hydrology.River, scale Scale) riverMap {
	const groupSpans, unevenness = 24, 0.35
	m, key := riverMap{surveyCell: max(scale.Frame.Cell(scale.surveyWindow().Level))}, scale.Key("banks")
	for k, river := range rivers {
		halfWidth := func(i int) float64 {
			return float64(river.Widths[i] * (0.5 + float64(unevenness*float64(noise.Unit(noise.Hash(key, int32(k), int32(i/2)))-0.5))))
		}
		for first := 1; first < len(river.Course); first += groupSpans {
			start := river.Course[first-1]
			g := spanGroup{west: start.X, east: start.X, north: start.Z, south: start.Z}
			for i := first; i < min(first+groupSpans, len(river.Course)); i++ {
				p, ends := river.Course[i], [2]float64{halfWidth(i - 1), halfWidth(i)}
				g.spans, g.widest = append(g.spans, span{river.Course[i-1], p, ends}), max(g.widest, ends[0], ends[1])
				g.west, g.east, g.north, g.south = min(g.west, p.X), max(g.east, p.X), min(g.north, p.Z), max(g.south, p.Z)
			}
			m.groups = append(m.groups, g)
		}
	}
	return m
}

// A crossing is a sample's nearest river.
type crossing struct {
	distance  float32 // metres from its middle
	halfWidth float32 // 0 if there is none near
	level     float32
	// The level jumps where one span stops being the nearest. On detailed ground that would show,
	// so the levels of all near spans are summed there, each with a weight that falls with its distance.
	levels, weights float64
}

// evenLevel is their mean (Shepard 1968).
func (c *crossing) evenLevel() float32 { return float32(c.levels / c.weights) }

// A channelScale is how rivers are drawn at one level.
type channelScale struct {
	cell   float32
	valley float32 // the metres that even the smallest shapes the ground beside it
}

// channelScale lets even the smallest river shape so many of the survey's cells.
func (in *inland) channelScale(level int, surveyCells float32) channelScale {
	return channelScale{cell: float32(max(in.frame.Cell(level))), valley: float32(surveyCells * float32(in.rivers.surveyCell))}
}

// drawn is a channel's half width on the grid: never so narrow that its samples would not join up.
func (c channelScale) drawn(halfWidth float32) float32 { return max(halfWidth, float32(0.6*c.cell)) }

// banks is how far beyond its channel a river shapes the ground.
func (c channelScale) banks(halfWidth float32) float32 {
	return halfWidth + halfWidth + c.cell + c.valley
}

func (c channelScale) reach(halfWidth float64) float64 {
	return float64(c.drawn(float32(halfWidth)) + c.banks(float32(halfWidth)))
}

// leavesOut reports whether some spans are too narrow for a coarser level to show.
func (c channelScale) leavesOut(g *spanGroup, level int) bool {
	const narrowest = 1.0 / 24 // of a cell
	return level > 0 && g.widest < narrowest*float64(c.cell)
}

// nearestRivers finds each sample's nearest bank. It gives nil if no river is near the window.
func (in *inland) nearestRivers(rivers *riverMap, w heightmap.Window, scale channelScale) (nearest []crossing) {
	for _, g := range rivers.groups {
		reach := scale.reach(g.widest)
		if scale.leavesOut(&g, w.Level) || in.within(w, g.west, g.north, g.east, g.south, reach).Empty() {
			continue
		}
		if nearest == nil {
			nearest = make([]crossing, w.W*w.H)
		}
		for _, s := range g.spans {
			part := in.within(w, min(s.from.X, s.to.X), min(s.from.Z, s.to.Z), max(s.from.X, s.to.X), max(s.from.Z, s.to.Z), reach)
			in.offer(&s, part, w, nearest)
		}
	}
	return nearest
}

// within is the part of a window that lies in a box, widened by reach metres.
func (in *inland) within(w heightmap.Window, west, north, east, south, reach float64) heightmap.Window {
	return samplesIn(in.frame, w, plane.Box{Min: plane.Point{west, north}, Max: plane.Point{east, south}}.Grown(reach))
}

// offer makes a span the nearest river of each sample in part to which its bank is nearer than any before.
func (in *inland) offer(s *span, part, w heightmap.Window, nearest []crossing) {
	east, south := float32(s.to.X-s.from.X), float32(s.to.Z-s.from.Z)
	perSquare := 1 / (float32(east*east) + float32(south*south) + 1e-30)
	for y := part.Y; y < part.Y+part.H; y++ {
		z := float32(in.frame.Z(y, w.Level) - s.from.Z)
		for column := part.X; column < part.X+part.W; column++ {
			x, best := float32(in.frame.X(column, w.Level)-s.from.X), &nearest[w.Index(column, y)]
			along := portable.Clamp((float32(x*east)+float32(z*south))*perSquare, 0, 1)
			distance := portable.Hypot(x-float32(along*east), z-float32(along*south))
			halfWidth := portable.Lerp(float32(s.halfWidth[0]), float32(s.halfWidth[1]), along)
			level := portable.Lerp(s.from.Height, s.to.Height, float64(along))
			if best.halfWidth == 0 || distance-halfWidth < best.distance-best.halfWidth {
				best.distance, best.halfWidth, best.level = distance, halfWidth, float32(level)
			}
			if in.close != nil {
				squared := float64(float32(distance*distance) + halfWidth)
				weight := 1 / (squared * squared * squared)
				best.levels, best.weights = best.levels+float64(weight*level), best.weights+weight
			}
		}
	}
}

// drawRivers cuts each river's bed, and grades its banks into the ground around.
func (in *inland) drawRivers(ground *heightmap.Grid, wet *Wetness, inLake []bool) {
	const (
		depthOverWidth, gravelWidth = 0.12, 1.2  // of the half width
		leastBank, steepBank        = 0.1, 1.2   // rise over run
		noBed, fullBed              = 0.05, 0.11 // half widths, in cells: a trench a cell wide would scar a coarse grid
	)
	scale := in.channelScale(ground.Level, 1)
	for i, river := range in.nearestRivers(&in.rivers, ground.Window, scale) {
		h, channel, banks := &ground.Values[i], scale.drawn(river.halfWidth), scale.banks(river.halfWidth)
		beyond := river.distance - channel
		if river.halfWidth == 0 || beyond >= banks || *h < in.sea || inLake != nil && inLake[i] {
			continue
		}
		var shaped float32
		if across := river.distance / channel; beyond < 0 {
			shaped = river.level - float32(depthOverWidth*river.halfWidth*(1-float32(across*across)))
		} else {
			lowest, highest := river.level+float32(leastBank*min(beyond, river.halfWidth)), river.level+float32(steepBank*beyond)
			shaped = portable.Lerp(portable.Clamp(*h, lowest, highest), *h, portable.Smoothstep(0.1, 1, beyond/banks))
		}
		*h = portable.Lerp(shaped, *h, portable.Smoothstep(fullBed, noBed, river.halfWidth/scale.cell))
		if beyond < 0 || wet.Level[i] == NoWater {
			wet.Level[i], wet.Depth[i] = river.level, max(river.level-*h, 0)
		}
		wet.Share[i], wet.Bank[i] = scale.shareAndBank(river, gravelWidth)
	}
}

// shareAndBank are a sample's values of those planes of a Wetness. Gravel lies within so many half widths of the water.
func (c channelScale) shareAndBank(river crossing, gravelWidth float32) (share, bank float32) {
	// The share is that of a cell-wide strip across the river.
	near, far := (river.distance-river.halfWidth)/c.cell, (river.distance+river.halfWidth)/c.cell
	share = portable.Smoothstep(-0.8, 0.8, far) - portable.Smoothstep(-0.8, 0.8, near)
	nearEdge := portable.Smoothstep(float32(gravelWidth*river.halfWidth)+c.cell, 0, river.distance-river.halfWidth)
	return share, nearEdge * min(2*river.halfWidth/c.cell, 1)
}
