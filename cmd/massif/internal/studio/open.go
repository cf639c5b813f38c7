package studio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/terrain"
)

// edits are one step of the page's history.
type edits struct {
	Preset  string            `json:"preset"`
	Changes map[string]string `json:"changes"`
	Files   files             `json:"files,omitzero"`
	// Aside holds the guides that cannot apply to the present ground, by the coordinate system that they are in.
	Aside map[string]string `json:"aside,omitempty"`
}

// A dropped file has been uploaded, and is to be opened.
type dropped struct {
	Name  string `json:"name"`
	Sum   string `json:"sum"`
	Roles []role `json:"roles"` // that it can have; empty until it has been looked at
	As    role   `json:"as"`
}

// An opening asks for the edits that would follow from opening or closing some files.
type opening struct {
	Edits   edits             `json:"edits"`
	Dropped []dropped         `json:"dropped"`
	Reading map[string]string `json:"reading"` // as in files
	// Again says that the edits' own files were sent to an earlier run, so one of the same name only takes its place.
	Again bool `json:"again"`
	Close role `json:"close"` // asElevation for whatever gives the ground, asPhotograph, or ""
}

// An outcome answers an opening. It changes nothing until the page takes its edits.
type outcome struct {
	Dropped   []dropped `json:"dropped"`
	Questions []string  `json:"questions"` // keys that would settle what the inputs leave open
	Notes     []string  `json:"notes"`
	Edits     *edits    `json:"edits"` // or nil, with a problem
	Problem   string    `json:"problem"`
}

// keysOfDoubts settle each option of package dem.
var keysOfDoubts = map[dem.Option]string{
	dem.RangeOption: "input.range", dem.CellOption: "input.cell_size", dem.SizeOption: "input.size",
	dem.EncodingOption: "input.encoding", dem.RawFormatOption: "input.raw_format",
}

func (s *Server) open(w http.ResponseWriter, r *http.Request) {
	out, asked := newStream(w), new(opening)
	if !decode(w, r, asked) {
		return
	}
	answer := &outcome{Dropped: append([]dropped{}, asked.Dropped...), Questions: []string{}, Notes: []string{}}
	next, err := s.afterOpening(r.Context(), asked, answer)
	if doubt, is := errors.AsType[dem.Doubt](err); is {
		answer.ask(doubt)
	}
	if absent, is := errors.AsType[*fs.PathError](err); is && errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s is needed too; add it", filepath.Base(absent.Path))
	}
	if err != nil {
		answer.Problem = s.uploads.asNamed(err.Error())
	} else {
		answer.Edits = &next
	}
	for i, note := range answer.Notes {
		answer.Notes[i] = s.uploads.asNamed(note)
	}
	out.finish(out.send("outcome", answer))
}

func (o *outcome) ask(doubt dem.Doubt) {
	if key := keysOfDoubts[doubt.Option]; key != "" && !slices.Contains(o.Questions, key) {
		o.Questions = append(o.Questions, key)
	}
}

// named lists the dropped files that have a role.
func (o *outcome) named(as role) (names []string) {
	for _, file := range o.Dropped {
		if file.As == as {
			names = append(names, file.Name)
		}
	}
	return names
}

