package terrain_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// CI runs this on each processor. Between them these complete recipes reach every rung of detail, both networks, each style, ice, snow,
// rivers, an input, an automatic region, routes and every brush.
func TestStoredRegionsKeepTheirHeights(t *testing.T) {
	const ofRelease3 = 6
	if testing.Short() {
		t.Skip("it runs the networks")
	}
	stored := testtool.Must(filepath.Glob("../testdata/regions/*.toml"))
	if len(stored) < ofRelease3 {
		t.Fatalf("only %d recipes are stored", len(stored))
	}
	for _, path := range stored {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			r, options := testtool.Must(terrain.Load(path)), terrain.Options{}
			if r.Source == terrain.FromInput {
				options.Input = testtool.Must(r.ReadInput(storedInput))
			}
			w := testtool.Must(terrain.New(t.Context(), r, options))
			expectHash(t, hashOf(w, []heightmap.Window{w.Region()}, w.Surface(), w.Bedrock()), strings.TrimSuffix(path, "toml")+"sha256")
		})
	}
}
