// Package terrain is the library's front door: it turns a [Recipe] into a [World],
// and any window of that into heights, meshes and maps.
//
// Every height, normal and colour depends on the recipe and the position in the
// world, and on nothing else. Windows therefore join bit for bit, whatever their
// size or order and however many cores make them.
package terrain

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/shading"
)

// RecipeVersion is the version of the recipe format.
const RecipeVersion = 1

// A Recipe holds every setting. Get one from [Preset], [Load] or [Parse], then change
// its fields or call [Recipe.Set]. Each field is the key of the same name, which
// [Keys] and docs/recipe.md describe: Snow.MaxSlope is snow.max_slope.
type Recipe struct {
	Source Source
	World  struct {
		Seed           int64
		Size           Size
		Extent, Height float64 // 0 keeps an input's own
		Origin         [2]float64
	}
	Noise struct {
		Kind             noise.Kind
		Interpolation    noise.Interpolation
		Sum              noise.Sum
		Octaves          int
		Wavelength, Warp Length
		Lacunarity, Gain float64
	}
	Shape struct {
		Falloff, Roughness float64
		Mask               File
		MaskChecksum       int64 // −1 is auto
		MaskSpread, Crater Length
	}
	Erosion struct {
		Amount                              float64
		Method                              erosion.Method
		Grid                                int
		Hillslope                           Length
		Concavity, Talus, Contrast          float64
		Hardness, Sediment, Detail, Plateau float64
	}
	Strata struct {
		Amount, Irregularity float64
		Thickness            Length
	}
	Snow struct {
		Amount, Scale, MaxSlope          float64
		Material                         shading.Material // Snow or Sand
		Radius, Depth, Line, Fade, Dunes Length
	}
	Water struct {
		Level, Clarity, Beach Length
		Flatten               bool
		Rivers                float64
	}
	Materials struct {
		TreeLine, GrassLine, Blend                        Length
		Forest, Vegetation, RockSlope, Variation, Banding float64
	}
	Palette shading.Palette
	Light   struct {
		Mode                       Lighting
		Sky                        File // or the name of a built-in sky
		Sun                        Sun
		Rotation, Exposure, Bounce float64
	}
	Mesh struct {
		MaxError, MaxEdge     Length
		MaxTriangles, Texture int // 0 is none
		ColorError            float64
		Layers, UV            bool
	}
	Input struct {
		Range    heightmap.Range
		CellSize [2]float64
		Size     Size
		Encoding dem.Encoding
		Unit     dem.Unit
		Crop     heightmap.Window
		Smooth   float64
	}
	Output struct {
		Range                 heightmap.Range
		Engine, Normals       string
		Splat                 Splat
		PrintWidth, PrintBase float64
	}
	Preview struct {
		Size                                Size
		Azimuth, Elevation, Zoom, FOV, Haze float64
	}
	Tiles struct {
		Grid       Size
		Size, LODs int
		Skirt      bool
		Formats    string
	}
	Scape struct {
		Size                          Size
		Method, Random, Palette, Sun  string
		Title                         string
		Interpolation                 noise.Interpolation
		Ridges, Octaves, Rounds       int
		Wavelength, Divisor, Flatness float64
		Far, Near                     float64
		Fog, Mist, Shade, Trees, Lake float64
		Snow                          float64 // −1 is auto
		SelfSimilar, Wrap             bool
	}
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

// of is the length in metres, where 0% is base and 100% is base + whole.
func (l Length) of(base, whole float64) float64 {
	if l.Unit == Percent {
		return base + whole*l.Value/100
	}
	return l.Value
}

// A File is one that a recipe names. Outputs store only the Path.
type File struct {
	Path string
	Dir  string // where a relative Path is looked for before the working directory
}

// A Sun is where the sun stands. The zero value leaves it to the sky.
type Sun struct {
	Placed, Off        bool
	Azimuth, Elevation float64 // if Placed
}

// A Splat gives each [shading.Material] its channel of the splat map, from 0 (red) to 3 (alpha).
type Splat [len(shading.Weights{})]int

// ForInput is r as it applies to an elevation file, which keeps its own size and
// heights and takes only the look: no erosion, strata, snow or sea.
func (r Recipe) ForInput() Recipe {
	r.Source = FromInput
	r.World.Size, r.World.Extent, r.World.Height = Size{}, 0, 0
	r.Erosion.Amount, r.Erosion.Method, r.Erosion.Hillslope = 0, erosion.Carve, Length{1, Percent}
	r.Strata.Amount, r.Snow.Amount, r.Water.Level, r.Shape.Mask = 0, 0, Length{}, File{}
	if r.Snow.Material == shading.Snow { // real data spans many mountains, so its hollows are a smaller share of it
		r.Snow.Radius, r.Snow.Depth = Length{0.5, Percent}, Length{1.5, Percent}
	}
	r.Preview.Elevation, r.Preview.Zoom = 28, 1
	return r
}
