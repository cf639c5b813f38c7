package stage

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/brush"
)

// No stroke moves a water's level. A river keeps its bed, through a gorge or between banks. A lake fills what is dug beside it,
// as far as the rim of its basin. The sea needs nothing: it fills all that lies below it.

// The metres in which a stroke comes to its full effect beside what must stay, for each metre that it moves the ground.
const (
	gorgeRun = 1.3
	rimRun   = 2.5
	leastRun = 3 // metres
)

// rimHeight is the metres by which a rim stands over its water.
const rimHeight = 0.5

// shelter is 1 at what must stay, and falls to 0 as far from it as a movement needs.
func shelter(distance, moved float32) float32 {
	run := runFor(moved)
	return portable.Smoothstep(run, 0, min(distance, run))
}

func runFor(moved float32) float32 {
	return leastRun + max(float32(gorgeRun*moved), float32(-rimRun*moved))
}

// longestRun is the most that any sample of the canvas needs.
func (c *canvas) longestRun() float32 {
	return max(runFor(slices.Min(c.moved)), runFor(slices.Max(c.moved)))
}

// keepStoredWater is for an input that has the sea's surface in place of its bed.
func (c *canvas) keepStoredWater() {
	sea, _ := c.works.SeaLevel()
	for i := 0; c.works.SeaIsStored && i < len(c.moved); i++ {
		if c.before[i] == float32(sea) {
			c.moved[i] = emerged(c.moved[i])
		}
	}
}

// emerged is how far a stroke lifts the ground out of water whose bed is not known. Its faint skirts must make no land.
func emerged(moved float32) float32 {
	const bed = 1 // metres down
	return max(moved-bed, 0)
}

// settleWater holds the ground where water needs it, and gives the wetness of what results.
func (c *canvas) settleWater() Wetness {
	wet := *c.works.Wetness(c.window)
	var table []float32
	if slices.Min(c.moved) < 0 {
		table = c.keepLakes()
	}
	if table == nil && slices.Max(wet.Level) == NoWater {
		return Wetness{}
	}
	const fadedAt = 1.5 // metres of movement, at which a river's banks are gone
	fullDepth := c.cell / 30
	for i, moved := range c.moved {
		if wet.Depth[i] == unknownDepth {
			if c.moved[i] = emerged(moved); c.before[i]+c.moved[i] > wet.Level[i] {
				wet.Depth[i], wet.Share[i] = 0, 0
			}
			continue
		}
		holdsWater, ground := wet.Depth[i] > 0, c.before[i]+moved
		if moved < 0 && table != nil && table[i] != NoWater && (ground < table[i] || wet.Level[i] == NoWater) {
			holdsWater, wet.Level[i] = true, table[i]
		}
		if holdsWater {
			wet.Depth[i] = max(wet.Level[i]-ground, 0)
		}
		kept := portable.Smoothstep(fadedAt, 0, portable.Abs(moved))
		if wet.Bank[i] > 0 && wet.Depth[i] == 0 {
			wet.Share[i], wet.Bank[i] = wet.Share[i]*kept, wet.Bank[i]*kept
		} else if holdsWater {
			wet.Share[i] = min(wet.Depth[i]/fullDepth, 1)
		}
	}
	return wet
}

// openGorges lets the strokes fade towards each river, before anything grows, and turns the slopes towards it.
func (c *canvas) openGorges() {
	const (
		rounding   = 12 // metres
		wallRadius = 35 // metres: gullies grow on its walls as on such a stroke
	)
	run := c.longestRun()
	toRivers := c.toRivers(run)
	if toRivers == nil {
		return
	}
	toBeds, addWall := c.toBeds(run), c.growth.Adder(wallRadius, 1)
	for i, rounded := range c.riversOf(c.window.Level).Rounded(c.places, float64(max(rounding, c.cell)), float64(run)) {
		moved := c.moved[i]
		if toRivers[i] >= runFor(moved) {
			continue
		}
		// The rounded distance takes the edge off the walls' ridges, but must not leave a step at their top.
		distance := portable.Lerp(min(rounded.Value, toRivers[i]), toRivers[i], portable.Smoothstep(0.7, 1, toRivers[i]/runFor(moved)))
		kept := float32(shelter(distance, moved) * offBeds(toBeds, i, moved))
		c.moved[i] = moved * (1 - kept)
		wall := float32(6 * kept * (1 - kept) * moved / runFor(moved)) // about its rise over run
		c.growth.Keep(i, 1-kept)
		addWall(i, brush.Touch{Value: wallRadius * wall / 2, East: wall * rounded.East, South: wall * rounded.South})
	}
}

