package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/terrain"
)

// applyGuides puts the features of the --guide files in place of the recipe's. The files are read once, since one may be a pipe.
func (c *call) applyGuides(r *terrain.Recipe) error {
	paths := c.all("guide")
	if len(paths) == 0 {
		return nil
	}
	for i := len(c.guides); i < len(paths); i++ {
		features, err := readGuide(paths[i])
		if c.guides = append(c.guides, features); err != nil {
			return err
		}
	}
	err := r.Set("guides.features", cmp.Or(guide.Format(slices.Concat(c.guides...)), "none"))
	if wrong, ok := errors.AsType[*terrain.KeyError](err); ok {
		wrong.Key = "--guide"
	}
	return err
}

func readGuide(path string) ([]guide.Feature, error) {
	if path == "none" {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	features, err := guide.ReadGeoJSON(file)
	if err != nil {
		return nil, fmt.Errorf("cannot read the guide %s: %w", path, err)
	}
	return features, nil
}
