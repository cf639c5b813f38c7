// Package bake turns finished heights into what is seen: materials, light, maps, textures, meshes and pictures.
package bake

import (
	"bytes"
	"slices"

	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/stage"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A Baker bakes any window of one world.
type Baker struct {
	stage.Stack
	stage.Scale
	recipe   recipe.Recipe
	light    *shading.Light
	look     look
	drape    *Drape // or nil
	progress stage.Progress

	directXNormals bool
	streams        bool // the files are for the web
}

// New is quick: nothing is computed until a window is asked for.
func New(r recipe.Recipe, stages stage.Stack, light *shading.Light, drape *Drape, progress stage.Progress) *Baker {
	return &Baker{
		Stack: stages, Scale: stages.Cover.Scale, recipe: r, light: light, look: newLook(&r, stages),
		drape: drape, progress: progress, streams: enginetable.Named(r.Output.Engine).Streams,
		directXNormals: r.Output.Normals == "directx" || r.Output.Normals == "" && enginetable.Named(r.Output.Engine).DirectXNormals,
	}
}

// ReadSky gives a built-in sky, or reads a picture of one.
func ReadSky(sky recipe.File) (*shading.Sky, error) {
	if slices.Contains(shading.SkyNames(), sky.Path) {
		return shading.NamedSky(sky.Path)
	}
	return namedfile.Read(sky.Path, sky.Find(), "sky", func(data []byte) (*shading.Sky, error) {
		return shading.ReadHDR(bytes.NewReader(data))
	})
}

// NewLight places the sun in a sky.
func NewLight(sky *shading.Sky, l recipe.Light) (*shading.Light, error) {
	options := shading.LightOptions{NoSun: l.Sun.Off, Rotation: l.Rotation, Exposure: l.Exposure, Bounce: l.Bounce}
	if l.Sun.Placed {
		options.Sun = &shading.Sun{Azimuth: l.Sun.Azimuth, Elevation: l.Sun.Elevation}
	}
	return shading.NewLight(sky, options)
}
