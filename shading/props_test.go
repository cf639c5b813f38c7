package shading

import (
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/prop"
)

// The sun stands 45° high in the west, so on level ground a shadow is as long as its prop is tall.
func TestAPropCastsItsShadowAwayFromTheSun(t *testing.T) {
	frame := heightmap.Frame{W: 3, H: 3, CellX: 100, CellZ: 100}
	light := testtool.Must(NewLight(testtool.Must(NamedSky(SkyNames()[0])), LightOptions{Sun: &Sun{Azimuth: 270, Elevation: 45}}))
	scene := Scene{Frame: frame, Heights: heightmap.NewGrid(frame.Window(0)), Light: light}
	scene.Colors = slices.Repeat([]RGB{light.Shade(RGB{0.3, 0.3, 0.3}, Vec{0, 1, 0}, nil, 1)}, 9)
	// From 1000 m up, a pixel is a metre.
	camera := Camera{Position: [3]float64{0, 1000, 0}, Pitch: -90, FOV: 2 * math.Atan(0.05) * 180 / math.Pi, Aspect: 1}
	bare := testtool.Must(Render(t.Context(), scene, camera, 100, 100))
	scene.Props = []Prop{{Kind: Conifer, Height: 30, Albedo: RGB{0, 0.3, 0}, Ground: Vec{0, 1, 0}, Sunlight: 1}}
	picture := testtool.Must(Render(t.Context(), scene, camera, 100, 100))
	for east, shaded := range map[int]bool{-15: false, 10: true, 24: true, 33: false} {
		got, open := uint8(255), bare.NRGBAAt(50+east, 50).G
		for near := range 9 { // the sun comes through between the boughs
			got = min(got, picture.NRGBAAt(49+east+near%3, 49+near/3).G)
		}
		if (got < open-30) != shaded {
			t.Errorf("%d m east of the tree the ground shows as %d, and without it as %d", east, got, open)
		}
	}
	if crown := picture.NRGBAAt(50, 50); crown.R > 10 || crown.G < 50 {
		t.Errorf("the crown shows as %v", crown)
	}
	scene.Props[0].Kind = 9
	_, err := Render(t.Context(), scene, camera, 100, 100)
	testtool.Refused(t, err, "known kind")
}

func TestEachKindOfPropHasTheNumberOfItsModels(t *testing.T) {
	for kind, want := range map[PropKind]prop.Kind{
		Conifer: prop.Conifer, Broadleaf: prop.Broadleaf, Boulder: prop.Boulder, Shrub: prop.Shrub, Tuft: prop.Tuft, Stone: prop.Stone,
	} {
		if prop.Kind(kind) != want {
			t.Errorf("kind %d has the models of %d", want, kind)
		}
	}
}
