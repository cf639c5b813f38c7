package level_test

import (
	"bytes"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/cmd/massif/internal/level/leveltest"
	"github.com/massif-terrain/massif/internal/testtool"
)

// bare asks for four small tiles without trees, for an engine with two scripts.
func bare(t *testing.T, dir, script string, settings ...string) level.Request {
	usual := []string{"world.region=32,-16,256", "world.spacing=4", "tiles.size=33", "scatter.density=0", "preview.size=16x16"}
	request := leveltest.Request(t, "none", append(usual, settings...)...)
	file := &fstest.MapFile{Data: []byte(script)}
	request.Dir, request.Engine = dir, &level.Engine{Name: "scripted", Files: fstest.MapFS{"walker.txt": file, "code/ground.txt": file}}
	return request
}

func TestShardsAndResumingGiveTheBytesOfOneRun(t *testing.T) {
	testtool.Slow(t)
	whole, shared := leveltest.Run(t, bare(t, t.TempDir(), "one")), t.TempDir()
	var runs errgroup.Group
	for _, only := range []*image.Point{nil, {X: 1, Y: 1}} {
		request := bare(t, shared, "one")
		if request.Only = only; only == nil {
			request.Shards = 2
		}
		runs.Go(func() error {
			_, err := level.Run(t.Context(), request)
			return err
		})
	}
	testtool.Must(0, runs.Wait())
	if _, err := os.Stat(filepath.Join(shared, "level.json")); err == nil {
		t.Error("a shard finished the level")
	}
	testtool.Must(0, os.Remove(filepath.Join(shared, "data/tile_0_0/color.png")))
	report := leveltest.Run(t, bare(t, shared, "one")).Report
	if same := maps.EqualFunc(contentsOf(whole.Dir), contentsOf(shared), bytes.Equal); !same || report.Built != 2 || report.Skipped != 2 {
		t.Errorf("it built %d and skipped %d; the files are the same: %v", report.Built, report.Skipped, same)
	}
}

func TestRunningAgainReplacesOnlyWhatMassifWrote(t *testing.T) {
	testtool.Slow(t)
	dir := t.TempDir()
	leveltest.Run(t, bare(t, dir, "one"))
	for _, name := range []string{"walker.txt", "data/tile_1_1/notes.txt"} {
		testtool.Must(0, os.WriteFile(filepath.Join(dir, name), []byte("own"), 0o666))
	}
	check := func(request level.Request, script string) {
		t.Helper()
		f := leveltest.Run(t, request)
		got := string(f.Read("walker.txt")) + string(f.Read("data/tile_1_1/notes.txt")) + string(f.Read("code/ground.txt"))
		isOfTheRoad := func(warning string) bool { return strings.Contains(warning, "needs an embankment") }
		warnings := slices.DeleteFunc(f.Report.Warnings, isOfTheRoad)
		if got != "ownown"+script || len(warnings) != 1 || !strings.Contains(warnings[0], "walker.txt was edited") {
			t.Errorf("the files hold %q, with the warnings %q", got, warnings)
		}
	}
	again := bare(t, dir, "two")
	again.Engine.Files.(fstest.MapFS)["extra.txt"] = &fstest.MapFile{Data: []byte("extra")}
	check(again, "two")
	check(bare(t, dir, "two"), "two")
	if contentsOf(dir)["extra.txt"] != nil {
		t.Error("a script that the engine no longer has is still there")
	}

	smaller := bare(t, dir, "three", "world.region=32,-16,128")
	_, err := level.Run(t.Context(), smaller)
	testtool.Refused(t, err, "world.region", "--force")
	smaller.Force = true
	check(smaller, "three")
	if left := contentsOf(filepath.Join(dir, "data/tile_1_1")); len(left) != 1 {
		t.Errorf("%d files are left of an old tile", len(left))
	}
}

func TestAFolderWithOtherFilesIsLeftAsItIs(t *testing.T) {
	for _, name := range []string{"README.md", "recipe.toml", "walker.txt"} {
		dir := t.TempDir()
		testtool.Must(0, os.WriteFile(filepath.Join(dir, name), []byte("own"), 0o666))
		_, err := level.Run(t.Context(), bare(t, dir, "one"))
		testtool.Refused(t, err, name, "not written by massif")
		if entries := testtool.Must(os.ReadDir(dir)); len(entries) != 1 {
			t.Errorf("beside %s there are now %v", name, entries)
		}
	}
}
