package studio

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/terrain"
)

// What was drawn is never lost when a file is opened: what the new ground cannot take is put aside until one can.

const guidesKey = "guides.features"

func steers(f guide.Feature) bool { return !f.IsEarthwork() && !f.IsBrush() }

// system names the coordinates that guides are in on this ground. It is "" for plain metres.
func (s *Server) system() string {
	if s.start.Input == nil || s.start.Input.Georeference == nil {
		return ""
	}
	place := s.start.Input.Georeference
	if system := crs.FromKeys(place.Keys, place.Doubles, place.Text); !system.Local() {
		return system.Definition()
	}
	return ""
}

// joined is the text of some guides, with more after them. What does not parse is kept as it is.
func joined(text string, more []guide.Feature) string {
	more = slices.Clone(more)
	for i := range more {
		more[i].Number = 0 // their places in a file mean nothing among the others
	}
	if text == "" || text == "none" || len(more) == 0 {
		return cmp.Or(guide.Format(more), text)
	}
	return text + "; " + guide.Format(more)
}

// putAside adds the guides that the user drew to those that wait for a ground.
func (s *Server) putAside(ctx context.Context, e edits, aside map[string]string) {
	opened, err := s.with(ctx, e.Files)
	if err != nil {
		return // their ground is unknown, and undoing still brings them back
	}
	if drawn, err := guide.Parse(e.Changes[guidesKey]); err == nil && len(drawn) > 0 {
		aside[opened.system()] = joined(aside[opened.system()], drawn)
	}
}

// takeBack applies the guides that were put aside, if they all lie on this world.
func (s *Server) takeBack(ctx context.Context, world *terrain.World, e *edits) {
	waiting, err := guide.Parse(e.Aside[s.system()])
	if err != nil || len(waiting) == 0 {
		return
	}
	if _, warning, err := guide.Fit(ctx, waiting, world.Georeference(), world.Frame()); err != nil || warning != "" {
		return
	}
	trial := edits{Preset: e.Preset, Changes: copyOf(e.Changes), Files: e.Files, Aside: copyOf(e.Aside)}
	delete(trial.Aside, s.system())
	s.draw(world.Recipe(), waiting, &trial)
	if _, err := s.try(ctx, trial); err == nil {
		*e = trial
	}
}

// addGuides adds those of the dropped files to what is drawn.
func (s *Server) addGuides(ctx context.Context, world *terrain.World, folder string, e *edits, answer *outcome) error {
	var values []string // as --guide takes them
	for _, file := range answer.Dropped {
		if path := namedfile.InSealed(folder, file.Name); file.As == asGuides {
			values = append(values, path)
		} else if !slices.Contains([]role{asRecipe, asElevation, asPhotograph, asCompanion}, file.As) {
			values = append(values, fmt.Sprint(file.As, "=", path))
		}
	}
	if values == nil {
		return nil
	}
	source := s.start.Source
	source.Recipe = world.Recipe()
	text, warnings, err := s.start.Guides(ctx, source, values)
	if err != nil {
		return err
	}
	features, err := guide.Parse(text)
	if err != nil {
		return err
	}
	features, warning, err := guide.Fit(ctx, features, world.Georeference(), world.Frame())
	if err != nil {
		return err
	}
	answer.Notes = append(answer.Notes, warnings...)
	if warning != "" {
		answer.Notes = append(answer.Notes, warning)
	}
	s.draw(world.Recipe(), features, e)
	return nil
}

// draw adds guides to some edits. An elevation file has its own peaks and waters, so there those are put aside.
func (s *Server) draw(r terrain.Recipe, features []guide.Feature, e *edits) {
	base, _ := s.presetRecipe(e.Preset) // a world has been made from it
	if slices.ContainsFunc(features, steers) && s.start.Input != nil {
		steering := slices.DeleteFunc(slices.Clone(features), func(f guide.Feature) bool { return !steers(f) })
		e.Aside[s.system()] = joined(e.Aside[s.system()], steering)
		features = slices.DeleteFunc(features, steers)
	} else if slices.ContainsFunc(features, steers) && r.Erosion.Method != erosion.Evolve {
		own := e.Changes
		e.Changes = steered(base)
		maps.Copy(e.Changes, own)
		e.Changes["erosion.method"] = string(erosion.Evolve)
	}
	if len(features) > 0 {
		e.Changes[guidesKey] = joined(cmp.Or(e.Changes[guidesKey], base.Guides.Features), features)
	}
}
