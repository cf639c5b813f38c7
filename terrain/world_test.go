package terrain

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
)

func worldOf(preset string, settings ...string) *World {
	return testtool.Must(New(context.Background(), recipeOf(preset, settings...), Options{}))
}

// skipIfShort marks a test that is about large or many worlds. It runs beside the others of its kind.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves large or many worlds")
	}
	t.Parallel()
}

func wholeOf(w *World) *Chunk {
	return testtool.Must(w.Chunk(context.Background(), w.Frame().Window(0)))
}

func heightsOf(preset string, settings ...string) *heightmap.Grid {
	return wholeOf(worldOf(preset, settings...)).Heights()
}

func TestWindowsEqualTheCropOfTheWholeWithEveryStageOn(t *testing.T) {
	for _, preset := range []string{"alpine", "desert", "classic", "alps"} {
		settings := []string{"world.size=600x331", "erosion.grid=129", "strata.amount=0.5", "noise.warp=5%",
			"water.level=9%", "water.flatten=true", "shape.crater=5%"}
		whole, windowed := worldOf(preset, settings...), worldOf(preset, settings...)
		var levels []*heightmap.Grid
		for level := range 6 {
			levels = append(levels, heightmap.Read(whole.Surface(), whole.Frame().Window(level)))
		}
		testtool.Property(t, func(t *rapid.T) {
			all := rapid.SampledFrom(levels).Draw(t, "level")
			testtool.SameBits(t, testtool.Must(windowed.Chunk(t.Context(), testtool.Window(t, all.Window))).Heights(), all)
		})
	}
}

func TestTheSameMountainAtEverySize(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	for _, preset := range []string{"alpine", "range", "alps"} {
		small, large := heightsOf(preset, "world.size=257"), heightsOf(preset, "world.size=2049")
		var a, b, aa, bb, ab float64
		for i, h := range small.Values {
			x, y := float64(h), float64(large.At(i%257*8, i/257*8))
			a, b, aa, bb, ab = a+x, b+y, aa+x*x, bb+y*y, ab+x*y
		}
		n := float64(len(small.Values))
		correlation := (n*ab - a*b) / math.Sqrt((n*aa-a*a)*(n*bb-b*b))
		if t.Logf("%s: %.4f", preset, correlation); !(correlation >= 0.98) {
			t.Error("257 and 2049 correlate below 0.98")
		}
	}
}

func TestPeaksComeNearTheHeight(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	for _, preset := range PresetNames() {
		for seed := range 3 {
			top := heightsOf(preset, "world.size=129", "world.height=1500", fmt.Sprint("world.seed=", seed)).Range().Hi
			if math.Abs(top/1500-1) > 0.15 {
				t.Errorf("%s, seed %d, peaks at %g m", preset, seed, top)
			}
		}
	}
}

func TestFalloffIsItsFormula(t *testing.T) {
	g := heightsOf("classic", "world.size=5", "shape.roughness=0", "snow.amount=0", "shape.falloff=3", "world.height=700")
	if !slices.Equal(g.Row(2), []float32{175, 400.00003, 700, 400.00003, 175}) || math.Abs(float64(g.At(0, 0))-100) > 1e-4 {
		t.Errorf("got %v", g.Values)
	}
}

func TestWorldsAtNeighbouringOriginsJoin(t *testing.T) {
	at := func(origin string) *heightmap.Grid {
		return heightsOf("classic", "world.size=129", "world.extent=1024", "shape.falloff=0", "snow.amount=0", "world.origin="+origin)
	}
	west, east := at("1000000000,5"), at("1000001024,5")
	for y := range 129 {
		if west.At(128, y) != east.At(0, y) || west.At(127, y) == west.At(128, y) {
			t.Fatalf("row %d ends in %g, %g and goes on with %g", y, west.At(127, y), west.At(128, y), east.At(0, y))
		}
	}
}

