package output

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/scape"
	"github.com/massif-terrain/massif/terrain"
)

// Scape writes a scape to each path and, unless parallax is "", each layer into that folder.
// Its report counts in pixels, with heights above the picture's foot.
func Scape(ctx context.Context, source Source, paths []string, parallax string) (*Report, error) {
	for _, path := range paths {
		if err := CheckExtension(path, slices.Concat([]string{"svg"}, PictureExtensions, []string{"json"})); err != nil {
			return nil, err
		}
	}
	layers := layerPaths(source.Recipe, parallax)
	if err := source.CheckPaths(slices.Concat(paths, layers)...); err != nil {
		return nil, err
	}
	s, err := scape.New(ctx, source.Recipe, source.Options)
	if err != nil {
		return nil, err
	}
	report := scapeReport(s)
	var batch wholefile.Batch
	defer batch.Discard()
	for _, path := range paths {
		encode := drawn(ctx, path, s.Picture(), false)
		if Extension(path) == "json" {
			encode = JSON(s)
		}
		if err := report.Write(ctx, &batch, path, encode); err != nil {
			return nil, err
		}
	}
	for i, path := range layers {
		if err := report.Write(ctx, &batch, path, drawn(ctx, path, s.Picture().Layers()[i], true)); err != nil {
			return nil, err
		}
	}
	return report, batch.Commit()
}

// layerPaths are the files of a parallax folder, which sort from the back to the front.
func layerPaths(r terrain.Recipe, dir string) (paths []string) {
	if dir == "" {
		return nil
	}
	for i, name := range scape.LayerNames(r) {
		paths = append(paths, filepath.Join(dir, fmt.Sprintf("%02d_%s.png", i, name)))
	}
	return paths
}

func scapeReport(s *scape.Scape) *Report {
	foot := float64(s.Size[1])
	heights := heightmap.Range{Lo: foot}
	for _, ridge := range s.Ridges {
		for _, p := range ridge.Points {
			heights.Lo, heights.Hi = min(heights.Lo, foot-p[1]), max(heights.Hi, foot-p[1])
		}
	}
	return NewReport(heightmap.Frame{W: s.Size[0], H: s.Size[1], CellX: 1, CellZ: 1}, heights, heightmap.Range{Hi: foot})
}
