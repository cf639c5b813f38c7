package sharedfolder

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/internal/wholefile"
)

// Sweep deletes the temporary files that dead runs left in some folders. It spares those of a
// living run, and those of any command that does not join a folder, since nothing tells whether that lives.
func (r *Run) Sweep(folders ...string) error {
	// The files are listed first, so that each one's owner had made its mark by then.
	owners := map[string]string{}
	for _, folder := range folders {
		entries, _ := os.ReadDir(folder) // a missing folder has no litter
		for _, entry := range entries {
			if owner, isTemporary := wholefile.OwnerOf(entry.Name()); isTemporary {
				owners[filepath.Join(folder, entry.Name())] = owner
			}
		}
	}
	claimants, claimErr := r.marks.others(claiming)
	workers, workErr := r.marks.others(working)
	if err := errors.Join(claimErr, workErr); err != nil {
		return err
	}
	spared := slices.Concat(claimants, workers, []string{r.marks.owner, wholefile.Anonymous})
	for path, owner := range owners {
		if slices.Contains(spared, owner) {
			continue
		}
		if err := wholefile.Remove(path); err != nil {
			return err
		}
	}
	return nil
}
