package tiles

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/massif-terrain/massif/cmd/massif/internal/sharedfolder"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

const (
	recipeName, manifestName = "recipe.toml", "manifest.json"
	// progressName is a folder with a record of each tile that is whole but not yet in a manifest.
	progressName = ".progress"
)

// A folder is where one recipe's tiles go. It is a [sharedfolder.Work].
type folder struct {
	dir     string
	request *Request
	plan    *plan
	reads   string // the line of checksums
	content string // the line for what they do not cover, or ""
	findings
}

// findings are what the last look at a folder showed.
type findings struct {
	recipe   terrain.Recipe // as the folder has it
	stale    []string       // files of the recipe before, which --force gives up
	fresh    bool           // recipe.toml is still to be written
	identity uint32
	listed   map[place]record
}

// openFolder makes sure that the request's folder could take its tiles, and changes nothing.
func openFolder(ctx context.Context, request *Request, p *plan) (f *folder, err error) {
	f = &folder{dir: request.Dir, request: request, plan: p}
	if f.reads, err = checksums(request.Source); err != nil {
		return nil, err
	}
	if f.content, err = contentChecksum(ctx, request.Source); err != nil {
		return nil, err
	}
	if _, err := f.Inspect(); err != nil {
		return nil, err
	}
	return f, wholefile.Probe(f.path(recipeName))
}

// Inspect reports whether the folder has the request's recipe. It refuses a folder with other files, unless those may be replaced.
func (f *folder) Inspect() (hasRecipe bool, err error) {
	s, force := f.request.Source, f.request.Force
	f.findings = findings{recipe: s.Recipe, fresh: true, identity: identity(f.reads+f.content, s.Recipe.TOML())}
	// The listing comes first: any tile in it was written after its recipe.
	entries, err := os.ReadDir(f.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, fmt.Errorf("cannot use %s as the folder for tiles: %w", f.dir, errors.Unwrap(err))
	}
	old, difference := f.compare(f.request.CameraIsSet)
	for _, entry := range entries {
		name := entry.Name()
		taken := f.plan.writes(name) || old == nil && (name == recipeName || name == manifestName)
		if old != nil && f.fresh && (old.writes(name) || name == manifestName) {
			f.stale = append(f.stale, name)
		} else if !taken {
			continue
		}
		if err := s.CheckNotRead(f.path(name)); err != nil && (old == nil || name != manifestName) {
			return false, err
		}
		if old == nil && !force {
			return false, fmt.Errorf("%s was not written by massif tiles; name another folder, or add --force to overwrite it",
				f.path(name))
		}
	}
	if difference != "" && !force {
		return false, fmt.Errorf("%s was made from another recipe (%s); name another folder, or add --force to replace its tiles",
			f.dir, difference)
	}
	return !f.fresh, nil
}

// SetUp clears the old tiles and writes the recipe.
func (f *folder) SetUp(run *sharedfolder.Run) error {
	for _, name := range f.stale {
		if err := wholefile.Remove(f.path(name)); err != nil {
			return fmt.Errorf("cannot delete the old tile %s: %w", f.path(name), cmp.Or(errors.Unwrap(err), err))
		}
	}
	return run.WriteBytes(f.path(recipeName), []byte(f.reads+"\n"+f.content+f.recipe.TOML()))
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }
