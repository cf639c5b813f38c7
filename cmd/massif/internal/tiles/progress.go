package tiles

import (
	"context"
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/wholefile"
)

// A progress file holds a tile's record and says which recipe it belongs to.
type progress struct {
	Recipe uint32 `json:"recipe"` // the folder's identity
	Tile   record `json:"tile"`
}

// identity is a checksum of what the folder's files say. It is of the stored text, not of the
// recipe printed anew, so that a release with more keys still knows an unfinished folder's tiles.
func identity(reads, storedRecipe string) uint32 {
	return crc32.ChecksumIEEE([]byte(reads + storedRecipe))
}

// withoutComments is the recipe in a recipe.toml as massif wrote it, whatever an editor has done to its line ends.
func withoutComments(text string) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "#") {
			kept.WriteString(strings.TrimRight(line, " \t\r\n") + "\n")
		}
	}
	return strings.TrimSpace(kept.String()) + "\n"
}

func (f *folder) progressPath(tile place) string {
	return filepath.Join(f.dir, progressName, tile.String()+".json")
}

// whole gives a tile's record if each of its files is there at its recorded size.
func (f *folder) whole(tile place, outputs []output.Request) (record, bool) {
	r := f.listed[tile]
	if text, err := os.ReadFile(f.progressPath(tile)); err == nil {
		if p := (progress{}); json.Unmarshal(text, &p) == nil && p.Recipe == f.identity {
			r = p.Tile
		}
	}
	return r, slices.EqualFunc(r.Files, outputs, func(file output.File, o output.Request) bool {
		info, err := os.Stat(o.Path)
		return err == nil && info.Size() == file.Bytes && file.Path == filepath.Base(o.Path)
	})
}

// note adds a tile's record to the batch that holds its files. Being last, it is in place only once they are.
func (f *folder) note(ctx context.Context, batch *wholefile.Batch, r record) error {
	_, err := batch.Write(ctx, f.progressPath(r.place()), output.JSON(progress{f.identity, r}))
	return err
}

// clearProgress deletes the records that massif wrote, and their folder if nothing else is in it.
func (f *folder) clearProgress() error {
	dir := f.path(progressName)
	entries, _ := os.ReadDir(dir) // there is none if nothing was built
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); entry.Type().IsRegular() && f.isProgress(path) {
			if err := wholefile.Remove(path); err != nil {
				return err
			}
		}
	}
	if info, err := os.Lstat(dir); err == nil && info.IsDir() {
		_ = os.Remove(dir) // it stays if the user or another run has files in it
	}
	return nil
}

// isProgress reports whether a file is the record of the tile that its name says.
func (f *folder) isProgress(path string) bool {
	tile, named := placeNamed(filepath.Base(path))
	if !named || path != f.progressPath(tile) {
		return false
	}
	text, _ := os.ReadFile(path) // what cannot be read is not ours
	var p progress
	return json.Unmarshal(text, &p) == nil && len(p.Tile.Files) > 0 && p.Tile.place() == tile
}
