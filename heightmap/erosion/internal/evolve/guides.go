package evolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// guides are what a designer has asked for. They act three times, each more lightly than the one before:
// on the network (steer.go), on the uplift (lift.go), and on each finished grid (hold.go).
type guides struct {
	crests  []crest
	streams []stream
	lakes   []lake
	bays    pattern
	// These are metres to the nearest of each on the draft's grid, up to guideReach.
	toCrest, toWater *heightmap.Grid

	onRiver  []bool // for each node
	controls []control
	lift     *heightmap.Grid // doublings of the uplift, or nil before any
	courses  [][]point       // of the streams and the lakes' outlets, all the way out of the world
}

// A crest is a peak, which has one point, or a ridge.
type crest struct {
	line   []point
	height float32 // or 0 if the land may choose
}

type stream struct {
	line, valley []point // the valley winds a little more than its river
	into         int     // the stream that it ends on, or none
}

type lake struct {
	rings      [][]plane.Point
	box        plane.Box // of all that it may cover, with its bays and arms
	width      float32   // the root of its area
	level      float32
	levelIsSet bool
	nodes      []int32 // in it; the first is its outlet once the valleys are settled
	arms       []arm
	outlet     []point
}

// An arm is a piece of a drowned valley.
type arm struct {
	ends       [2]plane.Point
	halfWidths [2]float32
}

// Shares of the world's side.
const (
	guideStep  = 1.0 / 256 // between the points of a line
	guideReach = 1.0 / 12
)

func toPoint(p plane.Point) point    { return point{float32(p[0]), float32(p[1])} }
func (p point) onPlane() plane.Point { return plane.Point{float64(p.x), float64(p.z)} }

// takeGuides leaves g without any if no feature steers the land.
func (g *geology) takeGuides(features []guide.Feature) {
	features = slices.DeleteFunc(slices.Clone(features), guide.Feature.IsEarthwork)
	if len(features) == 0 {
		return
	}
	// Rivers come first, so that a feature's index is its stream's.
	slices.SortStableFunc(features, func(a, b guide.Feature) int {
		return map[bool]int{true: 1}[a.Kind != guide.River] - map[bool]int{true: 1}[b.Kind != guide.River]
	})
	const ridgeWander, valleyWander, riverWander = 1.0 / 170, 1.0 / 200, 1.0 / 330 // of a side
	const widestWander = 55                                                        // metres
	s, into := new(guides), guide.Receivers(features, float64(g.layout.side()))
	g.guides, s.bays = s, pattern(g.key("bays"))
	for i, f := range features {
		height := float32(*cmp.Or(f.Height, new(0.0)))
		switch f.Kind {
		case guide.Peak:
			s.crests = append(s.crests, crest{[]point{toPoint(f.Parts[0][0])}, height})
		case guide.Ridge:
			s.crests = append(s.crests, crest{g.wandering(f.Parts[0], ridgeWander), height})
		case guide.River:
			leash := min(1, widestWander/(riverWander*g.layout.side()))
			line, valley := g.wandering(f.Parts[0], leash*riverWander), g.wandering(f.Parts[0], leash*valleyWander)
			s.streams = append(s.streams, stream{line, valley, into[i]})
		case guide.Lake:
			l := lake{width: float32(math.Sqrt(plane.Area(f.Parts[0]))), level: height, levelIsSet: f.Height != nil}
			for _, ring := range f.Parts {
				l.rings = append(l.rings, rounded(ring))
			}
			l.box = plane.BoxOf(l.rings[0]).Grown(float64((bayDepth + shoreRounding) * l.width))
			s.lakes = append(s.lakes, l)
		}
	}
	s.toCrest, s.toWater = g.layout.farFromAll(), g.layout.farFromAll()
	for _, c := range s.crests {
		g.layout.approach(s.toCrest, c.line)
	}
	for _, river := range s.streams {
		g.layout.approach(s.toWater, river.line)
	}
	for i := range s.lakes {
		g.aroundLake(s.toWater.Window, &s.lakes[i], guideReach*g.layout.side(), func(j int, _ point, ashore float32) {
			s.toWater.Values[j] = min(s.toWater.Values[j], max(ashore, 0))
		})
	}
}

// rounded takes the corners off a ring, and leaves it few enough points to measure from quickly.
func rounded(ring []plane.Point) []plane.Point {
	const points, roundsForFew, roundsForMany = 72, 9, 0
	rounds := roundsForFew
	if len(ring) > points/2 { // whoever drew so many points meant them
		rounds = roundsForMany
	}
	ring = plane.Resampled(ring, plane.Length(ring)/points)
	for n := len(ring) - 1; rounds > 0; rounds-- {
		before := slices.Clone(ring)
		for i := range ring {
			ring[i] = plane.Between(before[i%n], plane.Between(before[(i+n-1)%n], before[(i+1)%n], 0.5), 0.5)
		}
	}
	return ring
}