func TestAMaskSaysWhereTheMountainsGo(t *testing.T) {
	for _, ink := range []color.Color{color.White, color.Black} { // on a clear layer
		sketch, path := image.NewNRGBA(image.Rect(0, 0, 20, 20)), filepath.Join(t.TempDir(), "sketch.png")
		for i := range 36 {
			sketch.Set(12+i%6, 2+i/6, ink)
		}
		var file bytes.Buffer
		testtool.Must(0, errors.Join(png.Encode(&file, sketch), os.WriteFile(path, file.Bytes(), 0o666)))
		for preset, want := range map[string]struct{ peak, lowland float64 }{"range": {2000, 300}, "cordillera": {1600, 450}} {
			g := heightsOf(preset, "world.size=101", "erosion.grid=129", "shape.mask="+path)
			northEast := g.Crop(heightmap.Window{X: 60, W: 40, H: 40}).Range().Hi
			if south := g.Crop(heightmap.Window{Y: 60, W: 101, H: 41}).Range().Hi; northEast < want.peak || south > want.lowland {
				t.Errorf("in %s the painted corner reaches %g m and the south %g m", preset, northEast, south)
			}
		}
	}
}

func TestAnInputKeepsItsHeightsUnlessTold(t *testing.T) {
	frame := heightmap.Frame{W: 41, H: 21, CellX: 10, CellZ: 30}
	ramp := testtool.Formula(frame, func(x, _ float64) float64 { return x - 100 })
	input := &dem.Elevation{Heights: heightmap.Read(ramp, frame.Window(0)), CellX: 10, CellZ: 30}
	for setting, want := range map[string]string{
		"world.seed=5": "41x21 400x600 -300..100", "world.size=81": "81x81 400x600 -300..100",
		"world.height=40": "41x21 400x600 -300..-260",
		"world.extent=4":  "41x21 4x6 -300..100", "input.crop=30,0,11,3": "11x3 100x60 0..100", "input.smooth=4": "41x21 400x600 -300..100",
	} {
		r := recipeOf("canyon").ForInput()
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
		w := testtool.Must(New(t.Context(), r, Options{Input: input}))
		span := wholeOf(w).Heights().Range()
		f := w.Frame()
		if got := fmt.Sprintf("%dx%d %.4gx%.4g %.4g..%.4g", f.W, f.H, f.Width(), f.Depth(), span.Lo, span.Hi); got != want {
			t.Errorf("with %s it is %s, want %s", setting, got, want)
		}
	}
}

func TestBoundsOfALargeWorldClipNothingAndWasteLittle(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	for _, settings := range [][]string{
		{"alpine"}, {"desert", "snow.dunes=0.05%"}, {"classic", "noise.octaves=12", "noise.gain=0.6"}, {"dolomites", "erosion.grid=257"},
	} {
		w := worldOf(settings[0], append(settings[1:], "world.size=4097x1300")...)
		bounds, exact := testtool.Must(w.Bounds(t.Context())), wholeOf(w).Heights().Range()
		exact = exact.Union(testtool.Must(heightmap.Compute(t.Context(), w.Bedrock(), w.Frame().Window(0))).Range())
		if t.Logf("%v: %+v for %+v", settings, bounds, exact); bounds.Union(exact) != bounds || bounds.Span() > 1.08*exact.Span() {
			t.Error("the bounds clip or waste")
		}
	}
}

// Whatever a key is set to, the result is sound or the error names the key.
func TestEveryKeyAcrossAndBeyondItsRange(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	start := recipeOf("desert", "world.size=20x13", "erosion.grid=65", "preview.size=24x16",
		"water.level=30%", "mesh.layers=true", "mesh.max_error=1%")
	evolved := recipeOf("alps", "world.size=30x5", "erosion.grid=65", "preview.size=24x16")
	worlds := map[Recipe]*World{}
	for _, r := range []Recipe{start, evolved} {
		worlds[r] = testtool.Must(New(t.Context(), r, Options{}))
	}
	for _, k := range Keys() {
		starts := []Recipe{start}
		if section, _, _ := strings.Cut(k.Name, "."); section == "geology" || section == "glaciers" {
			starts = []Recipe{evolved}
		} else if section == "erosion" || section == "world" || section == "water" {
			starts = append(starts, evolved)
		}
		for _, start := range starts {
			t.Run(k.Name, func(t *testing.T) {
				t.Parallel()
				for _, value := range testtool.ValuesAround(k.Takes, k.Words) {
					r := start
					err := r.Set(k.Name, value)
					if err == nil && max(r.World.Size.W, r.Preview.Size.W, r.Preview.Size.H, r.World.Size.H, r.Mesh.Texture) < 300 {
						err = makeEverything(t, worlds[start], r)
					}
					if err != nil && !strings.Contains(err.Error(), k.Name) && !errors.Is(err, os.ErrNotExist) && k.Name != "source" {
						t.Errorf("%q gives %v", value, err)
					}
				}
			})
		}
	}
}

