package main

import (
	"bytes"
	"encoding/json"
	goflag "flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

var record = goflag.Bool("record", false, "print the interface of this checkout, to pin a release")

// The files in testdata/release1 were written by the first release, and are never regenerated.
func release1(name string) string { return filepath.Join(root, "testdata", "release1", name) }

// TestNothingReleasedIsGone holds the commands, flags, keys, JSON fields and file names of each release.
func TestNothingReleasedIsGone(t *testing.T) {
	today := todaysInterface(t)
	if *record {
		fmt.Println(strings.Join(today, "\n"))
		return
	}
	pinned := testtool.Must(filepath.Glob(filepath.Join(root, "testdata", "release*", "interface.txt")))
	for _, path := range pinned {
		for fact := range strings.Lines(string(read(path))) {
			if !slices.Contains(today, strings.TrimSpace(fact)) {
				t.Errorf("a released name is missing: %s", fact)
			}
		}
	}
	if len(pinned) == 0 {
		t.Error("no release is pinned")
	}
}

// todaysInterface lists what scripts can rely on, one fact a line.
func todaysInterface(t *testing.T) []string {
	t.Chdir(t.TempDir())
	facts := slices.Concat(flagAndKeyFacts(), outputFacts(t))
	slices.Sort(facts)
	return slices.Compact(facts)
}

func flagAndKeyFacts() (facts []string) {
	for _, c := range commands() {
		if c.name == "recipe" { // TestRecipeTakesEveryFlagThatIsShortForAKey holds its flags
			continue
		}
		for _, f := range c.flags() {
			kind := "flag"
			if f.value == "" {
				kind = "switch"
			}
			facts = append(facts, strings.TrimSpace(fmt.Sprintln(c.name, kind, "--"+f.name, f.key)))
		}
	}
	for _, k := range terrain.Keys() {
		table, name := splitKey(k.Name)
		facts = append(facts, strings.TrimSpace(fmt.Sprintf("key %s.%s defaults to %s", table, name, k.Default)))
	}
	return facts
}

// levelsOwn are no promise: a level's scene.json says which models, surfaces and rings it has, and massif's record is private.
var levelsOwn = regexp.MustCompile(`^level/(\.massif|data/(models|surfaces|backdrop))`)

// outputFacts are the names of the files that some calls write, and the fields of their JSON and CSV.
func outputFacts(t *testing.T) (facts []string) {
	const world = " --preset classic --sea-level 20% "
	const everyFormat = "glb,obj,stl,png,r16,raw,r32,tif,tiff,exr,normal,splat,albedo,lit,ao,hillshade,slope,flow,wear,deposit,bedrock," +
		"grass,forest,soil,scree,rock,snow,sand,water"
	calls := map[string]string{
		"generate": "generate" + world + "--size 9 --extent 9 -o generate/a.stl -o generate/a.png --map bedrock=generate/b.png",
		"tiles":    "tiles" + world + "--grid 1 --tile-size 9 --lods 2 -o tiles --format " + everyFormat,
		"section":  "section" + world + "--size 9 -o section/a.json -o section/a.csv",
		"scape":    "scape --size 32 --ridges 2 --lake 0.2 -o scape/a.json --parallax scape",
		"info":     "info " + filepath.Join(root, "testdata/tiles/tile_x0_y0.png"),
	}
	for engine, side := range map[string]int{"blender": 9, "unity": 33, "unreal": 127, "godot": 64} {
		calls[engine] = fmt.Sprintf("tiles%s--for %s --grid 1x2 --tile-size %d --texture 2 -o %[2]s", world, engine, side)
	}
	const alps = " --preset alps --set erosion.grid=65 "
	calls["features"] = "generate" + alps + "--size 65 --trees 0.001 -o features/a.geojson --scatter features/a.csv"
	calls["web"] = "tiles" + alps + "--for web --grid 2x1 --tile-size 9 --texture 2 --trees 0.001 -o web"
	calls["web"] += " --format glb,scatter,road,water_level"
	calls["lakes"] = "section" + alps + "--size 65 -o lakes/a.json -o lakes/a.csv"
	calls["level"] = "level --preset hills --extent 200 --height 20 --erosion 0 --detail 0 --trees 0 --region 0,0,64 --spacing 2 -o level"
	calls["level"] += " --set preview.size=16x16"
	calls["surfaces"] = "surfaces --size 16 -o surfaces"
	for name, call := range calls {
		facts = append(facts, jsonFacts(name+" --json ", testtool.Run(t, "massif", strings.Fields(call+" --json")...))...)
	}
	for path, content := range snapshot(".") {
		if levelsOwn.MatchString(path) {
			continue
		}
		facts = append(facts, "file "+path)
		if header, _, _ := strings.Cut(content, "\n"); strings.HasSuffix(path, ".csv") {
			facts = append(facts, path+" starts "+header)
		} else if strings.HasSuffix(path, "json") {
			facts = append(facts, jsonFacts(path+" ", content)...)
		}
	}
	return facts
}

func jsonFacts(prefix, text string) (facts []string) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for name, field := range value {
				walk(path+"."+name, field)
			}
		case []any:
			for _, element := range value {
				walk(path+"[]", element)
			}
		default:
			facts = append(facts, fmt.Sprintf("%s is a %T", path, value))
		}
	}
	var document any
	testtool.Must(0, json.Unmarshal([]byte(text), &document))
	walk(prefix, document)
	return facts
}

