package studio

import (
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/enginetable"
)

// A format is one choice of what to export.
type format struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	Group string `json:"group"`

	flag, file string // the flag is followed by the file, after any "=" that it ends in
}

const (
	levelFormat = "level"
	usualFormat = "usual" // all that --for writes when no output is named
	tilesFormat = "tiles"

	engineGroup = "Ready for the program"
	scapeGroup  = "Scape"
)

// formats follows the tables of formats and maps.
func formats() []format {
	all := []format{
		{levelFormat, "A level to walk in (.zip)", engineGroup, "-o", "level"},
		{usualFormat, "Heightmap with its maps (.zip)", engineGroup, "", "terrain"},
	}
	for _, extension := range output.Extensions(func(output.Format) bool { return true }) {
		f, kind := output.FormatOf(extension), "Rivers, lakes and peaks"
		if f.Mesh {
			kind = "Mesh"
		} else if f.SixteenBit {
			kind = "16-bit heightmap"
		} else if f.HoldsHeights() {
			kind = "Float heightmap"
		}
		all = append(all, format{extension, fmt.Sprintf("%s (.%s)", kind, extension), "Terrain", "-o", "terrain." + extension})
	}
	all = append(all,
		format{tilesFormat, "Tiles (.zip)", "Terrain", "-o", "terrain"},
		format{output.Preview, "Picture of this view (.jpg)", "Terrain", "--preview", "terrain.jpg"},
		format{"scatter-csv", "Places of trees (.csv)", "Trees", "--scatter", "trees.csv"},
		format{"scatter-glb", "Trees (.glb)", "Trees", "--scatter", "trees.glb"})
	for _, name := range output.MapNames() {
		all = append(all, format{name, "Map: " + name + " (.png)", "Maps", "--map " + name + "=", "terrain_" + name + ".png"})
	}
	for _, extension := range []string{"png", "jpg", "svg", "json"} {
		all = append(all, format{"scape-" + extension, "Scape (." + extension + ")", scapeGroup, "-o", "scape." + extension})
	}
	return all
}

func formatNamed(name string) (_ format, exists bool) {
	all := formats()
	if i := slices.IndexFunc(all, func(f format) bool { return f.Name == name }); i >= 0 {
		return all[i], true
	}
	return format{}, false
}

// parts are the outputs that a format stands for.
func (f format) parts(engine string) (parts []format) {
	if f.Name != usualFormat {
		return []format{f}
	}
	for _, name := range enginetable.Named(engine).Formats {
		part, _ := formatNamed(name) // each is an extension or a map
		parts = append(parts, part)
	}
	return parts
}

// An engineChoice is one program to export for.
type engineChoice struct {
	Name    string `json:"name"`
	Format  string `json:"format"`  // that it is offered first
	HasMaps bool   `json:"hasMaps"` // it takes a heightmap with maps
	Steps   string `json:"steps"`   // what to do with its level
}

func engineChoices() (choices []engineChoice) {
	for _, name := range append([]string{"none"}, enginetable.Names()...) {
		usual := enginetable.Named(name).Formats
		choice := engineChoice{Name: name, Format: usual[0]}
		if engine, err := level.Named(name); err == nil {
			choice.Steps = engine.Steps
		}
		if name != "none" {
			choice.Format, choice.HasMaps = levelFormat, len(usual) > 1
		}
		choices = append(choices, choice)
	}
	return choices
}
