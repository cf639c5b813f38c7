package output

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// mostSamplesForRange is the most that are computed only to report the range of heights. A larger world has it estimated.
const mostSamplesForRange = 2200 * 2200

// World writes a whole world. The outputs have passed [Source.CheckOutputs].
func World(ctx context.Context, s Source, outputs []Request) (*Report, error) {
	frame, err := s.Recipe.Frame(s.Input)
	if err != nil {
		return nil, err
	}
	if err := CheckLimits(s.Recipe, frame.W, frame.H, outputs, "use a smaller --size or massif tiles"); err != nil {
		return nil, err
	}
	world, err := terrain.New(ctx, s.Recipe, s.Options)
	if err != nil {
		return nil, err
	}
	writer := &ChunkWriter{World: world, Recipe: world.Recipe().TOML(), Progress: s.Progress}
	var heights heightmap.Range
	if frame.W*frame.H > mostSamplesForRange && !slices.ContainsFunc(outputs, Request.needsChunk) {
		heights, err = world.Bounds(ctx)
	} else if writer.Chunk, err = world.Chunk(ctx, frame.Window(0)); err == nil {
		heights = writer.Chunk.Heights().Range()
	}
	if err != nil {
		return nil, err
	}
	writer.Range = cmp.Or(s.Recipe.Output.Range, WithSpan(heights))
	report := NewReport(frame, heights, writer.Range)

	var batch wholefile.Batch
	defer batch.Discard()
	for _, o := range outputs {
		file, err := writer.Write(ctx, &batch, o)
		if err != nil {
			return nil, err
		}
		if o.IsMesh() && file.Triangles == 0 {
			return nil, errors.New("with its voids cut out, no ground is left for a mesh; use --voids fill, or another part of the input")
		}
		report.Files = append(report.Files, file)
	}
	report.AddWarnings(world)
	report.AddEngine(world, frame.W, frame.H, terrain.Size{})
	return report, batch.Commit()
}
