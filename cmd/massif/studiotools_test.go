package main

import (
	"encoding/json"
	"fmt"
	"image"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/internal/testtool"
)

// smallValley is 1500 m wide.
const smallValley = "--preset alps --extent 1500 --height 160 --size 129 --set erosion.grid=129 --trees 0 --snow 0"

// openSmallStudio has a small window, since the processor draws each pixel.
func openSmallStudio(t *testing.T, args string) studioTab {
	s := openStudioIn(t, 900, 640, args)
	s.lookDown()
	return s
}

// lookDown sees all of a small world from above, under the toolbar.
func (s studioTab) lookDown() {
	s.scene(`(Object.assign(camera, {target: [0, 0, -500], heading: 0, pitch: -90, distance: 4400}), redraw())`)
	s.settle()
}

// scene is the value of an expression that may use what scene.js exports.
func (s studioTab) scene(expression string) string {
	s.t.Helper()
	return s.text(`(({camera, heightAt, redraw, rings, whole}) => ` + expression + `)(await import("./scene.js"))`)
}

func (s studioTab) heightAt(x, z float64) float64 {
	return testtool.Must(strconv.ParseFloat(s.scene(fmt.Sprintf("heightAt([%g, %g])", x, z)), 64))
}

// pixelOf is that of the ground at a place, in the view.
func (s studioTab) pixelOf(x, z float64) (column, row float64) {
	pixel := s.scene(fmt.Sprintf("camera.projector()([%g, heightAt([%[1]g, %[2]g]), %[2]g])", x, z))
	testtool.Must(fmt.Sscanf(pixel, "%g,%g", &column, &row))
	return column, row
}

// dragOver drags through some places on the ground, each as metres east and south.
func (s studioTab) dragOver(places ...float64) {
	var left, top float64
	testtool.Must(fmt.Sscanf(s.text(`((r) => [r.left, r.top])($("#view").getBoundingClientRect())`), "%g,%g", &left, &top))
	var path []float64
	for i := 0; i < len(places); i += 2 {
		column, row := s.pixelOf(places[i], places[i+1])
		path = append(path, left+column, top+row)
	}
	s.drag(path...)
}

func (s studioTab) press(keys string) { s.run(chromedp.KeyEvent(keys)) }

// colorAt is the red, green and blue that a picture of the view has at a place.
func (s studioTab) colorAt(view image.Image, x, z float64) [3]int {
	column, row := s.pixelOf(x, z)
	r, g, b, _ := view.At(int(column), int(row)).RGBA()
	return [3]int{int(r >> 8), int(g >> 8), int(b >> 8)}
}

func TestBrushesSculptAndPaintInTheStudio(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openSmallStudio(t, smallValley)
	near, far, eye := s.heightAt(0, 300), s.heightAt(-600, -600), s.scene("camera.eye")
	s.press("r")
	s.press("[")
	s.dragOver(-200, 300, -100, 300, 0, 300, 100, 300, 200, 300)
	s.settle()
	stroke := regexp.MustCompile(`^raise radius=\d+ amount=([\d.]+) -?\d+,-\d+ -?\d+,-\d+$`).FindStringSubmatch(s.value("guides.features"))
	if stroke == nil {
		t.Fatalf("a straight drag gives %s", s.value("guides.features"))
	}
	amount, raised := testtool.Must(strconv.ParseFloat(stroke[1], 64)), s.heightAt(0, 300)
	if math.Abs(raised-near-amount) > amount/3 || s.heightAt(-600, -600) != far || s.scene("camera.eye") != eye {
		t.Errorf("%s raises the ground by %g m, or moves distant ground or the camera", stroke[0], raised-near)
	}

	s.run(chromedp.MouseEvent("mouseMoved", 600, 450))
	s.until(`$("#cursor").textContent`)
	pointedAt := s.text(`$("#cursor").textContent`)
	s.press("+")
	if s.settle(); s.text(`$("#cursor").textContent`) == pointedAt {
		t.Errorf("after a zoom, the pointer is still said to be at %s", pointedAt)
	}
	s.lookDown()

	s.press("f")
	s.dragOver(-300, -100, 0, -100, 300, -100)
	s.settle()
	forest := s.colorAt(s.view(), 0, -100)
	s.press("c")
	s.dragOver(0, -100, 0, -100)
	s.settle()
	if clearing := s.colorAt(s.view(), 0, -100); clearing[1] < forest[1]+15 {
		t.Errorf("a clearing has the colour %v in a forest of %v", clearing, forest)
	}
	const listed = "1 raise stroke×1 forest stroke×1 clearing stroke×"
	if list, marks := s.text(`$("#guides").textContent`), s.text(`$("#guide-marks circle")`); list != listed || marks != "null" {
		t.Errorf("the list is %s, and the handles are %s", list, marks)
	}

	s.press("r")
	s.click("#brush-erases")
	s.dragOver(0, 200, 0, 400)
	if s.settle(); s.heightAt(0, 300) != near || !strings.HasPrefix(s.value("guides.features"), "forest") {
		t.Errorf("erasing leaves %s", s.value("guides.features"))
	}
	s.click("#undo")
	s.run(chromedp.Reload())
	if s.settle(); s.heightAt(0, 300) != raised {
		t.Error("undoing and reloading do not bring the stroke back")
	}
	for range 3 {
		s.click("#undo")
	}
	if s.settle(); s.heightAt(0, 300) != near || s.value("guides.features") != "none" {
		t.Errorf("undoing three strokes leaves %s", s.value("guides.features"))
	}
}

