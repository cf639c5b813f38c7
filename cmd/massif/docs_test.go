package main

import (
	"archive/zip"
	"bytes"
	goflag "flag"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

var update = goflag.Bool("update", false, "rewrite the generated parts of docs/, and draw the gallery again")

func cell(text string) string { return strings.ReplaceAll(text, "|", `\|`) }

func commandReference() (page string) {
	for _, c := range commands() {
		page += fmt.Sprintf("\n### `%s`\n\n%s\n\n```sh\n%s\n```\n", strings.TrimSpace("massif "+c.name+" "+c.argument), c.about,
			strings.Join(c.examples, "\n"))
	}
	page += "\n## Flags\n\n| Flag | Commands | Recipe key | Meaning |\n|---|---|---|---|\n"
	var flags []flag
	for _, c := range commands() {
		for _, f := range c.flags() {
			if !slices.Contains(flags, f) {
				flags = append(flags, f)
			}
		}
	}
	for _, f := range flags {
		var takers []string
		for _, c := range commands() {
			if slices.Contains(c.flags(), f) && c.name != "recipe" {
				takers = append(takers, c.name)
			}
		}
		page += fmt.Sprintf("| `%s` | %s | %s | %s |\n", cell(f.spelled()), strings.Join(takers, ", "),
			strings.ReplaceAll("`"+f.key+"`", "``", ""), cell(f.usage))
	}
	return page
}

func keyReference() (page string) {
	section := ""
	for _, k := range terrain.Keys() {
		table, name, nested := strings.Cut(k.Name, ".")
		if !nested {
			table, name = "top level", k.Name
		}
		if table != section {
			section, page = table, page+"\n### "+table+"\n\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n"
		}
		page += fmt.Sprintf("| `%s` | %s | %s | %s |\n", name, strings.ReplaceAll("`"+k.Default+"`", "``", ""), cell(k.Takes), cell(k.Doc))
	}
	return page
}

func TestTheReferencePagesAreCurrent(t *testing.T) {
	const marker = "<!-- The rest is written by: go test ./cmd/massif -run Reference -update -->\n"
	for name, generated := range map[string]string{"commands.md": commandReference(), "recipe.md": keyReference()} {
		path := filepath.Join(root, "docs", name)
		written, stored, _ := strings.Cut(string(read(path)), marker)
		if *update {
			testtool.Must(0, os.WriteFile(path, []byte(written+marker+generated), 0o666))
		} else if stored != generated {
			t.Errorf("%s is out of date: %s", name, marker)
		}
	}
}

// shownCommands are the lines of a page's shell blocks that run massif, without the program's name.
func shownCommands(page string) (calls [][]string) {
	shown := regexp.MustCompile(`(?m)^(?:massif|go run ./cmd/massif) ([^#>\n]*)`)
	for _, match := range shown.FindAllStringSubmatch(string(read(page)), -1) {
		calls = append(calls, strings.Fields(strings.ReplaceAll(match[1], "'", "")))
	}
	return calls
}

func TestTheREADMEsCommandsRun(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	testtool.Must(0, os.WriteFile("N42E001.hgt", hillsAsHGT(), 0o666))
	calls := shownCommands(filepath.Join(root, "README.md"))
	for _, call := range calls {
		testtool.Run(t, "massif", call...)
	}
	if len(calls) < 6 || len(snapshot(".")) < 2*len(calls) {
		t.Errorf("%d commands wrote %d files", len(calls), len(snapshot(".")))
	}
}

func TestTheWayFromADownloadToAPrint(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	for _, name := range []string{"N42E000.hgt", "N42E001.hgt"} {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		testtool.Must(testtool.Must(archive.Create(name)).Write(hillsAsHGT()))
		testtool.Must(0, archive.Close())
		testtool.Must(0, os.WriteFile(name+".zip", file.Bytes(), 0o666))
	}
	writePicture("photo.png", 64, 64, func(x, y int) color.NRGBA { return color.NRGBA{uint8(4 * x), uint8(4 * y), 0, 255} })
	writeGrid("island.asc", 81, 81, island(-9999))
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:4326 -a_ullr 0.8 42.8 1.2 42.4 photo.png photo.tif")...)
	testtool.Run(t, "gdal_translate", "-q", "island.asc", "island.tif")
	for _, call := range shownCommands(filepath.Join(root, "docs", "real-terrain.md")) {
		testtool.Run(t, "massif", call...)
	}
	validate(t, "draped.glb")
	if report := testtool.Run(t, "admesh", "print.stl"); !strings.Contains(report, "Max X =  150.0") {
		t.Error(report)
	}
}

func hillsAsHGT() []byte {
	hills := make([]byte, 2*1201*1201)
	for i := range 1201 * 1201 {
		hills[2*i+1] = byte(i%1201/9 + i/1201/11)
	}
	return hills
}

func TestTheManualShowsOnlyRealFlagsAndLinks(t *testing.T) {
	for _, page := range append(testtool.Must(filepath.Glob(filepath.Join(root, "docs", "*.md"))), filepath.Join(root, "README.md")) {
		for _, args := range shownCommands(page) {
			if _, err := normalize(args); err != nil && args[0] != "completion" {
				t.Errorf("%s: %v", page, err)
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^)#: ]+\.\w+)[)#]`).FindAllStringSubmatch(string(read(page)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestTheGalleryHasEachPresetUnderItsCommand(t *testing.T) {
	page := filepath.Join(root, "docs", "gallery.md")
	t.Chdir(filepath.Join(root, "docs", "gallery"))
	for _, call := range shownCommands(page) {
		if *update {
			testtool.Run(t, "massif", call...)
		}
		if picture := call[len(call)-1]; !strings.Contains(string(read(page)), "(gallery/"+picture+")") || len(read(picture)) > 250_000 {
			t.Errorf("%s is not shown, or is not small", picture)
		}
	}
	for _, preset := range terrain.PresetNames() {
		if !strings.Contains(string(read(page)), "--preset "+preset) {
			t.Errorf("%s is missing", preset)
		}
	}
}

// asModule makes the working directory a new module that holds a program and uses this checkout.
func asModule(t *testing.T, program string) {
	const module = "github.com/massif-terrain/massif"
	t.Chdir(t.TempDir())
	needs := strings.Replace(string(read(filepath.Join(root, "go.mod"))), module, "game", 1)
	needs += fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	for name, text := range map[string]string{"main.go": program, "go.mod": needs, "go.sum": string(read(filepath.Join(root, "go.sum")))} {
		testtool.Must(0, os.WriteFile(name, []byte(text), 0o666))
	}
}

func TestTheManualsProgramRunsOutsideTheModule(t *testing.T) {
	testtool.Slow(t)
	_, program, _ := strings.Cut(string(read(filepath.Join(root, "docs", "library.md"))), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	asModule(t, program)
	testtool.Run(t, "go", "run", ".")
	massif(t, "tiles --preset range --grid 128x128 --tile-size 129 --only 2,70 --format glb --range 0,1 -o .")
	chunk, tile := testtool.ReadGLB(t, "chunk2.glb"), testtool.ReadGLB(t, "tile_x2_y70.glb")
	for _, name := range []string{"POSITION", "COLOR_0"} {
		if !slices.EqualFunc(chunk.Attribute("terrain", name), tile.Attribute("terrain", name), slices.Equal) {
			t.Errorf("its chunk's %s is not that of the command's tile", name)
		}
	}
}

// A picture's alternative text is the settings that it was drawn with.
func TestTheLandscapePicturesShowTheirSettings(t *testing.T) {
	t.Chdir(filepath.Join(root, "docs"))
	page := string(read("landscapes.md"))
	for _, picture := range regexp.MustCompile(`!\[(\S+=[^]]+)\]\((\S+)\)`).FindAllStringSubmatch(page, -1) {
		args := strings.Fields("--recipe landscapes/example.toml --set " + strings.ReplaceAll(picture[1], " ", " --set "))
		if testtool.Run(t, "massif", append(args, "recipe")...); *update {
			testtool.Run(t, "massif", append(args, "generate", "--map", "hillshade="+picture[2])...)
		}
	}
	for _, key := range terrain.Keys() {
		section, _, _ := strings.Cut(key.Name, ".")
		if (section == "geology" || section == "glaciers") && !strings.Contains(page, key.Name) {
			t.Errorf("%s is not explained", key.Name)
		}
	}
}

func TestTheGuidesPageBuildsItsValley(t *testing.T) {
	testtool.Slow(t)
	dir := filepath.Join(root, "docs", "guides")
	t.Chdir(t.TempDir())
	testtool.Must(0, os.CopyFS(".", os.DirFS(dir)))
	for _, call := range shownCommands(dir + ".md") {
		picture := call[len(call)-1]
		if !*update {
			call = append(call, "--size", "257")
		}
		if testtool.Run(t, "massif", call...); *update && strings.HasSuffix(picture, ".jpg") {
			testtool.Must(0, os.WriteFile(filepath.Join(dir, picture), read(picture), 0o666))
		}
	}
	if rows := bytes.Count(read("trees.csv"), []byte("\n")); rows < 10000 {
		t.Errorf("the valley has %d trees", rows)
	}
}
