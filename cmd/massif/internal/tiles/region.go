package tiles

import (
	"cmp"
	"context"
	"fmt"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// coverRegion gives a spaced recipe the spacing, the grid and the region of the whole tiles that cover what it asks for.
// It leaves such a recipe as it is. It returns the world if it had to make one to find the region's place, and any warning.
func (request *Request) coverRegion(ctx context.Context) (world *terrain.World, warning string, err error) {
	r := &request.Recipe
	target, region := engine.Of(*r), &r.World.Region
	if r.World.Spacing == 0 {
		r.World.Spacing = region.Width / float64(target.Tiled(r.Tiles.Grid, r.Tiles.Size).W-1)
	}
	if region.Auto || region.Degrees {
		if world, err = terrain.New(ctx, *r, request.worldOptions()); err != nil {
			return nil, "", err
		}
		*region = world.Recipe().World.Region
	}
	asked, err := r.Window(request.Input)
	frame, frameErr := r.Frame(request.Input)
	if err := cmp.Or(frameErr, err); err != nil {
		return nil, "", err
	}

	side, stride := r.Tiles.Size, target.Stride(r.Tiles.Size)
	if side > min(frame.W, frame.H) {
		return nil, "", usage.Errorf("at --spacing %g the world has %dx%d samples, which is less than one tile; "+
			"use a smaller --tile-size or --spacing", r.World.Spacing, frame.W, frame.H)
	}
	tilesOver := func(samples, inWorld int) int {
		return 1 + min((max(samples-side, 0)+stride-1)/stride, (inWorld-side)/stride)
	}
	r.Tiles.Grid = terrain.Size{W: tilesOver(asked.W, frame.W), H: tilesOver(asked.H, frame.H)}
	size := target.Tiled(r.Tiles.Grid, side)
	start := func(first, samples, tiled, inWorld int) int {
		first = min(max(first-(tiled-samples)/2, 0), inWorld-tiled)
		if target.Streams { // a parent's samples are every second of its children's, counted from the world's corner
			first &^= 1<<topLevelOf(r.Tiles.Grid) - 1
		}
		return first
	}
	tiled := heightmap.Window{W: size.W, H: size.H}
	tiled.X, tiled.Y = start(asked.X, asked.W, size.W, frame.W), start(asked.Y, asked.H, size.H, frame.H)
	if tiled == asked {
		return world, "", nil
	}
	west, east := frame.X(tiled.X, 0), frame.X(tiled.X+tiled.W-1, 0)
	north, south := frame.Z(tiled.Y, 0), frame.Z(tiled.Y+tiled.H-1, 0)
	*region = terrain.Region{X: (west + east) / 2, Z: (north + south) / 2, Width: east - west, Depth: south - north}
	text, err := r.Get("world.region")
	return world, fmt.Sprintf("the region is changed to %s, which is %dx%d whole tiles", text, r.Tiles.Grid.W, r.Tiles.Grid.H), err
}
