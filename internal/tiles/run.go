package tiles

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// A Request is one run over a folder.
type Request struct {
	job.Source
	Dir           string
	Only          *image.Point // or nil for all
	Shard, Shards int          // 0 of 0 is the unsharded run, which writes the manifest
	Force         bool
	Preview       string // a path, or ""
}

// A Report adds the counts of tiles to a job's.
type Report struct {
	*job.Report
	Built   int `json:"built"`
	Skipped int `json:"skipped"`
}

type builder struct {
	*plan
	folder     *folder
	identity   uint32
	recipeText string
	world      *terrain.World
	over       heightmap.Range
}

// Run builds the tiles of a request that the folder lacks.
func Run(ctx context.Context, request Request) (*Report, error) {
	b, tiles, err := prepare(&request)
	if err != nil {
		return nil, err
	}
	if err := b.makeWorld(ctx, request); err != nil {
		return nil, err
	}
	alone := request.Only == nil && request.Shards == 0
	if err := b.folder.claim(b.plan, alone); err != nil {
		return nil, err
	}
	records, built, err := b.buildAll(ctx, tiles, request)
	if err != nil {
		return nil, err
	}
	report := b.report(records)
	if in := request.Input; in != nil {
		if part := cmp.Or(b.Input.Crop, in.Heights.Window); report.Size != [2]int{part.W, part.H} {
			report.Warnings = append(report.Warnings, fmt.Sprintf("the input's %dx%d samples are resampled to the %dx%d that --grid and --tile-size make", part.W, part.H, report.Size[0], report.Size[1]))
		}
	}
	if request.Preview != "" {
		var batch wholefile.Batch
		defer batch.Discard()
		file, err := job.WritePreview(ctx, &batch, b.world, request.Preview)
		if err != nil {
			return nil, err
		}
		if err := batch.Commit(); err != nil {
			return nil, err
		}
		report.Files = append(report.Files, file)
	}
	if alone {
		err = b.writeManifest(report, records)
	}
	return &Report{report, built, len(tiles) - built}, err
}

// prepare makes every check, and lists the run's tiles.
func prepare(request *Request) (*builder, []image.Point, error) {
	p, err := newPlan(request.Recipe)
	if err != nil {
		return nil, nil, err
	}
	request.Recipe = p.Recipe
	if _, err := p.Frame(request.Input); err != nil {
		return nil, nil, err
	}
	var tiles []image.Point
	if only, grid := request.Only, p.Tiles.Grid; only == nil {
		tiles = p.share(request.Shard, max(request.Shards, 1))
	} else if tiles = append(tiles, *only); !only.In(image.Rect(0, 0, grid.W, grid.H)) {
		return nil, nil, job.Misuse("--only %d,%d is outside the grid; X must be from 0 to %d and Y from 0 to %d", only.X, only.Y, grid.W-1, grid.H-1)
	}
	if path := request.Preview; path != "" {
		if wholefile.Resolve(filepath.Dir(path)) == wholefile.Resolve(request.Dir) && p.writes(filepath.Base(path)) {
			return nil, nil, job.Misuse("--preview %s has the name of a tile; give it another", path)
		}
		if err := request.CheckOutputs([]job.Output{{Path: path, Kind: job.Preview}}); err != nil {
			return nil, nil, err
		}
	}
	f, err := openFolder(request.Dir, request.Source, p, request.Force)
	if err != nil {
		return nil, nil, err
	}
	return &builder{plan: p, folder: f, identity: f.identity(), recipeText: f.recipe.TOML()}, tiles, nil
}

func (b *builder) makeWorld(ctx context.Context, request Request) (err error) {
	options := request.Options
	options.Progress = func(stage string, done float64) {
		if stage == "erosion" || stage == "range" || stage == "preview" { // the rest recur with every tile
			request.Progress(stage, done)
		}
	}
	if b.world, err = terrain.New(ctx, b.Recipe, options); err != nil {
		return err
	}
	if b.over = b.Output.Range; b.over == (heightmap.Range{}) {
		b.over, err = b.world.Bounds(ctx)
		b.over = job.Usable(b.over)
	}
	return err
}

