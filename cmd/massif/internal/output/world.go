package output

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// mostSamplesForRange is the most that are computed only to report the range of heights. A larger world has it estimated.
const mostSamplesForRange = 2200 * 2200

// World writes a whole world, or its region. The outputs have passed [Source.CheckOutputs].
func World(ctx context.Context, s Source, outputs []Request) (*Report, error) {
	size, err := s.Recipe.Window(s.Input)
	if err != nil {
		return nil, err
	}
	if err := CheckLimits(s.Recipe, size.W, size.H, outputs, waysToShrink(s.Recipe, size)); err != nil {
		return nil, err
	}
	frame, _ := s.Recipe.Frame(s.Input) // the window was found from it
	frame.W, frame.H = size.W, size.H
	if err := CheckScatter(s.Recipe, frame.Width(), frame.Depth(), outputs); err != nil {
		return nil, err
	}
	if s.Progress == nil {
		s.Progress = func(string, float64) {}
	}
	// A band's own stages recur with every band, so only the count of bands is shown.
	var banding atomic.Bool
	options := s.Options
	options.Progress = func(stage string, done float64) {
		if !banding.Load() {
			s.Progress(stage, done)
		}
	}
	world, err := terrain.New(ctx, s.Recipe, options)
	if err != nil {
		return nil, err
	}
	writer := &ChunkWriter{World: world, Recipe: world.Recipe().TOML(), Range: s.Recipe.Output.Range, Progress: s.Progress}
	writer.BakedBlend = s.AskedForBaked
	var batch wholefile.Batch
	defer batch.Discard()
	var heights heightmap.Range
	early := map[Request]File{} // what is written before its turn
	needsChunk := false
	for _, o := range outputs {
		if banding.Store(inBands(s.Recipe, size, o)); !banding.Load() {
			needsChunk = needsChunk || o.needsChunk()
		} else if early[o], heights, err = writer.writeInBands(ctx, &batch, o); err != nil {
			return nil, err
		}
	}
	banding.Store(false)
	if seesItsOwnGround(s.Recipe) && !needsChunk && len(early) == 0 {
		heights, err = roughRange(ctx, world)
	} else if needsChunk || size.W*size.H <= mostSamplesForRange && len(early) == 0 {
		if writer.Chunk, err = world.Chunk(ctx, world.Region()); err == nil {
			heights = writer.Chunk.Heights().Range()
		}
	} else if len(early) == 0 {
		heights, err = world.Bounds(ctx)
	}
	if err != nil {
		return nil, err
	}
	writer.Range = cmp.Or(writer.Range, WithSpan(heights))
	report := NewWorldReport(world, heights, writer.Range)
	for _, o := range outputs {
		if o.Kind == Scatter { // it may have too many trees, which is better known before the other files are made
			if early[o], err = writer.Write(ctx, &batch, o); err != nil {
				return nil, err
			}
		}
	}
	for _, o := range outputs {
		file, written := early[o]
		if !written {
			if file, err = writer.Write(ctx, &batch, o); err != nil {
				return nil, err
			}
		}
		if o.IsMesh() && file.Triangles == 0 {
			return nil, errors.New("with its voids cut out, no ground is left for a mesh; use --voids fill, or another part of the input")
		}
		report.Files = append(report.Files, file)
	}
	report.AddWarnings(world)
	report.AddEngine(world, size.W, size.H, terrain.Size{})
	return report, batch.Commit()
}

// seesItsOwnGround reports whether a recipe's pictures have finer ground than its samples, and so need none of those.
func seesItsOwnGround(r terrain.Recipe) bool { return r.Preview.Eye.Given && r.Detail.Amount > 0 }

// roughRange is that of a coarse level, for the summary of a run that writes no heights.
func roughRange(ctx context.Context, world *terrain.World) (heightmap.Range, error) {
	const mostSamples = 300 * 300
	window := world.Region()
	for window.W*window.H > mostSamples && min(window.W, window.H) > 2 {
		window = world.Region().Coarser(window.Level + 1).Intersect(world.Frame().Window(window.Level + 1))
	}
	heights, err := heightmap.Compute(ctx, world.Surface(), window)
	if err != nil {
		return heightmap.Range{}, err
	}
	return heights.Range(), nil
}
