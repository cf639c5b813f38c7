package terrain_test

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// This file calls only what release 1 had, so that it can be run in a checkout of any release.

var record = flag.Bool("record", false, "write the hashes that testdata/heights lacks; run it in the release that is to be pinned")

const (
	storedMask  = "../testdata/tiles/tile_x0_y0.png"
	storedInput = "../testdata/tiff/lzw-int16.tif"
)

// A pin is some heights that a release made. An empty window is the whole world.
type pin struct {
	name, preset, settings string
	input                  bool
	windows                []heightmap.Window
}

var pins = []pin{
	{name: "alpine", preset: "alpine"},
	{name: "range", preset: "range"},
	{name: "island", preset: "island"},
	{name: "desert", preset: "desert"},
	{name: "canyon", preset: "canyon"},
	{name: "volcano", preset: "volcano"},
	{name: "hills", preset: "hills"},
	{name: "classic", preset: "classic"},
	{name: "grid-2049", preset: "alpine", settings: "world.size=2049x513 erosion.grid=2049"},
	{name: "grid-4097", preset: "range", settings: "world.size=4097x129 erosion.grid=4097"},
	{
		name: "windows-of-4097", preset: "alpine", settings: "world.size=4097 world.seed=5",
		windows: []heightmap.Window{
			{X: 1900, Y: 2100, W: 300, H: 200}, {X: 3997, W: 100, H: 100},
			{X: 900, Y: 1000, W: 200, H: 200, Level: 1}, {W: 257, H: 257, Level: 4},
		},
	},
	{name: "mask", preset: "range", settings: "world.size=257 shape.mask=" + storedMask},
	{name: "endless-noise", preset: "range", settings: "world.size=257 shape.falloff=0 erosion.amount=0"},
	{name: "carved-noise", preset: "range", settings: "world.size=600x300 erosion.method=carve erosion.grid=257"},
	{name: "eroded-input", preset: "alpine", input: true, settings: "world.size=700x600 world.height=300 erosion.amount=1 snow.amount=0.4"},

	// These are not in release 1.
	{name: "alps", preset: "alps"},
	{name: "cordillera", preset: "cordillera", settings: "world.size=257x129"},
	{name: "dolomites", preset: "dolomites", settings: "world.size=257x129"},
	{name: "fjords", preset: "fjords", settings: "world.size=257x129"},
	{name: "uplands", preset: "uplands", settings: "world.size=257x129"},
	{
		name: "windows-of-alps", preset: "alps", settings: "world.size=2049x1025 erosion.grid=257",
		windows: []heightmap.Window{{X: 500, Y: 300, W: 400, H: 400}, {W: 129, H: 65, Level: 4}},
	},
}

func (p pin) world() *terrain.World {
	r, options := testtool.Must(terrain.Preset(p.preset)), terrain.Options{}
	if p.input {
		r = r.ForInput()
		options.Input = testtool.Must(r.ReadInput(storedInput))
	}
	for setting := range strings.FieldsSeq(p.settings) {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	return testtool.Must(terrain.New(context.Background(), r, options))
}

func hashOf(w *terrain.World, windows []heightmap.Window, fields ...heightmap.Field) string {
	if windows == nil {
		windows = append(windows, w.Frame().Window(0))
	}
	hash := sha256.New()
	for _, window := range windows {
		for _, field := range fields {
			testtool.Must(0, export.R32(hash, testtool.Must(heightmap.Compute(context.Background(), field, window))))
		}
	}
	return fmt.Sprintf("%x\n", hash.Sum(nil))
}

func expectHash(t *testing.T, got, path string) {
	t.Helper()
	want, err := os.ReadFile(path)
	if err != nil && *record {
		testtool.Must(0, os.WriteFile(path, []byte(got), 0o666))
	} else if got != string(want) {
		t.Errorf("its heights hash to %s, not to what %s holds", got, path)
	}
}

// A released preset keeps its heights in every release and on every processor.
func TestReleasedPresetsKeepTheirHeights(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves full-size worlds")
	}
	for _, p := range pins {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			w := p.world()
			expectHash(t, hashOf(w, p.windows, w.Surface(), w.Bedrock()), "../testdata/heights/"+p.name+".sha256")
		})
	}
}

// So does a complete recipe. These files never change; a new recipe version adds its own.
func TestStoredRecipesKeepTheirHeights(t *testing.T) {
	const ofRelease1 = 10
	stored := testtool.Must(filepath.Glob("../testdata/recipes/*.toml"))
	if len(stored) < ofRelease1 {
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
			expectHash(t, hashOf(w, nil, w.Surface()), strings.TrimSuffix(path, "toml")+"sha256")
		})
	}
}
