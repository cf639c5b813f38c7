package main

import (
	"context"
	"fmt"
	"image"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/tiles"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/enginetable"
)

var tilesCommand = command{
	name: "tiles", argument: "[INPUT...]", summary: "a world cut into tiles",
	about: "Cuts a world into tiles that match bit for bit, with a manifest.json. --extent is the whole world's. " +
		"A run that was stopped carries on where it was.",
	examples: []string{
		"massif tiles --preset range --grid 4x4 --max-error 2 --lods 3 -o world",
		"massif tiles --for unity --grid 3x3 -o unity",
		"massif tiles dem.tif --grid 8x8 --format png,normal,splat --shard 0/4 -o dem-tiles",
	},
	groups: []flagGroup{
		outputFlags(flag{"output", "DIR", "", "the folder to write"}, previewFlag), tileFlags, shardFlags,
		startFlags, worldFlags, regionFlags, snowFlags, treeFlags, shapeFlags, inputFlags, lightFlags, exportFlags, runFlags,
	},
	hints: map[string]string{
		"size":    "the world's size follows from --grid and --tile-size, or from --spacing",
		"scatter": "name it in --format, as in --format glb,scatter",
		"map":     "name maps in --format, as in --format glb,png,normal",
	},
	action: (*call).tiles,
}

var (
	tileFlags = flagGroup{"Tiles", []flag{
		{"grid", "WxH", "tiles.grid", "tiles across and down (default 4x4)"},
		{"tile-size", "N", "tiles.size", "samples along a tile's side (default 513)"},
		{"format", "LIST", "tiles.formats", "extensions, kinds of map, and scatter (default glb,png)"},
		{"lods", "N", "tiles.lods", "levels of detail, with skirts (default 1)"},
		{"skirt", "", "tiles.skirt", "hang a skirt from each tile"},
	}}
	shardFlags = flagGroup{tileFlags.title, []flag{
		{"only", "X,Y", "", "build one tile, counted from 0 at the north-west"},
		{"shard", "I/N", "", "build share I of N, counted from 0; a last run without it writes the manifest"},
		{"force", "", "", "replace the tiles of another recipe"},
	}}
)

func (c *call) tiles(ctx context.Context) (err error) {
	request := tiles.Request{Dir: c.last("output"), Force: c.has("force"), Preview: c.last("preview")}
	request.CameraIsSet = c.sets("preview.elevation") || c.sets("preview.zoom")
	if len(c.all("output")) != 1 {
		return usage.Errorf("tiles needs one folder to write, such as -o world")
	}
	if err := c.readShard(&request); err != nil {
		return err
	}
	if request.Source, err = c.source(true); err != nil {
		return err
	}
	if c.last("grid") != "" && request.Recipe.World.Spacing > 0 {
		return usage.Errorf("with a spacing, the grid is as many tiles as cover the ground; leave out --grid, or use --spacing auto")
	}
	if c.sets("world.size") {
		return usage.Errorf("world.size cannot be set for tiles; it follows from --grid and --tile-size")
	}
	if r := request.Recipe; c.last("trees") != "" && r.Scatter.Density > 0 && request.Preview == "" &&
		!strings.Contains(r.Tiles.Formats, output.Scatter) {
		c.warn("--trees shows only in a --preview, or with scatter in --format, and neither is asked for")
	}
	if err := c.fitTileSize(&request); err != nil {
		return err
	}
	if err := c.readInput(ctx, &request.Source); err != nil {
		return err
	}
	report, err := tiles.Run(ctx, request)
	if err != nil {
		return err
	}
	return summarise(c, report, report.Report, func() { c.printTiles(request.Dir, report) })
}

func (c *call) readShard(request *tiles.Request) error {
	two := func(text, separator string) (a, b int, ok bool) {
		first, second, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), separator)
		a, firstErr := strconv.Atoi(first)
		b, secondErr := strconv.Atoi(second)
		return a, b, firstErr == nil && secondErr == nil
	}
	only, shard := c.last("only"), c.last("shard")
	if only != "" && shard != "" {
		return usage.Errorf("--only and --shard are both given; use one of them")
	}
	if x, y, ok := two(only, ","); ok {
		request.Only = &image.Point{X: x, Y: y}
	} else if only != "" {
		return usage.Errorf("--only is %q; it must be X,Y, such as 2,0", only)
	}
	if i, n, ok := two(shard, "/"); ok && i >= 0 && i < n && n <= 1<<24 {
		request.Shard, request.Shards = i, n
	} else if shard != "" {
		return usage.Errorf("--shard is %q; it must be I/N with I from 0 to N−1, such as 0/4", shard)
	}
	return nil
}

func (c *call) printTiles(dir string, report *tiles.Report) {
	var bytes int64
	var triangles int
	for _, file := range report.Files {
		if bytes += file.Bytes; file.LOD == 0 {
			triangles += file.Triangles
		}
	}
	fmt.Fprintf(c.stdout, "%s  %d tiles built, %d already there; %d files, %s",
		oneLine(dir), report.Built, report.Skipped, len(report.Files), fileSize(bytes))
	if triangles > 0 {
		fmt.Fprintf(c.stdout, ", %d triangles", triangles)
	}
	fmt.Fprintln(c.stdout)
	c.printTerrain(report.Report, "each tile")
	const mostListed = 64
	if len(report.Positions) > mostListed {
		fmt.Fprintln(c.stdout, "\nEach tile's position is in manifest.json, and in what --json prints.")
		return
	}
	for i, p := range report.Positions {
		if i == 0 {
			fmt.Fprintln(c.stdout, "\nPut each tile at:")
		}
		fmt.Fprintf(c.stdout, "  %-28s%s\n", p.Name, enginetable.Setting{Numbers: p.Position}.Value())
	}
}
