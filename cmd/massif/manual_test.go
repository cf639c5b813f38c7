package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// shellLines are the commands in a page's shell blocks, without their comments.
func shellLines(page string) (lines []string) {
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(read(page)), -1) {
		for line := range strings.Lines(block[1]) {
			command, _, _ := strings.Cut(line, " # ")
			lines = append(lines, strings.TrimSpace(command))
		}
	}
	return lines
}

// smaller keeps the manual's worlds from taking minutes. Of two flags the later wins, so a size that a page gives is kept.
var smaller = strings.NewReplacer(
	"massif level ", "massif level --region auto,128 --set preview.size=160x90 ",
	"auto,512", "auto,128",
	"auto,1024", "auto,128",
	"0,0,512", "0,0,64",
	"--preview ", "--set preview.size=320x180 --preview ",
	"--recipe valley.toml", "--recipe valley.toml --size 513",
	"-o shot.blend", "--size 257 --trees 0.01 -o shot.blend",
	"-o mountain.blend", "--size 257 --trees 0.01 -o mountain.blend",
)

// Each page's commands run in order, in a new folder that has the files which a reader would have.
func TestEveryCommandInTheManualRuns(t *testing.T) {
	testtool.Slow(t)
	given := t.TempDir()
	t.Chdir(given)
	writeAReadersFiles(t)
	for _, page := range manualPages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Chdir(t.TempDir())
			testtool.Must(0, os.CopyFS(".", os.DirFS(given)))
			lines := shellLines(page)
			for _, line := range lines {
				runAsShown(t, smaller.Replace(line))
			}
			if check := afterPage[filepath.Base(page)]; check != nil {
				check(t)
			}
			if len(lines) == 0 {
				t.Error("the page has no example")
			}
		})
	}
}

func TestEveryExampleInTheHelpRuns(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	writeAReadersFiles(t)
	massif(t, "generate --preset classic --size 1024x512 -o heights.png -o heights.r16")
	massif(t, "generate --preset classic --size 801 -o dem.tif")
	for _, c := range commands() {
		for _, example := range c.examples {
			runAsShown(t, smaller.Replace(example))
		}
	}
}

var afterPage = map[string]func(*testing.T){
	"README.md":  func(t *testing.T) { validate(t, "mountain.glb") },
	"blender.md": func(t *testing.T) { validate(t, "mountain.glb") },
	"real-terrain.md": func(t *testing.T) {
		validate(t, "draped.glb")
		expectTheSpawnOnTheWalk(t)
		if report := testtool.Run(t, "admesh", "print.stl"); !strings.Contains(report, "Max X =  150.0") {
			t.Error(report)
		}
	},
	"heightmaps.md": func(t *testing.T) {
		if rows := bytes.Count(read("trees.csv"), []byte("\n")); rows < 10000 {
			t.Errorf("the world has %d trees", rows)
		}
	},
}

// expectTheSpawnOnTheWalk looks the spawn up in the level's own map of roads.
func expectTheSpawnOnTheWalk(t *testing.T) {
	var level struct{ Spawn [3]float64 }
	testtool.Must(0, json.Unmarshal(read("walk/level.json"), &level))
	massif(t, "convert part.tif --recipe walk --map road=road.png")
	road := testtool.Must(png.Decode(bytes.NewReader(read("road.png")))).(*image.Gray)
	middle := road.Rect.Max.Div(2) // of samples a metre apart
	if share := road.GrayAt(middle.X+int(level.Spawn[0]), middle.Y+int(level.Spawn[2])).Y; share < 128 {
		t.Errorf("the spawn at %v is %d of 255 road", level.Spawn, share)
	}
}

