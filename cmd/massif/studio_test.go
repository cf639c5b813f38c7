package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/massif-terrain/massif/internal/testtool"
)

// A studioTab is the page of a running massif studio.
type studioTab struct {
	*browserTab
	address string
	stop    func()
}

func startStudio(t *testing.T, args string) (address string, stop func()) {
	server := exec.Command("massif", strings.Fields("studio --no-open "+args)...)
	lines := bufio.NewScanner(testtool.Must(server.StdoutPipe()))
	server.Stderr = os.Stderr
	testtool.Must(0, server.Start())
	stop = sync.OnceFunc(func() {
		if err := errors.Join(server.Process.Signal(os.Interrupt), server.Wait()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	if lines.Scan(); !strings.HasPrefix(lines.Text(), "http://127.0.0.1:") {
		t.Fatalf("its first line is %q", lines.Text())
	}
	return lines.Text(), stop
}

// openStudio fails the test on any error in the page's console, but for those of a server that was stopped.
func openStudio(t *testing.T, args string) studioTab { return openStudioIn(t, 1280, 720, args) }

func openStudioIn(t *testing.T, width, height int, args string) studioTab {
	testtool.Slow(t)
	tab := studioTab{browserTab: newBrowser(t, width, height)}
	tab.address, tab.stop = startStudio(t, "--quiet --port 0 "+args)
	downloads := cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: testtool.Must(filepath.Abs("downloads"))}
	testtool.Must(chromedp.Call(tab.ctx, cdpbrowser.SetDownloadBehavior, downloads))
	listening, stopListening := context.WithCancel(tab.ctx)
	var listener sync.WaitGroup
	console := chromedp.Console(listening)
	listener.Go(func() {
		for message, err := range console {
			if err == nil && (message.Type == "error" || message.IsException()) &&
				!strings.Contains(message.Text, "ERR_CONNECTION_REFUSED") {
				t.Error(message)
			}
		}
	})
	t.Cleanup(func() { stopListening(); listener.Wait() })
	tab.run(chromedp.Navigate(tab.address))
	tab.settle()
	return tab
}

// text is the value of a JavaScript expression, which may await and may use $ to find an element.
func (s studioTab) text(expression string) string {
	s.t.Helper()
	program := "(async ($) => String(" + expression + "))((selector) => document.querySelector(selector))"
	text, err := chromedp.Run(s.ctx, chromedp.Evaluate[string](program, chromedp.EvalAwaitPromise))
	if err != nil {
		s.t.Fatal(expression, err)
	}
	return text
}

func (s studioTab) until(condition string) {
	s.t.Helper()
	for s.text("!!("+condition+")") != "true" { // the browser's deadline ends a wait in vain
		time.Sleep(50 * time.Millisecond)
	}
}

// settle waits until the last change has been drawn.
func (s studioTab) settle() {
	s.t.Helper()
	s.until(`document.body?.dataset.state === "ready"`)
	s.text("await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
}

func (s studioTab) click(selector string) { s.run(chromedp.Click(chromedp.CSS(selector))) }

// enter gives a field a value, as typing or choosing does.
func (s studioTab) enter(id, value string) {
	s.text(fmt.Sprintf(`Object.assign(document.getElementById(%q), {value: %q}).dispatchEvent(new Event("change"))`, id, value))
}

// drag presses at the first x and y, and lets go at the last.
func (s studioTab) drag(path ...float64) {
	held := func(p *input.DispatchMouseEventParams) { p.Button, p.Buttons, p.ClickCount = "left", 1, 1 }
	s.run(chromedp.MouseEvent("mousePressed", path[0], path[1], held))
	for at := range slices.Chunk(path[2:], 2) {
		s.run(chromedp.MouseEvent("mouseMoved", at[0], at[1], held))
	}
	s.run(chromedp.MouseEvent("mouseReleased", path[len(path)-2], path[len(path)-1], chromedp.ButtonLeft))
}

// dragAcross drags between two shares of an element's width.
func (s studioTab) dragAcross(id string, from, to float64) {
	var left, middle, width float64
	box := s.text(fmt.Sprintf("((r) => [r.left, r.top + r.height / 2, r.width])(document.getElementById(%q).getBoundingClientRect())", id))
	testtool.Must(fmt.Sscanf(box, "%g,%g,%g", &left, &middle, &width))
	s.drag(left+from*width, middle, left+(from+to)/2*width, middle, left+to*width, middle)
}

func (s studioTab) view() image.Image {
	_, encoded, _ := strings.Cut(s.text(`$("#view").toDataURL()`), ",")
	file := testtool.Must(base64.StdEncoding.DecodeString(encoded))
	keep(s.t, file)
	return testtool.Must(png.Decode(bytes.NewReader(file)))
}

// wholeView does not depend on which terrain the camera was first placed for.
func (s studioTab) wholeView() image.Image {
	s.click("#home")
	s.settle()
	return s.view()
}

func (s studioTab) downloaded(name string) []byte {
	for path := filepath.Join("downloads", name); s.ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if file, err := os.ReadFile(path); err == nil && len(file) > 0 {
			testtool.Must(0, os.Remove(path))
			return file
		}
	}
	s.t.Fatal(name, "never came")
	return nil
}

// exportBothWays downloads a file, runs the command that the page shows, and compares the two.
func (s studioTab) exportBothWays(engine, format, name string) (command string) {
	s.t.Helper()
	s.click("#export")
	s.enter("engine", engine)
	s.enter("format", format)
	s.until(`$("#command").value`)
	command = s.text(`$("#command").value`)
	if s.text(`$("#needs-recipe").checkVisibility()`) == "true" {
		s.click("#save-for-command")
		writeText("terrain.toml", "%s", s.downloaded("terrain.toml"))
	}
	s.click("#download")
	s.until(`$("#summary").textContent.startsWith("Saved") || $("#export-problem").textContent`)
	if problem := s.text(`$("#export-problem").textContent`); problem != "" {
		s.t.Fatal(problem)
	}
	testtool.Run(s.t, "sh", "-c", command)
	if file := s.downloaded(name); strings.HasSuffix(name, ".zip") {
		if !maps.Equal(unzipped(s.t, file), snapshot(strings.TrimSuffix(name, ".zip"))) {
			s.t.Errorf("the zip is not the folder of %s", command)
		}
	} else if !bytes.Equal(file, read(name)) {
		s.t.Errorf("the download is not the file of %s", command)
	}
	s.text(`$("#export-dialog").close()`)
	return command
}

const smallStudio = "--size 129 --set erosion.grid=129"

func TestAStudioSessionExportsWhatItsCommandWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, smallStudio)
	first := s.view()
	s.click("#next-seed")
	s.dragAcross("slider-snow.amount", 0.5, 0.85)
	s.click(`[data-tool="river"]`)
	s.drag(700, 330, 740, 380, 760, 440, 830, 500)
	s.click(`[data-tool="peak"]`)
	s.drag(950, 380, 950, 380)
	s.settle()
	s.click("#undo")
	s.settle()
	edited := s.wholeView()
	s.run(chromedp.Reload())
	s.settle()
	if meanDifference(edited, s.wholeView()) > 0 || meanDifference(first, edited) < 2 {
		t.Error("the edits change nothing, or a reload changes the picture")
	}
	command := s.exportBothWays("blender", "glb", "terrain.glb")
	if !regexp.MustCompile(`world.seed=2 .*'guides.features=river [^;]*' .*snow.amount=0.[89].* --for blender`).MatchString(command) {
		t.Errorf("the command is %s", command)
	}
	if s.click("#redo"); s.text(`$("#guides").children.length`) != "2" {
		t.Error("the peak cannot be redone after a reload")
	}
	s.enter("key-tiles.size", "33")
	tooLong := s.value("guides.features") + strings.Repeat("; clearing radius=200 1000,1000", 300) // for a command
	s.text(fmt.Sprintf(`(await import("./store.js")).set({"guides.features": %q})`, tooLong))
	s.exportBothWays("web", "tiles", "terrain.zip")
	s.exportBothWays("unity", "splat", "terrain_splat.png")

	s.click(`[data-tool="section"]`)
	s.drag(600, 420, 700, 420, 900, 420)
	s.until(`$("#section img").naturalWidth > 0`)
	s.click("#scape-tab")
	s.enter("key-scape.title", `"<img src=x>'$(x)"`)
	s.until(`$("#scape img").naturalWidth === 1920`)
	s.exportBothWays("none", "scape-svg", "scape.svg")
}

