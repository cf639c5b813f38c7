package terrain

import (
	"bytes"
	"context"
	"sync/atomic"
	"testing"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/surface"
)

// solveCounter counts how often a world's rivers are solved.
func solveCounter(solves *atomic.Int64) Options {
	return Options{Progress: func(stage string, done float64) {
		if stage == "erosion" && done == 1 {
			solves.Add(1)
		}
	}}
}

func glbOf(w *World) []byte {
	var file bytes.Buffer
	testtool.Must(0, export.GLB(&file, testtool.Must(wholeOf(w).Model(context.Background())).Meshes, export.GLBOptions{}))
	return file.Bytes()
}

func TestWithSolvesRiversOnlyWhenTheyChange(t *testing.T) {
	start := []string{"world.size=65", "erosion.grid=65", "shape.mask=../testdata/tiles/tile_x0_y0.png"}
	var solves atomic.Int64
	first := testtool.Must(New(t.Context(), recipeOf("alpine", start...), solveCounter(&solves)))
	before := glbOf(first)
	for setting, want := range map[string]int64{
		"palette.rock=#f00": 0, "light.sun=200,10": 0, "light.sky=night": 0, "snow.amount=0.9": 0, "mesh.max_error=20": 0,
		"materials.forest=0": 0, "water.level=20%": 0,
		"world.seed=2": 1, "erosion.talus=30": 1, "noise.gain=0.6": 1, "shape.mask=../testdata/tiles/tile_x1_y0.png": 1,
	} {
		solves.Store(0)
		changed := glbOf(testtool.Must(first.With(t.Context(), recipeOf("alpine", append(start, setting)...))))
		if solves.Load() != want || bytes.Equal(changed, before) {
			t.Errorf("%s solves the rivers %d times, want %d, or changes nothing", setting, solves.Load(), want)
		}
	}
	if !bytes.Equal(glbOf(first), before) {
		t.Error("the first world has changed")
	}
}

// A stage that read a setting it was not given would go stale here.
func TestWithGivesWhatNewGivesForEveryKey(t *testing.T) {
	testtool.Slow(t)
	start := recipeOf("desert", "world.size=20x13", "erosion.grid=65", "erosion.method=carve", "water.level=30%")
	first := testtool.Must(New(t.Context(), start, Options{}))
	for _, k := range Keys() {
		for _, value := range append([]string{"0.37", "33", "true", "#123", "3,4", "129"}, k.Words...) {
			r := start
			if r.Set(k.Name, value) != nil || r == start {
				continue
			}
			if frame, err := r.Frame(nil); err == nil && frame.W > 1000 { // a fine spacing, so try the next value
				continue
			}
			fresh, freshErr := New(t.Context(), r, Options{})
			shared, err := first.With(t.Context(), r)
			same := err == nil && freshErr == nil && shared.Recipe() == fresh.Recipe() && bytes.Equal(glbOf(shared), glbOf(fresh))
			if !same && (err == nil || freshErr == nil) {
				t.Errorf("with %s = %s the worlds differ (%v, %v)", k.Name, value, err, freshErr)
			}
			break
		}
	}
}

func TestWithRefusesWhatItCannotDo(t *testing.T) {
	w := inputWorld(func(x, _ float64) float64 { return x })
	r := w.Recipe()
	r.Input.Crop = heightmap.Window{X: 50, W: 11, H: 11}
	if span := wholeOf(testtool.Must(w.With(t.Context(), r))).Heights().Range(); span != (heightmap.Range{Hi: 10}) {
		t.Errorf("a new crop spans %+v", span)
	}
	r.Input.Unit = dem.Feet
	_, err := w.With(t.Context(), r)
	testtool.Refused(t, err, "read the file again")
	_, err = w.With(t.Context(), recipeOf("alpine"))
	testtool.Refused(t, err, "ForInput")
	_, err = new(World).With(t.Context(), r)
	testtool.Refused(t, err, "empty")
}

func BenchmarkWithANewPalette(b *testing.B) {
	r := recipeOf("alpine")
	testtool.Medians(b, func() map[string]float64 {
		var w *World
		made := testtool.Time(b, func() (err error) { w, err = New(b.Context(), r, Options{}); return err })
		r.Palette.Rock[0] = 1 - r.Palette.Rock[0]
		changed := testtool.Time(b, func() (err error) { _, err = w.With(b.Context(), r); return err })
		return map[string]float64{"New-s": made.Seconds(), "With-s": changed.Seconds(), "%": 100 * float64(changed) / float64(made)}
	})
}

func TestWithKeepsTheSurfacesWhileTheirSettingsStay(t *testing.T) {
	start := []string{"world.size=9", "erosion.amount=0", "surfaces.rock=../testdata/tiles/tile_x0_y0.png"}
	first := testtool.Must(New(t.Context(), recipeOf("alpine", start...), Options{}))
	for setting, want := range map[string]struct{ set, rock bool }{
		"snow.amount=0": {true, true}, "palette.sand=#f00": {false, true}, "surfaces.rock_size=9": {false, false},
	} {
		before := first.baker.Surfaces
		after := testtool.Must(first.With(t.Context(), recipeOf("alpine", append(start, setting)...))).baker.Surfaces
		if before == after != want.set || before.Surface(surface.Rock) == after.Surface(surface.Rock) != want.rock {
			t.Errorf("with %s, what is shared should be %+v", setting, want)
		}
	}
	stale := first.Recipe()
	stale.Surfaces.Rock.Checksum++
	_, err := first.With(t.Context(), stale)
	testtool.Refused(t, err, "not the material")
}
