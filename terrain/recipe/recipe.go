// Package recipe holds a terrain's settings: the keys, their values, the presets, and their TOML.
//
// Package terrain has the same names, so most programs need not import this one.
package recipe

import (
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/shading"
)

// Version is the version of the recipe format.
const Version = 1

// A Recipe holds every setting. Get one from [Preset], [Load] or [Parse], then change
// its fields or call [Recipe.Set]. Each field is the key of the same name, which
// [Keys] and docs/recipe.md describe: Snow.MaxSlope is snow.max_slope.
type Recipe struct {
	Source    Source
	World     World
	Noise     Noise
	Shape     Shape
	Erosion   Erosion
	Geology   Geology
	Glaciers  Glaciers
	Strata    Strata
	Guides    Guides
	Snow      Snow
	Water     Water
	Materials Materials
	Scatter   Scatter
	Palette   shading.Palette
	Light     Light
	Mesh      Mesh
	Input     Input
	Output    Output
	Preview   Preview
	Tiles     Tiles
	Scape     Scape
	Detail    Detail
	Surfaces  Surfaces
}

// A Source is where a world's heights come from.
type Source string

const (
	FromNoise Source = "noise"
	FromInput Source = "input" // an elevation file
)

// Lighting is what a mesh's colours hold.
type Lighting string

const (
	Baked      Lighting = "baked"    // lit colours, for an unlit material
	Transfer   Lighting = "transfer" // albedo, with spherical-harmonic transfer beside it
	NoLighting Lighting = "none"     // albedo
)

// A Size counts samples, pixels or tiles. The zero value is "auto".
type Size struct{ W, H int }

// A Length is in metres or is a share of the world. The zero value is "auto" or "none".
type Length struct {
	Value float64
	Unit  Unit
}

// A Unit is what a [Length] is counted in.
type Unit string

const (
	Metres Unit = "m"
	// Percent is of the world's longer side for a distance, and of its relief for a height.
	Percent Unit = "%"
)

// Resolve is the length in metres, where 0% is base and 100% is base + whole.
func (l Length) Resolve(base, whole float64) float64 {
	if l.Unit == Percent || l.Unit == Climatic {
		return base + whole*l.Value/100
	}
	return l.Value
}

// A Sun is where the sun stands. The zero value leaves it to the sky.
type Sun struct {
	Placed, Off        bool
	Azimuth, Elevation float64 // if Placed
}

// A Place is a point over the ground. The zero value is "auto".
type Place struct {
	Given bool
	X, Z  float64 // metres east and south of the centre
	Above float64 // metres; 0 leaves it to the key
}

// A Splat gives each [shading.Material] its channel of the splat map, from 0 (red) to 3 (alpha).
type Splat [len(shading.Weights{})]int

// ForInput is r as it applies to an elevation file, which keeps its own size and
// heights and takes only the look: no erosion, strata, detail, guides, snow, sea, lakes or trees.
// A preset's tree, grass and snow lines become [Climatic].
func (r Recipe) ForInput() Recipe {
	r.Source = FromInput
	r.World.Size, r.World.Extent, r.World.Height = Size{}, 0, 0
	r.Erosion.Amount, r.Erosion.Method, r.Erosion.Hillslope = 0, erosion.Carve, Length{1, Percent}
	r.Strata.Amount, r.Snow.Amount, r.Water.Level, r.Shape.Mask = 0, 0, Length{}, File{}
	if r.Snow.Material == shading.Snow { // real data spans many mountains, so its hollows are a smaller share of it
		r.Snow.Radius, r.Snow.Depth = Length{0.5, Percent}, Length{1.5, Percent}
	}
	r.Water.Lakes, r.Guides, r.Scatter.Density = 0, Guides{}, -1
	r.World.Spacing, r.World.Region, r.Detail = 0, Region{}, Detail{Version: r.Detail.Version}
	r.Preview.Elevation, r.Preview.Zoom = 28, 1
	r.Materials.leaveToClimate()
	return r
}
