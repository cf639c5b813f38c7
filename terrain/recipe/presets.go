package recipe

import (
	"embed"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/suggest"
)

//go:embed presets/*.toml
var presetFiles embed.FS

// presets are the files of that folder, in the order in which they are shown. The first is the default.
var presets = []string{
	"alpine", "range", "island", "desert", "canyon", "volcano", "hills", "classic",
	"alps", "cordillera", "dolomites", "fjords", "uplands",
}

// PresetNames lists what [Preset] takes, the default first.
func PresetNames() []string { return slices.Clone(presets) }

// Preset returns a built-in recipe. A released preset keeps its heights; its colours may improve.
func Preset(name string) (Recipe, error) {
	plain := strings.ToLower(strings.TrimSpace(name))
	if !slices.Contains(presets, plain) {
		return Recipe{}, key{name: "preset", value: value{want: suggest.List(presets), choices: presets}}.refusal(name)
	}
	text, err := presetFiles.ReadFile("presets/" + plain + ".toml")
	if err != nil {
		return Recipe{}, err
	}
	return Parse(text)
}
