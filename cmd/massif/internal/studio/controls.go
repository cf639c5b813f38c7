package studio

import (
	"encoding/json"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A slider is one of the keys that matter most, in plain words, over its useful range. Its field takes any value of the key.
type slider struct {
	Key   string  `json:"key"`
	Label string  `json:"label"`
	Least float64 `json:"least"`
	Most  float64 `json:"most"`
	Step  float64 `json:"step"`
	Unit  string  `json:"unit"`  // what follows the number in the key's value
	Off   string  `json:"off"`   // if set, the value at the slider's left end
	Needs string  `json:"needs"` // where it has an effect: "evolve", "noise", "talus" (noise, unless evolved) or ""
}

var sliders = []slider{
	{"world.height", "Height (m)", 100, 6000, 50, "", "", ""},
	{"world.extent", "Width (m)", 2000, 50000, 500, "", "", "noise"},
	{"erosion.talus", "Steepness (°)", 15, 60, 1, "", "", "talus"},
	{"erosion.amount", "Erosion", 0, 1, 0.01, "", "", ""},
	{"erosion.gullies", "Gullies", 0, 1, 0.01, "", "", "evolve"},
	{"geology.cliffs", "Cliffs", 0, 1, 0.01, "", "", "evolve"},
	{"glaciers.ice", "Glaciers", 0, 1, 0.01, "", "", "evolve"},
	{"water.lakes", "Lakes", 0, 1, 0.01, "", "", ""},
	{"water.level", "Sea level", 0, 60, 1, "%", "none", ""},
	{"snow.amount", "Snow", 0, 1, 0.01, "", "", ""},
	{"snow.line", "Snow line", 0, 100, 1, "%", "", ""},
	{"materials.forest", "Forest", 0, 1, 0.01, "", "", ""},
	{"scatter.density", "Trees", 0, 1, 0.01, "", "", ""},
}

type keyDescription struct {
	Name  string   `json:"name"`
	Takes string   `json:"takes"`
	Words []string `json:"words"`
	Doc   string   `json:"doc"`
	Shown bool     `json:"shown"`
}

func (s *Server) describe(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(s.description()) // if the page has gone, there is no one to tell
}

// describeOpened is describe for edits that rest on uploads.
func (s *Server) describeOpened(w http.ResponseWriter, r *http.Request) {
	out, asked := newStream(w), new(request)
	if !decode(w, r, asked) {
		return
	}
	opened, err := s.with(r.Context(), asked.Files)
	if err == nil {
		description := opened.description()
		delete(description, "identity") // the edits are kept under the command line's
		err = out.send("start", description)
	}
	out.finish(s.uploads.withoutPaths(err))
}

// description is all that the page builds its controls from.
func (s *Server) description() map[string]any {
	var keys []keyDescription
	for _, k := range terrain.Keys() {
		section, _, _ := strings.Cut(k.Name, ".")
		unused := s.start.Input == nil && section == "input" ||
			s.start.Input != nil && slices.Contains([]string{"noise", "shape", "geology", "glaciers"}, section)
		keys = append(keys, keyDescription{k.Name, k.Takes, append([]string{}, k.Words...), k.Doc, !isFixed(k.Name) && !unused})
	}
	values, steering := map[string]map[string]string{}, map[string]map[string]string{}
	for _, name := range append(terrain.PresetNames(), "") {
		r, _ := s.presetRecipe(name) // they are ours
		values[name], steering[name] = valuesOf(r), steered(r)
	}
	title, preset := s.start.Origin[1], ""
	if s.start.Origin[0] == "--preset" {
		preset = strings.ToLower(strings.TrimSpace(title))
	}
	if s.start.Input != nil {
		title = s.start.InputPaths[0]
	}
	return map[string]any{
		"identity": s.identity(), "title": filepath.Base(title), "preset": preset, "hasInput": s.start.Input != nil,
		"version": recipe.Version, "keys": keys, "sliders": sliders, "values": values, "presets": terrain.PresetNames(),
		"skies": shading.SkyNames(), "engines": engineChoices(), "formats": formats(),
		"steering": steering, "mostUpload": s.uploads.mostEach,
	}
}
