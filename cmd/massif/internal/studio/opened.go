package studio

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// files are the uploads that some edits rest on, by the user's names for them. With none, the edits rest on the command line.
type files struct {
	Sums    map[string]string `json:"sums,omitempty"` // of each, with its side files and whatever it names
	Recipe  string            `json:"recipe,omitempty"`
	Inputs  []string          `json:"inputs,omitempty"`
	Reading map[string]string `json:"reading,omitempty"` // keys that say how to read the inputs
	Drapes  []string          `json:"drapes,omitempty"`
}

// lastOpened spares reading the same files for each request.
type lastOpened struct {
	mutex  sync.Mutex
	files  files
	server *Server
}

// with gives the server that starts from some uploads, as another would from a command line that names them.
func (s *Server) with(ctx context.Context, f files) (*Server, error) {
	if len(f.Sums) == 0 {
		return s, nil
	}
	last := &s.opened
	last.mutex.Lock()
	defer last.mutex.Unlock()
	if last.server != nil && reflect.DeepEqual(f, last.files) {
		return last.server, nil
	}
	start, err := s.startFrom(ctx, f)
	if err != nil {
		return nil, err
	}
	last.files, last.server = f, s.shared.serverOf(start)
	return last.server, nil
}

func (s *Server) startFrom(ctx context.Context, f files) (start Start, _ error) {
	folder, err := s.uploads.folderOf(f.Sums)
	if err != nil {
		return start, err
	}
	if start = s.start; f.Recipe != "" || len(f.Inputs) > 0 {
		args, err := s.argumentsToOpen(f, folder)
		if err != nil {
			return start, err
		}
		if start, err = s.start.Open(ctx, args); err != nil {
			return start, err
		}
	}
	if len(f.Drapes) > 0 {
		start.Recipe.Materials.Drape = terrain.File{Path: strings.Join(f.Drapes, namedfile.Separator), Dir: folder}
	}
	return start, nil
}

// argumentsToOpen are those of the massif studio that would start from a recipe or from elevation files.
func (s *Server) argumentsToOpen(f files, folder string) (args []string, _ error) {
	for _, name := range f.Inputs {
		args = append(args, namedfile.InSealed(folder, name))
	}
	for _, key := range slices.Sorted(maps.Keys(f.Reading)) {
		if !strings.HasPrefix(key, "input.") || strings.Contains(key, "=") {
			return nil, fmt.Errorf("%.40q says nothing of how to read a file", key)
		}
		args = append(args, "--set", key+"="+f.Reading[key])
	}
	if f.Recipe == "" {
		return append(args, "--preset", terrain.PresetNames()[0]), nil
	}
	path := namedfile.InSealed(folder, f.Recipe)
	r, err := terrain.Load(path)
	if err != nil {
		return nil, err
	}
	if r.Source == terrain.FromInput && len(f.Inputs) == 0 {
		if s.start.Input == nil {
			return nil, fmt.Errorf("%s is for an elevation file; add that file too", f.Recipe)
		}
		args = append(args, s.start.InputPaths...)
	}
	if len(f.Inputs) > 0 && r.Source != terrain.FromInput {
		r = r.ForInput()
	}
	var missing []string
	for _, named := range namedBy(r) {
		if _, err := os.Stat(named.Find()); err != nil {
			missing = append(missing, namedfile.Base(named.Path))
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("%s needs %s; add what is missing", f.Recipe, allOf(missing))
	}
	return append(args, "--recipe", path), nil
}

// namedBy lists the files that a recipe names.
func namedBy(r terrain.Recipe) (all []terrain.File) {
	if slices.Contains(shading.SkyNames(), r.Light.Sky.Path) {
		r.Light.Sky = terrain.File{}
	}
	for _, named := range output.NamedFiles(&r) {
		all = append(all, named.Split()...)
	}
	return all
}

// companionsOf names the other files of a sealed folder that one of them brings in: side files, a .vrt's parts, and a recipe's files.
func companionsOf(folder, name string) (names []string) {
	path := namedfile.InSealed(folder, name)
	paths := dem.Files(path)
	if r, err := terrain.Load(path); err == nil {
		for _, named := range namedBy(r) {
			paths = append(paths, dem.Files(named.Find())...)
		}
	}
	for _, other := range paths {
		if other != path {
			names = append(names, filepath.Base(other))
		}
	}
	return names
}

// withoutUnused lets go of the uploads that play no part.
func (f files) withoutUnused(folder string) files {
	sums := map[string]string{}
	for _, name := range slices.Concat([]string{f.Recipe}, f.Inputs, f.Drapes) {
		if name == "" {
			continue
		}
		for _, used := range append(companionsOf(folder, name), name) {
			for own, sum := range f.Sums {
				if strings.EqualFold(own, used) { // as some disks find it
					sums[own] = sum
				}
			}
		}
	}
	if len(sums) == 0 {
		return files{}
	}
	f.Sums = sums
	return f
}