// offBeds is 0 on a pad or a road, which moves with a stroke even where it crosses a river.
func offBeds(toBeds []float32, i int, moved float32) float32 {
	if toBeds == nil {
		return 1
	}
	// Beside a cutting the ground moves far more than the bed, and must not bury the river for that.
	const embankmentRun, longest = 0.8, 50 // for each metre of movement; and metres
	run := min(leastRun+float32(embankmentRun*portable.Abs(moved)), longest)
	return portable.Smoothstep(0, run, min(toBeds[i], run))
}

// toRivers is the metres from each sample to a river's edge, where that is within reach. It is nil if it is so nowhere.
func (c *canvas) toRivers(reach float32) []float32 {
	if c.works.inland == nil {
		return nil
	}
	return c.riversOf(c.window.Level).Distances(c.places, float64(reach))
}

func (p *workpiece) riversOf(level int) *brush.Lines {
	return p.rivers.Get(level, func() *brush.Lines { return p.riverLines(level) })
}

// riverLines are the channels that a level draws on land, at their widest.
func (p *workpiece) riverLines(level int) *brush.Lines {
	const (
		frayed      = 1.3 // of a half width
		slack       = 0.8 // metres
		slackByCell = 0.25
	)
	in := p.works.inland
	scale := in.channelScale(level, 0)
	drowned := func(at hydrology.Point) bool { return at.Height < float64(in.sea) || p.inLake(at) }
	var pieces []brush.Piece
	for _, g := range in.rivers.groups {
		if scale.leavesOut(&g, level) {
			continue
		}
		for _, s := range g.spans {
			if !drowned(s.from) || !drowned(s.to) {
				half := scale.drawn(float32(frayed * max(s.halfWidth[0], s.halfWidth[1])))
				from, to := plane.Point{s.from.X, s.from.Z}, plane.Point{s.to.X, s.to.Z}
				pieces = append(pieces, brush.Piece{From: from, To: to, Half: float64(half)})
			}
		}
	}
	return brush.NewLines(brush.Merged(pieces, max(slack, slackByCell*float64(scale.cell))))
}

// surveySample is the nearest to a place.
func (p *workpiece) surveySample(at plane.Point) (x, y int) {
	column, row := p.works.relief.Frame.Locate(at[0], at[1], p.works.inland.lakes.window.Level)
	return int(math.Round(column)), int(math.Round(row))
}

func (p *workpiece) inLake(at hydrology.Point) bool {
	m := &p.works.inland.lakes
	x, y := p.surveySample(plane.Point{at.X, at.Z})
	return m.at != nil && m.window.Contains(x, y) && m.at[m.window.Index(x, y)] > 0
}

// A basin is the samples of the survey that a lake may flood: its own, and those near it that lie above its level.
type basin struct {
	level  float32
	window heightmap.Window
	within []bool
	rim    *brush.Lines
}

// basinReach is how far from a lake's shore its basin goes, in metres.
func (p *workpiece) basinReach() float64 {
	const ofSide, fewestCells = 0.05, 4
	return float64(max(ofSide*p.Side(), fewestCells*p.works.inland.lakes.cell))
}

// basinsNear are those that may lie within so many metres of a box.
func (p *workpiece) basinsNear(box plane.Box, reach float64) (basins []*basin) {
	lakes := &p.works.inland.lakes
	for k, around := range lakes.boxes {
		if around.Grown(p.basinReach() + reach).Meets(box) {
			basins = append(basins, p.basins.Get(k, func() *basin { return p.newBasin(k) }))
		}
	}
	return basins
}

func (p *workpiece) newBasin(lake int) *basin {
	m, relief := &p.works.inland.lakes, p.works.relief
	b := &basin{level: float32(m.lakes[lake].Level), window: samplesIn(relief.Frame, m.window, m.boxes[lake].Grown(p.basinReach()))}
	b.window.Level = m.window.Level
	w, places := b.window, brush.PlacesOf(relief.Frame, b.window)
	b.within = make([]bool, w.W*w.H)
	for i := range b.within {
		b.within[i] = m.at[m.window.Index(w.X+i%w.W, w.Y+i/w.W)] == int32(lake+1)
	}
	toShore := b.edge(places, 0).Distances(places, p.basinReach())
	for i, h := range heightmap.Read(relief.Bedrock, w).Values {
		b.within[i] = b.within[i] || toShore[i] != brush.Far && h >= b.level
	}
	b.rim = b.edge(places, m.cell)
	return b
}

