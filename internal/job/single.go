package job

import (
	"cmp"
	"context"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/engine"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// CheckOutputs makes every check that needs no input read.
func (s Source) CheckOutputs(outputs []Output) error {
	var paths []string
	for _, o := range outputs {
		if err := o.check(); err != nil {
			return err
		}
		paths = append(paths, o.Path)
	}
	return s.CheckPaths(paths...)
}

// CheckLimits refuses a window that is too large for an output. wayOut names the flag that shrinks it.
func CheckLimits(r terrain.Recipe, w, h int, outputs []Output, wayOut string) error {
	for _, o := range outputs {
		if o.Kind != Preview && w*h > heightmap.MaxSamples {
			return Misuse("a size of %dx%d is over the limit of %d samples in one file; %s", w, h, heightmap.MaxSamples, wayOut)
		}
		if bytes := fullGridBytes(r, w*h); o.IsMesh() && r.Mesh.MaxError.Unit == "" && r.Mesh.MaxTriangles == 0 && bytes > export.MaxGLBBytes {
			return Misuse("a full mesh of %dx%d samples takes %.1f GiB, over the limit of 4 GiB in one GLB or other mesh; add --max-error, or %s", w, h, float64(bytes)/(1<<30), wayOut)
		}
	}
	return nil
}

// fullGridBytes is the size of the ground's mesh, without any snow or water.
func fullGridBytes(r terrain.Recipe, samples int) int {
	const position, normal, indices, colorOrUV, transfer, tangent = 12, 12, 24, 8, 36, 16
	each := position + normal + indices + colorOrUV
	if r.Light.Mode == terrain.Transfer {
		each += transfer
	}
	if r.Mesh.Texture > 0 && r.Light.Mode != terrain.Baked {
		each += tangent
	} else if r.Mesh.Texture == 0 && r.Mesh.UV {
		each += colorOrUV
	}
	return samples * each
}

// Single writes a whole world. The outputs have passed [Source.CheckOutputs].
func Single(ctx context.Context, s Source, outputs []Output) (*Report, error) {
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
	piece := &Piece{World: world, Recipe: world.Recipe().TOML()}
	var heights heightmap.Range
	if frame.W*frame.H > heightmap.MaxSamples { // only a preview is asked for
		heights, err = world.Bounds(ctx)
	} else if piece.Chunk, err = world.Chunk(ctx, frame.Window(0)); err == nil {
		heights = piece.Chunk.Heights().Range()
	}
	if err != nil {
		return nil, err
	}
	piece.Range = cmp.Or(s.Recipe.Output.Range, Usable(heights))
	report, target := NewReport(frame, heights, piece.Range), engine.Of(s.Recipe)
	report.Engine, report.Import = target.Name, target.Settings(frame, frame.W, frame.H, piece.Range)

	var batch wholefile.Batch
	defer batch.Discard()
	for _, o := range outputs {
		var file File
		if o.Kind == Preview {
			file, err = WritePreview(ctx, &batch, world, o.Path)
		} else {
			file, err = piece.Write(ctx, &batch, o)
		}
		if err != nil {
			return nil, err
		}
		report.Files = append(report.Files, file)
	}
	report.Review(world)
	return report, batch.Commit()
}

// WritePreview adds a picture of the world to a batch.
func WritePreview(ctx context.Context, batch *wholefile.Batch, world *terrain.World, path string) (File, error) {
	picture, err := world.Preview(ctx)
	if err != nil {
		return File{}, err
	}
	bytes, err := batch.Write(ctx, path, Picture(path, picture, false))
	return File{Path: path, Bytes: bytes, Map: Preview}, err
}
