package tiles

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
)

// build adds the files of a tile, and then its record, to a batch.
func (b *builder) build(ctx context.Context, batch *wholefile.Batch, tile place, outputs []output.Request) (r record, err error) {
	w, frame := b.window(tile), b.world.Frame()
	writer := output.ChunkWriter{Recipe: b.recipeText, Range: b.over, Suffix: "_" + tile.String(), Globe: b.globe}
	if tile.Level > 0 {
		writer.LODs = 1
	} else if b.Tiles.Skirt || b.Tiles.LODs > 1 || b.hasTileset() {
		writer.LODs = b.Tiles.LODs
	}
	if writer.World, err = b.worldFor(ctx, tile); err != nil {
		return r, err
	}
	if writer.Chunk, err = writer.World.Chunk(ctx, w); err != nil {
		return r, err
	}
	heights := writer.Chunk.Heights().Range()
	if tile.Level == 0 && b.Output.Range == (heightmap.Range{}) && b.over.Union(heights) != b.over {
		return r, fmt.Errorf("tile %d,%d runs from %g to %g m, outside the estimated range of %g to %g; give a wider --range",
			tile.X, tile.Y, heights.Lo, heights.Hi, b.over.Lo, b.over.Hi)
	}
	r.X, r.Y, r.Level = tile.X, tile.Y, tile.Level
	r.Bounds.Min = [3]float64{frame.X(w.X, w.Level), heights.Lo, frame.Z(w.Y, w.Level)}
	r.Bounds.Max = [3]float64{frame.X(w.X+w.W-1, w.Level), heights.Hi, frame.Z(w.Y+w.H-1, w.Level)}
	r.CullBounds = new(r.Bounds)
	meshes := writer
	if wider := b.meshWindow(tile); wider != w && slices.ContainsFunc(outputs, output.Request.FillsCells) {
		if meshes.Chunk, err = b.world.Chunk(ctx, wider); err != nil {
			return r, err
		}
	}
	for _, o := range outputs {
		from := &writer
		if o.FillsCells() {
			from = &meshes
		}
		file, err := from.Write(ctx, batch, o)
		if err != nil {
			return r, err
		}
		if file.Path = filepath.Base(file.Path); file.MaxError != nil && file.LOD == 0 {
			r.MaxError = max(r.MaxError, *file.MaxError)
		}
		if file.Box != nil && b.globe != nil && output.Extension(file.Path) == "glb" && file.LOD == 0 {
			*r.CullBounds, file.Box = *file.Box, nil // the bent mesh does not lie where the flat surface does
		} else if file.Box != nil {
			*r.CullBounds, file.Box = r.CullBounds.Union(*file.Box), nil
		}
		r.Files = append(r.Files, file)
	}
	r.Position = b.position(tile)
	if !reflect.DeepEqual(r, b.folder.listed[tile]) {
		return r, b.folder.note(ctx, batch, r)
	}
	return r, nil
}

// position is where the recipe's program wants a tile put, or nil.
func (b *builder) position(tile place) []float64 {
	if b.target.Position == nil {
		return nil
	}
	w := b.window(tile)
	return b.target.Position(b.target.Describe(engine.FrameOf(b.world), w.W, w.H, b.over), w.X-b.covered.X, w.Y-b.covered.Y)
}
