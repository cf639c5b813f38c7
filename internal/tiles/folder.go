package tiles

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

const (
	recipeName, manifestName = "recipe.toml", "manifest.json"
	// progressName is a folder with a record of each tile that is whole but not yet in a manifest.
	progressName = ".progress"
	// readsLine starts the comment in recipe.toml that tells a changed input, mask or sky.
	readsLine = "# CRC-32 of the input, mask and sky: "
)

// A folder is where one recipe's tiles go.
type folder struct {
	dir    string
	recipe terrain.Recipe // as the folder has it
	reads  string         // the line of checksums
	stale  []string       // files of the recipe before, which --force gives up
	fresh  bool           // recipe.toml is still to be written
	listed map[image.Point]record
}

func checksums(s job.Source) (string, error) {
	line := readsLine
	sky := s.Recipe.Light.Sky
	if job.Format(sky.Path) != "hdr" {
		sky = terrain.File{}
	}
	for _, path := range []string{s.InputPath, s.Recipe.Shape.Mask.Find(), sky.Find()} {
		sum := crc32.NewIEEE()
		if path != "" {
			file, err := os.Open(path)
			if err != nil {
				return "", err
			}
			if info, _ := file.Stat(); info != nil && info.Mode().IsRegular() { // reading it will say what else it is
				_, err = io.Copy(sum, file)
			}
			if err = errors.Join(err, file.Close()); err != nil {
				return "", err
			}
		}
		line += fmt.Sprintf("%08x ", sum.Sum32())
	}
	return strings.TrimSpace(line), nil
}

// openFolder looks at what dir holds, and changes nothing.
func openFolder(dir string, s job.Source, p *plan, force bool) (f *folder, err error) {
	f = &folder{dir: dir, recipe: s.Recipe, fresh: true}
	if f.reads, err = checksums(s); err != nil {
		return nil, err
	}
	// The listing comes first: any tile in it was written after its recipe.
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot use %s as the folder for tiles: %w", dir, errors.Unwrap(err))
	}
	old, difference := f.compare()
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
		return nil, fmt.Errorf("%s was made from another recipe (%s); name another folder, or add --force to replace its tiles", dir, difference)
	}
	return f, wholefile.Probe(f.path(recipeName))
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

// compare adopts the folder's recipe if it gives the same tiles, and else says how it differs.
// The plan is the one that the folder was made by, or nil if it is not a folder of tiles.
func (f *folder) compare() (old *plan, difference string) {
	text, _ := os.ReadFile(f.path(recipeName)) // a new folder has none
	stored, err := terrain.Parse(text)
	if err != nil || !strings.Contains(string(text), readsLine) {
		return nil, ""
	}
	built, listed := f.readManifest(stored) // recipe.toml may have been edited since
	if old, err = newPlan(built); err != nil {
		return nil, ""
	}
	if difference = cmp.Or(differs(built, f.recipe), differs(stored, f.recipe)); difference == "" && !strings.Contains(string(text), f.reads) {
		difference = "its input, mask or sky had other content"
	}
	if difference == "" {
		f.recipe, f.listed, f.fresh = stored, listed, false
	}
	return old, difference
}

// differs names the first key that would give other tiles.
func differs(old, wanted terrain.Recipe) string {
	for _, key := range terrain.Keys() {
		// Only Blender's camera carries the preview's keys into a tile.
		if strings.HasPrefix(key.Name, "scape.") || strings.HasPrefix(key.Name, "preview.") && old.Output.Engine != "blender" {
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
// to itself, it spares what another share may just have written.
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
	return wholefile.WriteBytes(f.path(recipeName), []byte(f.reads+"\n"+f.recipe.TOML()))
}

// A progress file holds a tile's record and says which recipe it belongs to.
type progress struct {
	Recipe uint32 `json:"recipe"`
	Tile   record `json:"tile"`
}

func (f *folder) identity() uint32 { return crc32.ChecksumIEEE([]byte(f.reads + f.recipe.TOML())) }

func (f *folder) progressPath(tile image.Point) string {
	return filepath.Join(f.dir, progressName, fmt.Sprintf("x%d_y%d.json", tile.X, tile.Y))
}

// whole gives a tile's record if each of its files is there at its recorded size.
func (f *folder) whole(tile image.Point, outputs []job.Output, identity uint32) (record, bool) {
	r := f.listed[tile]
	if text, err := os.ReadFile(f.progressPath(tile)); err == nil {
		if p := (progress{}); json.Unmarshal(text, &p) == nil && p.Recipe == identity {
			r = p.Tile
		}
	}
	return r, slices.EqualFunc(r.Files, outputs, func(file job.File, o job.Output) bool {
		info, err := os.Stat(o.Path)
		return err == nil && info.Size() == file.Bytes && file.Path == filepath.Base(o.Path)
	})
}