func (b *basin) holds(x, y int) bool {
	return b.window.Contains(x, y) && b.within[b.window.Index(x, y)]
}

// edge has a disc on each outermost sample.
func (b *basin) edge(places brush.Places, radius float64) *brush.Lines {
	var discs []brush.Piece
	for square := range brush.Tiles(b.window, 16) { // so that those in a row lie together
		part := b.window.Intersect(square)
		for i := range part.W * part.H {
			x, y := part.X+i%part.W, part.Y+i/part.W
			if b.holds(x, y) && !(b.holds(x-1, y) && b.holds(x+1, y) && b.holds(x, y-1) && b.holds(x, y+1)) {
				at := places.At(b.window.Index(x, y))
				discs = append(discs, brush.Piece{From: at, To: at, Half: radius})
			}
		}
	}
	return brush.NewLines(discs)
}

// tableAt is the level of the lake that would fill a pit in plain ground of some height, or NoWater.
func (p *workpiece) tableAt(basins []*basin, at plane.Point, ground float32) float32 {
	level := float32(NoWater)
	for _, b := range basins {
		if b.level > level && ground >= b.level && b.holds(p.surveySample(at)) {
			level = b.level
		}
	}
	return level
}

// keepLakes leaves a rim around each basin. It gives the level to which each sample would fill, or nil if none would.
func (c *canvas) keepLakes() []float32 {
	around, run := c.window.Grow(1), float64(runFor(slices.Min(c.moved)))
	places := brush.PlacesOf(c.Frame, around)
	basins := c.basinsNear(places.Box(), run+c.works.inland.lakes.cell)
	for _, b := range basins {
		if slices.Min(c.before)+slices.Min(c.moved) >= b.level+rimHeight {
			continue
		}
		for i, distance := range b.rim.Distances(c.places, run) {
			if lowest := min(b.level+rimHeight-c.before[i], 0); c.moved[i] < lowest && !c.isBed(i) {
				c.moved[i] = portable.Lerp(c.moved[i], lowest, shelter(distance, c.moved[i]-lowest))
			}
		}
	}
	table := heightmap.Read(c.works.wet.level, around)
	depths := heightmap.Read(c.works.wet.depth, around).Values
	for i, ground := range heightmap.Read(c.ground, around).Values {
		if depths[i] == 0 {
			table.Values[i] = c.tableAt(basins, places.At(i), ground)
		}
	}
	if slices.Max(table.Values) == NoWater {
		return nil
	}
	c.holdBack(table)
	return table.Crop(c.window).Values
}

// holdBack keeps the ground up wherever the table steps from one sample to the next, which a rim from the coarse survey may miss.
func (c *canvas) holdBack(table *heightmap.Grid) {
	const spare = 0.01 // metres; it covers rounding
	w := c.window
	for i, moved := range c.moved {
		if moved >= 0 || c.isBed(i) {
			continue
		}
		lowest, highest := float32(math.MaxFloat32), float32(NoWater)
		for near := range 9 {
			level := table.Values[table.Index(w.X+i%w.W+near%3-1, w.Y+i/w.W+near/3-1)]
			lowest, highest = min(lowest, level), max(highest, level)
		}
		if lowest < highest {
			c.moved[i] = max(moved, min(highest+spare-c.before[i], 0))
		}
	}
}

// dryLevel is the lowest to which a pad or a road may sink within so many metres of a place, where the plain ground has some height.
func (p *workpiece) dryLevel(at plane.Point, around, ground float64) float64 {
	level := float64(NoWater)
	if sea, exists := p.works.SeaLevel(); exists {
		level = sea
	}
	if p.works.inland != nil {
		survey := p.Overview(surveyedSamples)
		box := plane.Box{Min: at, Max: at}.Grown(around + float64(2*max(p.Frame.Cell(survey.Level))))
		window := samplesIn(p.Frame, survey, box)
		window.Level = survey.Level
		if !window.Empty() {
			level = max(level, heightmap.Read(p.works.wet.level, window).Range().Hi)
		}
		table := p.tableAt(p.basinsNear(plane.Box{Min: at, Max: at}, 0), at, float32(ground))
		level = max(level, float64(table))
	}
	return level + freeboard
}
