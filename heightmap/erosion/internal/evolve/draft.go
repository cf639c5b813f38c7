package evolve

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A solver shapes the draft, and the coarser trials before it.
type solver struct {
	*geology
	draftSites func() []site
	drawn      map[int][]site // by level
}

// newSolver starts on the draft's sites, since the valleys and the trials leave a core idle.
func newSolver(g *geology) *solver {
	w := g.layout.Window(g.layout.Draft)
	sites := inBackground(func() []site {
		sites := make([]site, w.W*w.H)
		for i := range sites {
			sites[i] = g.siteAt(g.layout.placeOf(w, i))
		}
		return sites
	})
	return &solver{geology: g, draftSites: sites, drawn: map[int][]site{}}
}

// draft is the land as the ice left it.
func (s *solver) draft(ctx context.Context, v *valleys) (*slopes, *rivers, error) {
	rivers := newRivers(s, v)
	steepness := s.findSteepness(rivers)
	if s.guides != nil {
		s.tuneLift(ctx, v, steepness)
		rivers = newRivers(s, v)
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	slopes := s.newSlopes(s.layout.Draft, rivers)
	slopes.shape(rivers, steepness)
	s.lowerSummits(slopes.height)
	return slopes, rivers, nil
}

// findSteepness tries the land on a coarse grid, to find how steep everything must be for the peaks to reach their height.
func (s *solver) findSteepness(rivers *rivers) float32 {
	const (
		coarser     = 2 // levels
		corrections = 2
		damping     = 0.75 // frost and ice make the peaks grow faster than the steepness does
	)
	trial := s.newSlopes(s.layout.Draft+coarser, rivers)
	trial.shape(rivers, 1)
	steepness := s.Height / s.likelyPeak(trial.height)
	for range corrections {
		trial.shape(rivers, steepness)
		steepness *= portable.Pow(s.Height/s.likelyPeak(trial.height), damping)
	}
	return steepness
}

// shape grades the rivers, raises the hillsides from them, and carves the glaciers.
func (h *slopes) shape(rivers *rivers, steepness float32) {
	rivers.grade(steepness)
	h.raise(rivers, steepness)
	newGlaciers(rivers).carve(h)
}

// lowerSummits presses down a lone tower that the trials were too coarse to see.
func (s *solver) lowerSummits(g *heightmap.Grid) {
	const untouched = 0.7 // of Height
	allowed := s.Height
	if s.guides != nil {
		for _, c := range s.guides.crests {
			allowed = max(allowed, c.height)
		}
	}
	foot, top := float32(untouched*s.Height), s.peak(g)
	for i, h := range g.Values {
		if h > foot && top > allowed {
			g.Values[i] = portable.Lerp(foot, allowed, (h-foot)/(top-foot))
		}
	}
}

// leastPeak keeps a ratio to a peak finite, on land that has none.
func (s *solver) leastPeak() float32 { return s.Height / 1e6 }

// peak is the highest sample within the world, or near enough to be read at its edge.
func (s *solver) peak(g *heightmap.Grid) float32 {
	const readCells = 2
	seen := g.Crop(s.layout.Frame.Window(g.Level).Grow(readCells))
	return max(float32(seen.Range().Hi), s.leastPeak())
}

// likelyPeak is the height that a trial's summits promise. It averages many, since one alone comes and goes with any small change.
func (s *solver) likelyPeak(g *heightmap.Grid) float32 {
	const (
		shareOfSamples = 0.02 // that count as summits
		shareOfPeak    = 0.84 // that their mean reaches
	)
	heights := g.Crop(s.layout.Frame.Window(g.Level)).Values
	slices.Sort(heights)
	count := 1 + int(shareOfSamples*float64(len(heights)))
	var sum float32
	for _, h := range heights[len(heights)-count:] {
		sum += h
	}
	return max(sum/float32(count)/shareOfPeak, s.leastPeak())
}
