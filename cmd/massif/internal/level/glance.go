package level

import (
	"context"
	"sync/atomic"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// Plan gives the world of a source's level, for no engine in particular. Nothing in this file writes anything.
func Plan(ctx context.Context, source output.Source, makeWorld Maker) (*terrain.World, error) {
	world, _, err := planWith(ctx, Request{Source: source, Engine: &neutral}, makeWorld)
	return world, err
}

// Walkable is the share of a planned world's region that is dry and gentle.
func Walkable(ctx context.Context, world *terrain.World) (float64, error) {
	region := world.Region()
	blocks := blocksOf(region)
	var cells atomic.Int64
	err := parallel.For(ctx, len(blocks), func(b int) error {
		chunk, err := world.Chunk(ctx, blocks[b])
		if err != nil {
			return err
		}
		grounds, err := chunk.Ground(ctx, 1)
		if err == nil {
			cells.Add(walkableCells(&grounds[0], world.Frame().CellX))
		}
		return err
	})
	return float64(cells.Load()) / float64((region.W-1)*(region.H-1)), err
}

// SpawnCamera is the player's first view of a planned world.
func SpawnCamera(ctx context.Context, world *terrain.World) (shading.Camera, error) {
	l, err := newLevel(ctx, Request{Engine: &neutral}, world)
	if err != nil {
		return shading.Camera{}, err
	}
	if err := l.aim(ctx); err != nil {
		return shading.Camera{}, err
	}
	return l.Viewed.PreviewCamera(ctx)
}
