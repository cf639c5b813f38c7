// Package tiles cuts a world into a folder of tiles, in any number of runs.
package tiles

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/terrain"
)

// A plan is which tiles and files a recipe stands for.
type plan struct {
	terrain.Recipe
	target  engine.Target
	formats []string
	stride  int
	// covered is the samples of all the tiles. It starts at the world's corner until the world is made.
	covered heightmap.Window
}

func newPlan(r terrain.Recipe) (*plan, error) {
	p := &plan{Recipe: r, target: engine.Of(r)}
	grid, side := r.Tiles.Grid, r.Tiles.Size
	p.stride = p.target.Stride(side)
	size := p.target.Tiled(grid, side)
	p.covered = heightmap.Window{W: size.W, H: size.H}
	if !r.World.Spaced() {
		p.World.Size = size
	}
	if longest := max(size.W, size.H); longest > heightmap.MaxSide {
		return nil, usage.Errorf("%dx%d tiles of %d make a world %d samples long, over the limit of %d; "+
			"use a smaller --grid or --tile-size", grid.W, grid.H, side, longest, heightmap.MaxSide)
	}
	if r.Mesh.MaxTriangles > 0 {
		return nil, usage.Errorf("--max-triangles %d cannot give neighbouring tiles the same edge vertices; use --max-error",
			r.Mesh.MaxTriangles)
	}
	if err := p.readFormats(); err != nil {
		return nil, err
	}
	return p, output.CheckLimits(r, side, side, p.outputs("", place{}), "use a smaller --tile-size")
}

func (p *plan) readFormats() error {
	if p.Tiles.Formats == "" {
		p.formats = p.target.Formats
		return nil
	}
	known := append(output.Extensions(func(f output.Format) bool { return !f.NoTiles }), output.MapNames()...)
	known = append(known, output.Scatter)
	for format := range strings.SplitSeq(p.Tiles.Formats, ",") {
		if format = strings.TrimPrefix(format, "."); !slices.Contains(known, format) {
			return usage.Errorf("there is no tile format %q; %s", format, suggest.Or(format, known, "use "+suggest.List(known)))
		}
		if !slices.Contains(p.formats, format) {
			p.formats = append(p.formats, format)
		}
	}
	return nil
}

func (p *plan) window(tile place) heightmap.Window {
	if tile.Level > 0 {
		return p.meshWindow(tile)
	}
	return heightmap.Window{X: p.covered.X + tile.X*p.stride, Y: p.covered.Y + tile.Y*p.stride, W: p.Tiles.Size, H: p.Tiles.Size}
}

// meshWindow reaches the next tile even where heightmaps share no row, since a mesh would else leave a gap.
func (p *plan) meshWindow(tile place) heightmap.Window {
	w := heightmap.Window{X: tile.X * p.stride, Y: tile.Y * p.stride, W: p.stride + 1, H: p.stride + 1, Level: tile.Level}
	w = w.Intersect(heightmap.Frame{W: p.covered.W, H: p.covered.H}.Window(tile.Level))
	w.X, w.Y = w.X+p.covered.X>>tile.Level, w.Y+p.covered.Y>>tile.Level
	return w
}

func (p *plan) outputs(dir string, tile place) (outputs []output.Request) {
	if tile.Level > 0 {
		return []output.Request{{Path: filepath.Join(dir, tile.String()+".glb")}}
	}
	path := func(detail, extension string) string {
		return filepath.Join(dir, p.target.TileName(tile.X, tile.Y, p.Tiles.Grid.H, detail)+"."+extension)
	}
	for _, format := range p.formats {
		if format == output.Scatter {
			outputs = append(outputs, output.Request{Path: path(format, "csv"), Kind: format})
			continue
		} else if slices.Contains(output.MapNames(), format) {
			outputs = append(outputs, output.Request{Path: path(format, "png"), Kind: format})
			continue
		}
		outputs = append(outputs, output.Request{Path: path("", format)})
		for lod := 1; lod < p.Tiles.LODs && output.FormatOf(format).LODs; lod++ {
			outputs = append(outputs, output.Request{Path: path(fmt.Sprint("lod", lod), format), LOD: lod})
		}
	}
	return outputs
}

var placeInName = regexp.MustCompile(`_x?(\d{1,4})_y?(\d{1,4})[._]`)

// writes reports whether a name is that of a file that the plan writes, other than the recipe and the manifest.
func (p *plan) writes(name string) bool {
	numbers := placeInName.FindStringSubmatch(name)
	if inTileset := p.writesTileset(name); inTileset || numbers == nil {
		return inTileset
	}
	x, _ := strconv.Atoi(numbers[1]) // the pattern allows only digits
	y, _ := strconv.Atoi(numbers[2])
	grid := p.Tiles.Grid
	fromNorthOrSouth := slices.Concat(p.outputs("", place{X: x, Y: y}), p.outputs("", place{X: x, Y: grid.H - 1 - y}))
	return x < grid.W && y < grid.H && slices.ContainsFunc(fromNorthOrSouth, func(o output.Request) bool { return o.Path == name })
}