func TestACallersMistakesAreErrors(t *testing.T) {
	w := worldOf("classic", "world.size=9")
	for word, window := range map[string]heightmap.Window{"outside": {X: 5, W: 5, H: 5}, "empty": {}, "level": {W: 1, H: 1, Level: -1}} {
		_, err := w.Chunk(t.Context(), window)
		testtool.Refused(t, err, word)
	}
	_, err := testtool.Must(w.Chunk(t.Context(), heightmap.Window{W: 1, H: 9})).Model(t.Context())
	testtool.Refused(t, err, "2x2")
	_, err = wholeOf(w).LODs(t.Context(), 0)
	testtool.Refused(t, err, "from 1 to")
	_, err = wholeOf(w).Map(t.Context(), "nromal")
	testtool.Refused(t, err, "did you mean normal")
	_, err = new(Chunk).Solid(t.Context())
	testtool.Refused(t, err, "empty")
	_, err = new(World).Preview(t.Context())
	testtool.Refused(t, err, "empty")
	_, err = New(t.Context(), recipeOf("alpine").ForInput(), Options{Input: &dem.Elevation{}})
	testtool.Refused(t, err, "nil")
	holed := &dem.Elevation{Heights: wholeOf(w).Heights(), CellX: 1, CellZ: 1}
	holed.Heights.Values[13] = float32(math.NaN())
	_, err = New(t.Context(), recipeOf("alpine").ForInput(), Options{Input: holed})
	testtool.Refused(t, err, "4,1 is NaN")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := wholeOf(w).Model(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func named(model Model, name string) *mesh.Mesh {
	return model.Meshes[slices.IndexFunc(model.Meshes, func(m *mesh.Mesh) bool { return m.Name == name })]
}

// recipeOf is a preset with KEY=VALUE settings.
func recipeOf(preset string, settings ...string) Recipe {
	r := testtool.Must(Preset(preset))
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	return r
}

func TestFieldsSetInGoAreChecked(t *testing.T) {
	for key, spoil := range map[string]func(*Recipe){
		"source":        func(r *Recipe) { *r = Recipe{} },
		"world.height":  func(r *Recipe) { r.World.Height = math.NaN() },
		"world.size":    func(r *Recipe) { r.World.Size = Size{} },
		"output.splat":  func(r *Recipe) { r.Output.Splat[2] = -1 },
		"snow.depth":    func(r *Recipe) { r.Snow.Depth.Unit = "ft" },
		"snow.material": func(r *Recipe) { r.Snow.Material = 99 },
	} {
		r := recipeOf("alpine")
		spoil(&r)
		if _, err := New(t.Context(), r, Options{}); !errors.As(err, new(*KeyError)) || err.(*KeyError).Key != key {
			t.Errorf("spoiling %s gives %v", key, err)
		}
	}
}

func makeEverything(t *testing.T, first *World, r Recipe) error {
	w, err := first.With(t.Context(), r)
	if err != nil {
		return err
	}
	chunk := wholeOf(w)
	model, err := chunk.Model(t.Context())
	if err != nil {
		return err
	}
	colors := testtool.Must(w.baker.LitPatch(t.Context(), chunk.Heights())).Colors
	normals := shading.Relief{Frame: w.Frame(), Surface: w.stages.Cover.Top}.Normals(chunk.Heights().Window)
	for i, h := range chunk.Heights().Values {
		if c, n := colors[i], normals[i]; !(math.Abs(float64(h+c[0]+c[1]+c[2])) < 1e30 && math.Abs(float64(n.Dot(n))-1) < 1e-3) {
			return fmt.Errorf("sample %d has height %g, colour %v and normal %v", i, h, c, n)
		}
	}
	_, previewErr := w.Preview(t.Context())
	_, solidErr := chunk.Solid(t.Context())
	_, mapErr := chunk.Map(t.Context(), "splat")
	return errors.Join(previewErr, solidErr, mapErr, export.GLB(io.Discard, model.Meshes, export.GLBOptions{Light: w.Light()}))
}