func TestRecipeTakesEveryFlagThatIsShortForAKey(t *testing.T) {
	for _, c := range commands() {
		for _, f := range c.flags() {
			if _, takes := recipeCommand.flagNamed(f.name); f.key != "" && !takes {
				t.Errorf("it lacks --%s", f.name)
			}
		}
	}
}

func TestTheProgramInRelease1sManualBuilds(t *testing.T) {
	asModule(t, string(read(release1("library.go"))))
	testtool.Run(t, "go", "vet", ".")
}

// The folder in testdata was written by the first release, and must open in every later one.
func TestAStoredFolderOpensWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.CopyFS("stored", os.DirFS(filepath.Join(root, "testdata/tiles"))))
	if s := massif(t, "tiles --recipe stored -o stored"); s.Built != 0 || s.Skipped != 2 {
		t.Errorf("%d of its tiles were built again", s.Built)
	}
	heights := readPNG("stored/tile_x1_y0.png")
	testtool.Must(0, os.Remove("stored/tile_x1_y0.png"))
	massif(t, "tiles --recipe stored/manifest.json -o stored")
	for i, again := 0, readPNG("stored/tile_x1_y0.png"); i < 81; i++ {
		if again.At(i%9, i/9) != heights.At(i%9, i/9) {
			t.Fatalf("sample %d of a rebuilt tile differs", i)
		}
	}
	var manifest struct {
		Version  int
		Grid     [2]int
		TileSize int `json:"tile_size"`
		Range    [2]float64
		Tiles    []struct {
			X      int
			Bounds struct{ Min, Max [3]float64 }
			Files  []struct{ Path string }
		}
	}
	testtool.Must(0, json.Unmarshal(read("stored/manifest.json"), &manifest))
	east := manifest.Tiles[1]
	if manifest.Version != 1 || manifest.Grid != [2]int{2, 1} || manifest.TileSize != 9 || east.X != 1 ||
		east.Files[0].Path != "tile_x1_y0.glb" ||
		east.Bounds.Min[0] != 0 || east.Bounds.Max[0] != 4500 ||
		east.Bounds.Max[1] > manifest.Range[1] {
		t.Errorf("the manifest is %+v", manifest)
	}
}

func TestAFolderThatRelease1LeftHalfBuiltResumes(t *testing.T) {
	const begunBy = "--for blender --grid 2x2 --tile-size 9 --format glb,r32 --recipe "
	for _, c := range []struct{ flags, lineEnd string }{{begunBy + release1("start.toml"), "\n"}, {"--recipe w", "\r\n"}} {
		t.Chdir(t.TempDir())
		testtool.Must(0, os.CopyFS("w", os.DirFS(release1("unfinished"))))
		testtool.Must(0, os.WriteFile("w/recipe.toml", bytes.ReplaceAll(read("w/recipe.toml"), []byte("\n"), []byte(c.lineEnd)), 0o666))
		if s := massif(t, "tiles %s -o w", c.flags); s.Built != 2 || s.Skipped != 2 {
			t.Errorf("%s builds %d tiles and skips %d", c.flags, s.Built, s.Skipped)
		}
		west, east := testtool.Floats(read("w/tile_x0_y1.r32")), testtool.Floats(read("w/tile_x1_y1.r32"))
		for y := range 9 {
			if west[9*y+8] != east[9*y] {
				t.Errorf("in row %d the old tile ends at %g and the new one starts at %g", y, west[9*y+8], east[9*y])
			}
		}
	}
}

func TestRelease2sTilesetsOpenWholeAndResume(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.CopyFS(".", os.DirFS(filepath.Join(root, "testdata", "release2"))))
	stored := snapshot("tileset")
	if s := massif(t, "tiles --recipe tileset -o tileset"); s.Built != 0 || s.Skipped != 9 {
		t.Errorf("%d of the finished one's tiles and parents were built again, and %d kept", s.Built, s.Skipped)
	}
	if s := massif(t, "tiles --recipe unfinished -o unfinished"); s.Built != 5 || s.Skipped != 4 {
		t.Errorf("%d of the unfinished one's were built, and %d kept", s.Built, s.Skipped)
	}
	named := regexp.MustCompile(`[\w.]+\.glb`)
	for _, folder := range []string{"tileset", "unfinished"} {
		if got := named.FindAllString(string(read(folder+"/tileset.json")), -1); len(got) != 9 ||
			!slices.Equal(got, named.FindAllString(stored["tileset.json"], -1)) {
			t.Errorf("%s has the tiles %v", folder, got)
		}
	}
	type bounded struct {
		Tiles []struct{ Bounds struct{ Min, Max [3]float64 } }
	}
	var before, resumed bounded
	testtool.Must(0, json.Unmarshal([]byte(stored["manifest.json"]), &before))
	testtool.Must(0, json.Unmarshal(read("unfinished/manifest.json"), &resumed))
	if len(before.Tiles) != 6 || !slices.Equal(before.Tiles, resumed.Tiles) {
		t.Errorf("the tiles' bounds were %v, and are %v", before, resumed)
	}
}
