package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// The levels in testdata/release3 are never regenerated. The finished one is stored without data/models and data/surfaces,
// which are 44 MB, and which every run that finishes a level writes again.
func withStoredLevels(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.CopyFS(".", os.DirFS(filepath.Join(root, "testdata", "release3"))))
}

func TestAStoredLevelGivesItsGroundAgain(t *testing.T) {
	const side = 33
	withStoredLevels(t)
	for _, recipe := range []string{"level", "level/level.json", "unfinished-level"} {
		massif(t, "generate --recipe %s -o again.r32", recipe)
		again, west := testtool.Floats(read("again.r32")), testtool.Floats(read("level/data/tile_0_0/heights.r32"))
		for i, want := range west {
			if got := again[i/side*(2*side-1)+i%side]; got != want || len(west) != side*side {
				t.Fatalf("%s gives %g for sample %d, which is stored as %g", recipe, got, i, want)
			}
		}
	}
}

func TestStoredLevelsOpenWholeAndResume(t *testing.T) {
	testtool.Slow(t)
	withStoredLevels(t)
	type manifest struct {
		Region   [4]float64
		Spacing  float64
		Walkable float64
	}
	var stored manifest
	testtool.Must(0, json.Unmarshal(read("level/level.json"), &stored))
	east, notes := read("level/data/tile_1_0/heights.r32"), []byte("my own notes")
	testtool.Must(0, os.WriteFile("level/README.md", notes, 0o666))
	for folder, built := range map[string]int{"level": 0, "unfinished-level": 1} {
		if s := massif(t, "level --recipe %s -o %[1]s", folder); s.Built != built || s.Skipped != 2-built {
			t.Errorf("%s had %d tiles built, and %d kept", folder, s.Built, s.Skipped)
		}
		var got manifest
		testtool.Must(0, json.Unmarshal(read(folder+"/level.json"), &got))
		if got != stored || !bytes.Equal(read(folder+"/data/tile_1_0/heights.r32"), east) {
			t.Errorf("%s is %+v, or has other heights; it was %+v", folder, got, stored)
		}
	}
	if !bytes.Equal(read("level/README.md"), notes) {
		t.Error("an edited file was replaced")
	}
}
