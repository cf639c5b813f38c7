package shading

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestRenderFramesTheWholeTerrainNorthUpAndHidesWhatIsBehind(t *testing.T) {
	frame := heightmap.Frame{W: 41, H: 41, CellX: 10, CellZ: 10}
	wall := testtool.Formula(frame, func(_, z float64) float64 { return 150 * max(1-math.Abs(z+100)/20, 0) })
	light := testtool.Must(NewLight(testtool.Must(NamedSky("uniform")), LightOptions{}))
	scene := Scene{Frame: frame, Heights: heightmap.Read(wall, frame.Window(0)), Light: light}
	for i := range scene.Heights.Values { // blue north of the wall; red in the west and green in the east
		scene.Colors = append(scene.Colors, map[bool]RGB{true: {0.5, 0, 0}, false: {0, 0.5, 0}}[i%41 < 20])
		if i/41 < 6 {
			scene.Colors[i] = RGB{0, 0, 0.5}
		}
	}
	for elevation, blueShows := range map[float64]bool{15: false, 90: true} {
		camera := testtool.Must(FrameCamera(scene.Heights, frame, Viewpoint{Azimuth: 180, Elevation: elevation}))
		picture := testtool.Must(Render(t.Context(), scene, camera, 160, 90))
		var count, sumX, sumY [3]int
		for i := range 160 * 90 {
			pixel := picture.Pix[4*i:][:3]
			if c := slices.Index(pixel, slices.Max(pixel)); slices.Min(pixel) < 20 {
				count[c], sumX[c], sumY[c] = count[c]+1, sumX[c]+i%160, sumY[c]+i/160
				if !(heightmap.Window{X: 1, Y: 1, W: 158, H: 88}).Contains(i%160, i/160) {
					t.Fatalf("at %g° the terrain touches the picture's edge", elevation)
				}
			}
		}
		blueIsWrong := (count[2] > 0) != blueShows || blueShows && sumY[2]/count[2] > 25
		if count[0] < 1200 || sumX[0]/count[0] > 70 || sumX[1]/count[1] < 90 || blueIsWrong {
			t.Errorf("at %g° red, green and blue cover %v pixels", elevation, count)
		}
	}
}

func Example() {
	sky, err := NamedSky("uniform")
	if err != nil {
		panic(err)
	}
	light, err := NewLight(sky, LightOptions{})
	open := OpenGround()
	fmt.Printf("%.2f %v\n", light.Shade(RGB{0.5, 0.25, 0.1}, Vec{0, 1, 0}, &open, 0), err)
	// Output: [0.50 0.25 0.10] <nil>
}

func TestStillWaterMirrorsAWallAndAPatchReplacesWhatIsUnderIt(t *testing.T) {
	frame := heightmap.Frame{W: 201, H: 201, CellX: 5, CellZ: 5}
	wall := testtool.Formula(frame, func(_, z float64) float64 { return min(max(-300-z, 0)*10, 200) })
	scene := Scene{Frame: frame, Light: testtool.Must(NewLight(testtool.Must(NamedSky("uniform")), LightOptions{}))}
	scene.Heights = heightmap.Read(wall, frame.Window(1))
	for _, h := range scene.Heights.Values { // a red wall behind a black lake
		scene.Colors, scene.Water = append(scene.Colors, RGB{min(h, 0.5)}), append(scene.Water, max(1-h, 0))
	}
	// From 20 m up and 700 m away, the wall's image ends 17° below the horizon.
	camera := Camera{Position: [3]float64{0, 20, 400}, FOV: 60, Aspect: 1}
	picture := testtool.Must(Render(t.Context(), scene, camera, 100, 100))
	if image, sky := picture.NRGBAAt(50, 73), picture.NRGBAAt(50, 81); image.R < 60 || image.B > 10 || sky.B < 60 {
		t.Errorf("the lake shows %v and then %v", image, sky)
	}
	patch := heightmap.Read(wall, heightmap.Window{X: 60, Y: 140, W: 81, H: 61})
	scene.Patches = []Patch{{Heights: patch, Colors: slices.Repeat([]RGB{{0, 0.5, 0}}, len(patch.Values))}}
	if c := testtool.Must(Render(t.Context(), scene, camera, 100, 100)).NRGBAAt(50, 90); c.G < 100 || c.R > 10 {
		t.Errorf("the patch shows as %v", c)
	}
}
