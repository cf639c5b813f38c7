package terrain

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
)

// Surface is what heightmaps hold: the ground with its snow, in metres.
func (w *World) Surface() heightmap.Field { return w.built().Cover.Surface }

// Bedrock is the ground under the snow and any glaciers, in metres.
func (w *World) Bedrock() heightmap.Field { return w.built().Cover.Rock }

// WaterLevel is the surface of the sea, a lake or a river where there is one, and else the [World.Surface].
func (w *World) WaterLevel() heightmap.Field { return w.built().Cover.Top }

// Wear is how many metres erosion has cut the ground down.
func (w *World) Wear() heightmap.Field { return w.built().Detail.Wear() }

// Deposit is the depth of scree and sediment, in metres.
func (w *World) Deposit() heightmap.Field { return w.built().Detail.Deposit() }

// Flow is the drainage area on a log scale, from 0 on a ridge to 1 where a quarter of the
// world drains. Without erosion, the first call routes water over the ground as it is.
func (w *World) Flow(ctx context.Context) (heightmap.Field, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	return w.stages.Detail.Flow(ctx, w.progress)
}

// SeaLevel is the height of the sea in metres, if there is one.
func (w *World) SeaLevel() (level float64, exists bool) { return w.built().Water.SeaLevel() }

// Bounds holds every height of the surface and the bedrock in the [World.Region]. It is exact for
// up to about 2200² samples. A larger one is read at a coarser level, with room for
// what the finer ones add, so the cost stays bounded.
func (w *World) Bounds(ctx context.Context) (heightmap.Range, error) {
	if err := w.check(); err != nil {
		return heightmap.Range{}, err
	}
	return w.stages.Cover.Bounds(ctx, w.region, w.progress)
}

// HeightAt is the surface at a place, in metres east and south of the centre, interpolated bilinearly.
func (w *World) HeightAt(x, z float64) (float64, error) {
	heights, err := heightmap.Profile(context.Background(), w.Surface(), w.Frame(), [2]float64{x, z}, [2]float64{x, z}, 2)
	if err != nil {
		return 0, err
	}
	return float64(heights[0]), nil
}
