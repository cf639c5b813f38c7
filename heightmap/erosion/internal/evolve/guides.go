package evolve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// guides are what a designer has asked for. They act three times, each more lightly than the one before:
// on the network (steer.go), on the uplift (lift.go), and on each finished grid (crests.go and hold.go).
type guides struct {
	crests  []crest
	streams []stream
	lakes   []lake
	// These are metres to the nearest of each on the draft's grid, up to guideReach.
	toCrest, toWater *heightmap.Grid

	onRiver []bool          // for each node
	lift    *heightmap.Grid // doublings of the uplift, or nil before any
	courses [][]point       // of the streams and the lakes' outlets, all the way out of the world
}

// A crest is a peak, which has one point, or a ridge.
type crest struct {
	line   []point
	height float32 // or 0 if the land may choose
}

func (c *crest) isPeak() bool { return len(c.line) == 1 }

// A stream is a guided river.
type stream struct {
	line   []point
	valley []point // which winds a little more than its river
	into   int     // the stream that it ends on, or none
}

const (
	guideStep  = 1.0 / 256 // sides between the points of a line
	guideReach = 1.0 / 12  // sides
)

// takeGuides leaves g without any if no feature steers the land.
func (g *geology) takeGuides(ctx context.Context, features []guide.Feature) {
	const ridgeWander = 1.0 / 170 // sides
	// Rivers come first, so that a feature's index is its stream's.
	var rivers, others []guide.Feature
	for _, f := range features {
		if f.Kind == guide.River {
			rivers = append(rivers, f)
		} else if !f.IsEarthwork() && !f.IsBrush() {
			others = append(others, f)
		}
	}
	if len(rivers)+len(others) == 0 {
		return
	}
	s := new(guides)
	for i, into := range guide.Receivers(rivers, float64(g.layout.side())) {
		s.streams = append(s.streams, g.newStream(rivers[i].Parts[0], into))
	}
	for _, f := range others {
		var height float32
		if f.Height != nil {
			height = float32(*f.Height)
		}
		switch f.Kind {
		case guide.Peak:
			s.crests = append(s.crests, crest{line: []point{toPoint(f.Parts[0][0])}, height: height})
		case guide.Ridge:
			s.crests = append(s.crests, crest{line: g.wandering(f.Parts[0], ridgeWander), height: height})
		case guide.Lake:
			s.lakes = append(s.lakes, g.newLake(f))
		}
	}
	g.guides = s
	g.measureToGuides(ctx)
}

func (g *geology) newStream(line []plane.Point, into int) stream {
	const (
		riverWander  = 1.0 / 330 // sides
		valleyWander = 1.0 / 200 // sides
		widestWander = 55        // metres, of a river
	)
	leash := min(1, widestWander/(riverWander*g.layout.side()))
	return stream{
		line:   g.wandering(line, leash*riverWander),
		valley: g.wandering(line, leash*valleyWander),
		into:   into,
	}
}

// wandering takes the ruler out of a line, by about so many sides.
func (g *geology) wandering(line []plane.Point, reach float32) (points []point) {
	const bendsPerSide = 15
	side := g.layout.side()
	east := fractal{key: pattern(g.key("guides east")), frequency: bendsPerSide / side, octaves: 2, gain: 0.55}
	south := east
	south.key = pattern(g.key("guides south"))
	for _, p := range plane.Resampled(line, guideStep*float64(side)) {
		at := toPoint(p)
		push := point{east.at(at), south.at(at)}
		points = append(points, at.plus(push.times(reach*side)))
	}
	return points
}

// measureToGuides sets toCrest and toWater.
func (g *geology) measureToGuides(ctx context.Context) {
	s := g.guides
	s.toCrest = g.layout.farFromAll()
	s.toWater = g.layout.farFromAll()
	for c := range until(ctx, s.crests) {
		g.layout.approach(s.toCrest, c.line)
	}
	for river := range until(ctx, s.streams) {
		g.layout.approach(s.toWater, river.line)
	}
	for water := range until(ctx, s.lakes) {
		g.layout.aroundLake(s.toWater.Window, water, guideReach*g.layout.side(), func(i int, _ point, ashore float32) {
			s.toWater.Values[i] = min(s.toWater.Values[i], max(ashore, 0))
		})
	}
}

func (l layout) farFromAll() *heightmap.Grid {
	w := l.Window(l.Draft)
	return &heightmap.Grid{Window: w, Values: slices.Repeat([]float32{guideReach * l.side()}, w.W*w.H)}
}

// approach lowers a grid of distances to those from a line.
func (l layout) approach(distances *heightmap.Grid, line []point) {
	l.aroundLine(distances.Window, line, guideReach*l.side(), func(i int, distance float32, _ int, _ float32) {
		distances.Values[i] = min(distances.Values[i], distance)
	})
}

// favour is 1 on a guided crest, and 0 far from any.
func (g *geology) favour(p point) float32 {
	return portable.Smoothstep(guideReach, 0, g.layout.read(g.guides.toCrest, p)/g.layout.side())
}

// untouched is 0 beside a guided river or lake, where no ice may dig or lie, and 1 far from any.
func (g *geology) untouched(p point) float32 {
	const (
		near = 1.0 / 70 // sides
		far  = 1.0 / 20 // sides
	)
	if g.guides == nil {
		return 1
	}
	return portable.Smoothstep(near, far, g.layout.read(g.guides.toWater, p)/g.layout.side())
}
