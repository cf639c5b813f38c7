package terrain

import (
	"context"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
)

// Waters are the world's lakes and the courses of its rivers, as the recipe's water keys ask for them.
// They are found once, on a grid of at most about 1300² samples, and must not be changed.
func (w *World) Waters(ctx context.Context) (*hydrology.Waters, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	return w.stages.Water.Waters(ctx, w.progress)
}

// Warnings say where the ground may not be what the recipe meant, such as that guides run off its edge.
func (w *World) Warnings() []string { return w.built().Warnings() }

// Peaks are the summits in the [World.Region] that stand out by a twentieth of the relief or more, the most prominent first.
func (w *World) Peaks(ctx context.Context) ([]hydrology.Peak, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	return w.stages.Cover.Peaks(ctx, w.region)
}

// Routes are the ways that the roads with [guide.Feature.Route] found, in the order of their guides.
func (w *World) Routes() []guide.Route { return w.built().Routes() }
