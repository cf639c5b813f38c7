package main

import (
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
)

var convertCommand = command{
	name: "convert", argument: "INPUT...", summary: "the same outputs from an elevation file",
	about: "Reads GeoTIFF, pictures, web elevation tiles, OpenEXR, text grids, .hgt, .bil, .flt, raw samples and more, also in archives. " +
		"Several inputs are joined by their coordinates. " +
		"The input keeps its size and heights unless a flag says otherwise; the preset lends it only materials and light. " + formatsHelp,
	examples: []string{
		"massif convert N42E001.hgt.zip --max-error 10 --texture 2048 -o pyrenees.glb",
		"massif convert heights.png --input-range 454,4810 --extent 60000 --snow 0.5 --preview alps.jpg",
		"massif convert dem.tif --crop 0,0,800,600 --max-error 2 --print-width 150 -o print.stl",
	},
	groups: []flagGroup{
		outputFlags(outputFlag, mapFlag, scatterFlag, previewFlag),
		inputFlags, startFlags, sizeFlags, worldFlags, regionFlags, snowFlags, treeFlags, lightFlags, exportFlags, runFlags,
	},
	action: (*call).convert,
}

func (c *call) convert(ctx context.Context) error {
	source, outputs, err := c.request()
	if err != nil {
		return err
	}
	if len(outputs) == 0 && source.Recipe.Output.Engine == "" {
		return usage.Errorf("convert needs an output, such as -o terrain.glb or --preview terrain.jpg")
	} else if len(outputs) == 0 {
		outputs = defaultOutputs(source)
	}
	return c.writeWorld(ctx, source, outputs)
}