// wandering takes the ruler out of a line, by about so many sides.
func (g *geology) wandering(line []plane.Point, reach float32) (points []point) {
	const bendsPerSide = 15
	side, east, south := g.layout.side(), pattern(g.key("guides east")), pattern(g.key("guides south"))
	for _, p := range plane.Resampled(line, guideStep*float64(side)) {
		at := toPoint(p).times(bendsPerSide / side)
		points = append(points, toPoint(p).plus(point{east.octaves(at, 2, 0.55), south.octaves(at, 2, 0.55)}.times(reach*side)))
	}
	return points
}

func (l Layout) farFromAll() *heightmap.Grid {
	w := l.window(l.Draft)
	return &heightmap.Grid{Window: w, Values: slices.Repeat([]float32{guideReach * l.side()}, w.W*w.H)}
}

// approach lowers a grid of distances to those from a line.
func (l Layout) approach(distances *heightmap.Grid, line []point) {
	l.aroundLine(distances.Window, line, guideReach*l.side(), func(i int, distance float32, _ int, _ float32) {
		distances.Values[i] = min(distances.Values[i], distance)
	})
}

// inBox visits the samples of a window that lie in a box.
func (l Layout) inBox(w heightmap.Window, box plane.Box, visit func(i int, at point)) {
	first, last := l.locate(w, toPoint(box.Min)), l.locate(w, toPoint(box.Max))
	for y := max(int(first.z), 0); y <= min(int(last.z), w.H-1); y++ {
		for x := max(int(first.x), 0); x <= min(int(last.x), w.W-1); x++ {
			visit(y*w.W+x, l.place(w.X+x, w.Y+y, w.Level))
		}
	}
}

// A lineVisitor is given a sample, its metres from a piece of a line, and how far along that piece it lies, from 0 to 1.
type lineVisitor func(i int, distance float32, piece int, along float32)

// aroundLine visits, for each piece of a line, the samples within radius metres of it. A line of one point is one piece.
func (l Layout) aroundLine(w heightmap.Window, line []point, radius float32, visit lineVisitor) {
	for piece := range max(len(line)-1, 1) {
		a, b := line[piece].onPlane(), line[min(piece+1, len(line)-1)].onPlane()
		l.inBox(w, plane.BoxOf([]plane.Point{a, b}).Grown(float64(radius)), func(i int, at point) {
			if foot := plane.OnPiece(a, b, at.onPlane()); float32(foot.Distance) < radius {
				visit(i, float32(foot.Distance), piece, float32(foot.Share))
			}
		})
	}
}

// aroundLake visits the samples in a lake and up to margin metres from it, with how far each lies beyond the shore.
func (g *geology) aroundLake(w heightmap.Window, l *lake, margin float32, visit func(i int, at point, ashore float32)) {
	type sample struct {
		i      int
		at     point
		ashore float32
	}
	var near []sample
	g.layout.inBox(w, l.box.Grown(float64(margin)), func(i int, at point) { near = append(near, sample{i: i, at: at}) })
	parallel.Rows(len(near), func(from, to int) {
		for k := from; k < to; k++ {
			near[k].ashore = g.ashore(l, near[k].at)
		}
	})
	for _, s := range near {
		if s.ashore < margin {
			visit(s.i, s.at, s.ashore)
		}
	}
}

// How far a bay may reach outside a lake's polygon, and over what distance an arm merges into it, in widths of the lake.
const bayDepth, shoreRounding = 0.2, 0.12

// ashore is how far a place lies beyond a lake's shore, which has bays so that it does not show the polygon's straight sides.
func (g *geology) ashore(l *lake, at point) float32 {
	const baysPerWidth = 1.7
	bay := portable.Smoothstep(-0.9, 1.3, g.guides.bays.octaves(at.times(baysPerWidth/l.width), 4, 0.42))
	beyond := float32(plane.Beyond(l.rings, at.onPlane())) - float32(bay*bayDepth*l.width)
	toArm := float32(math.MaxFloat32)
	for _, a := range l.arms {
		foot := plane.OnPiece(a.ends[0], a.ends[1], at.onPlane())
		toArm = min(toArm, float32(foot.Distance)-float32((0.6+bay)*portable.Lerp(a.halfWidths[0], a.halfWidths[1], float32(foot.Share))))
	}
	blend := max(1-portable.Abs(beyond-toArm)/(shoreRounding*l.width), 0)
	return min(beyond, toArm) - float32(square(blend)*shoreRounding*l.width/4)
}

// untouched is 0 beside a guided river or lake, where no ice may dig or lie, and 1 far from any.
func (g *geology) untouched(p point) float32 {
	const near, far = 1.0 / 70, 1.0 / 20 // of a side
	if g.guides == nil {
		return 1
	}
	return portable.Smoothstep(near, far, g.layout.read(g.guides.toWater, p)/g.layout.side())
}
