package tiles

import (
	"encoding/json"
	"os"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/terrain"
)

const manifestVersion = 1

// A manifest describes a finished folder; docs/tiles.md explains each field.
type manifest struct {
	Version    int                  `json:"version"`
	Recipe     string               `json:"recipe"`
	Grid       [2]int               `json:"grid"`
	TileSize   int                  `json:"tile_size"`
	SharedEdge bool                 `json:"shared_edge"`
	LODs       int                  `json:"lods"`
	Size       [2]int               `json:"size"`
	CellSize   [2]float64           `json:"cell_size"`
	Centre     *[2]float64          `json:"centre,omitempty"`
	Range      [2]float64           `json:"range"`
	Axes       map[string]string    `json:"axes"`
	Engine     string               `json:"engine,omitempty"`
	Import     enginetable.Settings `json:"import,omitempty"`
	Tiles      []record             `json:"tiles"`
	Parents    []record             `json:"parents,omitempty"`
}

// A record describes one tile. Its files' paths are relative to the folder.
type record struct {
	X      int        `json:"x"`
	Y      int        `json:"y"`
	Level  int        `json:"level,omitempty"`
	Bounds output.Box `json:"bounds"`
	// CullBounds is missing from a tile that release 1 built.
	CullBounds *output.Box   `json:"cull_bounds,omitempty"`
	Position   []float64     `json:"position,omitempty"`
	MaxError   float64       `json:"max_error"`
	Files      []output.File `json:"files"`
}

func (r record) place() place { return place{r.X, r.Y, r.Level} }

// readManifest gives the recipe that the folder was finished with, and its tiles.
// Without a manifest it gives the recipe that it is given.
func (f *folder) readManifest(otherwise terrain.Recipe) (terrain.Recipe, map[place]record) {
	var m struct {
		Recipe         string
		Tiles, Parents []record
	}
	text, _ := os.ReadFile(f.path(manifestName)) // an unfinished folder has none
	jsonErr := json.Unmarshal(text, &m)
	built, err := terrain.Parse([]byte(m.Recipe))
	if jsonErr != nil || err != nil {
		return otherwise, nil
	}
	listed := map[place]record{}
	for _, r := range slices.Concat(m.Tiles, m.Parents) {
		listed[r.place()] = r
	}
	return built, listed
}

func (b *builder) writeManifest(report *output.Report, records []record) error {
	leaves, rawFirstRow := b.Tiles.Grid.W*b.Tiles.Grid.H, "north"
	if b.target.RawSouthFirst {
		rawFirstRow = "south"
	}
	text, err := json.MarshalIndent(manifest{
		Version: manifestVersion, Recipe: b.recipeText, Grid: [2]int{b.Tiles.Grid.W, b.Tiles.Grid.H}, TileSize: b.Tiles.Size,
		SharedEdge: b.stride < b.Tiles.Size, LODs: b.Tiles.LODs, Size: report.Size, CellSize: report.CellSize, Range: report.Range,
		Axes: map[string]string{
			"x": "east", "y": "up", "z": "south", "unit": "metre", "first_tile": "north-west", "raw_first_row": rawFirstRow,
		},
		Centre: report.Centre, Engine: report.Engine, Import: report.Import, Tiles: records[:leaves], Parents: records[leaves:],
	}, "", " ")
	if err != nil {
		return err
	}
	path := b.folder.path(manifestName)
	if err := b.run.WriteBytes(path, append(text, '\n')); err != nil {
		return err
	}
	report.Files = append(report.Files, output.File{Path: path, Bytes: int64(len(text) + 1)})
	return b.folder.clearProgress()
}
