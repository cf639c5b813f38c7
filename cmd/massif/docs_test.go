package main

import (
	"cmp"
	goflag "flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

var update = goflag.Bool("update", false, "rewrite the generated parts of docs/, and draw its pictures again")

// shownCommands are the lines of a page's shell blocks that run massif, without the program's name.
func shownCommands(page string) (calls [][]string) {
	shown := regexp.MustCompile(`^massif ([^>]*)`)
	for _, line := range shellLines(page) {
		if match := shown.FindStringSubmatch(line); match != nil {
			calls = append(calls, strings.Fields(strings.ReplaceAll(match[1], "'", "")))
		}
	}
	return calls
}

func manualPages() []string {
	return append(testtool.Must(filepath.Glob(filepath.Join(root, "docs", "*.md"))), filepath.Join(root, "README.md"),
		filepath.Join(root, "CONTRIBUTING.md"))
}

// anchorsOf are the names that GitHub gives a page's headings.
func anchorsOf(page string) (anchors []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(read(page)), -1) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestTheManualShowsOnlyRealFlagsAndLinks(t *testing.T) {
	archived := strings.Fields(string(read(filepath.Join(root, ".goreleaser.yaml"))))
	for _, page := range manualPages() {
		for _, args := range shownCommands(page) {
			if _, err := normalize(args); err != nil && args[0] != "completion" {
				t.Errorf("%s: %v", page, err)
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^)#: ]+\.\w+)?(?:#([^) ]+))?\)`).FindAllStringSubmatch(string(read(page)), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchorsOf(target), link[2]) {
				t.Errorf("%s: the link %s leads nowhere", page, link[0])
			}
			path := filepath.ToSlash(testtool.Must(filepath.Rel(root, target)))
			if !strings.HasPrefix(path, "docs/") && !slices.Contains(archived, path) {
				t.Errorf("%s: the link %s leads out of a release's archive; add the file to .goreleaser.yaml", page, link[0])
			}
		}
	}
}

func TestTheHelpShowsOnlyRealFlags(t *testing.T) {
	for _, c := range commands() {
		for _, example := range c.examples {
			call, _, _ := strings.Cut(example, " > ")
			if _, err := normalize(strings.Fields(call)[1:]); err != nil && c.name != "completion" {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}

func TestThePerformancePageNamesRealBenchmarks(t *testing.T) {
	page := string(read(filepath.Join(root, "docs", "performance.md")))
	commands := regexp.MustCompile(`\./(\S+) -bench (\w+)`).FindAllStringSubmatch(page, -1)
	for _, command := range commands {
		tests := testtool.Must(filepath.Glob(filepath.Join(root, command[1], "*_test.go")))
		benchmark := regexp.MustCompile(`func Benchmark\w*` + command[2])
		if !slices.ContainsFunc(tests, func(path string) bool { return benchmark.Match(read(path)) }) {
			t.Errorf("%s runs nothing", command[0])
		}
	}
	if len(commands) == 0 {
		t.Error("it names none")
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
