// Package scatter decides where plants and stones stand.
//
// The ground has a jittered lattice of places, fixed to the world (lattice.go). Each sample offers a habitat (habitat.go), from
// which a sower picks what stands on each place, if anything (sower.go). So any window of a world has the same trees as the whole.
// Shrubs, tufts and small stones have finer lattices of their own (undergrowth.go).
package scatter

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/scattergrid"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// mostInstances bounds the memory for one file.
const mostInstances = 30_000_000

// Meshes gives a model of each kind that stands in a window's cells, with its instances.
func Meshes(ctx context.Context, world *bake.Baker, window heightmap.Window) ([]*mesh.Mesh, error) {
	density := foliage.Density(world.Recipe.Scatter.Density)
	if density == 0 {
		return nil, nil
	}
	return planting{world: world, window: window, density: density, limit: mostInstances}.meshes(ctx)
}

// A planting is all that stands in one window.
type planting struct {
	world   *bake.Baker
	window  heightmap.Window
	density float64
	limit   int64 // instances
}

// A harvest is the instances of each kind in one block.
type harvest [len(kindNames)][]mesh.Instance

func (p planting) meshes(ctx context.Context) (models []*mesh.Mesh, _ error) {
	if err := p.checkSize(ctx); err != nil {
		return nil, err
	}
	harvests, err := p.sowAll(ctx)
	if err != nil {
		return nil, err
	}
	for kind := range prop.Kind(len(kindNames)) {
		instances, err := gather(ctx, harvests, kind)
		if err != nil {
			return nil, err
		}
		if len(instances) > 0 {
			model := newMesh(p.world, kind)
			model.Translation = p.centre()
			model.Instances = instances
			models = append(models, model)
		}
	}
	return models, nil
}

func (p planting) blocks() []heightmap.Window { return Blocks(p.window, heightmap.BlockSide-1) }

func (p planting) centre() [3]float64 {
	frame, w := p.world.Frame, p.window
	x := (frame.X(w.X, w.Level) + frame.X(w.X+w.W-1, w.Level)) / 2
	z := (frame.Z(w.Y, w.Level) + frame.Z(w.Y+w.H-1, w.Level)) / 2
	return [3]float64{x, 0, z}
}

// checkSize refuses too much ground, or too many instances on it, before any is stored.
func (p planting) checkSize(ctx context.Context) error {
	// A census of a planting near the limit counts over 100,000, so it errs by about 0.3%. One that it
	// cannot tell from the limit is left to sowAll, which counts exactly.
	const surelyOver = 1.02
	places := Places(p.world.Frame, p.window)
	if err := scattergrid.Check(places); err != nil {
		return err
	}
	if places*p.density <= float64(p.limit) {
		return nil
	}
	over := int64(surelyOver * float64(p.limit))
	instances, err := p.census(ctx, over)
	if err == nil && instances > over {
		return p.tooMany()
	}
	return err
}

// census estimates the instances from a few of the places. It stops once it has found more than enough.
func (p planting) census(ctx context.Context, enough int64) (int64, error) {
	const stride = 13 // places; a prime, so that it keeps no step with the clumps
	var instances atomic.Int64
	blocks := p.blocks()
	err := parallel.For(ctx, len(blocks), func(i int) error {
		if instances.Load() > enough {
			return nil
		}
		sower := NewSower(p.world, blocks[i], p.density)
		defer sower.Release()
		return sower.sowEvery(ctx, stride, func(*Sprout) { instances.Add(stride * stride) })
	})
	return instances.Load(), err
}

func (p planting) tooMany() error {
	return fmt.Errorf("there are over %d trees and boulders, the limit for one file; lower --trees, or use tiles", p.limit)
}

func (p planting) sowAll(ctx context.Context) ([]harvest, error) {
	const batch = 1024 // instances; the cores would queue to count each one
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	blocks := p.blocks()
	harvests := make([]harvest, len(blocks))
	var count atomic.Int64
	err := p.world.Progress.EachBlock(ctx, "scatter", blocks, func(i int, block heightmap.Window) {
		sower := NewSower(p.world, block, p.density)
		defer sower.Release()
		var uncounted int64
		tally := func() {
			if count.Add(uncounted) > p.limit {
				stop()
			}
			uncounted = 0
		}
		_ = sower.Sow(ctx, func(s *Sprout) { // its only error is the context's, which EachBlock gives too
			harvests[i][s.Kind] = append(harvests[i][s.Kind], s.Instance)
			uncounted++
			if uncounted == batch {
				tally()
			}
		})
		tally()
	})
	if count.Load() > p.limit {
		return nil, p.tooMany()
	}
	return harvests, err
}

// gather joins the instances of one kind, and lets go of them in the harvests.
func gather(ctx context.Context, harvests []harvest, kind prop.Kind) ([]mesh.Instance, error) {
	const batch = 1 << 20 // instances
	count := 0
	for i := range harvests {
		count += len(harvests[i][kind])
	}
	all := make([]mesh.Instance, 0, count)
	for i := range harvests {
		for part := range slices.Chunk(harvests[i][kind], batch) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			all = append(all, part...)
		}
		harvests[i][kind] = nil
	}
	return all, nil
}
