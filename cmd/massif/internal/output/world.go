package output

import (
	"cmp"
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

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
	writer := &ChunkWriter{World: world, Recipe: world.Recipe().TOML()}
	var heights heightmap.Range
	if frame.W*frame.H > heightmap.MaxSamples { // only a preview is asked for
		heights, err = world.Bounds(ctx)
	} else if writer.Chunk, err = world.Chunk(ctx, frame.Window(0)); err == nil {
		heights = writer.Chunk.Heights().Range()
	}
	if err != nil {
		return nil, err
	}
	writer.Range = cmp.Or(s.Recipe.Output.Range, WithSpan(heights))
	report, target := NewReport(frame, heights, writer.Range), engine.Of(s.Recipe)
	report.Engine, report.Import = target.Name, target.Settings(frame, frame.W, frame.H, writer.Range)

	var batch wholefile.Batch
	defer batch.Discard()
	for _, o := range outputs {
		file, err := writer.Write(ctx, &batch, o)
		if err != nil {
			return nil, err
		}
		report.Files = append(report.Files, file)
	}
	report.AddWarnings(world)
	return report, batch.Commit()
}