// From straight above, each sample of the world falls on one pixel.
func TestTheStudioShowsTheExportedColoursUnderAnySun(t *testing.T) {
	t.Chdir(t.TempDir())
	const world = seenFromAbove + " --set preview.haze=0"
	s := openStudio(t, world)
	s.click(`[data-tool="peak"]`) // which clears the mist from the corners
	// The lit map has neither the surfaces' detail nor their highlights. The test of an eye-level view sees to those.
	s.text(`(await import("./scene.js")).surfaces.uniforms.hasSurfaces = 0`)
	s.text(`(({camera, redraw}) => (Object.defineProperty(camera, "focal", {value: 1e4}),
		Object.assign(camera, {target: [50, 1000, 50], heading: 0, pitch: -90, distance: 1e6}), redraw()))(await import("./scene.js"))`)
	requests := func() string { return s.text(`performance.getEntriesByType("resource").length`) }
	for _, sky := range []string{"morning", "sunset", "overcast"} {
		s.enter("sky", sky)
		s.settle()
		before := requests()
		if sky == "sunset" {
			s.dragAcross("sun", 0.6, 0.17)
			s.settle()
		}
		sun := s.text(`(await import("./store.js")).value("light.sun")`)
		massif(t, "generate %s --sky %s --sun %s --map lit=lit.png", world, sky, sun)
		view, seen := s.view(), image.NewRGBA(image.Rect(0, 0, pixelsAbove, pixelsAbove))
		draw.Draw(seen, seen.Rect, view, view.Bounds().Max.Div(2).Sub(image.Pt(129, 129)), draw.Src)
		if expectTheLitMap(t, seen); requests() != before || (sun == "auto") == (sky == "sunset") {
			t.Errorf("the sun is at %s, after %s requests in place of %s", sun, requests(), before)
		}
	}
}

