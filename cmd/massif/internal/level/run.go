package level

import (
	"context"
	"fmt"
	"image"
	"os"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/terrain"
)

// A Request is one run over a folder.
type Request struct {
	output.Source
	Engine        *Engine
	Dir           string
	LargestSide   int          // samples of one terrain, or 0 for the engine's largest
	Only          *image.Point // or nil for all tiles
	Shard, Shards int          // 0 of 0 is the unsharded run, which finishes the level
	Force         bool
}

func (request Request) progress(stage string, done float64) {
	if request.Progress != nil {
		request.Progress(stage, done)
	}
}

// A Report adds a level's own figures to that of any output.
type Report struct {
	*output.Report
	Built   int `json:"built"`
	Skipped int `json:"skipped"`
	// These are nil until the level is finished.
	Spawn    *[3]float64 `json:"spawn,omitempty"`
	Walkable *float64    `json:"walkable,omitempty"`
}

// A Level is what an engine's row is given.
type Level struct {
	Engine *Engine
	Dir    string
	// World has the level's region. Its places are the level's, plus the scene's Centre.
	World    *terrain.World
	Scene    Scene
	Manifest Manifest // without its files
	// Viewed is the same world with its preview's camera at the spawn.
	Viewed *terrain.World

	scenery *terrain.Scenery
	first   *ring        // which waits for the edges
	edges   [4][]float32 // of the tiles so far, as in a record
}

// Run builds what the folder lacks of a request's level.
func Run(ctx context.Context, request Request) (*Report, error) {
	if check := request.Engine.Check; check != nil {
		if err := check(); err != nil {
			return nil, err
		}
	}
	f, err := openFolder(ctx, request)
	if err != nil {
		return nil, err
	}
	world, moved, err := plan(ctx, request)
	if err != nil {
		return nil, err
	}
	places, err := request.share(world.Recipe().Tiles.Grid)
	if err != nil {
		return nil, err
	}
	if err := f.join(ctx, world.Recipe()); err != nil {
		return nil, err
	}
	defer f.run.Leave()
	l, err := newLevel(ctx, request, world)
	if err != nil {
		return nil, err
	}
	finishes := request.Only == nil && request.Shards == 0
	if finishes {
		if err := f.sweep(); err != nil {
			return nil, err
		}
	}

	report := &Report{Report: output.NewWorldReport(world, heightmap.Range{}, heightmap.Range{})}
	report.Engine = request.Engine.Name
	report.Warn("%s", moved)
	report.Warnings = append(report.Warnings, world.Warnings()...)
	if world.Recipe().Preview.Eye.Given && !l.hasOwnSpawn() {
		report.Warn("preview.eye lies outside the level, so the spawn is elsewhere")
	}
	shared := f.newWriter(ctx)
	defer shared.batch.Discard()
	if finishes { // before the tiles, whose fine ground would push the coarse ground out of the caches
		if err := l.writeScenery(ctx, f, shared); err != nil {
			return nil, err
		}
	}
	files, err := l.buildTiles(ctx, f, places, report)
	if err == nil && finishes {
		files, err = l.finish(ctx, shared, files, report)
	}
	if err == nil && finishes {
		err = f.removeAllBut(files)
	}
	for _, file := range files {
		if info, err := os.Stat(f.path(file.Path)); err == nil { // one that the user has edited was kept
			file.Bytes = info.Size()
		}
		report.Files = append(report.Files, output.File{Path: f.path(file.Path), Bytes: file.Bytes})
	}
	report.Range = l.Scene.Range
	return report, err
}

// share is the tiles of one run, row by row.
func (request Request) share(grid terrain.Size) (places []image.Point, _ error) {
	if only := request.Only; only != nil {
		if !only.In(image.Rect(0, 0, grid.W, grid.H)) {
			return nil, usage.Errorf("--only %d,%d is outside the grid; X must be from 0 to %d and Y from 0 to %d",
				only.X, only.Y, grid.W-1, grid.H-1)
		}
		return []image.Point{*only}, nil
	}
	count, shards := grid.W*grid.H, max(request.Shards, 1)
	for i := count * request.Shard / shards; i < count*(request.Shard+1)/shards; i++ {
		places = append(places, image.Pt(i%grid.W, i/grid.W))
	}
	return places, nil
}

func tileName(place image.Point) string { return fmt.Sprintf("tile_%d_%d", place.X, place.Y) }

func newLevel(ctx context.Context, request Request, world *terrain.World) (_ *Level, err error) {
	r := world.Recipe()
	region := r.World.Region
	l := &Level{Engine: request.Engine, Dir: request.Dir, World: world}
	l.Manifest = Manifest{
		Version: formatVersion, Recipe: r.TOML(),
		Region: [4]float64{region.X, region.Z, region.Width, region.Depth}, Spacing: r.World.Spacing,
	}
	l.Scene = Scene{
		Version: formatVersion, Engine: l.Engine.Name, UnitsPerMetre: l.Engine.Axes.units(), Spacing: r.World.Spacing,
		Size: [2]float64{region.Width, region.Depth}, Centre: [2]float64{region.X, region.Z},
		Grid: [2]int{r.Tiles.Grid.W, r.Tiles.Grid.H}, Side: r.Tiles.Size, Canopy: r.Palette.Forest,
	}
	l.Scene.Water.Clarity = world.Clarity()
	l.Scene.Water.SeaLevel, l.Scene.Water.HasSea = world.SeaLevel()
	if l.Engine.Heights != R32 { // every tile must know the range before it is written
		const deepestBed = 12 // clarities under a water's level, which may be all that the world's own heights have of it
		bounds, err := world.Bounds(ctx)
		if err != nil {
			return nil, err
		}
		l.Scene.Range = [2]float64{bounds.Lo - deepestBed*world.Clarity(), bounds.Hi}
	}
	l.scenery, err = world.Scenery(ctx)
	return l, err
}

