package scape

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// polylines is the .json output: pixels from the top left, far ridges first.
type polylines struct {
	Version int        `json:"version"`
	Title   string     `json:"title"`
	Size    [2]int     `json:"size"`
	Shore   float64    `json:"shore"`
	Wrap    bool       `json:"wrap"`
	Ridges  []polyline `json:"ridges"`
}

type polyline struct {
	Name   string  `json:"name"`
	Points []point `json:"points"`
}

// layerPaths are the files of a parallax folder, which sort from the back to the front.
func layerPaths(r terrain.Recipe, dir string) (paths []string) {
	names := []string{"sky"}
	for i := range r.Scape.Ridges {
		names = append(names, ridgeName(i))
	}
	if r.Scape.Lake > 0 {
		names = append(names, "lake")
	}
	for i := 0; dir != "" && i < len(names); i++ {
		paths = append(paths, filepath.Join(dir, fmt.Sprintf("%02d_%s.png", i, names[i])))
	}
	return paths
}

// Run writes a scape to each path and, unless parallax is "", each layer into that folder.
// Its report counts in pixels, with heights above the picture's foot.
func Run(ctx context.Context, source job.Source, paths []string, parallax string) (*job.Report, error) {
	r := source.Recipe
	for _, path := range paths {
		if err := job.CheckFormat(path, slices.Concat([]string{"svg"}, job.PictureFormats, []string{"json"})); err != nil {
			return nil, err
		}
	}
	layers := layerPaths(r, parallax)
	if err := source.CheckPaths(slices.Concat(paths, layers)...); err != nil {
		return nil, err
	}
	var world *terrain.World
	var err error
	if r.Scape.Method == "terrain" {
		if world, err = terrain.New(ctx, r, source.Options); err != nil {
			return nil, err
		}
	}
	s, err := newScene(ctx, r, world)
	if err != nil {
		return nil, err
	}
	picture, lines, report := s.picture(), s.polylines(), s.report()
	var batch wholefile.Batch
	defer batch.Discard()
	for _, path := range paths {
		encode := job.Drawn(ctx, path, picture, false)
		if job.Format(path) == "json" {
			encode = job.JSON(lines)
		}
		if err := report.Write(ctx, &batch, path, encode); err != nil {
			return nil, err
		}
	}
	for i, path := range layers {
		one := &drawing.Picture{W: picture.W, H: picture.H, Layers: picture.Layers[i:][:1]}
		if err := report.Write(ctx, &batch, path, job.Drawn(ctx, path, one, true)); err != nil {
			return nil, err
		}
	}
	return report, batch.Commit()
}

func (s *scene) polylines() polylines {
	lines := polylines{Version: 1, Title: s.Scape.Title, Size: [2]int{s.Scape.Size.W, s.Scape.Size.H}, Shore: s.shore, Wrap: s.Scape.Wrap}
	for i, rg := range s.ridges {
		lines.Ridges = append(lines.Ridges, polyline{ridgeName(i), rg.line})
	}
	return lines
}

func (s *scene) report() *job.Report {
	heights := heightmap.Range{Lo: s.height}
	for _, rg := range s.ridges {
		for _, p := range rg.line {
			heights.Lo, heights.Hi = min(heights.Lo, s.height-p[1]), max(heights.Hi, s.height-p[1])
		}
	}
	return job.NewReport(heightmap.Frame{W: s.Scape.Size.W, H: s.Scape.Size.H, CellX: 1, CellZ: 1}, heights, heightmap.Range{Hi: s.height})
}
