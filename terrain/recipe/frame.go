package recipe

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
)

const southFirst = "south-first"

// ReadInput reads an elevation file with the recipe's input keys, for terrain.Options.
func (r Recipe) ReadInput(path string) (*dem.Elevation, error) {
	return r.JoinInputs(context.Background(), []string{path})
}

// JoinInputs is [Recipe.ReadInput] for files that are laid together by their coordinates.
func (r Recipe) JoinInputs(ctx context.Context, paths []string) (*dem.Elevation, error) {
	in := r.Input
	options := dem.Options{
		Range: in.Range, CellX: in.CellSize[0], CellZ: in.CellSize[1],
		W: in.Size.W, H: in.Size.H, Encoding: in.Encoding, Unit: in.Unit,
		RawFormat: in.RawFormat, SouthFirst: in.Rows == southFirst, Bounds: in.Bounds,
	}
	if in.NoData.None {
		options.NoData = new(math.NaN())
	} else if in.NoData.Given {
		options.NoData = &in.NoData.Value
	}
	if in.Voids.Level {
		options.VoidHeight = &in.Voids.Height
	}
	return dem.Join(ctx, paths, options)
}

// Frame is the grid of the world that terrain.New would make, found without making it.
// input is nil for a world of noise.
func (r Recipe) Frame(input *dem.Elevation) (heightmap.Frame, error) {
	if err := r.Check(); err != nil {
		return heightmap.Frame{}, err
	}
	size := r.World.Size
	switch {
	case r.Source == FromNoise && input != nil:
		return heightmap.Frame{}, errors.New("the recipe is for noise and an input is given; pass the recipe through ForInput")
	case r.Source == FromNoise:
		cell := r.World.Extent / float64(size.W-1)
		return heightmap.Frame{W: size.W, H: size.H, CellX: cell, CellZ: cell}, nil
	case input == nil:
		return heightmap.Frame{}, r.refuse("source", "the recipe is for an elevation file, so give it one, as massif convert does")
	}
	if err := cmp.Or(input.Heights.Check(), input.Frame().Check()); err != nil {
		return heightmap.Frame{}, err
	}
	part := cmp.Or(r.Input.Crop, input.Frame().Window(0))
	if whole := input.Frame().Window(0); part.Intersect(whole) != part {
		return heightmap.Frame{}, r.refuse("input.crop", "it must lie within the input's %dx%d samples", whole.W, whole.H)
	}
	frame := heightmap.Frame{W: part.W, H: part.H, CellX: input.CellX, CellZ: input.CellZ}
	if size = cmp.Or(size, Size{part.W, part.H}); size != (Size{part.W, part.H}) {
		cellX, cellZ := frame.Width()/float64(size.W-1), frame.Depth()/float64(size.H-1)
		frame = heightmap.Frame{W: size.W, H: size.H, CellX: cellX, CellZ: cellZ}
	}
	if r.World.Extent > 0 {
		cell := r.World.Extent / float64(size.W-1)
		frame.CellX, frame.CellZ = cell, cell*(frame.CellZ/frame.CellX)
	}
	return frame, frame.Check()
}
