package stage

import (
	"iter"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// The rise over run of a cutting's side and of an embankment's.
const cutSlope, fillSlope = 1.0, 0.67

// A dig is what the earthworks ask of one sample.
type dig struct {
	cut, fill           float64 // metres
	toCut, toFill       float64 // from the edge of the bed that asks for each
	bedLevel, bedSum    float64 // a weighted sum of the nearby stations' levels, and of the weights
	padLevel, toPad     float64
	toBed, toRoadEdge   float64 // the first is beyond the verge
	routeLevel, toRoute float64 // of the nearest routed bed
}

// reach is how far beyond a bed its slopes may run. Where the hillside is as steep as they are, they steepen to meet it.
func (p *worksPlan) reach(depth float64) float64 {
	const overDepth, overVerge, least = 3.5, 3, 25
	return float64(overDepth*depth) + float64(overVerge*p.verge) + least
}

func (d *dig) slopeFrom(ground, level, beyond, reach float64) {
	beyond = max(beyond, 0)
	strength := portable.Smoothstep(reach, reach/2, beyond)
	if cut := float64(strength * (ground - level - float64(cutSlope*beyond))); cut > d.cut {
		d.cut, d.toCut = cut, beyond
	}
	if fill := float64(strength * (level - ground - float64(fillSlope*beyond))); fill > d.fill {
		d.fill, d.toFill = fill, beyond
	}
}

// after is the next station of the same road, or else the station itself.
func (p *worksPlan) after(i int) *station {
	if i+1 < len(p.stations) && p.stations[i+1].road == p.stations[i].road {
		return &p.stations[i+1]
	}
	return &p.stations[i]
}

// kernel is the metres within which a station has a say in the level of a bed.
func (p *worksPlan) kernel(i int) float64 {
	s := &p.stations[i]
	return float64(1.5*p.halfBed(s.road)) + plane.Distance(s.at, p.after(i).at)
}

// footprint holds all the ground that a station may change.
func (p *worksPlan) footprint(i int) plane.Box {
	s := &p.stations[i]
	return plane.BoxOf([]plane.Point{s.at, p.after(i).at}).Grown(max(p.halfBed(s.road)+p.reach(s.depth), p.kernel(i)))
}

// A sway bounds what a station's piece of road can do, so that most samples need not be measured against it.
type sway struct {
	from            plane.Point
	lowest, highest float64 // of its levels
	bed             float64 // metres from the station, within which its whole bed lies
	margin          float64 // metres beyond that, within which it clears the ground, marks it or levels it
	spread          float64 // how many times as far as a flat bank its own may run
}

func (p *worksPlan) swayOf(i int, cell float64) sway {
	const doubt = 0.01 // metres; it covers rounding
	s, next := &p.stations[i], p.after(i)
	bounds := sway{
		from:    s.at,
		lowest:  min(s.level, next.level),
		highest: max(s.level, next.level),
		bed:     p.halfBed(s.road) + plane.Distance(s.at, next.at) + doubt,
		margin:  max(p.verge, 2*cell, p.halfBed(s.road)/2),
		spread:  1,
	}
	if s.road.Route {
		bounds.lowest, bounds.highest = bounds.lowest-mostRounding, bounds.highest+mostRounding
		bounds.bed, bounds.spread = bounds.bed+shoulder, 1/(1-bankRoughness)
	}
	return bounds
}

// mayChange is false where the piece's slopes could not cut or fill more than has been asked for already.
func (s *sway) mayChange(d *dig, at plane.Point, ground float64) bool {
	radius := s.margin
	if toCut := float64((ground - s.lowest - d.cut) * (1 / cutSlope) * s.spread); toCut > radius {
		radius = toCut
	}
	if toFill := float64((s.highest - ground - d.fill) * (1 / fillSlope) * s.spread); toFill > radius {
		radius = toFill
	}
	radius += s.bed
	east, south := at[0]-s.from[0], at[1]-s.from[1]
	return float64(east*east)+float64(south*south) <= float64(radius*radius)
}

// A group is stations in a row, which a window can pass over together.
type group struct {
	first, end int
	footprint  plane.Box
}

func (p *worksPlan) groupStations() {
	const most = 64
	for _, road := range p.roads {
		for first := road.first; first < road.end; first += most {
			g := group{first: first, end: min(first+most, road.end), footprint: p.footprint(first)}
			for i := first + 1; i < g.end; i++ {
				g.footprint = g.footprint.Union(p.footprint(i))
			}
			p.groups = append(p.groups, g)
		}
	}
}

// stationsReaching gives, in order, all the stations that may change a window.
func (p *worksPlan) stationsReaching(w heightmap.Window) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, g := range p.groups {
			if samplesIn(p.frame, w, g.footprint).Empty() {
				continue
			}
			for i := g.first; i < g.end; i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// draw gives a window's ground, its roads, and what is cleared.
func (p *worksPlan) draw(w heightmap.Window) []*heightmap.Grid {
	ground, road, cleared := heightmap.Read(p.ground, w), heightmap.NewGrid(w), heightmap.NewGrid(w)
	var digs []dig
	var roughness *heightmap.Grid
	within := func(box plane.Box, visit func(d *dig, i int, at plane.Point, ground float64)) {
		part := samplesIn(p.frame, w, box)
		if digs == nil && !part.Empty() {
			digs = slices.Repeat([]dig{{toPad: math.Inf(1), toBed: math.Inf(1), toRoadEdge: math.Inf(1), toRoute: math.Inf(1)}}, w.W*w.H)
		}
		for y := part.Y; y < part.Y+part.H; y++ {
			for x := part.X; x < part.X+part.W; x++ {
				i := w.Index(x, y)
				visit(&digs[i], i, plane.Point{p.frame.X(x, w.Level), p.frame.Z(y, w.Level)}, float64(ground.Values[i]))
			}
		}
	}
	for _, pad := range p.pads {
		reach := p.reach(pad.depth)
		gauge := padGauge{pad: &pad, farthest: p.verge + reach}
		within(pad.box.Grown(p.verge+reach), func(d *dig, _ int, at plane.Point, ground float64) {
			beyond := gauge.beyond(at)
			if d.slopeFrom(ground, pad.level, beyond-p.verge, reach); beyond < d.toPad {
				d.padLevel, d.toPad = pad.level, beyond
			}
		})
	}
	cell := max(p.frame.Cell(w.Level))
	for i := range p.stationsReaching(w) {
		s, next := &p.stations[i], p.after(i)
		half, reach, kernel := p.halfBed(s.road), p.reach(s.depth), p.kernel(i)
		sway := p.swayOf(i, cell)
		if s.road.Route && roughness == nil {
			roughness = heightmap.Read(p.roughness, w)
		}
		within(p.footprint(i), func(d *dig, sample int, at plane.Point, ground float64) {
			if !p.unhurried && !sway.mayChange(d, at, ground) {
				return
			}
			foot := plane.OnPiece(s.at, next.at, at)
			level, beyond := portable.Lerp(s.level, next.level, foot.Share), foot.Distance-half
			if s.road.Route {
				d.blendFrom(ground, level, beyond, reach, s.hillside, float64(portable.Clamp(noiseGain*roughness.Values[sample], -1, 1)))
			} else {
				d.slopeFrom(ground, level, beyond, reach)
			}
			if s.road.Route && beyond < d.toRoute {
				d.routeLevel, d.toRoute = level, beyond
			}
			d.toBed, d.toRoadEdge = min(d.toBed, beyond), min(d.toRoadEdge, foot.Distance-float64(s.road.Width/2))
			if share := plane.Distance(s.at, at) / kernel; share < 1 {
				weight := 1 - float64(share*share)
				weight = float64(weight * weight * weight)
				d.bedLevel, d.bedSum = d.bedLevel+float64(weight*s.level), d.bedSum+weight
			}
		})
	}
	for i := range digs {
		d := &digs[i]
		ground.Values[i] = float32(d.height(float64(ground.Values[i]), p.verge))
		road.Values[i] = float32(portable.Smoothstep(cell, cell/2, min(d.toRoadEdge, 2*cell)+float64(min(cell, 1)/2)))
		cleared.Values[i] = float32(portable.Smoothstep(p.verge, 0, min(d.toBed, d.toPad-p.verge, p.verge)))
	}
	return []*heightmap.Grid{ground, road, cleared}
}

func (d *dig) height(ground, verge float64) float64 {
	switch {
	case d.toPad <= verge:
		return d.padLevel
	case d.toRoute <= 0 && d.toRoute == d.toBed: // a mean would mix the two sides of a hairpin
		return d.routeLevel
	case d.toBed <= 0 && d.bedSum > 0:
		return d.bedLevel / d.bedSum
	case d.cut > 0 && d.fill > 0: // between two beds, the nearer has its way
		return ground + portable.Lerp(-d.cut, d.fill, d.toCut/(d.toCut+d.toFill+1e-30))
	}
	return ground - d.cut + d.fill
}

// samplesIn is the part of a window that lies in a box of metres.
func samplesIn(frame heightmap.Frame, w heightmap.Window, box plane.Box) heightmap.Window {
	left, top := frame.Locate(box.Min[0], box.Min[1], w.Level)
	right, bottom := frame.Locate(box.Max[0], box.Max[1], w.Level)
	x, y := int(math.Ceil(left)), int(math.Ceil(top))
	return w.Intersect(heightmap.Window{X: x, Y: y, W: int(math.Floor(right)) - x + 1, H: int(math.Floor(bottom)) - y + 1})
}
