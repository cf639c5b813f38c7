package main

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// choose gives the page files as its Open button's dialog does.
func (s studioTab) choose(names ...string) {
	for i, name := range names {
		names[i] = testtool.Must(filepath.Abs(name))
	}
	s.run(chromedp.SetUploadFiles(chromedp.CSS("#picker"), names))
}

// drop lets go of a file over the page.
func (s studioTab) drop(name string, content []byte) {
	s.text(fmt.Sprintf(`((dataTransfer) => {
		dataTransfer.items.add(new File([Uint8Array.from(%q.match(/../g), (pair) => parseInt(pair, 16))], %q));
		$("#view").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
	})(new DataTransfer())`, fmt.Sprintf("%x", content), name))
}

// reloadedBy waits for the new page that an action leads to.
func (s studioTab) reloadedBy(action func()) {
	s.t.Helper()
	s.text("window.isOld = true")
	action()
	for s.ctx.Err() == nil { // asking fails while the page is between the two
		if isNew, _ := chromedp.Run(s.ctx, chromedp.Evaluate[bool](`!window.isOld && !!document.body?.dataset.state`)); isNew {
			break
		}
	}
	s.shrinkView()
}

func (s studioTab) value(key string) string {
	return s.text(fmt.Sprintf(`(await import("./store.js")).value(%q)`, key))
}

func (s studioTab) screenshot() {
	keep(s.t, testtool.Must(chromedp.Run(s.ctx, chromedp.CaptureScreenshot())))
}

// shrinkView spares the processor, which does the drawing.
func (s studioTab) shrinkView() {
	s.text(`Object.assign($("#view").style, {width: "320px", height: "200px"})`)
}

func TestTheStudioOpensFilesAndLosesNoEdit(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTile("<b> tile", 0)
	writeSlope("photo.png", 60)
	s := openStudio(t, tinyStudio)
	s.shrinkView()
	s.enter("seed", "5")
	s.text(`(await import("./store.js")).set({"guides.features": "road 0,100 900,400"})`)
	s.drop("cut.png", read("photo.png")[:60])
	s.until(`$("#open-problem").textContent.includes("cut.png")`)
	s.text(`(await import("./api.js")).start.mostUpload = 2 ** 20`)
	writeText("huge.tif", "%s", make([]byte, 1<<20+1))
	s.choose("huge.tif")
	s.until(`$("#open-problem").textContent.includes("huge.tif: it is over the 1 MiB")`)
	s.screenshot()
	if s.text(`$("#open-dialog").close()`); s.value("world.seed") != "5" {
		t.Error("a refused file loses an edit")
	}

	s.reloadedBy(func() { s.choose("<b> tile.asc", "<b> tile.prj") })
	s.drop("photo.png", read("photo.png"))
	s.until(`$("#dropped select")?.value === "photograph" && !$("#confirm-open").disabled`)
	s.screenshot()
	s.reloadedBy(func() { s.click("#confirm-open") })
	state := func() string {
		return s.text(`[...document.querySelectorAll("#files span, #aside:not([hidden]) b")].map((e) => e.textContent).join("|")`)
	}
	const opened = "<b> tile.asc|photo.png|Kept aside: 1 road."
	if state() != opened {
		t.Errorf("it lists %s", state())
	}
	if s.reloadedBy(func() { s.text(`[$("#undo").click(), $("#undo").click()]`) }); state() != "" || s.value("world.seed") != "5" {
		t.Errorf("undoing leaves %s", state())
	}
	s.reloadedBy(func() { s.text(`[0, 1].map((await import("./store.js")).redo)`) })
	s.text(`(await import("./store.js")).set({"world.region": "0,0,128", "world.spacing": "4", "preview.size": "32x18"})`)
	if s.reloadedBy(func() { s.run(chromedp.Reload()) }); state() != opened {
		t.Errorf("after a reload it lists %s", state())
	}

	s.settle()
	s.stop()
	again, _ := startStudio(t, tinyStudio+" --quiet --port "+testtool.Must(url.Parse(s.address)).Port())
	s.run(chromedp.Navigate(again))
	s.until(`$("#open-problem")?.textContent.includes("open <b> tile.asc, <b> tile.prj and photo.png again")`)
	s.screenshot()
	s.reloadedBy(func() { s.choose("<b> tile.asc", "<b> tile.prj", "photo.png") })
	if s.click("#export"); s.text(`$("#format").value`) != "level" {
		t.Error("with a box on the ground, the dialog does not open on its level")
	}
	s.enter("engine", "none")
	if s.text(`$("#part-row").checkVisibility() && $("#part").value`) != "whole" {
		t.Error("it does not say that a mesh is of the whole world")
	}
	s.until(`$("#command").value && !$("#command").value.includes("region")`)
	s.screenshot()
	s.enter("part", "box")
	s.until(`$("#command").value.includes("region=0,0,128")`)
	if s.enter("engine", "godot"); s.text(`$("#format").value`) != "level" {
		t.Error("an engine is not offered a level first")
	}
	s.until(`$("#command").value`)
	s.screenshot()
	s.text(`$("#export-dialog").close()`)
	if command := s.exportBothWays("godot", "level", "level.zip"); !strings.HasPrefix(command, "massif level '<b> tile.asc'") ||
		!strings.Contains(command, "world.region=0,0,128") || !strings.Contains(command, "drape=photo.png") {
		t.Errorf("the command is %s", command)
	}

	testtool.Must(0, os.RemoveAll("level"))
	strokes := strings.Repeat("raise radius=40 amount=0.01 500480,5200480; ", 200) + "clearing radius=40 500480,5200480"
	s.text(fmt.Sprintf(`(await import("./store.js")).set({"guides.features": %q})`, strokes))
	if command := s.exportBothWays("godot", "level", "level.zip"); len(command) > 500 {
		t.Errorf("with many strokes, the command has %d bytes", len(command))
	}
}

