package main

import (
	"context"

	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/scape"
)

var scapeCommand = command{
	name: "scape", initial: "s", argument: "[INPUT]", summary: "a layered 2D mountain picture",
	about: "Paints ridges that fade into the distance, as .svg, .png or .jpg; a .json has their polylines. " +
		"The terrain method cuts them from a preset, a recipe or an INPUT; --preset or an INPUT selects it.",
	examples: []string{
		"massif scape --palette dusk --lake 0.25 --size 3840x2160 -o wallpaper.png",
		"massif scape --method midpoint --trees 0.6 --wrap --parallax layers -o ridges.json",
		"massif scape --method terrain --preset range --palette alpine -o art.svg",
	},
	action: (*call).scape,
}

func (c *call) scape(ctx context.Context) error {
	if c.last("output") == "" && c.last("parallax") == "" {
		return job.Misuse("scape needs an output, such as -o art.png, -o art.svg or --parallax layers")
	}
	source, err := c.source(false)
	if err != nil {
		return err
	}
	if method := &source.Recipe.Scape.Method; c.argument != "" && c.sets("scape.method") && *method != "terrain" {
		return job.Misuse("--method %s would leave %s unused; only --method terrain reads an input", *method, c.argument)
	} else if c.argument != "" || c.last("preset") != "" && !c.sets("scape.method") {
		*method = "terrain"
	}
	for _, name := range []string{"preset", "extent", "height", "erosion", "sea-level"} {
		if c.last(name) != "" && source.Recipe.Scape.Method != "terrain" {
			c.warn("--%s shapes the 3D terrain, which only --method terrain uses; --size WxH sets the picture's size", name)
		}
	}
	if err := c.readInput(ctx, &source); err != nil {
		return err
	}
	report, err := scape.Run(ctx, source, c.all("output"), c.last("parallax"))
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() { c.printFiles(report.Files) })
}
