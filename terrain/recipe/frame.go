package recipe

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/rounded"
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
// It is the whole world's, even if only a region is written. input is nil for a world of noise.
func (r Recipe) Frame(input *dem.Elevation) (heightmap.Frame, error) {
	if err := r.Check(); err != nil {
		return heightmap.Frame{}, err
	}
	spacing := r.spacing()
	if spacing > 0 && input != nil {
		r.World.Size = Size{}
	}
	frame, err := r.sizedFrame(input)
	if err != nil || spacing == 0 {
		return frame, err
	}
	return r.spacedFrame(frame, spacing)
}

// spacing is the metres between samples, or 0 if they lie from edge to edge. A region has world.size samples across it.
func (r Recipe) spacing() float64 {
	const usualSize = 1025
	w := r.World
	switch {
	case w.Spacing > 0 || w.Region == Region{}:
		return w.Spacing
	case w.Size == Size{} && r.Detail.Amount == 0: // an input keeps its own
		return 0
	}
	return w.Region.Width / float64(cmp.Or(w.Size.W, usualSize)-1)
}

// spacedFrame has the samples of a world that lie whole multiples of a spacing from its centre.
func (r Recipe) spacedFrame(world heightmap.Frame, spacing float64) (heightmap.Frame, error) {
	mostCells := float64(heightmap.MaxSide - 1)
	if r.World.Region != (Region{}) {
		mostCells = 1 << 24 // beyond that, a float32 cannot count the samples
	}
	const rounding = 1e-9
	cells := func(metres float64) float64 { return 2 * math.Floor(metres/2/spacing+rounding) }
	across, down := cells(world.Width()), cells(world.Depth())
	if min(across, down) < 2 || max(across, down) > mostCells {
		finest := rounded.Up(max(world.Width(), world.Depth()) / mostCells)
		coarsest := rounded.Down(min(world.Width(), world.Depth()) / 2)
		key := "world.spacing"
		if r.World.Spacing == 0 {
			key = "world.region"
		}
		return world, r.refuse(key, "in a world of %.7g by %.7g m, samples can be from %g to %g m apart, not %g m",
			world.Width(), world.Depth(), finest, coarsest, spacing)
	}
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: spacing, CellZ: spacing}, nil
}

// sizedFrame has world.size samples, from edge to edge.
func (r Recipe) sizedFrame(input *dem.Elevation) (heightmap.Frame, error) {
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
