package studio

import (
	"context"
	"sync"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/terrain"
)

// A pass is one of the sizes at which a recipe is shown. It is the same mountain at each.
type pass int

const (
	sketchPass pass = iota // with rivers solved on a coarser grid, so only roughly the same
	draftPass
	finalPass  // all of the world that is exported
	densePass  // for looking closely at a world without detail
	walkedPass // the ground of a level
	passes
)

const (
	sketchSide = 129
	draftSide  = 321 // the most that the coarsest solve of the rivers serves
	// mostShown is the samples of the whole world's picture. A larger world is shown at a coarser level.
	mostShown, longestShown = 1100 * 1100, 4096
	denserDetail            = 4
)

// worlds keeps the last world of each pass, so that the next can share its stages.
type worlds struct {
	input         *dem.Elevation
	refusesDetail bool // as in Start

	mutex sync.Mutex
	last  [passes]*terrain.World
}

// walked gives a recipe the detail that its level will have.
func (w *worlds) walked(r terrain.Recipe) terrain.Recipe {
	if r.Detail.Amount == 0 && !w.refusesDetail {
		r.Detail.Amount = 1
	}
	return r
}

// resized is the recipe of a pass, up to the final one. exists is false if the pass would add nothing to the next.
func (w *worlds) resized(r terrain.Recipe, p pass) (_ terrain.Recipe, exists bool, _ error) {
	if r.World.Region != (terrain.Region{}) {
		r = w.withoutRegion(r)
	}
	frame, err := r.Frame(w.input)
	cells, wanted := max(frame.W, frame.H)-1, 0
	switch {
	case err != nil || p == finalPass:
		return r, true, err
	case r.World.Spaced(): // its size is not what makes it slow
		return r, false, nil
	case p == sketchPass && r.Erosion.Method == erosion.Evolve && cells >= draftSide:
		wanted, r.Erosion.Grid = sketchSide-1, min(r.Erosion.Grid, sketchSide)
	case p == draftPass && cells >= draftSide:
		wanted = draftSide - 1
	default:
		return r, false, nil
	}
	r.Detail.Amount = 0                                  // it would solve the rivers on their finest grid
	r.Guides.Features = withoutRoutes(r.Guides.Features) // a draft may have no way where the world has one
	r.World.Size = withCells(frame, wanted)
	return r, true, nil
}

// withoutRegion is the world that the page shows a region on, as a box. The spacing and the detail are left to a closer look.
// Under detail it has the very samples that are solved, so that its lakes and its roads' routes are the region's.
func (w *worlds) withoutRegion(r terrain.Recipe) terrain.Recipe {
	isDetailed := r.Detail.Amount > 0
	r.World.Region, r.World.Spacing, r.Detail.Amount = terrain.Region{}, 0, 0
	if frame, err := r.Frame(w.input); err == nil && isDetailed && w.input == nil {
		r.World.Size = withCells(frame, r.Erosion.Grid-1)
	} else if w.input != nil {
		r.World.Size = terrain.Size{}
	}
	return r
}

// withCells is the size that has a frame's shape, and so many cells along its longer side.
func withCells(frame heightmap.Frame, wanted int) terrain.Size {
	cells := max(frame.W, frame.H) - 1
	return terrain.Size{W: max(((frame.W-1)*wanted+cells/2)/cells, 1) + 1, H: max(((frame.H-1)*wanted+cells/2)/cells, 1) + 1}
}

// closer is the recipe to look at closely, and its pass. Whoever stands sees the ground of a level.
func (w *worlds) closer(r terrain.Recipe, stands bool) (terrain.Recipe, pass, error) {
	if stands {
		r = w.walked(r)
	}
	frame, err := r.Frame(w.input)
	hasRegion := r.World.Region != terrain.Region{}
	r.World.Region = terrain.Region{} // so that moving it keeps all that the page has
	switch {
	case err != nil:
		return r, finalPass, err
	case r.Detail.Amount > 0:
		if r.World.Spacing == 0 || !hasRegion && r.World.Spacing > level.UsualSpacing {
			r.World.Spacing = min(level.UsualSpacing, frame.CellX)
		}
		for max(frame.Width(), frame.Depth())/r.World.Spacing >= heightmap.MaxSide-1 {
			r.World.Spacing *= 2
		}
		return r, walkedPass, nil
	case hasRegion && (w.input == nil || r.World.Spacing > 0 || r.World.Size != terrain.Size{}): // the region's own samples
		r.World.Spacing = max(frame.CellX, max(frame.Width(), frame.Depth())/(heightmap.MaxSide-2))
		return r, densePass, nil
	case w.input == nil && r.World.Spacing == 0 && frame.W*frame.H <= mostShown:
		r.World.Size = withCells(frame, min(denserDetail*(max(frame.W, frame.H)-1), heightmap.MaxSide-1))
		return r, densePass, nil
	}
	return r, finalPass, nil
}

func (w *worlds) lastOf(p pass) *terrain.World {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.last[p]
}

// make gives the world of a recipe that has been resized for a pass.
func (w *worlds) make(ctx context.Context, r terrain.Recipe, p pass) (made *terrain.World, err error) {
	r.Light.Mode = terrain.NoLighting // the page does the lighting
	last := w.lastOf(p)
	if p > finalPass && (last == nil || namesOf(last.Recipe()).Land != namesOf(r).Land) {
		last = w.lastOf(finalPass) // which has solved the same rivers
	}
	if last != nil {
		made, err = last.With(ctx, r)
	} else {
		made, err = terrain.New(ctx, r, terrain.Options{Input: w.input})
	}
	if err == nil {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		w.last[p] = made
	}
	return made, err
}

// whole is the world of the final pass.
func (w *worlds) whole(ctx context.Context, r terrain.Recipe) (*terrain.World, error) {
	r, _, err := w.resized(r, finalPass)
	if err != nil {
		return nil, err
	}
	return w.make(ctx, r, finalPass)
}
