package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestTilesAreThePiecesOfGenerate(t *testing.T) {
	for _, c := range []struct {
		preset             string
		across, down, side int
		mode               string
	}{
		{"alpine", 3, 2, 100, "baked"}, {"range", 4, 4, 77, "transfer"}, {"alpine", 4, 4, 2, "transfer"},
		{"range", 3, 2, 7, "baked"}, {"alps", 3, 2, 120, "baked"},
	} {
		t.Chdir(t.TempDir())
		flags, kinds := fmt.Sprintf("--preset %s --lighting %s --set erosion.grid=129", c.preset, c.mode), output.MapNames()
		tiled := massif(t, "tiles %s --grid %dx%d --tile-size %d --format glb,r32,png,%s -o .", flags, c.across, c.down, c.side,
			strings.Join(kinds, ","))
		for _, kind := range kinds {
			flags += fmt.Sprintf(" --map %s=whole_%[1]s.png", kind)
		}
		width := c.across*(c.side-1) + 1
		massif(t, "generate %s --size %dx%d --range %v,%v -o whole.glb -o whole.r32 -o whole.png", flags, width, c.down*(c.side-1)+1,
			tiled.Range[0], tiled.Range[1])

		// Each comparison visits a tile's samples with their places in the whole.
		each := func(what string, compare func(tile string) func(i, x, y int) bool) {
			for tile := range c.across * c.down {
				same := compare(fmt.Sprintf("tile_x%d_y%d", tile%c.across, tile/c.across))
				for i := range c.side * c.side {
					if !same(i, tile%c.across*(c.side-1)+i%c.side, tile/c.across*(c.side-1)+i/c.side) {
						t.Fatalf("%+v: %s differs in sample %d of tile %d", c, what, i, tile)
					}
				}
			}
		}
		heights, glb := testtool.Floats(read("whole.r32")), testtool.ReadGLB(t, "whole.glb")
		each("the height", func(tile string) func(i, x, y int) bool {
			part := testtool.Floats(read(tile + ".r32"))
			return func(i, x, y int) bool { return part[i] == heights[y*width+x] }
		})
		for _, suffix := range append(kinds, "") {
			suffix = strings.TrimSuffix("_"+suffix, "_") + ".png"
			whole := readPNG("whole" + suffix)
			each(suffix, func(tile string) func(i, x, y int) bool {
				part := readPNG(tile + suffix)
				return func(i, x, y int) bool { return part.At(i%c.side, i/c.side) == whole.At(x, y) }
			})
		}
		attributes := map[string][]string{
			"baked": {"POSITION", "NORMAL", "COLOR_0"}, "transfer": {"NORMAL", "COLOR_0", "_SH_0", "_SH_1", "_SH_2"},
		}
		for _, name := range attributes[c.mode] {
			whole := glb.Attribute("terrain", name)
			each(name, func(tile string) func(i, x, y int) bool {
				part := testtool.ReadGLB(t, tile+".glb").Attribute("terrain", name)
				return func(i, x, y int) bool {
					a, b := part[i], whole[y*width+x]
					return slices.Equal(a, b) || name == "POSITION" && a[1] == b[1] && math.Hypot(a[0]-b[0], a[2]-b[2]) < 1e-3
				}
			})
		}
	}
}

const world = "tiles --preset island --snow 0.4 " + quicker + " --grid 4x3 --tile-size 129 " +
	"--max-error 3 --lods 3 --format glb,png,normal"

func sameFolder(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if got := snapshot(dir); !maps.Equal(got, want) {
		t.Errorf("%s differs: it has %v", dir, slices.Sorted(maps.Keys(got)))
	}
}

// startAndWaitFor starts massif and returns once a file matches the pattern.
func startAndWaitFor(t *testing.T, pattern, args string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "massif", strings.Fields(args)...)
	testtool.Must(0, command.Start())
	waitFor(t, pattern)
	return command
}

func waitFor(t *testing.T, pattern string) {
	for deadline := time.Now().Add(5 * time.Minute); len(testtool.Must(filepath.Glob(pattern))) == 0; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s never appeared", pattern)
		}
	}
}