func TestTheStudioAgreesWithThePreviewAtEyeLevel(t *testing.T) {
	t.Chdir(t.TempDir())
	// The spacing is that of the view's own samples. Without both flags the studio would stand on finer ground than the preview.
	s := openStudio(t, strings.Replace(agreedView, "--size 257", "--spacing 7.8125 --detail 0", 1))
	s.text(`Object.assign($("#view").style, {width: "320px", height: "180px"})`)
	s.text(`(({camera, heightAt, redraw}, {value}) => {
		const [[x, z, above], [toX, toZ]] = ["preview.eye", "preview.target"].map((key) => value(key).split(",").map(Number));
		const rise = heightAt([toX, toZ]) - heightAt([x, z]) - above, degrees = 180 / Math.PI;
		Object.defineProperty(camera, "focal", {value: 90 / Math.tan(value("preview.fov") / 2 / degrees)});
		Object.assign(camera, {target: [x, 0, z], distance: 0});
		camera.heading = degrees * Math.atan2(toX - x, z - toZ);
		camera.pitch = degrees * Math.atan2(rise, Math.hypot(toX - x, toZ - z));
		redraw();
	})(await import("./scene.js"), await import("./store.js"))`)
	s.settle()
	checkAgreement(t, s.view())
}

func TestAnExportDialogThatIsOpenedAgainAtOnceGetsItsCommand(t *testing.T) {
	s := openStudio(t, "--size 33 --erosion 0")
	s.text(`await new Promise((closed) => {
		$("#export").click();
		$("#export-dialog").addEventListener("close", closed);
		$("#export-dialog").close();
		$("#export").click();
	})`)
	s.until(`$("#command").value`)
}

func TestNoControlCoversAnotherInANarrowWindow(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, "--preset classic --size 33")
	s.click(`[data-tool="level"]`) // which has the most options
	if s.text(`((e) => e.scrollWidth > e.clientWidth)(Object.assign($("#level-walkable"), {value: "About 100% walkable"}))`) != "false" {
		t.Error("the walkable share runs under the next button")
	}
	for _, width := range []int64{1280, 1130, 1000, 850} {
		s.run(chromedp.EmulateViewport(width, 600))
		clashes := s.text(`["#tools", "#sight", "#light", "#options"].flatMap((id, i, all) => {
			const [own, stage] = [id, "#stage"].map((selector) => $(selector).getBoundingClientRect());
			const meets = (r) => r.left < own.right && own.left < r.right && r.top < own.bottom && own.top < r.bottom;
			const covered = all.slice(0, i).filter((other) => meets($(other).getBoundingClientRect()));
			return [...covered, ...(own.left < stage.left || own.right > stage.right ? ["the edge"] : [])]
				.map((other) => id + " on " + other);
		})`)
		if clashes != "" {
			t.Errorf("at %d pixels there is %s", width, clashes)
		}
	}
}

