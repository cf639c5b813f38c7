package terrain

import (
	"embed"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/suggest"
)

//go:embed presets/*.toml
var presets embed.FS

// PresetNames lists what [Preset] takes, the default first.
func PresetNames() []string {
	return []string{"alpine", "range", "island", "desert", "canyon", "volcano", "hills", "classic"}
}

// Preset returns a built-in recipe. Presets may be retuned in a later release;
// store [Recipe.TOML] to keep a terrain.
func Preset(name string) (Recipe, error) {
	plain := strings.ToLower(strings.TrimSpace(name))
	if !slices.Contains(PresetNames(), plain) {
		return Recipe{}, key{name: "preset", value: value{want: suggest.List(PresetNames()), choices: PresetNames()}}.refusal(name)
	}
	text, err := presets.ReadFile("presets/" + plain + ".toml")
	if err != nil {
		return Recipe{}, err
	}
	return Parse(text)
}
