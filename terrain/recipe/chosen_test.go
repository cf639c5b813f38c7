package recipe

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestOnlyTheKeysThatAWriterChoseAreListed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "own.toml")
	testtool.Must(0, os.WriteFile(path, []byte("preset = 'alps'\n[Glaciers]\namount = 0.9\nice = 1\n[snow]\nmax-slope = 20"), 0o666))
	if _, chosen, err := LoadWithKeys(path, FromNoise); err != nil || !slices.Equal(chosen, []string{"glaciers.ice", "snow.max_slope"}) {
		t.Errorf("the chosen keys are %v (%v)", chosen, err)
	}
	stored := testtool.Must(filepath.Glob("../../testdata/recipes/*.toml"))
	for _, path := range append(stored, "../../testdata/tiles", "../../testdata/tiles/tile_x0_y0.glb") {
		if _, chosen, err := LoadWithKeys(path, FromNoise); err != nil || chosen != nil {
			t.Errorf("%s is complete, and lists %v (%v)", path, chosen, err)
		}
	}
}
