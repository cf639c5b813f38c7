package main

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/engine"
	"github.com/massif-terrain/massif/internal/job"
)

const formatsHelp = "Meshes are .glb, .obj or .stl. Heights are 16-bit .png, .r16 or .raw, or float .r32, .tif or .exr."

var generateCommand = command{
	name: "generate", initial: "g", summary: "a terrain from a preset or recipe",
	about: "Makes a terrain from a preset or recipe. With no output named it writes terrain.glb and terrain.png. " + formatsHelp,
	examples: []string{
		"massif generate --seed 7 -o mountain.glb --preview mountain.jpg",
		"massif generate --preset island --seeds 1-12 --preview sheet.jpg",
		"massif generate --for unreal --size 2017 -o heights.png --map snow=snow.png",
		"massif generate --max-triangles 20000 --texture 2048 -o light.glb",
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
	return c.single(ctx, source, outputs)
}

// request is what generate and convert are asked for.
func (c *call) request() (source job.Source, outputs []job.Output, err error) {
	for _, path := range c.all("output") {
		outputs = append(outputs, job.Output{Path: path})
	}
	for _, text := range c.all("map") {
		kind, path, _ := strings.Cut(text, "=")
		if kind = strings.ToLower(strings.TrimSpace(kind)); kind == "" || kind == job.Preview || path == "" {
			return source, nil, job.Misuse("--map is %q; it must be KIND=FILE, such as normal=normal.png", text)
		}
		outputs = append(outputs, job.Output{Path: path, Kind: kind})
	}
	for _, path := range c.all("preview") {
		outputs = append(outputs, job.Output{Path: path, Kind: job.Preview})
	}
	source, err = c.source(false)
	return source, outputs, err
}

func defaultOutputs(source job.Source) (outputs []job.Output) {
	for _, format := range engine.Of(source.Recipe).Formats {
		if slices.Contains(job.MapNames(), format) {
			outputs = append(outputs, job.Output{Path: "terrain_" + format + ".png", Kind: format})
		} else {
			outputs = append(outputs, job.Output{Path: "terrain." + format})
		}
	}
	return outputs
}

// single writes one whole world, for generate and convert.
func (c *call) single(ctx context.Context, source job.Source, outputs []job.Output) error {
	if err := source.CheckOutputs(outputs); err != nil {
		return err
	}
	if err := c.readInput(ctx, &source); err != nil {
		return err
	}
	if err := c.fitSize(&source); err != nil {
		return err
	}
	report, err := job.Single(ctx, source, outputs)
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() {
		c.printFiles(report.Files)
		c.printTerrain(report, "it")
	})
}

func (c *call) contactSheet(ctx context.Context, source job.Source, outputs []job.Output) error {
	if len(outputs) != 1 || outputs[0].Kind != job.Preview {
		return job.Misuse("--seeds draws a contact sheet, so it needs one --preview FILE and no other output")
	}
	seeds, err := parseSeeds(c.last("seeds"))
	if err != nil {
		return err
	}
	if err := source.CheckOutputs(outputs); err != nil {
		return err
	}
	report, err := job.Sheet(ctx, source, seeds, outputs[0].Path)
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() { c.printFiles(report.Files) })
}

func parseSeeds(text string) (seeds []int64, err error) {
	const most = 144
	wrong := job.Misuse("--seeds is %q; it must list from 1 to %d whole numbers, such as 1-12 or 3,7,20-24", text, most)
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