func runAsShown(t *testing.T, line string) {
	shell := func(name, script string) string { return testtool.Run(t, name, "-c", script) }
	inCheckout := func(script string) string { return testtool.Run(t, "bash", "-c", `cd "$0" && `+script, root) }
	switch starts := func(words string) bool { return strings.HasPrefix(line, words) }; {
	case strings.Contains(line, "sbatch "): // TestSlurmsTilesAreOneMachines runs these under a cluster
		testtool.Run(t, "bash", "-n", "-c", line)
	case starts("massif studio"):
		expectAPage(t, line+" --no-open --quiet", "massif studio")
	case starts("python3 -m http.server"):
		testtool.Need(t, "python3")
		expectAPage(t, "env PYTHONUNBUFFERED=1 "+line+" 0", "terrain.glb")
	case starts("npm install three"): // from the copy that is here already
		shell("bash", "npm init --yes && npm install --offline --no-audit "+filepath.Join(testtool.NeedPackages(t, root, "three"), "three"))
	case strings.HasSuffix(line, " ./..."): // all the tests, which name none
		testtool.Run(t, "bash", "-n", "-c", line)
	case starts("go test"), starts("SLOW=true go test"): // a test cannot run the tests, so it sees that each one named is there
		expectTestsNamed(t, line, inCheckout(line+" -list ."))
	case starts("go install"):
		t.Setenv("GOBIN", t.TempDir())
		inCheckout(line + ` && "$GOBIN/massif" --version`)
	case starts("go mod"):
		testtool.Must(0, os.WriteFile("go.sum", read(filepath.Join(root, "go.sum")), 0o666))
		shell("bash", strings.ReplaceAll(line, "../massif", root))
	case strings.Contains(line, "completion zsh"):
		shell("zsh", "autoload -U compinit && compinit -u -D && "+line)
	case strings.Contains(line, "completion fish"):
		shell("fish", line)
	default:
		if strings.Contains(line, ".blend") {
			testtool.Need(t, "blender")
		}
		shell("bash", "set -eo pipefail; "+line)
	}
}

func expectTestsNamed(t *testing.T, line, listed string) {
	for _, pattern := range regexp.MustCompile(`-(?:run|bench) '?([\w|]+)`).FindAllStringSubmatch(line, -1) {
		for name := range strings.SplitSeq(pattern[1], "|") {
			if !strings.Contains(listed, name) {
				t.Errorf("%s: no test or benchmark is named %s", line, name)
			}
		}
	}
}

// expectAPage starts a server whose first line has its address, and looks for some words on its page.
func expectAPage(t *testing.T, line, words string) {
	server := exec.Command("bash", "-c", "exec "+line)
	output := bufio.NewReader(testtool.Must(server.StdoutPipe()))
	testtool.Must(0, server.Start())
	defer func() { _, _ = server.Process.Kill(), server.Wait() }()
	first, _ := output.ReadString('\n')
	client := http.Client{Jar: testtool.Must(cookiejar.New(nil))}
	response, err := client.Get(regexp.MustCompile(`http://127\.0\.0\.1:[^\s)]+`).FindString(first))
	if err != nil {
		t.Fatalf("%s prints %q: %v", line, first, err)
	}
	defer response.Body.Close()
	if page := testtool.Must(io.ReadAll(response.Body)); !bytes.Contains(page, []byte(words)) {
		t.Errorf("%s serves %.200s", line, page)
	}
}

func writeAReadersFiles(t *testing.T) {
	testtool.Must(0, os.CopyFS(".", os.DirFS(filepath.Join(root, "docs", "guides"))))
	for _, name := range []string{"N42E000.hgt", "N42E001.hgt"} {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		testtool.Must(testtool.Must(archive.Create(name)).Write(hillsAsHGT()))
		testtool.Must(0, archive.Close())
		testtool.Must(0, os.WriteFile(name+".zip", file.Bytes(), 0o666))
	}
	const walk = `<gpx><trk><trkseg><trkpt lat="42.6" lon="1.05"/><trkpt lat="42.602" lon="1.053"/></trkseg></trk></gpx>`
	testtool.Must(0, os.WriteFile("walk.gpx", []byte(walk), 0o666))
	writePicture("photo.png", 64, 64, func(x, y int) color.NRGBA { return color.NRGBA{uint8(4 * x), uint8(4 * y), 0, 255} })
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:4326 -a_ullr 0.8 42.8 1.2 42.4 photo.png photo.tif")...)
}

func hillsAsHGT() []byte {
	hills := make([]byte, 2*1201*1201)
	for i := range 1201 * 1201 {
		hills[2*i+1] = byte(i%1201/9 + i/1201/11)
	}
	return hills
}
