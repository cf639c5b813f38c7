package main

import (
	"fmt"
	"strconv"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/enginetable"
)

const warningMark = "massif: warning:"

func (c *call) warn(format string, args ...any) {
	if !c.has("quiet") {
		fmt.Fprintln(c.stderr, warningMark, oneLine(fmt.Sprintf(format, args...)))
	}
}

// summarise gives the report's warnings, and then either the JSON or the text for people.
func summarise[T any](c *call, asJSON T, report *output.Report, asText func()) error {
	c.bars.stop()
	for _, warning := range report.Warnings {
		c.warn("%s", warning)
	}
	if c.has("json") {
		return output.JSON(asJSON)(c.stdout)
	}
	if !c.has("quiet") {
		asText()
	}
	return nil
}

func fileSize(bytes int64) string {
	size, units := float64(bytes)/1000, []string{"kB", "MB", "GB", "TB"}
	for size >= 1000 && len(units) > 1 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}

func (c *call) printFiles(files []output.File) {
	longest := 0
	for _, file := range files {
		longest = max(longest, len([]rune(file.Path)))
	}
	for _, file := range files {
		fmt.Fprintf(c.stdout, "%-*s  %8s", longest, oneLine(file.Path), fileSize(file.Bytes))
		if file.Triangles > 0 {
			fmt.Fprintf(c.stdout, "  %d triangles", file.Triangles)
		}
		if file.Instances != nil {
			fmt.Fprintf(c.stdout, "  %d trees and boulders", *file.Instances)
		}
		if file.MaxError != nil && *file.MaxError > 0 {
			fmt.Fprintf(c.stdout, ", largest error %.4g m", *file.MaxError)
		}
		if p := file.PrintSize; p != nil {
			fmt.Fprintf(c.stdout, ", %.1f by %.1f by %.1f mm", p[0], p[1], p[2])
		}
		if file.Range != nil {
			fmt.Fprintf(c.stdout, "  with its own range, %s", rangeText(*file.Range))
		}
		fmt.Fprintln(c.stdout)
	}
}

func rangeText(r [2]float64) string {
	return strconv.FormatFloat(r[0], 'f', -1, 32) + " to " + strconv.FormatFloat(r[1], 'f', -1, 32) + " m"
}

func (c *call) printSize(r *output.Report) {
	fmt.Fprintf(c.stdout, "size     %dx%d samples, %.6g by %.6g m apart, %.7g by %.7g m in all\n",
		r.Size[0], r.Size[1], r.CellSize[0], r.CellSize[1], float64(r.Size[0]-1)*r.CellSize[0], float64(r.Size[1]-1)*r.CellSize[1])
}

func (c *call) printCentre(r *output.Report) {
	if r.Centre != nil {
		fmt.Fprintf(c.stdout, "region   centred at %.9g,%.9g, in metres east and south of the world's centre\n", r.Centre[0], r.Centre[1])
	}
}

func (c *call) printHeights(lo, hi float64) {
	fmt.Fprintf(c.stdout, "heights  %.6g to %.6g m\n", lo, hi)
}

func (c *call) printTerrain(r *output.Report, what string) {
	c.printSize(r)
	c.printCentre(r)
	c.printHeights(r.MinHeight, r.MaxHeight)
	fmt.Fprintf(c.stdout, "range    %s is 0 to 65535 in 16-bit files\n", rangeText(r.Range))
	if r.SeaLevel != nil {
		fmt.Fprintf(c.stdout, "sea      %.6g m\n", *r.SeaLevel)
	}
	if r.ImportApplies {
		c.printSettings(fmt.Sprintf("To import %s into %s:", what, r.Engine), r.Import)
	}
	c.printSettings(fmt.Sprintf("To place a row of the scatter CSV in %s:", r.Engine), r.Scatter)
	if r.Hint != "" {
		fmt.Fprintln(c.stdout, r.Hint)
	}
}

func (c *call) printSettings(heading string, settings enginetable.Settings) {
	if len(settings) > 0 {
		fmt.Fprintf(c.stdout, "\n%s\n", heading)
	}
	for _, setting := range settings {
		fmt.Fprintf(c.stdout, "  %-28s%s\n", setting.Label, setting.Value())
	}
}
