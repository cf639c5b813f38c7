package blender

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
)

// A Scene is what goes into a .blend, at true scale.
type Scene struct {
	Meshes        []*mesh.Mesh
	Scatter       []*mesh.Mesh // with instances
	Light         *shading.Light
	Camera        shading.Camera
	Resolution    [2]int
	Title, Recipe string
}

// settings are what the script reads from settings.json.
type settings struct {
	Title      string      `json:"title"`
	Recipe     string      `json:"recipe"`
	Resolution [2]int      `json:"resolution"`
	Lit        bool        `json:"lit"` // the colours hold no light of their own
	Sun        shading.Vec `json:"sun"` // in glTF's axes
	SunColor   shading.RGB `json:"sun_color"`
	Models     []string    `json:"models,omitempty"` // the meshes that instances.f32 places
	SkySize    [2]int      `json:"sky_size"`
	Sky        []float32   `json:"sky"` // RGBA, from the bottom row up
}

const skyWidth, skyHeight = 256, 128

// panorama is the sky as Blender maps it: east in the middle, and north a quarter of the way along.
func panorama(light *shading.Light) (pixels []float32) {
	for i := range skyWidth * skyHeight {
		azimuth, elevation := 360*(float64(i%skyWidth)+0.5)/skyWidth-90, 180*(float64(i/skyWidth)+0.5)/skyHeight-90
		c := light.Radiance(shading.Direction(azimuth, elevation))
		pixels = append(pixels, c[0], c[1], c[2], 1)
	}
	return pixels
}

func (s Scene) writeTo(dir string) error {
	models, names := s.models()
	if err := os.WriteFile(filepath.Join(dir, "instances.f32"), s.instanceTable(), 0o666); err != nil {
		return err
	}
	text, err := json.Marshal(settings{
		Models: names,
		Title:  s.Title, Recipe: s.Recipe, Resolution: s.Resolution, Lit: !s.Meshes[0].Unlit,
		Sun: s.Light.Sun, SunColor: s.Light.SunColor, SkySize: [2]int{skyWidth, skyHeight}, Sky: panorama(s.Light),
	})
	if err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(dir, "scene.glb"))
	if err != nil {
		return err
	}
	err = export.GLB(file, slices.Concat(s.Meshes, models), export.GLBOptions{Camera: &s.Camera})
	return cmp.Or(err, file.Close(), os.WriteFile(filepath.Join(dir, "settings.json"), text, 0o666))
}
