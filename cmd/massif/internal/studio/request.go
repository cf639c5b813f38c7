package studio

import (
	"errors"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// A request is the user's edits, and whatever else its route needs.
type request struct {
	Preset  string            `json:"preset"`  // or "" for the recipe that the studio was started with
	Changes map[string]string `json:"changes"` // keys, and their values as --set takes them
	Files   files             `json:"files"`

	Have     layerNames `json:"have"` // for view
	Held     []string   `json:"held"` // for detail: the names of what the page has already
	Gaze     *gaze      `json:"gaze"` // for view and detail, or nil from afar
	From, To [2]float64 // for section

	Engine string `json:"engine"` // for export and command
	Format string `json:"format"`
	Stands bool   `json:"stands"` // the page's camera is on the ground
}

// isFixed reports whether a key names a file or says how to read one. Only the command line and opening a file set those.
func isFixed(key string) bool {
	reading := strings.HasPrefix(key, "input.") && key != "input.crop" && key != "input.smooth"
	material := strings.HasPrefix(key, "surfaces.") && !strings.HasSuffix(key, "_size")
	return reading || material || slices.Contains([]string{"source", "shape.mask", "shape.mask_checksum", "materials.drape"}, key)
}

// presetRecipe is what a preset's picture leads to. The user's surfaces stay, and the drape, and how an input is read.
func (s *Server) presetRecipe(name string) (terrain.Recipe, error) {
	if name == "" {
		return s.start.Recipe, nil
	}
	r, err := s.bare(name)
	r.Surfaces, r.Materials.Drape = s.start.Recipe.Surfaces, s.start.Recipe.Materials.Drape
	if s.start.Input != nil {
		r.Input = s.start.Recipe.Input
	}
	return r, err
}

// bare is what --preset gives.
func (s *Server) bare(name string) (terrain.Recipe, error) {
	r, err := terrain.Preset(name)
	if s.start.Input != nil {
		r = r.ForInput()
	}
	return r, err
}

func (s *Server) recipe(asked *request) (terrain.Recipe, error) {
	r, err := s.presetRecipe(asked.Preset)
	if err != nil {
		return r, err
	}
	known := 0
	for _, key := range terrain.Keys() { // exact names only, so that no other spelling passes the check for files
		value, changed := asked.Changes[key.Name]
		if !changed {
			continue
		}
		if known++; isFixed(key.Name) || key.Name == "light.sky" && !slices.Contains(shading.SkyNames(), value) {
			return r, &terrain.KeyError{Key: key.Name, Problem: "a file is opened, or named on the command line that starts the studio"}
		}
		if err := r.Set(key.Name, value); err != nil {
			return r, err
		}
	}
	if known < len(asked.Changes) {
		return r, errors.New("an edit names no key of this version; choose Start over")
	}
	return r.Normalized()
}

// valuesOf gives each key's value as text.
func valuesOf(r terrain.Recipe) map[string]string {
	values := map[string]string{}
	for _, key := range terrain.Keys() {
		values[key.Name], _ = r.Get(key.Name) // the key exists
	}
	return values
}
