package stage

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A worksPlan is the levels of every pad and road.
type worksPlan struct {
	frame    heightmap.Frame
	ground   heightmap.Field
	pads     []pad
	stations []station
	// verge is the metres beyond its edge to which a bed stays level: every corner of every cell that it touches.
	verge float64
}

// A station is a point of a road.
type station struct {
	at           plane.Point
	road         *guide.Feature
	level, depth float64
	links        []link
}

// A link says by how many metres the levels of two stations may differ.
type link struct {
	to   int
	rise float64
}

// freeboard is the metres by which a bed that chooses its own level clears any water.
const freeboard = 1.5

func surveyWorks(ctx context.Context, features placedGuides, w *Works) (*worksPlan, error) {
	const mostStations, surveyedSamples = 100000, 4200 * 4200
	p := &worksPlan{frame: w.Frame, ground: w.Water.Bedrock}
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
	var natural, dry []float64
	for i := range features {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f := &features[i]
		if f.Kind == guide.Flat {
			p.pads = append(p.pads, newPad(*f, groundAt))
			continue
		}
		for _, at := range plane.Resampled(f.Parts[0], max(p.halfBed(f)/3, length/mostStations)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			ground, least := groundAt(at)
			p.stations, natural, dry = append(p.stations, station{at: at, road: f}), append(natural, max(ground, least)), append(dry, least)
		}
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
	}
	return p, ctx.Err()
}

func (p *worksPlan) halfBed(road *guide.Feature) float64 { return float64(road.Width/2) + p.verge }

func (p *worksPlan) heightOf(field heightmap.Field, at plane.Point, level int) float64 {
	x, y := p.frame.Locate(at[0], at[1], level)
	v := heightmap.Read(field, heightmap.Window{X: int(math.Floor(x)), Y: int(math.Floor(y)), W: 2, H: 2, Level: level}).Values
	toEast := portable.Fraction(x)
	return float64(portable.Lerp(portable.Lerp(v[0], v[1], toEast), portable.Lerp(v[2], v[3], toEast), portable.Fraction(y)))
}

// linkStations ties together all stations whose beds touch, so that hairpins and junctions keep to the grade as straights do.
func (p *worksPlan) linkStations(ctx context.Context) error {
	const inHand, atAJunction = 0.96, 0.5 // of the grade
	var reach float64
	for _, s := range p.stations {
		reach = max(reach, 2*p.halfBed(s.road))
	}
	cells := map[[2]int][]int{}
	for i := range p.stations {
		if err := ctx.Err(); err != nil {
			return err
		}
		s := &p.stations[i]
		own := [2]int{int(math.Floor(s.at[0] / reach)), int(math.Floor(s.at[1] / reach))}
		tie := func(j int, share float64) {
			other := &p.stations[j]
			rise := float64(share * min(s.road.MaxGrade, other.road.MaxGrade) * plane.Distance(s.at, other.at))
			s.links, other.links = append(s.links, link{j, rise}), append(other.links, link{i, rise})
		}
		follows := i > 0 && p.stations[i-1].road == s.road
		if follows {
			tie(i-1, inHand)
		}
		for near := range 9 {
			for _, j := range cells[[2]int{own[0] + near%3 - 1, own[1] + near/3 - 1}] {
				other := p.stations[j]
				apart := plane.Distance(s.at, other.at)
				if apart > p.halfBed(s.road)+p.halfBed(other.road) {
					continue
				}
				if other.road != s.road {
					tie(j, atAJunction)
					continue
				}
				alongRoad := float64(float64(i-j) * plane.Distance(s.at, p.stations[i-1].at))
				if straightness := apart / (alongRoad + 1e-30); straightness < 0.995 {
					tie(j, inHand*max(straightness*straightness*straightness*straightness, atAJunction/2))
				}
			}
		}
		cells[own] = append(cells[own], i)
	}
	return nil
}

// ceiling is the highest that each station can be, if none is above its limit and every link holds. sign −1 gives the floor.
// Once ctx has ended, the levels are unfinished.
func (p *worksPlan) ceiling(ctx context.Context, limits []float64, sign float64) []float64 {
	levels := slices.Clone(limits)
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for turn := range 2 * len(levels) { // there and back
			i := min(turn, 2*len(levels)-1-turn)
			for _, l := range p.stations[i].links {
				if reached := levels[l.to] + float64(sign*l.rise); sign*reached < sign*levels[i] {
					levels[i], changed = reached, true
				}
			}
		}
	}
	return levels
}

// grade gives the roads the levels whose deepest cut or fill is least, as far as the water and the pads allow.
func (p *worksPlan) grade(ctx context.Context, natural, dry []float64) error {
	const smoothings = 12
	for range smoothings {
		before := slices.Clone(natural)
		for i := 1; i+1 < len(natural); i++ {
			if p.stations[i-1].road == p.stations[i+1].road {
				natural[i] = (before[i-1] + before[i] + before[i+1]) / 3
			}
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

// meetPads gives the range within which each station can still reach every pad. A pad with no height of its own gives way.
func (p *worksPlan) meetPads(ctx context.Context) (highest, lowest []float64, _ error) {
	highest, lowest = slices.Repeat([]float64{math.Inf(1)}, len(p.stations)), slices.Repeat([]float64{math.Inf(-1)}, len(p.stations))
	for _, given := range []bool{true, false} {
		for k := range p.pads {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			pad := &p.pads[k]
			if (pad.Height != nil) != given {
				continue
			}
			var on []int
			for i, s := range p.stations {
				reach := p.verge + p.halfBed(s.road)
				if pad.box.Grown(reach).Meets(plane.Box{Min: s.at, Max: s.at}) && pad.polygon.Beyond(s.at) <= reach {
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
			highest, lowest = p.ceiling(ctx, highest, 1), p.ceiling(ctx, lowest, -1)
		}
	}
	return highest, lowest, nil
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
