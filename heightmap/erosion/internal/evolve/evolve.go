// Package evolve makes a landscape with a history: rock, rivers, ice, and what has happened since the ice.
//
// The seed and the ground alone fix where the valleys run. Every other setting moves heights
// along that network, so a small change of a setting is a small change of the land.
//
//	geology.go, sites.go, beds.go   what the seed draws
//	nodes.go, valleys.go            the network, on an irregular mesh
//	rivers.go                       heights along it
//	hillslopes.go, march.go         the slopes that rise from the rivers
//	glaciers.go, ice.go, plains.go  troughs and cirques, today's ice, and flood plains
//	refine.go, age.go               each finer grid, with gullies.go, sediment.go, weathering.go and fracture.go
//	runoff.go, rows.go, strips.go   where the water on a grid goes
//	detail.go                       the same below the world grid, window by window
//	guides.go                       what a designer asks for, with steer.go, lift.go and hold.go
package evolve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/portable"
)

// Options are checked by package erosion, which describes them. Lengths are metres and angles degrees.
type Options struct {
	Key                          uint32
	Height, Hillslope            float32
	Concavity, Talus, Contrast   float32
	Hardness, Sediment, Detail   float32
	Plateau, Creep, Gullies      float32
	Ridges, Cliffs, BedThickness float32
	Dip, Folds, Variety          float32
	Glaciers, SnowLine, Ice      float32
	Guides                       []guide.Feature // in metres east and south of the centre
}

// A Result is the finest world grid, and what finer detail needs.
type Result struct {
	Grids   []*heightmap.Grid // in the order of Height, Flow and the rest
	geology *geology
}

// Solve evolves the world whose uplift follows ground, a field on the layout's frame. It tells each finer level before it starts.
func Solve(ctx context.Context, layout Layout, ground heightmap.Field, options Options, starting func(level int)) (*Result, error) {
	geology, err := newGeology(ctx, layout, ground, options)
	if err != nil {
		return nil, err
	}
	s := &solver{Options: options, Layout: layout, geology: geology, drawn: map[int][]site{}}
	slopes, rivers := s.draft(newValleys(geology, layout))
	land := slopes.land(newGlaciers(s, rivers))
	land.holdGuides()
	err = land.age(ctx)
	land.freeze(slopes, rivers)
	land.holdGuides()
	for err == nil && land.Level > layout.Finest {
		starting(land.Level - 1)
		land = land.finer()
		err = land.age(ctx)
		land.holdGuides()
	}
	if err == nil {
		err = land.findFlow()
	}
	result := &Result{geology: geology}
	for kind := range Grids {
		result.Grids = append(result.Grids, land.grid(kind))
	}
	return result, err
}

// draft is the land as the ice left it. Coarser trials first find how steep everything must be for the peaks to reach their height.
func (s *solver) draft(v *valleys) (*slopes, *rivers) {
	rivers, steepness := newRivers(s, v), float32(1)
	var h *slopes
	const damping = 0.75 // frost and ice make the peaks grow faster than the steepness does
	for trial, coarser := range []int{2, 2, 2, 0} {
		if trial == 1 {
			steepness *= s.Height / s.likelyPeak(h.height)
		} else if trial > 1 {
			steepness *= portable.Pow(s.Height/s.likelyPeak(h.height), damping)
		}
		if coarser == 0 && s.geology.guides != nil {
			s.tuneLift(v, steepness)
			rivers = newRivers(s, v)
		}
		if h == nil || h.height.Level != s.Draft+coarser {
			h = s.newSlopes(s.Draft+coarser, rivers)
		}
		s.shape(h, rivers, steepness)
	}
	s.lowerSummits(h.height)
	return h, rivers
}

func (s *solver) shape(h *slopes, rivers *rivers, steepness float32) {
	rivers.grade(steepness)
	h.raise(rivers, steepness)
	newGlaciers(s, rivers).carve(h)
}

// lowerSummits presses down a lone tower that the trials were too coarse to see.
func (s *solver) lowerSummits(g *heightmap.Grid) {
	const untouched = 0.7 // of Height
	foot, top, most := float32(untouched*s.Height), s.peak(g), s.Height
	if guides := s.geology.guides; guides != nil {
		for _, c := range guides.crests {
			most = max(most, c.height)
		}
	}
	for i, h := range g.Values {
		if h > foot && top > most {
			g.Values[i] = portable.Lerp(foot, most, (h-foot)/(top-foot))
		}
	}
}

type solver struct {
	Options
	Layout
	geology *geology
	drawn   map[int][]site
}

// peak is the highest sample within the world, or near enough to be read at its edge.
func (s *solver) peak(g *heightmap.Grid) float32 {
	return max(float32(g.Crop(s.Frame.Window(g.Level).Grow(2)).Range().Hi), s.Height/1e6)
}

// likelyPeak is the height that a trial's summits promise. It averages many, since one alone comes and goes with any small change.
func (s *solver) likelyPeak(g *heightmap.Grid) float32 {
	const shareOfSamples, shareOfPeak = 0.02, 0.84
	heights := g.Crop(s.Frame.Window(g.Level)).Values
	slices.Sort(heights)
	var sum float32
	highest := heights[len(heights)-1-int(shareOfSamples*float64(len(heights))):]
	for _, h := range highest {
		sum += h
	}
	return max(sum/float32(len(highest))/shareOfPeak, s.Height/1e6)
}
