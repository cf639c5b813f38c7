package main

import (
	"context"
	"fmt"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
)

var infoCommand = command{
	name: "info", argument: "FILE...", summary: "size, cell size, heights and voids of an elevation file",
	about:    "Reads an elevation file as convert would, and says what it holds.",
	examples: []string{"massif info N42E001.hgt.zip", "massif info heights.r16 --input-size 1024x512 --input-range 0,2500 --json"},
	groups:   []flagGroup{readingFlags, runFlags},
	action:   (*call).info,
}

type fileInfo struct {
	Size          [2]int     `json:"size"`
	CellSize      [2]float64 `json:"cell_size"`
	MinHeight     float64    `json:"min_height"`
	MaxHeight     float64    `json:"max_height"`
	Voids         int        `json:"voids"`
	Format        string     `json:"format"`
	Georeferenced bool       `json:"georeferenced"`
}

func (c *call) info(ctx context.Context) error {
	source, err := c.source(false)
	if err != nil {
		return err
	}
	if err := c.readInput(ctx, &source); err != nil {
		return err
	}
	input := source.Input
	heights := input.Heights.Range()
	report := output.NewReport(input.Frame(), heights, heights)
	georeferenced := input.Georeference != nil && len(input.Georeference.Keys) > 0
	info := fileInfo{report.Size, report.CellSize, heights.Lo, heights.Hi, input.Voids, input.Format, georeferenced}
	return summarise(c, info, report, func() {
		fmt.Fprintf(c.stdout, "format   %s\n", input.Format)
		c.printSize(report)
		c.printHeights(heights.Lo, heights.Hi)
		fmt.Fprintf(c.stdout, "voids    %d\n", input.Voids)
	})
}
