package main

import (
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
)

var scapeCommand = command{
	name: "scape", argument: "[INPUT...]", summary: "a layered 2D mountain picture",
	about: "Paints ridges that fade into the distance, as .svg, .png or .jpg; a .json has their polylines. " +
		"The terrain method cuts them from a preset, a recipe or an INPUT; --preset or an INPUT selects it.",
	examples: []string{
		"massif scape --palette dusk --lake 0.25 --size 3840x2160 -o wallpaper.png",
		"massif scape --method midpoint --trees 0.6 --wrap --parallax layers -o ridges.json",
		"massif scape --method terrain --preset range --palette alpine -o art.svg",
	},
	groups: []flagGroup{
		outputFlags(outputFlag, flag{"parallax", "DIR", "", "also write each layer as a transparent PNG"}),
		pictureFlags, scapeFlags, startFlags, worldFlags, inputFlags, runFlags,
	},
	action: (*call).scape,
}

var (
	// pictureFlags have names that mean something else to the other commands.
	pictureFlags = flagGroup{scapeFlags.title, []flag{
		{"size", "WxH", "scape.size", "pixels (default 1920x1080)"},
		{"octaves", "N", "scape.octaves", "of the perlin and value methods (default 8)"},
		{"snow", "A", "scape.snow", "snow caps, from 0 to 1"},
	}}
	scapeFlags = flagGroup{"The scape", []flag{
		{"method", "NAME", "scape.method", "perlin (the default), value, midpoint, sines or terrain"},
		{"ridges", "N", "scape.ridges", "how many (default 5)"},
		{"palette", "NAME", "scape.palette", "mist (the default), dawn, dusk, night, desert, alpine, or colours such as '#c9d2d4,#16302a'"},
		{"flatness", "A", "scape.flatness", "from 0 (steep) to 1 (level)"},
		{"lake", "A", "scape.lake", "the share of the picture that is a lake, up to 0.6"},
		{"trees", "A", "scape.trees", "conifers on the near ridges, from 0 to 1"},
		{"wrap", "", "scape.wrap", "make the picture repeat sideways without a join"},
		titleFlag,
	}}
)

func (c *call) scape(ctx context.Context) error {
	if c.last("output") == "" && c.last("parallax") == "" {
		return usage.Errorf("scape needs an output, such as -o art.png, -o art.svg or --parallax layers")
	}
	source, err := c.source(false)
	if err != nil {
		return err
	}
	if method := &source.Recipe.Scape.Method; c.argument() != "" && c.sets("scape.method") && *method != "terrain" {
		return usage.Errorf("--method %s would leave %s unused; only --method terrain reads an input", *method, c.argument())
	} else if c.argument() != "" || c.last("preset") != "" && !c.sets("scape.method") {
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
	report, err := output.Scape(ctx, source, c.all("output"), c.last("parallax"))
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() { c.printFiles(report.Files) })
}
