// Package terrain is the library's front door: it turns a [Recipe] into a [World],
// and any window of that into heights, meshes and maps.
//
// Every height, normal and colour depends on the recipe and the position in the
// world, and on nothing else. Windows therefore join bit for bit, whatever their
// size or order and however many cores make them.
package terrain

import "github.com/massif-terrain/massif/terrain/recipe"

// A Recipe holds every setting. Get one from [Preset], [Load] or [Parse], then change its
// fields or call its Set method. See [recipe.Recipe].
type Recipe = recipe.Recipe

// The types of a recipe's values. Package [recipe] describes each.
type (
	Source   = recipe.Source
	Lighting = recipe.Lighting
	Size     = recipe.Size
	Length   = recipe.Length
	Unit     = recipe.Unit
	File     = recipe.File
	Sun      = recipe.Sun
	Place    = recipe.Place
	Region   = recipe.Region
	Splat    = recipe.Splat
	NoData   = recipe.NoData
	Voids    = recipe.Voids
	Key      = recipe.Key
	KeyError = recipe.KeyError
)

// Values of a [Source], a [Lighting] and a [Unit].
const (
	FromNoise  = recipe.FromNoise
	FromInput  = recipe.FromInput
	Baked      = recipe.Baked
	Transfer   = recipe.Transfer
	NoLighting = recipe.NoLighting
	Metres     = recipe.Metres
	Percent    = recipe.Percent
)

const (
	// RecipeVersion is the version of the recipe format.
	RecipeVersion = recipe.Version
	// MaxRecipeBytes is the longest recipe that is read.
	MaxRecipeBytes = recipe.MaxBytes
)

// PresetNames lists what [Preset] takes, the default first.
func PresetNames() []string { return recipe.PresetNames() }

// Preset returns a built-in recipe.
func Preset(name string) (Recipe, error) { return recipe.Preset(name) }

// Parse reads a recipe's TOML. Keys that it lacks take their defaults, or those
// of the preset that a top-level key "preset" names.
func Parse(text []byte) (Recipe, error) { return recipe.Parse(text) }

// Load reads a recipe file, the recipe inside a .glb or height .png that massif
// wrote, or that of a tile folder.
func Load(path string) (Recipe, error) { return recipe.Load(path) }

// LoadForInput is [Load] for use with an elevation file. A recipe that says its
// source is noise lends only its look.
func LoadForInput(path string) (Recipe, error) { return recipe.LoadForInput(path) }

// Keys lists every key in the order of a printed recipe.
func Keys() []Key { return recipe.Keys() }
