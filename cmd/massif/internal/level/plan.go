package level

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// UsualSpacing is the metres between the samples of a level whose recipe does not say.
const UsualSpacing = 1

const mostTiles = 4096

// UsualRegion is that of a level whose recipe has none.
func UsualRegion(world heightmap.Frame) terrain.Region {
	const width = 2048 // metres
	return terrain.Region{Auto: true, Width: min(width, world.Width()), Depth: min(width, world.Depth())}
}

// plan makes the world, with its region changed to the whole terrains that cover it. It also gives any warning.
func plan(ctx context.Context, request Request) (_ *terrain.World, warning string, _ error) {
	return planWith(ctx, request, func(r terrain.Recipe) (*terrain.World, error) { return terrain.New(ctx, r, request.worldOptions()) })
}

// A Maker gives the world of a recipe.
type Maker func(terrain.Recipe) (*terrain.World, error)

func planWith(ctx context.Context, request Request, makeWorld Maker) (_ *terrain.World, warning string, _ error) {
	r := request.Recipe
	r.Output.Engine = "" // so that any command can take the folder's recipe
	r.World.Spacing = cmp.Or(r.World.Spacing, UsualSpacing)
	chosen := r.World.Region != terrain.Region{}
	if !chosen {
		r.World.Region = terrain.Region{Auto: true, Width: 1, Depth: 1} // a world with a region may have more samples
	}
	frame, err := r.Frame(request.Input)
	if err != nil {
		return nil, "", err
	}
	region := &r.World.Region
	if !chosen {
		*region = UsualRegion(frame)
	}
	asked, err := r.Window(request.Input)
	if err != nil {
		return nil, "", err
	}
	sides, err := request.sidesFor(r, asked, frame)
	if err != nil {
		return nil, "", err
	}
	r.Tiles.Size, r.Tiles.Grid = fit(asked, frame, sides)
	if tiles := r.Tiles.Grid.W * r.Tiles.Grid.H; tiles > mostTiles {
		return nil, "", usage.Errorf("the level would have %d tiles, over the limit of %d; use a smaller --region, or a larger "+
			"--spacing or --tile-size", tiles, mostTiles)
	}
	across, down := r.Tiles.Grid.W*(r.Tiles.Size-1), r.Tiles.Grid.H*(r.Tiles.Size-1) // cells
	if most := request.Engine.MostSamples; most > 0 && (across+1)*(down+1) > most {
		return nil, "", usage.Errorf("the level would have %dx%d samples, over the %d that %s takes; use a smaller --region or a larger "+
			"--spacing", across+1, down+1, most, request.Engine.Name)
	}
	if _, err := request.share(r.Tiles.Grid); err != nil { // before any river is solved
		return nil, "", err
	}
	if region.Auto {
		region.Width, region.Depth = float64(across)*frame.CellX, float64(down)*frame.CellZ
	}

	eye := r.Preview.Eye
	r.Preview.Eye.Given = true // a world with an eye makes its surfaces and models while the solver leaves a core idle
	world, err := makeWorld(r)
	if err != nil {
		return nil, "", err
	}
	r = world.Recipe()
	r.Preview.Eye = eye
	found := world.Region()
	west := min(max(found.X-(across+1-found.W)/2, 0), frame.W-1-across)
	north := min(max(found.Y-(down+1-found.H)/2, 0), frame.H-1-down)
	r.World.Region = terrain.Region{
		X: (frame.X(west, 0) + frame.X(west+across, 0)) / 2, Width: float64(across) * frame.CellX,
		Z: (frame.Z(north, 0) + frame.Z(north+down, 0)) / 2, Depth: float64(down) * frame.CellZ,
	}
	if chosen && (asked.W != across+1 || asked.H != down+1) {
		warning = fmt.Sprintf("the region is changed to %g by %g m, which is %dx%d terrains of %d samples",
			r.World.Region.Width, r.World.Region.Depth, r.Tiles.Grid.W, r.Tiles.Grid.H, r.Tiles.Size)
	}
	world, err = world.With(ctx, r)
	return world, warning, err
}

func (request Request) worldOptions() terrain.Options {
	options := request.Options
	options.Progress = func(stage string, done float64) {
		if stage == "erosion" || stage == "preview" { // the rest recur with every block
			request.progress(stage, done)
		}
	}
	return options
}

// sidesFor are the engine's sides that the request and the world allow. A level's own recipe keeps its terrains.
func (request Request) sidesFor(r terrain.Recipe, asked heightmap.Window, frame heightmap.Frame) ([]int, error) {
	all := request.Engine.sides()
	side, grid := r.Tiles.Size, r.Tiles.Grid
	wasFitted := request.RecipePath != "" && asked.W == grid.W*(side-1)+1 && asked.H == grid.H*(side-1)+1
	if wasFitted && request.LargestSide == 0 && slices.Contains(all, side) {
		return []int{side}, nil
	}
	largest := cmp.Or(request.LargestSide, math.MaxInt)
	if largest < all[0] {
		return nil, usage.Errorf("--tile-size is %d; a terrain needs at least %d samples", largest, all[0])
	}
	if min(frame.W, frame.H) < all[0] {
		return nil, usage.Errorf("at --spacing %g the world has %dx%d samples, and a terrain needs %d a side; use a smaller --spacing",
			r.World.Spacing, frame.W, frame.H, all[0])
	}
	return slices.DeleteFunc(slices.Clone(all), func(side int) bool { return side > min(largest, frame.W, frame.H) }), nil
}

// fit chooses the terrains for a window: the smallest that spans its shorter side or, if none does, the largest that wastes little.
func fit(asked heightmap.Window, frame heightmap.Frame, sides []int) (side int, grid terrain.Size) {
	const (
		mayLose  = 0.03 // of a terrain's side, so that 2048 m is one terrain of 2017 samples
		mayWaste = 1.3  // times the area
		tried    = 3    // of the largest sides
	)
	gridOf := func(side int) terrain.Size {
		along := func(samples, inWorld int) int {
			covering := int(math.Ceil(float64(samples-1)/float64(side-1) - mayLose))
			return min(max(covering, 1), (inWorld-1)/(side-1))
		}
		return terrain.Size{W: along(asked.W, frame.W), H: along(asked.H, frame.H)}
	}
	for _, side := range sides {
		if float64(min(asked.W, asked.H)-1) <= (1+mayLose)*float64(side-1) {
			return side, gridOf(side)
		}
	}
	least := math.Inf(1)
	for _, candidate := range slices.Backward(sides[max(len(sides)-tried, 0):]) {
		g := gridOf(candidate)
		covered := float64(g.W*(candidate-1)) * float64(g.H*(candidate-1)) / (float64(asked.W-1) * float64(asked.H-1))
		misfit := max(covered, 1/covered)
		if misfit < least {
			side, grid, least = candidate, g, misfit
		}
		if misfit <= mayWaste && covered >= 1-2*mayLose {
			return candidate, g
		}
	}
	return side, grid
}

// SameShape reports whether two sizes give worlds of the same proportions, which is all that a level takes from a size.
func SameShape(a, b terrain.Size) bool { return (a.W-1)*(b.H-1) == (b.W-1)*(a.H-1) }