// buildTiles makes one tile at a time, on all cores, so that memory does not grow with their number.
func (l *Level) buildTiles(ctx context.Context, f *folder, places []image.Point, report *Report) (files []File, err error) {
	for i, place := range places {
		r, whole := f.whole(tileName(place))
		if whole && l.describes(r, place) && f.Only == nil {
			report.Skipped++
		} else {
			progress := func(done float64) { f.progress("tiles", (float64(i)+done)/float64(len(places))) }
			collect()
			if r, err = l.buildTile(ctx, f, place, progress, report); err != nil {
				return nil, err
			}
			report.Built++
		}
		files = append(files, r.Files...)
		l.Scene.Tiles = append(l.Scene.Tiles, *r.Tile)
		for side, heights := range r.Edges {
			l.edges[side] = append(l.edges[side], heights[min(len(l.edges[side]), len(heights), 1):]...) // neighbours share a corner
		}
		lo, hi := l.heightsOf(r.Tile)
		if i == 0 {
			report.MinHeight, report.MaxHeight = lo, hi
		}
		report.MinHeight, report.MaxHeight = min(report.MinHeight, lo), max(report.MaxHeight, hi)
	}
	if l.Engine.Heights == R32 {
		l.Scene.Range = [2]float64{report.MinHeight, report.MaxHeight}
	}
	return files, nil
}

// collect frees what the last step left, which would else count towards the next one's heap. Pools let go only the second time.
func collect() {
	runtime.GC()
	runtime.GC()
}

// describes reports whether a record has all that a tile's must.
func (l *Level) describes(r record, place image.Point) bool {
	onSide := [4]bool{place.Y == 0, place.X == l.Scene.Grid[0]-1, place.Y == l.Scene.Grid[1]-1, place.X == 0}
	for side, heights := range r.Edges {
		if onSide[side] && len(heights) != l.Scene.Side || !onSide[side] && len(heights) > 0 {
			return false
		}
	}
	isUnknown := func(w Weight) bool { return w.Surface < 0 || w.Surface >= laying.Count }
	return r.Tile != nil && !slices.ContainsFunc(r.Tile.Weights, isUnknown)
}

// heightsOf are the metres of a tile's lowest and highest ground.
func (l *Level) heightsOf(t *Tile) (lo, hi float64) {
	up := Direction(l.Engine.Axes.Direction(Up)).vector()
	return up.Dot(Direction(t.Min).vector()) / l.Scene.UnitsPerMetre, up.Dot(Direction(t.Max).vector()) / l.Scene.UnitsPerMetre
}

// writeScenery writes what the tiles share. Each of the first three has serial parts, which the others fill.
func (l *Level) writeScenery(ctx context.Context, f *folder, w *Writer) error {
	steps := []func(context.Context, *Writer) error{l.writeBackdrop, l.writeSurfaces, l.writeModels}
	var done atomic.Int64
	run := func(step func(context.Context, *Writer) error) error {
		err := step(ctx, w)
		if err == nil {
			f.progress("scenery", float64(done.Add(1))/float64(len(steps)+1))
		}
		return err
	}
	if err := parallel.For(ctx, len(steps), func(i int) error { return run(steps[i]) }); err != nil {
		return err
	}
	return run(l.writeView)
}

// finish adds the engine's files, and those that describe the level. It is given the tiles' files, and gives all.
func (l *Level) finish(ctx context.Context, w *Writer, files []File, report *Report) ([]File, error) {
	for _, tile := range l.Scene.Tiles {
		l.Manifest.Walkable += tile.Walkable / float64(len(l.Scene.Tiles))
		for _, weight := range tile.Weights {
			l.Scene.Surfaces[weight.Surface].Occurs = true
		}
	}
	l.closeBackdrop(w)
	e := l.Engine
	if e.Files != nil {
		w.copyAll(e.Files)
	}
	if e.Finish != nil {
		if err := e.Finish(ctx, w, l); err != nil {
			return nil, err
		}
	}
	if e.Import != nil {
		report.Import = e.Import(l)
	}
	if e.Warnings != nil {
		report.Warnings = append(report.Warnings, e.Warnings(l)...)
	}
	w.JSON(sceneName, "scene", l.Scene)
	w.Bytes(readmeName, "readme", l.readme(report.Import))

	recipe, _ := w.folder.measure(recipeName)
	recipe.Role = "recipe"
	manifest := l.Manifest
	manifest.Files = slices.Concat([]File{recipe}, w.sorted(), files)
	w.JSON(manifestName, "level", manifest)
	shared, err := w.commit("shared", record{})
	report.Warnings = append(report.Warnings, slices.Sorted(slices.Values(w.warnings))...)
	report.Spawn, report.Walkable, report.Hint = &l.Manifest.Spawn, &l.Manifest.Walkable, e.Steps
	return slices.Concat([]File{recipe}, shared.Files, files), err
}

// local is a place of the world as one of the level, in massif's axes.
func (l *Level) local(x, y, z float64) [3]float64 {
	return [3]float64{x - l.Scene.Centre[0], y, z - l.Scene.Centre[1]}
}
