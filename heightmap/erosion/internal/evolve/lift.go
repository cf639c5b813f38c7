package evolve

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A control is a place where the uplift is tuned until the land grows to a height.
type control struct {
	at        point
	height    float32 // or 0 to keep the doublings as they are
	doublings float32 // of the uplift
	isPeak    bool
}

// liftSite gives a site its share of the guided uplift. A lower peak has deeper valleys, not gentler faces.
func (g *geology) liftSite(s *site, p point) {
	const (
		onHillsides       = 0.6 // of the doublings, where the uplift is raised
		whenSlowed        = 0.1 // of the doublings, on hillsides where it is slowed
		onStreams         = 0.8 // of the doublings
		clearOfOldSurface = 3   // times Height
	)
	s.oldSurface = portable.Lerp(s.oldSurface, clearOfOldSurface*g.Height, square(g.favour(p)))
	if g.guides.lift != nil {
		doublings := g.layout.read(g.guides.lift, p)
		s.slope *= portable.Exp2(max(onHillsides*doublings, whenSlowed*doublings))
		s.fall *= portable.Exp2(onStreams * doublings)
	}
}

// tuneLift tries the land on a coarse grid, and raises or slows the uplift around each crest until it has about its height.
func (s *solver) tuneLift(ctx context.Context, v *valleys, steepness float32) {
	const trials = 6
	controls := s.guides.controls()
	if len(controls) == 0 {
		return
	}
	s.spreadLift(ctx, controls)
	for range trials {
		if ctx.Err() != nil {
			return
		}
		rivers := newRivers(s, v)
		trial := s.newSlopes(s.layout.Draft+1, rivers)
		trial.shape(rivers, steepness)
		for c := range until(ctx, controls) {
			c.tune(trial)
		}
		s.spreadLift(ctx, controls)
	}
}

// controls are one on each peak, and some along each ridge.
func (g *guides) controls() (controls []control) {
	const (
		pointsPerControl = 16
		firstDoublings   = 0.35 // which a ridge with no height keeps
	)
	for _, c := range g.crests {
		first := min(pointsPerControl, len(c.line)) / 2
		for i := first; i < len(c.line); i += pointsPerControl {
			controls = append(controls, control{at: c.line[i], height: c.height, doublings: firstDoublings, isPeak: c.isPeak()})
		}
	}
	return controls
}

// tune corrects a control by how far a trial has missed its height.
func (c *control) tune(trial *slopes) {
	const (
		searchCells  = 1.5
		leastReached = 16   // the height over this counts as reached, whatever the trial has
		heedOfRivals = 0.8  // the share that the land around a peak counts for
		gain         = 1.5  // doublings of the uplift, for each that the height lacks
		leastLift    = -3.5 // doublings
		mostLift     = 2.4  // doublings
	)
	if !(c.height > 0) {
		return
	}
	reached := max(trial.layout.highestNear(trial.height, c.at, searchCells*trial.cell), c.height/leastReached)
	if c.isPeak {
		reached = portable.Lerp(reached, trial.layout.overRivals(trial.height, c.at), heedOfRivals)
	}
	c.doublings = portable.Clamp(c.doublings+float32(gain*portable.Log2(c.height/reached)), leastLift, mostLift)
}

// overRivals is how high a summit at a place must be to stand clear of the land around it.
func (l layout) overRivals(g *heightmap.Grid, p point) float32 {
	const (
		reach         = 1.0 / 13 // sides
		fallAway      = 0.4      // rise over run
		fallingWithin = 1.0 / 30 // sides
	)
	highest := float32(0)
	l.aroundLine(g.Window, []point{p}, reach*l.side(), func(i int, distance float32, _ int, _ float32) {
		highest = max(highest, g.Values[i]+float32(fallAway*min(distance, fallingWithin*l.side())))
	})
	return highest
}

// spreadLift blends the controls into the guides' lift. A higher one needs wider foothills.
func (s *solver) spreadLift(ctx context.Context, controls []control) {
	const (
		coarser   = 2       // levels than the draft
		footSlope = 0.38    // rise over run
		narrowest = 1.0 / 9 // sides
		widest    = 1.0 / 3 // sides
	)
	w, side := s.layout.Window(s.layout.Draft+coarser), s.layout.side()
	lift := heightmap.NewGrid(w)
	weights, nearest := make([]float32, w.W*w.H), make([]float32, w.W*w.H)
	for c := range until(ctx, controls) {
		radius := portable.Clamp(c.height/footSlope, narrowest*side, widest*side)
		s.layout.aroundLine(w, []point{c.at}, radius, func(i int, distance float32, _ int, _ float32) {
			near := portable.Smoothstep(radius, 0, distance)
			weight := square(square(near))
			lift.Values[i] += float32(weight * c.doublings)
			weights[i] += weight
			nearest[i] = max(nearest[i], near)
		})
	}
	for i, weight := range weights {
		lift.Values[i] *= nearest[i] / (weight + 1e-30)
	}
	s.guides.lift = lift
}
