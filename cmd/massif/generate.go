package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
)

var formatsHelp = fmt.Sprintf("Meshes are %s. Heights are 16-bit %s, or float %s. A .geojson has the rivers, lakes and peaks.",
	output.Dotted(output.Extensions(func(f output.Format) bool { return f.Mesh })),
	output.Dotted(output.Extensions(func(f output.Format) bool { return f.SixteenBit })),
	output.Dotted(output.Extensions(func(f output.Format) bool { return f.HoldsHeights() && !f.SixteenBit })))

var seedsFlag = flag{"seeds", "LIST", "", "make --preview a contact sheet of seeds, such as 1-12 or 3,7,20-24"}

var generateCommand = command{
	name: "generate", summary: "a terrain from a preset or recipe",
	about: "Makes a terrain from a preset or recipe. With no output, preview or --for it writes terrain.glb and terrain.png. " +
		formatsHelp,
	examples: []string{
		"massif generate --seed 7 -o mountain.glb --preview mountain.jpg",
		"massif generate --preset island --seeds 1-12 --preview sheet.jpg",
		"massif generate --for unreal --size 2017 -o heights.png --map snow=snow.png",
		"massif generate --preset alps --region auto --spacing 1 --detail 1 -o valley.png",
		"massif generate --max-triangles 20000 --texture 2048 -o light.glb",
	},
	groups: []flagGroup{
		outputFlags(outputFlag, mapFlag, scatterFlag, previewFlag, seedsFlag),
		startFlags, sizeFlags, worldFlags, regionFlags, snowFlags, treeFlags, shapeFlags, lightFlags, exportFlags, runFlags,
	},
	action: (*call).generate,
}

func (c *call) generate(ctx context.Context) error {
	source, outputs, err := c.request()
	if err != nil {
		return err
	}
	if c.last("seeds") != "" {
		return c.contactSheet(ctx, source, outputs)
	}
	if seeds, err := parseSeeds(c.last("seed")); err == nil && len(seeds) > 1 {
		c.warn("--seed %s is one seed, hashed as text; --seeds draws a contact sheet", c.last("seed"))
	}
	if len(outputs) == 0 {
		outputs = defaultOutputs(source)
	}
	return c.writeWorld(ctx, source, outputs)
}

// request is what generate and convert are asked for.
func (c *call) request() (source output.Source, outputs []output.Request, err error) {
	for _, path := range c.all("output") {
		outputs = append(outputs, output.Request{Path: path})
	}
	for _, text := range c.all("map") {
		kind, path, _ := strings.Cut(text, "=")
		if kind = strings.ToLower(strings.TrimSpace(kind)); kind == "" || kind == output.Preview || kind == output.Scatter || path == "" {
			return source, nil, usage.Errorf("--map is %q; it must be KIND=FILE, such as normal=normal.png", text)
		}
		outputs = append(outputs, output.Request{Path: path, Kind: kind})
	}
	for _, path := range c.all("scatter") {
		outputs = append(outputs, output.Request{Path: path, Kind: output.Scatter})
	}
	for _, path := range c.all("preview") {
		outputs = append(outputs, output.Request{Path: path, Kind: output.Preview})
	}
	source, err = c.source(false)
	return source, outputs, err
}

func defaultOutputs(source output.Source) (outputs []output.Request) {
	for _, format := range engine.Of(source.Recipe).Formats {
		if slices.Contains(output.MapNames(), format) {
			outputs = append(outputs, output.Request{Path: "terrain_" + format + ".png", Kind: format})
		} else {
			outputs = append(outputs, output.Request{Path: "terrain." + format})
		}
	}
	return outputs
}

// writeWorld writes one whole world, for generate and convert.
func (c *call) writeWorld(ctx context.Context, source output.Source, outputs []output.Request) error {
	if err := source.CheckOutputs(outputs); err != nil {
		return err
	}
	if c.last("trees") != "" && source.Recipe.Scatter.Density > 0 && !slices.ContainsFunc(outputs, output.Request.ShowsTrees) {
		c.warn("--trees shows only in --scatter FILE, a --preview or a .blend, and none is asked for")
	}
	if err := c.readInput(ctx, &source); err != nil {
		return err
	}
	if err := c.fitSize(&source); err != nil {
		return err
	}
	report, err := output.World(ctx, source, outputs)
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() {
		c.printFiles(report.Files)
		c.printTerrain(report, "it")
	})
}

func (c *call) contactSheet(ctx context.Context, source output.Source, outputs []output.Request) error {
	if len(outputs) != 1 || outputs[0].Kind != output.Preview {
		return usage.Errorf("--seeds draws a contact sheet, so it needs one --preview FILE and no other output")
	}
	seeds, err := parseSeeds(c.last("seeds"))
	if err != nil {
		return err
	}
	if err := source.CheckOutputs(outputs); err != nil {
		return err
	}
	report, err := output.ContactSheet(ctx, source, seeds, outputs[0].Path)
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() { c.printFiles(report.Files) })
}

func parseSeeds(text string) (seeds []int64, err error) {
	const most = 144
	wrong := usage.Errorf("--seeds is %q; it must list from 1 to %d whole numbers, such as 1-12 or 3,7,20-24", text, most)
	for part := range strings.SplitSeq(strings.ReplaceAll(text, " ", ""), ",") {
		from, to := part, part
		if dash := strings.Index(part[min(len(part), 1):], "-"); dash >= 0 { // a first dash is a sign
			from, to = part[:dash+1], part[dash+2:]
		}
		first, firstErr := strconv.ParseInt(from, 10, 64)
		last, lastErr := strconv.ParseInt(to, 10, 64)
		if firstErr != nil || lastErr != nil || last < first || uint64(last-first) >= uint64(most-len(seeds)) {
			return nil, wrong
		}
		for i := range last - first + 1 {
			seeds = append(seeds, first+i)
		}
	}
	return seeds, nil
}
