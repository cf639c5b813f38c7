package stage

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/route"
)

// A worksPlan is the levels of every pad and road.
type worksPlan struct {
	frame     heightmap.Frame
	ground    heightmap.Field
	roughness heightmap.Field // noise, for the banks of routed roads
	pads      []pad
	stations  []station
	roads     []stretch // the stations of each
	groups    []group
	// verge is the metres beyond its edge to which a bed stays level: every corner of every cell that it touches.
	verge float64
	// unhurried measures every sample against every station in reach. It gives the same bits, as a test sees.
	unhurried bool
}

// A station is a point of a road.
type station struct {
	at           plane.Point
	road         *guide.Feature
	level, depth float64
	isFilled     bool    // its level is above the ground
	hillside     float64 // the rise over run across a routed road
	links        []link
	// original is the earlier station that this one stands for, where a road runs along another or itself. Else it is its own index.
	original int
}

// A stretch is some stations in a row.
type stretch struct {
	first, end int
	step       float64 // metres along the road from one to the next
}

// freeboard is the metres by which a bed that chooses its own level clears any water.
const freeboard = 1.5

// surveyedSamples is the most in the level of the world on which beds are planned.
const surveyedSamples = 4200 * 4200

func surveyWorks(ctx context.Context, features placedGuides, w *Works) (*worksPlan, error) {
	const mostStations = 100000
	p := &worksPlan{frame: w.Frame, ground: w.Water.Bedrock}
	p.roughness = w.Noise("road banks", noise.Simplex, bankWavelength, 4, 0.55)
	p.verge = plane.Distance(plane.Point{}, plane.Point{w.Frame.CellX, w.Frame.CellZ})
	level, top := w.Overview(surveyedSamples).Level, w.over(w.Water.Bedrock)
	groundAt := func(at plane.Point) (ground, dry float64) {
		ground, dry = p.heightOf(p.ground, at, level), p.heightOf(top, at, level)
		if dry > ground {
			return ground, dry + freeboard
		}
		return ground, math.Inf(-1)
	}
	var length float64
	for _, f := range features {
		length += plane.Length(f.Parts[0])
	}
	for i := range features {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if f := &features[i]; f.Kind == guide.Flat {
			p.pads = append(p.pads, newPad(*f, groundAt))
		} else {
			p.addRoad(f, max(p.longestStep(f), length/mostStations))
		}
	}
	if err := p.findDoubles(ctx); err != nil {
		return nil, err
	}
	var natural, dry []float64
	for _, s := range p.stations {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ground, least := groundAt(s.at)
		natural, dry = append(natural, max(ground, least)), append(dry, least)
	}
	if err := p.shareLevels(ctx); err != nil {
		return nil, err
	}
	if err := p.linkStations(ctx); err != nil {
		return nil, err
	}
	if err := p.grade(ctx, natural, dry); err != nil {
		return nil, err
	}
	for i := 0; i < len(p.pads) && ctx.Err() == nil; i++ {
		p.pads[i].measureDepth(groundAt)
	}
	for i := 0; i < len(p.stations) && ctx.Err() == nil; i++ {
		ground, _ := groundAt(p.stations[i].at)
		p.stations[i].depth = math.Abs(p.stations[i].level - ground)
		p.stations[i].isFilled = p.stations[i].level > ground
	}
	p.measureHillsides(groundAt)
	p.groupStations()
	return p, ctx.Err()
}

func (p *worksPlan) addRoad(road *guide.Feature, longestStep float64) {
	first := len(p.stations)
	for _, at := range plane.Resampled(road.Parts[0], longestStep) {
		p.stations = append(p.stations, station{at: at, road: road, original: len(p.stations)})
	}
	steps := max(len(p.stations)-first-1, 1)
	p.roads = append(p.roads, stretch{first: first, end: len(p.stations), step: plane.Length(road.Parts[0]) / float64(steps)})
}

// longestStep is the metres between stations. A routed road needs enough to follow its bends, however coarse the samples are.
func (p *worksPlan) longestStep(road *guide.Feature) float64 {
	const inARadius = 6
	if road.Route {
		return roadOf(road).LeastRadius() / inARadius
	}
	return p.halfBed(road) / 3
}

func (p *worksPlan) halfBed(road *guide.Feature) float64 { return float64(road.Width/2) + p.verge }