func TestAnotherPresetKeepsTheDrawingsAndItsCharacter(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, "--size 33")
	s.shrinkView()
	s.text(`(await import("./store.js")).set({"world.region": "8900,-4000,2048",
		"guides.features": "peak height=2550 8000,-6000; road width=4 0,0 900,40; raise radius=100 amount=51 2000,0"})`)
	s.text(`[...$("#presets").children].find((tile) => tile.textContent === "canyon").click()`)
	// It is 10 km wide in place of 20, and 1000 m high in place of 2550.
	const halved = "peak height=1000 4000,-3000; road width=4 0,0 450,20; raise radius=50 amount=20 1000,0"
	if s.value("guides.features") != halved || s.value("world.region") != "3976,-2000,2048" || s.value("glaciers.ice") != "0" {
		t.Errorf("it has %s in %s", s.value("guides.features"), s.value("world.region"))
	}
	if notice := s.text(`$("#notice").textContent`); !strings.Contains(notice, "10 km wide") || !strings.Contains(notice, "valleys move") {
		t.Errorf("it says %q", notice)
	}
	s.settle()
	s.text(`(await import("./guides.js")).removeGuide(0)`)
	changed := s.text(`Object.keys((await import("./store.js")).edits().changes).sort()`)
	if changed != "guides.features,world.region,world.size" {
		t.Errorf("without the peak, it still changes %s", changed)
	}
	s.text(`(await import("./guides.js")).writeGuides([{kind: "river", properties: {}, parts: [[[0, 0], [0, -4900]]]}])`)
	if s.value("glaciers.amount") != "0" || !strings.HasPrefix(s.text(`$("#notice").textContent`), "To follow") {
		t.Error("a river brings glaciers, or nothing is said")
	}
}

func TestAnExportedPictureAndASavedRecipeHaveTheScreensCamera(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, "--preset alpine --extent 3000 --height 700 --size 129 --set erosion.grid=129 --trees 0 "+
		"--set preview.size=320x180")
	s.text(`(await import("./store.js")).set({"world.region": "300,0,256"})`)
	s.shrinkView()
	cameraNow := func() (view [5]float64) {
		text := s.text(`(({camera: c}) => [...c.eye, (c.heading + 360) % 360, c.pitch].join(" "))(await import("./scene.js"))`)
		testtool.Must(fmt.Sscan(text, &view[0], &view[1], &view[2], &view[3], &view[4]))
		return view
	}
	var screens, pictures []image.Image
	for _, view := range []string{
		"{target: [200, 100, -100], heading: 60, pitch: -30, distance: 4000}", // the target is under the ground, and the eye beyond it
		"{target: [-900, 0, 1000], heading: 40, pitch: 8, distance: 0}",
	} {
		s.text(`(({camera, redraw}) => (Object.assign(camera, ` + view + `), redraw()))(await import("./scene.js"))`)
		s.settle()
		s.exportBothWays("none", "preview", "terrain.jpg")
		screens, pictures = append(screens, s.view()), append(pictures, testtool.Must(jpeg.Decode(bytes.NewReader(read("terrain.jpg")))))
		keep(t, read("terrain.jpg"))

		s.click("#save")
		writeText("saved.toml", "%s", s.downloaded("terrain.toml"))
		expectCamera(t, "saved.toml", cameraNow())
	}
	const mostApart = 3 // levels of 255
	for i, screen := range screens {
		own, other := likenessOf(screen, pictures[i]), likenessOf(screen, pictures[1-i])
		t.Logf("view %d: %v; against the other, %v", i, own, other)
		if own.colour > mostApart || other.colour <= mostApart {
			t.Errorf("picture %d is not the screen's", i)
		}
	}
	s.click("#export")
	s.enter("format", "blend")
	s.until(`/preview.eye=-900,1000,.* -o terrain.blend/.test($("#command").value)`)
	seen := cameraNow()
	s.reloadedBy(func() { s.choose("saved.toml") })
	s.settle()
	if now := cameraNow(); !sameView(now, seen) {
		t.Errorf("a recipe that was saved at %v opens at %v", seen, now)
	}
}

// withoutCamera is a printed recipe without the keys that Save recipe takes from the screen.
func withoutCamera(recipe string) string {
	return regexp.MustCompile(`(?ms)^\[preview\]$.*?^(# [^\n]*\n)?haze`).ReplaceAllString(recipe, "haze")
}

// sameView takes an eye, a heading and a pitch.
func sameView(a, b [5]float64) bool {
	const metres, degrees = 5, 0.3
	return math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2]) < metres &&
		math.Abs(math.Remainder(a[3]-b[3], 360)) < degrees && math.Abs(a[4]-b[4]) < degrees
}

func expectCamera(t *testing.T, recipe string, want [5]float64) {
	t.Helper()
	world := testtool.Must(terrain.New(t.Context(), testtool.Must(terrain.Load(recipe)), terrain.Options{}))
	c := testtool.Must(world.PreviewCamera(t.Context()))
	if got := [5]float64{c.Position[0], c.Position[1], c.Position[2], c.Heading, c.Pitch}; !sameView(got, want) {
		t.Errorf("the recipe's camera is at %v, and the screen's at %v", got, want)
	}
}
