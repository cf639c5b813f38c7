package studio

import (
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/sceneair"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// sunHeights are the degrees at which the page is given the light, closest where it changes fastest.
var sunHeights = []float64{-10, -1.5, -0.5, 0.5, 2, 4, 6, 9, 13, 18, 25, 35, 48, 65, 90}

// A sky's picture has rows at heights that go as the square of the row, so most lie near the horizon.
const skyColumns, skyRows = 48, 24

type litSky struct {
	Elevation float64        `json:"elevation"`
	Harmonics [9]shading.RGB `json:"harmonics"`
	Sun       shading.RGB    `json:"sun"`
	Bounce    shading.RGB    `json:"bounce"`
	Skylight  shading.RGB    `json:"skylight"` // on level ground in the open
	Glow      shading.RGB    `json:"glow"`     // of the air
}

// lights sends the recipe's sky with the sun due north at each height, so that the page can put the sun anywhere unaided.
// A built-in sky turns with its sun, and a photograph does not. The last entry has no sun.
func (s *Server) lights(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	lamp, err := terrain.Preset("classic")
	if err != nil {
		return err
	}
	lamp.Light = r.Light
	lamp.Light.Sun = recipe.Sun{}
	world, err := terrain.New(ctx, lamp, terrain.Options{})
	if err != nil {
		return err
	}
	var own *shading.Vec
	if world.Light().HasSun() {
		own = &world.Light().Sun
	}
	var skies []litSky
	var pictures [][]byte
	for i := range len(sunHeights) + 1 {
		if lamp.Light.Sun = (recipe.Sun{Off: true}); i < len(sunHeights) {
			lamp.Light.Sun = recipe.Sun{Placed: true, Elevation: sunHeights[i]}
		}
		if world, err = world.With(ctx, lamp); err != nil {
			return err
		}
		light := world.Light()
		anyLand := shading.Scene{Frame: world.Frame(), Heights: heightmap.NewGrid(heightmap.Window{W: 2, H: 2}), Light: light}
		skies = append(skies, litSky{
			Elevation: lamp.Light.Sun.Elevation,
			Harmonics: light.Sky,
			Sun:       light.SunColor,
			Bounce:    light.Bounce(),
			Skylight:  light.Falling(linear.Up, nil, 0),
			Glow:      sceneair.Of(anyLand, shading.Camera{FOV: anyFOV}).Glow,
		})
		pictures = append(pictures, skyPicture(light))
	}
	turns := slices.Contains(shading.SkyNames(), r.Light.Sky.Path)
	return out.send("lights", map[string]any{"skies": skies, "turns": turns, "own": own, "size": [2]int{skyColumns, skyRows}}, pictures...)
}

func skyPicture(light *shading.Light) []byte {
	var pixels []float32
	for i := range skyColumns * skyRows {
		up := float64(i/skyColumns) / (skyRows - 1)
		c := light.Radiance(shading.Direction(360*float64(i%skyColumns)/skyColumns, math.Asin(up*up)*180/math.Pi))
		pixels = append(pixels, c[:]...)
	}
	return floatBytes(pixels)
}
