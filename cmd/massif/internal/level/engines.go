// Package level writes a folder that a game engine can walk through. docs/level.md describes its files.
//
// A run fits the region to the engine's terrains (plan.go) and joins the folder (folder.go), which replaces only what massif
// wrote (writer.go). It builds each tile (tile.go, water.go, light.go), and the last run adds what the whole level shares:
// surfaces.go, models.go, backdrop.go, spawn.go and view.go. scene.go has the numbers that engines' scripts read.
//
// To add an engine, describe it as an [Engine] in a file of its own, embed its scripts from a folder beside that, and list it
// in engines below. Its scripts are copied as they are, and read every number from scene.json. Package leveltest writes
// a small level for its tests.
package level

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/suggest"
)

// engines is the table, one row a line.
var engines = []*Engine{
	&godot,
	&unity,
	&unreal,
	&web,
	&neutral,
	&blenderEngine,
}

// An Engine is one row of the table. A field's zero value asks for nothing special.
type Engine struct {
	Name string
	// Steps is the user's whole job, in a few lines of Markdown. It is printed, and goes in the folder's README.
	Steps string

	// Sides are the samples that one of its square terrains may have along a side, in order. A region that is larger than
	// the last is tiled, and neighbours share their edge row. Nil is each 2ⁿ+1 from 33 to 2049.
	Sides []int
	// MostSamples, if set, limits a whole level.
	MostSamples int
	Axes        Axes

	Heights         HeightFormat
	SouthFirst      bool // the rows of the heights; pictures always have north at the top
	SeparateWeights bool // a grey picture for each surface, in place of three surfaces in each picture
	DirectXNormals  bool // green points down in the surfaces' normal maps
	GLB             bool // each mesh is also written as a GLB, which is in glTF's axes whatever the engine's are

	// Files are copied into the folder as they are, under their own paths.
	Files fs.FS
	// Check, if set, refuses the run before any work is done.
	Check func() error
	// Tile, if set, writes more files from a tile's data. A run that resumes skips it for the tiles that are there.
	Tile func(ctx context.Context, w *Writer, t *TileData) error
	// Finish, if set, writes more files once the scene is known. Only the tiles are on disk by then.
	Finish func(ctx context.Context, w *Writer, l *Level) error
	// Import, if set, gives what to type into its dialogs. It is printed, and goes in the README.
	Import func(l *Level) enginetable.Settings
	// Warnings, if set, says what it will not take as it is.
	Warnings func(l *Level) []string
}

// A HeightFormat is how a tile's heights are stored.
type HeightFormat int

const (
	R32   HeightFormat = iota // little-endian float32 metres
	R16                       // little-endian uint16 over the scene's range
	PNG16                     // the same, as a grey PNG
)

var neutral = Engine{Name: "none", GLB: true, Steps: "scene.json lists the files, and has the numbers that a script needs."}

func (e *Engine) sides() []int {
	if e.Sides == nil {
		return []int{33, 65, 129, 257, 513, 1025, 2049}
	}
	return e.Sides
}

func folderOf(files fs.FS, name string) fs.FS {
	folder, _ := fs.Sub(files, name) // it fails only on a malformed name
	return folder
}

// Names lists the engines.
func Names() (names []string) {
	for _, e := range engines {
		names = append(names, e.Name)
	}
	return names
}

// Named is an engine's row.
func Named(name string) (*Engine, error) {
	names := Names()
	if i := slices.Index(names, strings.ToLower(strings.TrimSpace(name))); i >= 0 {
		return engines[i], nil
	}
	return nil, usage.Errorf("--for is %q; %s", name, suggest.Or(name, names, "use "+suggest.List(names)))
}
