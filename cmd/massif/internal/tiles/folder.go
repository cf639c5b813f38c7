package tiles

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/plaintext"
	"github.com/massif-terrain/massif/internal/stamp"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

const (
	recipeName, manifestName = "recipe.toml", "manifest.json"
	// progressName is a folder with a record of each tile that is whole but not yet in a manifest.
	progressName = ".progress"
)

// A folder is where one recipe's tiles go.
type folder struct {
	dir      string
	recipe   terrain.Recipe // as the folder has it
	reads    string         // the line of checksums
	content  string         // the line for what they do not cover, or ""
	stale    []string       // files of the recipe before, which --force gives up
	fresh    bool           // recipe.toml is still to be written
	identity uint32
	listed   map[place]record
}

// openFolder looks at what the request's folder holds, and changes nothing.
func openFolder(ctx context.Context, request *Request, p *plan) (f *folder, err error) {
	dir, s, force := request.Dir, request.Source, request.Force
	f = &folder{dir: dir, recipe: s.Recipe, fresh: true}
	if f.reads, err = checksums(s); err != nil {
		return nil, err
	}
	if f.content, err = contentChecksum(ctx, s); err != nil {
		return nil, err
	}
	f.identity = identity(f.reads+f.content, f.recipe.TOML())
	// The listing comes first: any tile in it was written after its recipe.
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot use %s as the folder for tiles: %w", dir, errors.Unwrap(err))
	}
	old, difference := f.compare(request.CameraIsSet)
	for _, entry := range entries {
		name := entry.Name()
		taken := p.writes(name) || old == nil && (name == recipeName || name == manifestName)
		if old != nil && f.fresh && (old.writes(name) || name == manifestName) {
			f.stale = append(f.stale, name)
		} else if !taken {
			continue
		}
		if err := s.CheckNotRead(f.path(name)); err != nil && (old == nil || name != manifestName) {
			return nil, err
		}
		if old == nil && !force {
			return nil, fmt.Errorf("%s was not written by massif tiles; name another folder, or add --force to overwrite it", f.path(name))
		}
	}
	if difference != "" && !force {
		return nil, fmt.Errorf("%s was made from another recipe (%s); name another folder, or add --force to replace its tiles",
			dir, difference)
	}
	return f, wholefile.Probe(f.path(recipeName))
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

// compare adopts the folder's recipe if it gives the same tiles, and else says how it differs.
// The plan is the one that the folder was made by, or nil if it is not a folder of tiles.
func (f *folder) compare(cameraIsSet bool) (old *plan, difference string) {
	data, _ := os.ReadFile(f.path(recipeName)) // a new folder has none
	stored, err := terrain.Parse(data)
	decoded, _ := io.ReadAll(plaintext.NewReader(bytes.NewReader(data))) // parsing has done the same
	text := string(decoded)
	if err != nil || !strings.Contains(text, stamp.ChecksumsLine) {
		return nil, ""
	}
	built, listed := f.readManifest(stored) // recipe.toml may have been edited since
	if old, err = newPlan(built); err != nil {
		return nil, ""
	}
	wanted := f.recipe
	if overview := stored.ForInput().Preview; withoutComments(text) != stored.TOML() && stored.Preview == overview && !cameraIsSet {
		// Release 1 put this view in place of a recipe file's own, and the command that began its folder must finish it.
		wanted.Preview.Elevation, wanted.Preview.Zoom = overview.Elevation, overview.Zoom
	}
	content := f.content
	if !strings.Contains(text, contentLine) {
		content = ""
	}
	sameFiles := strings.Contains(text, f.reads) && strings.Contains(text, strings.TrimSpace(content))
	if difference = cmp.Or(differs(built, wanted), differs(stored, wanted)); difference == "" && !sameFiles {
		difference = "its input, mask, sky or drape had other content"
	}
	if difference == "" {
		f.recipe, f.listed, f.fresh = stored, listed, false
		f.identity = identity(f.reads+content, withoutComments(text))
	}
	return old, difference
}

// differs names the first key that would give other tiles.
func differs(old, wanted terrain.Recipe) string {
	for _, r := range []*terrain.Recipe{&old, &wanted} { // the checksums tell files apart, wherever they lie
		for _, file := range output.NamedFiles(r) {
			file.Path = file.Path[strings.LastIndexAny(file.Path, `/\`)+1:]
		}
	}
	for _, key := range terrain.Keys() {
		// Only a camera carries the preview's keys into a tile.
		if strings.HasPrefix(key.Name, "scape.") || strings.HasPrefix(key.Name, "preview.") && !engine.Of(old).Camera {
			continue
		}
		had, _ := old.Get(key.Name) // the key exists
		if now, _ := wanted.Get(key.Name); had != now {
			return fmt.Sprintf("its %s is %.60q, not %.60q", key.Name, had, now)
		}
	}
	return ""
}

// claim clears the old tiles and writes the recipe. Unless the run has the folder
// to itself, it spares what another shard may just have written.
func (f *folder) claim(p *plan, alone bool) error {
	var litter []string
	for _, name := range f.stale {
		if alone || !p.writes(name) {
			litter = append(litter, f.path(name))
		}
	}
	for _, dir := range []string{f.dir, f.path(progressName)} {
		entries, _ := os.ReadDir(dir) // a missing folder has no litter
		for _, entry := range entries {
			if alone && wholefile.IsTemporary(entry.Name()) {
				litter = append(litter, filepath.Join(dir, entry.Name()))
			}
		}
	}
	for _, path := range litter {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if !f.fresh {
		return nil
	}
	return wholefile.WriteBytes(f.path(recipeName), []byte(f.reads+"\n"+f.content+f.recipe.TOML()))
}
