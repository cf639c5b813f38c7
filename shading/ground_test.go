package shading

import (
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/surface"
)

// shore is red sand 400 m square under a white sky. The water's depth is given for each place south of the centre.
func shore(depthAt func(z float64) float64) Scene {
	const side = 41
	frame := heightmap.Frame{W: side, H: side, CellX: 10, CellZ: 10}
	var sand surface.Shares
	sand.Set(surface.Sand, 255)
	g := Ground{
		Heights:      heightmap.NewGrid(frame.Window(0)),
		Normals:      slices.Repeat([]Vec{{0, 1, 0}}, side*side),
		Albedos:      slices.Repeat([]RGB{{0.4, 0.02, 0.02}}, side*side),
		Shares:       slices.Repeat([]surface.Shares{sand}, side*side),
		Skylight:     slices.Repeat([]RGB{{1, 1, 1}}, side*side),
		Sunlight:     make([]float32, side*side),
		WaterAlbedos: slices.Repeat([]RGB{{0, 0, 0.2}}, side*side),
		Rapids:       make([]float32, side*side),
	}
	for i := range g.Heights.Values {
		g.Depths = append(g.Depths, float32(depthAt(frame.Z(i/side, 0))))
		g.Heights.Values[i] = -max(g.Depths[i], 0)
	}
	return Scene{
		Frame:    frame,
		Heights:  g.Heights,
		Colors:   g.Albedos,
		Light:    testtool.Must(NewLight(testtool.Must(NamedSky("uniform")), LightOptions{})),
		Ground:   []Ground{g},
		Surfaces: testtool.Must(surface.NewSet(surface.Options{Pixels: 16, Palette: Palette{Sand: RGB{0.4, 0.3, 0.2}}}, nil)),
		Clarity:  1,
	}
}

func TestShallowWaterShowsItsBedAndDeepWaterItsOwnColour(t *testing.T) {
	// From 100 m up, a pixel is a metre. The water begins under the camera, and deepens by a metre in five.
	camera := Camera{Position: [3]float64{0, 100, 0}, Pitch: -90, FOV: 2 * math.Atan(0.5) * 180 / math.Pi, Aspect: 1}
	picture := testtool.Must(Render(t.Context(), shore(func(z float64) float64 { return z / 5 }), camera, 100, 100))
	dry, shallow, deep := picture.NRGBAAt(50, 30), picture.NRGBAAt(50, 51), picture.NRGBAAt(50, 95)
	if dry.R < 150 || dry.B > 60 || shallow.R <= shallow.B || shallow.R >= dry.R || deep.R > 60 || deep.B < 110 {
		t.Errorf("the dry sand is %v, the shallows are %v and the deep is %v", dry, shallow, deep)
	}
}

func TestWaterMirrorsATree(t *testing.T) {
	scene := shore(func(z float64) float64 { return z + 50 })
	camera := Camera{Position: [3]float64{0, 4, 50}, FOV: 40, Aspect: 1}
	bare := testtool.Must(Render(t.Context(), scene, camera, 120, 120))
	scene.Props = []Prop{{Kind: Broadleaf, Position: Vec{20, 0, -60}, Height: 20, Albedo: RGB{0, 0.05, 0}, Ground: Vec{0, 1, 0}}}
	picture := testtool.Must(Render(t.Context(), scene, camera, 120, 120))
	// The middle of the crown is 110 m away and 10 m up, so its image is 14 m under the eye: 21 pixels down, and 30 to the right.
	darkened := func(x int) (sum int) {
		for near := range 25 {
			sum += int(bare.NRGBAAt(x-2+near%5, 79+near/5).R) - int(picture.NRGBAAt(x-2+near%5, 79+near/5).R)
		}
		return sum / 25
	}
	if under, beside := darkened(90), darkened(30); under < 50 || beside > 2 {
		t.Errorf("the water is %d levels darker under the tree, and %d beside it", under, beside)
	}
}

// plain is black ground 60 km square, under a sun in the south.
func plain(sunElevation float64) Scene {
	frame := heightmap.Frame{W: 3, H: 3, CellX: 30000, CellZ: 30000}
	light := testtool.Must(NewLight(testtool.Must(NamedSky("morning")), LightOptions{Sun: &Sun{Azimuth: 180, Elevation: sunElevation}}))
	return Scene{Frame: frame, Heights: heightmap.NewGrid(frame.Window(0)), Colors: make([]RGB, 9), Light: light, Haze: 0.3}
}

func TestDistanceTurnsBlueAndThenPaleAndALowSunDimsIt(t *testing.T) {
	const eyeHeight = 300
	at := func(scene Scene, distance float64) color.NRGBA {
		camera := Camera{Position: [3]float64{0, eyeHeight, 0}, Pitch: -math.Atan(eyeHeight/distance) * 180 / math.Pi, FOV: 0.1, Aspect: 1}
		return testtool.Must(Render(t.Context(), scene, camera, 3, 3)).NRGBAAt(1, 1)
	}
	near, middle, far, atDusk := at(plain(50), 100), at(plain(50), 3000), at(plain(50), 28000), at(plain(3), 3000)
	blueness := func(c color.NRGBA) float64 { return float64(c.B) / float64(c.R) }
	if near.G > 50 || middle.G < near.G+40 || far.G < middle.G+40 || blueness(middle) < 1.2 || blueness(far) >= blueness(middle) {
		t.Errorf("black ground shows as %v at 100 m, %v at 3 km and %v at 28 km", near, middle, far)
	}
	if atDusk.G > middle.G-5 {
		t.Errorf("3 km of air is %v under a low sun, and %v under a high one", atDusk, middle)
	}
}

// The picture is drawn in bands, and water waits for those above it.
func TestAPictureIsTheSameOnAnyNumberOfCores(t *testing.T) {
	scene := shore(func(z float64) float64 { return z + 50 })
	scene.Props = []Prop{{Kind: Conifer, Position: Vec{0, 0, -60}, Height: 40, Albedo: RGB{0, 0.05, 0}, Ground: Vec{0, 1, 0}}}
	draw := func(cores int) *image.NRGBA {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return testtool.Must(Render(t.Context(), scene, Camera{Position: [3]float64{0, 4, 50}, FOV: 50, Aspect: 0.3}, 60, 200))
	}
	if !slices.Equal(draw(1).Pix, draw(5).Pix) {
		t.Error("one core and five draw different pictures")
	}
}

func TestIncompleteGroundIsRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Scene){
		"no surfaces": func(s *Scene) { s.Surfaces = nil },
		"no clarity":  func(s *Scene) { s.Clarity = 0 },
		"few normals": func(s *Scene) { s.Ground[0].Normals = s.Ground[0].Normals[1:] },
		"no rapids":   func(s *Scene) { s.Ground[0].Rapids = nil },
		"small photo": func(s *Scene) { s.Ground[0].Photo, s.Ground[0].Fineness = s.Colors, 2 },
	} {
		t.Run(name, func(t *testing.T) {
			scene := shore(func(z float64) float64 { return z })
			spoil(&scene)
			_, err := Render(t.Context(), scene, Camera{FOV: 40, Aspect: 1}, 8, 8)
			testtool.Refused(t, err, "ground needs")
		})
	}
}