func (s *Server) afterOpening(ctx context.Context, asked *opening, answer *outcome) (next edits, err error) {
	next = asked.Edits
	next.Changes, next.Aside = copyOf(next.Changes), copyOf(next.Aside)
	folder, err := s.gather(ctx, asked, &next.Files, answer)
	if err != nil {
		return next, err
	}
	recipes, inputs, drapes := answer.named(asRecipe), answer.named(asElevation), answer.named(asPhotograph)
	isNewGround := len(recipes)+len(inputs) > 0 || asked.Close == asElevation
	if len(recipes) > 1 {
		return next, fmt.Errorf("%s each hold a recipe; open one of them", allOf(recipes))
	}
	if isNewGround {
		if len(recipes) == 0 { // a recipe brings its own guides
			s.putAside(ctx, asked.Edits, next.Aside)
		}
		next.Preset, next.Changes = "", map[string]string{}
		next.Files = next.Files.withGround(folder, recipes, inputs, asked.Reading)
	}
	if len(drapes) > 0 || asked.Close == asPhotograph {
		next.Files.Drapes = drapes
	}
	if isNewGround || len(s.uploads.present(next.Files.Sums)) == len(next.Files.Sums) { // a side file that is gone is still wanted
		next.Files = next.Files.withoutUnused(folder)
	}

	opened, err := s.with(ctx, next.Files)
	if err != nil {
		return next, err
	}
	if len(inputs) > 0 {
		answer.Notes = append(answer.Notes, opened.start.Warnings...)
		for _, doubt := range opened.start.Input.Assumptions {
			answer.ask(doubt)
		}
	}
	world, err := opened.try(ctx, next)
	if err != nil {
		return next, err
	}
	before := maps.Clone(next.Changes)
	if isNewGround && len(recipes) == 0 {
		opened.takeBack(ctx, world, &next)
	}
	if err := opened.addGuides(ctx, world, folder, &next, answer); err != nil || maps.Equal(before, next.Changes) {
		return next, err
	}
	_, err = opened.try(ctx, next)
	return next, err
}

func copyOf(texts map[string]string) map[string]string {
	made := map[string]string{}
	maps.Copy(made, texts)
	return made
}

// gather lays the dropped files beside those that are open, and gives each a role.
func (s *Server) gather(ctx context.Context, asked *opening, open *files, answer *outcome) (folder string, err error) {
	open.Sums = copyOf(open.Sums)
	before, present := copyOf(open.Sums), s.uploads.present(open.Sums)
	for _, file := range answer.Dropped {
		present[file.Name], open.Sums[file.Name] = file.Sum, file.Sum
	}
	if len(present) == 0 {
		return "", nil
	}
	if folder, err = s.uploads.folderOf(present); err != nil {
		return "", err
	}
	companions := map[string]bool{}
	for name := range present {
		for _, other := range companionsOf(folder, name) {
			// A side file finds its fellows too, and they must not all pass for each other's. What was open may be about to close.
			isDropped := slices.ContainsFunc(answer.Dropped, func(file dropped) bool { return file.Name == name })
			companions[other] = companions[other] || isDropped || before[other] == ""
		}
	}
	for i := range answer.Dropped {
		file := &answer.Dropped[i]
		isBack := asked.Again && (before[file.Name] != "" || slices.Contains(slices.Collect(maps.Values(before)), file.Sum))
		if isBack || companions[file.Name] {
			file.Roles = []role{asCompanion}
		} else if len(file.Roles) == 0 || file.As == asCompanion {
			if file.Roles, err = rolesOf(ctx, namedfile.InSealed(folder, file.Name)); err != nil {
				return "", err
			}
		}
		if !slices.Contains(file.Roles, file.As) {
			file.As = file.Roles[0]
		}
	}
	return folder, nil
}

// withGround gives the files another recipe, other inputs, or neither. A recipe for an elevation file keeps the one that is open.
func (f files) withGround(folder string, recipes, inputs []string, reading map[string]string) files {
	next := files{Sums: f.Sums, Inputs: inputs}
	if len(inputs) > 0 && len(reading) > 0 {
		next.Reading = reading
	}
	if len(recipes) > 0 {
		next.Recipe = recipes[0]
		r, err := terrain.Load(namedfile.InSealed(folder, next.Recipe))
		if err == nil && r.Source == terrain.FromInput && len(inputs) == 0 {
			next.Inputs, next.Reading = f.Inputs, f.Reading
		}
	}
	return next
}

// try makes the first draft of some edits, which reads every file and finds most faults.
func (s *Server) try(ctx context.Context, e edits) (*terrain.World, error) {
	r, err := s.recipe(&request{Preset: e.Preset, Changes: e.Changes})
	for p := sketchPass; err == nil; p++ {
		sized, exists, err := s.worlds.resized(r, p)
		if err != nil {
			return nil, err
		} else if exists {
			return s.worlds.make(ctx, sized, p)
		}
	}
	return nil, cmp.Or(ctx.Err(), err)
}