func TestEveryWayOfBuildingAFolderGivesTheSameFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "%s -o whole", world)
	want := snapshot("whole")

	massif(t, "%s -o one --only 2,1", world)
	if one := snapshot("one"); one["tile_x2_y1_lod2.glb"] == "" || one["tile_x2_y1.glb"] != want["tile_x2_y1.glb"] ||
		one["tile_x0_y0.glb"] != "" ||
		one["manifest.json"] != "" {
		t.Error("--only does not give just its tile")
	}

	killed := startAndWaitFor(t, "killed/.progress/x1_y0.json", world+" --threads 1 -o killed")
	for y := range 3 { // the tiles built before it may reach the disk after it
		waitFor(t, fmt.Sprintf("killed/.progress/x0_y%d.json", y))
	}
	testtool.Must(0, killed.Process.Kill())
	testtool.Refused(t, killed.Wait())
	testtool.Must(0, os.WriteFile("killed/.massif-LEFTBYAKILL2.tmp", nil, 0o666))
	testtool.Must(0, os.Truncate("killed/tile_x0_y0.png", 10))
	if massif(t, "%s -o killed --shard 11/12", world); snapshot("killed")["manifest.json"] != "" ||
		len(testtool.Must(filepath.Glob("killed/.massif-LEFTBYAKILL2.tmp"))) != 1 {
		t.Error("a shard wrote the manifest or cleared another run's file")
	}
	if resumed := massif(t, "%s -o killed", world); resumed.Skipped < 4 || resumed.Built < 2 {
		t.Errorf("a resumed run built %d and skipped %d", resumed.Built, resumed.Skipped)
	}
	sameFolder(t, "killed", want)

	refusal, _ := exec.Command("massif", strings.Fields(world+" --seed 2 -o killed")...).CombinedOutput()
	if sameFolder(t, "killed", want); !strings.Contains(string(refusal), `world.seed is "1", not "2"`) {
		t.Errorf("another recipe gives %q", refusal)
	}
	massif(t, "%s --seed 2 --grid 5x1 --tile-size 9 --format r16 --force -o killed", world)
	massif(t, "%s --force -o killed", world)
	sameFolder(t, "killed", want)

	validate(t, "whole/*.glb")
	testtool.Run(t, "parallel", strings.Fields("--will-cite -j 5 massif "+world+" -o shards --shard {}/5 ::: 0 1 2 3 4")...)
	if last := massif(t, "tiles --recipe shards -o shards --preview world.jpg --set preview.size=64"); last.Built != 0 ||
		last.Skipped != 12 {
		t.Errorf("after all shards, the last run built %d", last.Built)
	}
	sameFolder(t, "shards", want)
}

func TestAChangedInputIsAnotherRecipe(t *testing.T) {
	t.Chdir(t.TempDir())
	want := writeGrid("in.asc", 9, 5, markedRamp)
	massif(t, "tiles in.asc --grid 2x1 --tile-size 5 --format r32 -o out")
	sameHeights(t, "the first row", testtool.Floats(read("out/tile_x1_y0.r32"))[:5], want[4:9], 0)
	writeGrid("in.asc", 9, 5, func(x, _ int) float32 { return float32(x) })
	if refusal, _ := exec.Command("massif", "tiles", "in.asc", "--recipe", "out", "-o", "out").CombinedOutput(); !strings.Contains(
		string(refusal),
		"other content",
	) {
		t.Errorf("got %q", refusal)
	}
}

func TestForceReplacesOnlyTheOldRecipesTiles(t *testing.T) {
	t.Chdir(t.TempDir())
	const small = "tiles --preset classic --tile-size 9 --format png"
	massif(t, "%s --grid 2x2 --seed 2 -o want", small)
	massif(t, "%s,r16,rock --grid 3x3 -o got", small)
	for _, name := range []string{"rock_01_2.png", "tile_x9_y9.png", "tile_x0_y0_edited.png"} {
		testtool.Must(0, errors.Join(os.WriteFile("want/"+name, []byte("mine"), 0o666), os.WriteFile("got/"+name, []byte("mine"), 0o666)))
	}
	for _, share := range []string{"--force --shard 0/2", "--force --shard 1/2", ""} {
		massif(t, "%s --grid 2x2 --seed 2 %s -o got", small, share)
	}
	sameFolder(t, "got", snapshot("want"))

	testtool.Must(0,
		os.WriteFile("got/recipe.toml", []byte(strings.Replace(string(read("got/recipe.toml")), "seed = 2", "seed = 3", 1)), 0o666))
	if refusal, _ := exec.Command("massif", "tiles", "--recipe", "got", "-o", "got").CombinedOutput(); !strings.Contains(
		string(refusal),
		`world.seed is "2", not "3"`,
	) {
		t.Errorf("an edited recipe gives %q", refusal)
	}
	if s := massif(t, "tiles --recipe got/recipe.toml --force -o got"); s.Built != 4 {
		t.Errorf("with --force, an edited recipe builds %d tiles", s.Built)
	}
}