func (p *worksPlan) heightOf(field heightmap.Field, at plane.Point, level int) float64 {
	x, y := p.frame.Locate(at[0], at[1], level)
	v := heightmap.Read(field, heightmap.Window{X: int(math.Floor(x)), Y: int(math.Floor(y)), W: 2, H: 2, Level: level}).Values
	toEast := portable.Fraction(x)
	return float64(portable.Lerp(portable.Lerp(v[0], v[1], toEast), portable.Lerp(v[2], v[3], toEast), portable.Fraction(y)))
}

// grade gives the roads the levels whose deepest cut or fill is least, as far as the water and the pads allow.
func (p *worksPlan) grade(ctx context.Context, natural, dry []float64) error {
	for _, road := range p.roads {
		levels := natural[road.first:road.end]
		if f := p.stations[road.first].road; f.Route {
			copy(levels, route.Profile(roadOf(f), p.lineOf(road), levels))
		} else {
			smoothAlong(levels, road.step, f.Mapped)
		}
	}
	highest, lowest, err := p.meetPads(ctx)
	if err != nil {
		return err
	}
	cut, filled, clear := p.ceiling(ctx, natural, 1), p.ceiling(ctx, natural, -1), p.ceiling(ctx, dry, -1)
	for i := range p.stations {
		p.stations[i].level = portable.Clamp(max((cut[i]+filled[i])/2, clear[i]), lowest[i], highest[i])
	}
	return ctx.Err()
}

func (p *worksPlan) lineOf(road stretch) (line []plane.Point) {
	for _, s := range p.stations[road.first:road.end] {
		line = append(line, s.at)
	}
	return line
}

// smoothAlong evens out the levels of one road's stations. A mapped road gets more of it, since its grade is too free to do that.
func smoothAlong(levels []float64, step float64, mapped bool) {
	const (
		fewest, most = 12, 200 // rounds
		mappedSpread = 8       // metres: the standard deviation of the blur, whose variance grows by ⅔ of a step² a round
	)
	rounds := fewest
	if mapped && step > 0 {
		rounds = int(portable.Clamp(1.5*mappedSpread*mappedSpread/(step*step), fewest, most))
	}
	route.Smooth(levels, rounds)
}

// meetPads gives the range within which each station can still reach every pad. A pad with no height of its own gives way.
func (p *worksPlan) meetPads(ctx context.Context) (highest, lowest []float64, _ error) {
	highest, lowest = slices.Repeat([]float64{math.Inf(1)}, len(p.stations)), slices.Repeat([]float64{math.Inf(-1)}, len(p.stations))
	places := newPointIndex(p.widestBed())
	for i, s := range p.stations {
		places.add(s.at, i)
	}
	for _, given := range []bool{true, false} {
		for k := range p.pads {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			pad := &p.pads[k]
			if (pad.Height != nil) != given || pad.Mapped && !given {
				continue
			}
			var on []int
			for _, i := range slices.Sorted(slices.Values(places.within(pad.box.Grown(p.verge + places.side)))) {
				if p.liesOn(i, pad) {
					on = append(on, i)
				}
			}
			for _, i := range on {
				if level := portable.Clamp(pad.level, lowest[i], highest[i]); !given {
					pad.level = level
				} else if level != pad.level {
					return nil, nil, guideError(fmt.Errorf("%s cannot reach %s at %g m: within its max_grade it gets to %.0f m; "+
						"make it longer or steeper", p.stations[i].road, pad, pad.level, level))
				}
			}
			for _, i := range on {
				highest[i], lowest[i] = pad.level, pad.level
			}
			changed := p.withNeighbours(on)
			p.spread(ctx, highest, changed, 1)
			p.spread(ctx, lowest, changed, -1)
		}
	}
	return highest, lowest, nil
}

// liesOn reports whether a station's bed touches a pad.
func (p *worksPlan) liesOn(i int, pad *pad) bool {
	s := &p.stations[i]
	reach := p.verge + p.halfBed(s.road)
	return pad.box.Grown(reach).Meets(plane.Box{Min: s.at, Max: s.at}) && pad.polygon.Beyond(s.at) <= reach
}

func (p *worksPlan) levels() heightmap.Range {
	all := heightmap.Range{Lo: math.Inf(1), Hi: math.Inf(-1)}
	for _, pad := range p.pads {
		all = all.Union(heightmap.Range{Lo: pad.level, Hi: pad.level})
	}
	for _, s := range p.stations {
		all = all.Union(heightmap.Range{Lo: s.level, Hi: s.level})
	}
	return all
}