func TestRapidChangesLeaveTheLastOnTheScreen(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, "--size 400 --set erosion.grid=129")
	s.text(`await (async () => {
		for (let i = 0; i < 200; i++) {
			$("#next-seed").click();
			await new Promise((next) => setTimeout(next, 10));
		}
	})()`)
	s.settle()
	last := s.wholeView()
	s.run(chromedp.Reload())
	if s.settle(); s.text(`$("#seed").value`) != "201" || meanDifference(last, s.wholeView()) > 0 {
		t.Error("the screen does not show seed 201")
	}
}

func TestTheStudioLosesNoEditWithItsServer(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openStudio(t, smallStudio)
	s.enter("value-erosion.gullies", "<b>steep")
	s.until(`$("#sliders [data-problem='erosion.gullies']").textContent.includes("must be")`)
	s.enter("value-erosion.gullies", "0.35")
	s.settle()
	s.stop()
	s.enter("seed", "007")
	s.enter("key-scape.title", `12 "a" \`)
	s.until(`$("#notice").textContent.includes("has stopped")`)
	s.click("#save")
	testtool.Must(0, os.WriteFile("saved.toml", s.downloaded("terrain.toml"), 0o666))
	want := append(strings.Fields("recipe --preset alps --seed 007 --set erosion.gullies=0.35 "+smallStudio), "--title", `12 "a" \`)
	if withoutCamera(testtool.Run(t, "massif", "recipe", "saved.toml")) != withoutCamera(testtool.Run(t, "massif", want...)) {
		t.Error("the saved recipe is not the edited one")
	}
	again, _ := startStudio(t, smallStudio+" --quiet --port "+testtool.Must(url.Parse(s.address)).Port())
	s.run(chromedp.Navigate(again))
	if s.settle(); s.text(`$("#seed").value`) != "007" {
		t.Error("a new server does not bring the edits back")
	}
}

func TestTheStudioDrawsAndSculptsOnAnElevationFile(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 200, 150, func(x, y int) float32 { return float32(900 + 300*math.Sin(float64(x)/20)*math.Cos(float64(y)/25)) })
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:4326 -a_ullr 9 46.05 9.1 46 in.asc <b>.tif")...)
	s := openStudio(t, "<b>.tif --trees 0.2")
	s.click(`[data-tool="road"]`)
	s.drag(700, 400, 800, 420, 900, 400)
	s.settle()
	before := s.heightAt(0, 1500)
	s.click(`[data-tool="lower"]`)
	s.dragOver(-300, 1500, 300, 1500)
	if s.settle(); s.heightAt(0, 1500) > before-20 {
		t.Errorf("%s takes the ground from %g to %g m", s.value("guides.features"), before, s.heightAt(0, 1500))
	}
	command := s.exportBothWays("none", "road", "terrain_road.png")
	if !strings.HasPrefix(command, "massif convert '<b>.tif'") || !strings.Contains(command, "road route=true 9.0") ||
		s.text(`$("#title").textContent`) != "<b>.tif" {
		t.Errorf("the command is %s", command)
	}
	s.click(`[data-tool="stand"]`)
	s.drag(800, 450, 800, 450)
	s.until(`(await import("./scene.js")).rings.size`)
}

func TestAStudioThatCannotStartSaysWhy(t *testing.T) {
	t.Chdir(t.TempDir())
	taken := testtool.Must(net.Listen("tcp4", "127.0.0.1:0"))
	defer taken.Close()
	refusal(t, fmt.Sprint("studio --no-open --port ", taken.Addr().(*net.TCPAddr).Port), "cannot listen", "--port")
	refusal(t, "studio --no-open --mask missing.png", "missing.png")
	refusal(t, "studio --no-open missing.toml", "missing.toml")
}