func TestMeshesMeetWhereHeightmapsShareNoRow(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "tiles --preset classic --for unreal --grid 2x1 --tile-size 127 --format glb,png -o .")
	west, east := testtool.ReadGLB(t, "tile_x0_y0.glb").
		Attribute("terrain", "POSITION"),
		testtool.ReadGLB(t, "tile_x1_y0.glb").
			Attribute("terrain", "POSITION")
	for y := range 127 {
		if a, b := west[128*y+127], east[127*y]; a[1] != b[1] || math.Hypot(a[0]-b[0], a[2]-b[2]) > 1e-3 {
			t.Fatalf("row %d ends at %v and goes on at %v", y, a, b)
		}
	}
}

func TestFinishingDeletesOnlyWhatMassifWrote(t *testing.T) {
	t.Chdir(t.TempDir())
	const small = "tiles --preset classic --tile-size 9 --grid 2x1 --format png -o w"
	massif(t, "%s --shard 0/2", small)
	mine := []string{
		".progress/notes.txt",
		".progress/x7_y7.json",
		".progress/old/x0_y0.json",
		".progress/x0_y0.json.bak",
		".massif-notes.tmp",
	}
	testtool.Must(0, os.Mkdir("w/.progress/old", 0o777))
	for _, name := range mine {
		testtool.Must(0, os.WriteFile("w/"+name, read("w/.progress/x0_y0.json"), 0o666))
	}
	massif(t, small)
	left := snapshot("w")
	if left[".progress/x0_y0.json"]+left[".progress/x1_y0.json"] != "" ||
		slices.ContainsFunc(mine, func(name string) bool { return left[name] == "" }) {
		t.Errorf("the folder has %v", slices.Sorted(maps.Keys(left)))
	}
}

func TestAnOutputsOwnRecipeMakesItAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 70, 20, markedRamp)
	massif(t, "generate --preset classic --size 9 -o mask.png")
	const camera = " --for blender --set preview.elevation=50 --set preview.zoom=3 "
	for i, c := range []struct{ command, flags, output string }{
		{"tiles", "--grid 2x1 --tile-size 9" + camera, ""},
		{"tiles", "--grid 1 --for godot --tile-size 65 --texture none --format glb", ""},
		{"tiles in.asc", "--grid 1 --tile-size 9" + camera, ""},
		{"generate", "--size 40x9" + camera, "/a.glb"},
		{"generate", "--size 9 --mask " + testtool.Must(filepath.Abs("mask.png")) + camera, "/a.glb"},
		{"generate", "--size 65 --for godot --texture none", "/a.glb"},
		{"convert in.asc", "--snow 0.5" + camera, "/a.glb"},
		{"convert in.asc", "--for unity", "/a.png"},
	} {
		first, again := fmt.Sprint(i), fmt.Sprint(i, "again")
		massif(t, "%s %s %s -o %s", c.command, c.flags, quicker, first+c.output)
		massif(t, "%s --recipe %s -o %s", c.command, first+c.output, again+c.output)
		sameFolder(t, again, snapshot(first))
		if recipe := printedBy(t, "recipe", first+c.output); strings.Contains(c.flags, camera) &&
			!strings.Contains(recipe, "elevation = 50") {
			t.Errorf("%+v overrides the camera", c)
		}
		if c.output == "" && massif(t, "%s --recipe %s -o %[2]s", c.command, first).Built != 0 {
			t.Errorf("%+v does not know its own tiles", c)
		}
	}
}

func TestCullBoundsHoldEverySkirt(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "tiles --preset classic --grid 1 --tile-size 33 --lods 3 --sea-level 2000 -o .")
	var manifest struct {
		Tiles []struct {
			Bounds     output.Box
			CullBounds output.Box `json:"cull_bounds"`
		}
	}
	testtool.Must(0, json.Unmarshal(read("manifest.json"), &manifest))
	lowest, tile := math.Inf(1), manifest.Tiles[0]
	for _, path := range testtool.Must(filepath.Glob("*.glb")) {
		for _, p := range testtool.ReadGLB(t, path).Attribute("terrain", "POSITION") {
			lowest = min(lowest, p[1])
		}
	}
	if tile.CullBounds.Min[1] != lowest || tile.CullBounds.Max[1] != 2000 || tile.Bounds.Min[1] <= lowest ||
		tile.CullBounds.Max[0] != 4000 {
		t.Errorf("the skirts reach %g m, and the manifest has %+v", lowest, tile)
	}
}
