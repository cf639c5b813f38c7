package main

import (
	"context"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/scape"
)

var sectionCommand = command{
	name: "section", argument: "[INPUT...]", summary: "the height profile along a line",
	about: "Writes the bedrock and the surface along a line, as a table (.csv, .json) or a chart (.svg, .png, .jpg).",
	examples: []string{
		"massif section --from -4000,2000 --to 5000,-1500 -o profile.svg -o profile.csv",
		"massif section N42E001.hgt.zip --title Pyrenees -o profile.png",
	},
	groups: []flagGroup{
		outputFlags(outputFlag, titleFlag), lineFlags, startFlags, sizeFlags, worldFlags, closeFlags, snowFlags, shapeFlags,
		inputFlags, runFlags,
	},
	action: (*call).section,
}

var lineFlags = flagGroup{"The line", []flag{
	{"from", "X,Z", "", "where the line starts, in metres east and south of the centre (default: the west edge)"},
	{"to", "X,Z", "", "where it ends (default: the east edge)"},
	{"samples", "N", "", "points along it (default: one a cell)"},
}}

func (c *call) section(ctx context.Context) (err error) {
	request := output.SectionRequest{Paths: c.all("output")}
	if len(request.Paths) == 0 {
		return usage.Errorf("section needs an output, such as -o profile.svg or -o profile.csv")
	}
	if request.From, err = c.place("from"); err != nil {
		return err
	}
	if request.To, err = c.place("to"); err != nil {
		return err
	}
	if request.Samples, err = c.count("samples", 2, scape.MaxSamples); err != nil {
		return err
	}
	if request.Source, err = c.source(false); err != nil {
		return err
	}
	if err := c.readInput(ctx, &request.Source); err != nil {
		return err
	}
	report, err := output.Section(ctx, request)
	if err != nil {
		return err
	}
	return summarise(c, report, report, func() {
		c.printFiles(report.Files)
		c.printHeights(report.MinHeight, report.MaxHeight)
	})
}

// place is nil if the flag is absent.
func (c *call) place(name string) (*[2]float64, error) {
	text := c.last(name)
	if text == "" {
		return nil, nil
	}
	east, south, _ := strings.Cut(strings.ReplaceAll(text, " ", ""), ",")
	x, xErr := strconv.ParseFloat(east, 64)
	z, zErr := strconv.ParseFloat(south, 64)
	if xErr != nil || zErr != nil {
		return nil, usage.Errorf("--%s is %q; it must be X,Z in metres from the centre, such as -1500,200", name, text)
	}
	return &[2]float64{x, z}, nil
}