// buildAll gives the tiles' records row by row, and how many it had to build.
func (b *builder) buildAll(ctx context.Context, tiles []image.Point, request Request) ([]record, int, error) {
	const samplesAtOnce = 16 << 20 // large tiles take turns, and use all cores each
	turns := make(chan struct{}, max(samplesAtOnce/(b.Tiles.Size*b.Tiles.Size), 1))
	records := make([]record, len(tiles))
	var built, done atomic.Int64
	err := parallel.For(ctx, len(tiles), func(i int) (err error) {
		turns <- struct{}{}
		defer func() { <-turns }()
		outputs, whole := b.outputs(b.folder.dir, tiles[i]), false
		if records[i], whole = b.folder.whole(tiles[i], outputs, b.identity); !whole || request.Only != nil {
			records[i], err = b.build(ctx, tiles[i], outputs)
			built.Add(1)
		}
		request.Progress("tiles", float64(done.Add(1))/float64(len(tiles)))
		return err
	})
	slices.SortFunc(records, func(a, b record) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	return records, int(built.Load()), err
}

func (b *builder) build(ctx context.Context, tile image.Point, outputs []job.Output) (r record, err error) {
	w, frame := b.window(tile), b.world.Frame()
	piece := job.Piece{World: b.world, Recipe: b.recipeText, Range: b.over, Suffix: fmt.Sprintf("_x%d_y%d", tile.X, tile.Y)}
	if b.Tiles.Skirt || b.Tiles.LODs > 1 {
		piece.LODs = b.Tiles.LODs
	}
	if piece.Chunk, err = b.world.Chunk(ctx, w); err != nil {
		return r, err
	}
	heights := piece.Chunk.Heights().Range()
	if b.Output.Range == (heightmap.Range{}) && b.over.Union(heights) != b.over {
		return r, fmt.Errorf("tile %d,%d runs from %g to %g m, outside the estimated range of %g to %g; give a wider --range", tile.X, tile.Y, heights.Lo, heights.Hi, b.over.Lo, b.over.Hi)
	}
	r.X, r.Y = tile.X, tile.Y
	r.Bounds.Min = [3]float64{frame.X(w.X, 0), heights.Lo, frame.Z(w.Y, 0)}
	r.Bounds.Max = [3]float64{frame.X(w.X+w.W-1, 0), heights.Hi, frame.Z(w.Y+w.H-1, 0)}
	meshes := piece
	if wider := b.meshWindow(tile); wider != w && slices.ContainsFunc(outputs, job.Output.IsMesh) {
		if meshes.Chunk, err = b.world.Chunk(ctx, wider); err != nil {
			return r, err
		}
	}
	var batch wholefile.Batch
	defer batch.Discard()
	for _, o := range outputs {
		from := &piece
		if o.IsMesh() {
			from = &meshes
		}
		file, err := from.Write(ctx, &batch, o)
		if err != nil {
			return r, err
		}
		if file.Path = filepath.Base(file.Path); file.MaxError != nil && file.LOD == 0 {
			r.MaxError = max(r.MaxError, *file.MaxError)
		}
		r.Files = append(r.Files, file)
	}
	if !reflect.DeepEqual(r, b.folder.listed[tile]) {
		note := func(w io.Writer) error { return json.NewEncoder(w).Encode(progress{b.identity, r}) }
		// The folder is made apart from the batch, which would remove it from under other shards.
		if err := os.MkdirAll(b.folder.path(progressName), 0o777); err != nil {
			return r, err
		}
		if _, err := batch.Write(ctx, b.folder.progressPath(tile), note); err != nil {
			return r, err
		}
	}
	return r, batch.Commit()
}

func (b *builder) report(records []record) *job.Report {
	frame := b.world.Frame()
	report := job.NewReport(frame, b.over, b.over)
	for i, r := range records {
		if i == 0 {
			report.MinHeight, report.MaxHeight = r.Bounds.Min[1], r.Bounds.Max[1]
		}
		report.MinHeight, report.MaxHeight = min(report.MinHeight, r.Bounds.Min[1]), max(report.MaxHeight, r.Bounds.Max[1])
		for _, file := range r.Files {
			file.Path = b.folder.path(file.Path)
			report.Files = append(report.Files, file)
		}
	}
	report.Engine, report.Import = b.target.Name, b.target.Settings(frame, b.Tiles.Size, b.Tiles.Size, b.over)
	report.Review(b.world)
	return report
}