func TestTheStudiosLevelIsTheOneThatTheCommandWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	s := openSmallStudio(t, smallValley)
	written := func(region string) (manifest level.Manifest) {
		massif(t, "level %s --region %s --force -o level", strings.Replace(smallValley, "--size 129 ", "", 1), region)
		testtool.Must(0, json.Unmarshal(read("level/level.json"), &manifest))
		return manifest
	}
	s.press("0")
	s.until(`$("#level-marks circle")`)
	first := s.value("world.region")
	s.enter("level-side", "128")
	s.click("#level-best")
	s.until(`$("#level-busy").hidden`)
	s.settle()
	auto := written("auto,128")
	x, z := auto.Region[0], auto.Region[1]
	if got := s.value("world.region"); got != fmt.Sprintf("%g,%g,128", x, z) || !strings.HasSuffix(first, ",1280") {
		t.Fatalf("the box is at %s and then at %s, and the command's at %v", first, got, auto.Region)
	}
	if got := s.text(`$("#level-walkable").textContent`); got != fmt.Sprintf("%.0f%% walkable", 100*auto.Walkable) {
		t.Errorf("the page says %s, and level.json %g", got, auto.Walkable)
	}

	s.dragOver(x, z, 0, 0, 160, 320)
	if moved, share := s.value("world.region"), s.text(`$("#level-walkable").textContent`); moved != "160,320,128" || share == "" {
		t.Errorf("a drag gives %s, which is %q", moved, share)
	}
	s.dragOver(224, 384, 300, 450, 350, 500)
	s.run(chromedp.Reload())
	if s.settle(); s.value("world.region") != "224,384,256" || s.scene("whole.ground.side") != "1500" {
		t.Errorf("a drag of its corner gives %s, on ground of %s m", s.value("world.region"), s.scene("whole.ground.side"))
	}
	s.click("#undo")
	s.click("#undo")

	s.shrinkView()
	s.press("0")
	s.click("#level-spawn")
	s.until(`(await import("./scene.js")).rings.has(1)`)
	s.settle()
	x, z = x+auto.Spawn[0], z+auto.Spawn[2]
	if got := s.scene("[camera.eye[0], camera.eye[2]]"); got != fmt.Sprintf("%g,%g", x, z) || s.heightAt(x, z) != auto.Spawn[1] {
		t.Errorf("it stands at %s on ground of %g m, and the spawn is at %g,%g on %g m", got, s.heightAt(x, z), x, z, auto.Spawn[1])
	}
	s.press("l")
	s.press(kb.Enter)
	if s.settle(); !strings.HasPrefix(s.value("guides.features"), "lower ") || s.scene("camera.standing") != "true" {
		t.Errorf("a dab from the keyboard gives %s, or steps back", s.value("guides.features"))
	}
}

// The ground is a ramp up to the north: of 20° in the west, and of 35° in the east. Along its south lies the sea.
func TestTheStudioRoutesARoadAndMeasuresAnElevationFile(t *testing.T) {
	t.Chdir(t.TempDir())
	const side, cell = 151, 10
	writeGrid("ramp.asc", side, side, func(x, y int) float32 {
		degrees := 20 + 15*min(max(float64(x-85)/20, 0), 1)
		return float32(math.Tan(degrees*math.Pi/180) * cell * float64(side-20-y))
	})
	s := openSmallStudio(t, "ramp.asc --cell-size 10 --sea-level 0 --snow 0 --trees 0")
	s.click(`[data-tool="road"]`)
	s.dragOver(-400, 400, -390, 200, -410, 0, -400, -200)
	s.settle()
	road := s.value("guides.features")
	drawn := testtool.Must(strconv.ParseFloat(s.text(`$("#guide-marks .route").getTotalLength()`), 64))
	_, south := s.pixelOf(-400, 400)
	_, north := s.pixelOf(-400, -200)
	// At 12%, the climb takes three times the straight way.
	if !regexp.MustCompile(`^road route=true \S+ \S+$`).MatchString(road) || drawn < 2.5*(south-north) {
		t.Errorf("%s is drawn %g pixels long between ends that are %g apart", road, drawn, south-north)
	}

	s.dragOver(-400, 400, -400, 500, -400, 680)
	s.until(`$("#notice").textContent.startsWith("Road 1 has no way to its point 1, which is in the sea")`)
	s.click("#notice button")
	if s.settle(); s.value("guides.features") != road || s.text(`$("#notice").textContent`) != "" {
		t.Errorf("undoing gives %s", s.value("guides.features"))
	}
	s.click("#route-0")
	s.until(`/^Road 1 needs .* Routed/.test($("#warnings").textContent) && !$("#guide-marks .route")`)
	s.click(`#guides button`)
	s.until(`!$("#warnings").textContent`)

	s.click("#show-slope")
	s.click("#show-contours")
	s.scene(`(Object.assign(camera, {target: [0, 0, 0], distance: 3000}), redraw())`)
	s.settle()
	view, interval := s.view(), 0.0
	testtool.Must(fmt.Sscanf(s.text(`$("#contour-interval").textContent`), "every %g m", &interval))
	southAt := func(height, degrees float64) float64 { return 560 - height/math.Tan(degrees*math.Pi/180) }
	gentle, steep := s.colorAt(view, -300, southAt(15.5*interval, 20)), s.colorAt(view, 450, southAt(32.5*interval, 35))
	if gentle[1] < gentle[0]+20 || steep[0] < steep[1]+50 {
		t.Errorf("20° has the colour %v, and 35° has %v", gentle, steep)
	}
	if line := s.colorAt(view, -300, southAt(15*interval, 20)); line[1] > gentle[1]*2/3 {
		t.Errorf("the contour of %g m has the colour %v, on ground of %v", 15*interval, line, gentle)
	}
}
