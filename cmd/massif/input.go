package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap/dem"
)

// readInput reads the source's elevation files, if it has any, and says what was assumed about them.
func (c *call) readInput(ctx context.Context, s *output.Source) (err error) {
	if len(s.InputPaths) == 0 {
		return nil
	}
	done := make(chan struct{})
	var input *dem.Elevation
	var readErr error
	go func() {
		defer close(done)
		input, readErr = s.Recipe.JoinInputs(ctx, s.InputPaths)
	}()
	select {
	case <-ctx.Done():
		const timeToTidy = 300 * time.Millisecond // GDAL's folder is removed at once, but some decoders cannot be stopped
		select {
		case <-done:
		case <-time.After(timeToTidy):
		}
		return ctx.Err()
	case <-done:
	}
	if s.Input = input; readErr != nil {
		return readErr
	}
	name := strings.Join(s.InputPaths, " with ")
	for _, doubt := range input.Assumptions {
		world := s.Recipe.World
		settled := doubt.Option == dem.CellOption && world.Extent > 0 || doubt.Option == dem.RangeOption && world.Height > 0
		if !settled {
			c.warn("%s: %s; %s", name, doubt.Text, remedies[doubt.Option])
		}
	}
	if input.Voids > 0 {
		percent := 100 * float64(input.Voids) / float64(len(input.Heights.Values))
		fate := "filled from their surroundings"
		if voids := s.Recipe.Input.Voids; voids.Level {
			fate = fmt.Sprintf("set to %g m", voids.Height)
		} else if voids.Cut {
			fate = "cut out of meshes and previews, and filled in other files"
		}
		c.warn("%s: %d voids (%.2g%% of its samples) were %s", name, input.Voids, percent, fate)
	}
	if input.Step > 0 && s.Recipe.Input.Smooth == 0 {
		c.warn("%s: with 8 bits or fewer its heights come in steps of %.3g m, which show as terraces; --smooth 3 evens them out",
			name, input.Step)
	}
	return nil
}
