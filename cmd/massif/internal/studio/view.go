package studio

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// view sends the whole world, as a quick draft and then sharper. It leaves out the layers that the page has already.
// If only strokes, pads or roads have changed, the page keeps its sharp ground, and patches take the place of the draft.
func (s *Server) view(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	whole, _, err := s.worlds.resized(r, finalPass)
	if err != nil {
		return err
	}
	final, first := namesOf(whole), sketchPass
	if final == asked.Have {
		return nil
	}
	if last := s.worlds.lastOf(draftPass); last != nil {
		if draft, _, _ := s.worlds.resized(r, draftPass); namesOf(last.Recipe()).Land == namesOf(draft).Land {
			first = draftPass
		}
	}
	if final.Untouched == asked.Have.Untouched {
		first = finalPass
		if err := s.sendPatches(ctx, out, r, asked); err != nil {
			return err
		}
	}
	for p := first; p <= finalPass; p++ {
		sized, exists, err := s.worlds.resized(r, p)
		if err != nil {
			return err
		} else if !exists {
			continue
		}
		world, err := s.worlds.make(ctx, sized, p)
		if err != nil {
			return err
		}
		shown := piece{kind: "ground", window: shownOf(world), names: namesOf(sized)}
		if p == finalPass {
			shown.works = worksOf(world)
		}
		if err := shown.send(ctx, out, world, final.Shape != asked.Have.Shape); err != nil {
			return err
		}
	}
	return nil
}

// shownOf is all of a world, at the finest level that the page can take.
func shownOf(world *terrain.World) heightmap.Window {
	w := world.Frame().Window(0)
	for (w.W*w.H > mostShown || max(w.W, w.H) > longestShown) && min(w.W, w.H) > 2 {
		w = world.Frame().Window(w.Level + 1)
	}
	w.W, w.H = min(w.W, longestShown), min(w.H, longestShown)
	return w
}
