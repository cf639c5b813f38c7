package terrain_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/scape"
	"github.com/massif-terrain/massif/terrain"
)

// startingPoints between them meet and miss every need of the key table.
var startingPoints = []string{
	"alpine noise.sum=ridged",
	"alpine erosion.method=carve noise.kind=perlin snow.method=drift water.level=20% scape.method=value shape.mask=" + storedMask,
	"alps strata.amount=0.5 scape.method=midpoint",
	"uplands scape.method=sines",
	"alps erosion.amount=0 snow.amount=0",
	"canyon erosion.amount=0",
	"input",
	"input erosion.amount=1",
}

func tinyRecipe(settings string) terrain.Recipe {
	words := strings.Fields(settings)
	r := testtool.Must(terrain.Preset("alpine")).ForInput()
	if words[0] != "input" {
		r = testtool.Must(terrain.Preset(words[0]))
	}
	for _, setting := range append(words[1:], "world.size=33", "erosion.grid=65", "scape.size=64x32") {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	return r
}

// everythingOf hashes a world's mesh with its colours, its maps of water, and the recipe's scape.
func everythingOf(r terrain.Recipe) [sha256.Size]byte {
	ctx, options := context.Background(), terrain.Options{}
	if r.Source == terrain.FromInput {
		frame := heightmap.Frame{W: 33, H: 33, CellX: 100, CellZ: 100}
		hill := testtool.Formula(frame, func(x, z float64) float64 { return 900 / (1 + (x*x+z*z)/4e5) })
		options.Input = &dem.Elevation{Heights: heightmap.Read(hill, frame.Window(0)), CellX: 100, CellZ: 100}
	}
	w := testtool.Must(terrain.New(ctx, r, options))
	chunk := testtool.Must(w.Chunk(ctx, w.Frame().Window(0)))
	var all bytes.Buffer
	testtool.Must(0, export.GLB(&all, testtool.Must(chunk.Model(ctx)).Meshes, export.GLBOptions{}))
	fmt.Fprint(&all, testtool.Must(chunk.Map(ctx, "flow")), testtool.Must(scape.New(ctx, r, options)).Picture())
	return sha256.Sum256(all.Bytes())
}

// changed gives a key another value.
func changed(t *testing.T, r terrain.Recipe, k terrain.Key) terrain.Recipe {
	for _, value := range slices.Concat([]string{"0.37", "13", "true", "3,4", "3,4,20,30", storedMask}, k.Words) {
		if other := r; other.Set(k.Name, value) == nil && other != r && other.Check() == nil {
			return other
		}
	}
	t.Logf("%s takes no other value here", k.Name)
	return r
}

func TestAKeyThatIsSaidToBeIgnoredChangesNothing(t *testing.T) {
	for _, settings := range startingPoints {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			start := tinyRecipe(settings)
			all, ignored := start, []string{}
			for _, k := range terrain.Keys() {
				if start.Ignores(k.Name) != "" {
					all, ignored = changed(t, all, k), append(ignored, k.Name)
				}
			}
			if all == start || everythingOf(all) != everythingOf(start) {
				t.Errorf("none of these should matter: %v", ignored)
			}
		})
	}
}

// Evolve's keys are shown to matter in TestEachControlOfEvolveIsSmoothAndShows.
func TestAnErosionKeyThatIsNotSaidToBeIgnoredChangesSomething(t *testing.T) {
	for _, settings := range []string{"alpine", "input erosion.amount=1", "canyon erosion.amount=0 world.extent=2000"} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			start := tinyRecipe(settings)
			before := everythingOf(start)
			for _, k := range terrain.Keys() {
				section, _, _ := strings.Cut(k.Name, ".")
				if !slices.Contains([]string{"erosion", "geology", "glaciers", "strata"}, section) || start.Ignores(k.Name) != "" {
					continue
				}
				if r := changed(t, start, k); r != start && everythingOf(r) == before {
					t.Errorf("%s changes nothing, and no warning says so", k.Name)
				}
			}
		})
	}
}

func TestTheWayOutGivesAnIgnoredKeyItsEffect(t *testing.T) {
	advice := regexp.MustCompile(`--set ([a-z_.]+)=([^ ]*[^ .])`)
	for _, settings := range startingPoints {
		start := tinyRecipe(settings)
		for _, k := range terrain.Keys() {
			r := start
			reason := r.Ignores(k.Name)
			if reason == "" || strings.HasSuffix(reason, "leave it out") {
				continue
			}
			for _, step := range advice.FindAllStringSubmatch(strings.ReplaceAll(reason, "--mask FILE", "--set shape.mask=m.png"), -1) {
				testtool.Must(0, r.Set(step[1], step[2]))
			}
			if still := r.Ignores(k.Name); still != "" || r.Check() != nil {
				t.Errorf("%s, %s: after %q comes %q, %v", settings, k.Name, reason, still, r.Check())
			}
		}
	}
}
