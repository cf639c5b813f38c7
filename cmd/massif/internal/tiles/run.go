package tiles

import (
	"cmp"
	"context"
	"image"
	"path/filepath"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/cmd/massif/internal/globe"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// A Request is one run over a folder.
type Request struct {
	output.Source
	Dir           string
	Only          *image.Point // or nil for all
	Shard, Shards int          // 0 of 0 is the unsharded run, which writes the manifest
	Force         bool
	CameraIsSet   bool   // by a flag
	Preview       string // a path, or ""
}

// A Report adds the counts of tiles to that of any output.
type Report struct {
	*output.Report
	Built   int `json:"built"`
	Skipped int `json:"skipped"`
	// Positions say where to put each tile, in a program that does not read that from its name.
	Positions []Position `json:"positions,omitempty"`
}

// A Position is where to put a tile, in a program's own axes.
type Position struct {
	Name     string    `json:"name"` // of its files, without an extension
	Position []float64 `json:"position"`
}

type builder struct {
	*plan
	folder     *folder
	recipeText string
	world      *terrain.World
	over       heightmap.Range
	globe      *globe.Placement // or nil
}

// Run builds the tiles of a request that the folder lacks.
func Run(ctx context.Context, request Request) (*Report, error) {
	b, tiles, err := prepare(ctx, &request)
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
	var positions []Position
	for i, r := range records {
		if records[i].Position = b.position(r.place()); records[i].Position != nil {
			positions = append(positions, Position{b.target.TileName(r.X, r.Y, b.Tiles.Grid.H, ""), records[i].Position})
		}
	}
	report := b.report(records)
	if in := request.Input; in != nil {
		if part := cmp.Or(b.Input.Crop, in.Heights.Window); report.Size != [2]int{part.W, part.H} {
			report.Warn("the input's %dx%d samples are resampled to the %dx%d that --grid and --tile-size make",
				part.W, part.H, report.Size[0], report.Size[1])
		}
	}
	if request.Preview != "" {
		var batch wholefile.Batch
		defer batch.Discard()
		file, err := (&output.ChunkWriter{World: b.world}).Write(ctx, &batch, output.Request{Path: request.Preview, Kind: output.Preview})
		if err != nil {
			return nil, err
		}
		if err := batch.Commit(); err != nil {
			return nil, err
		}
		report.Files = append(report.Files, file)
	}
	if alone && b.hasTileset() {
		err = b.writeTileset(report, records)
	}
	if alone && err == nil {
		err = b.writeManifest(report, records)
	}
	return &Report{report, built, len(tiles) - built, positions}, err
}

// prepare makes every check, and lists the run's tiles.
func prepare(ctx context.Context, request *Request) (*builder, []place, error) {
	p, err := newPlan(request.Recipe)
	if err != nil {
		return nil, nil, err
	}
	frame, err := p.Frame(request.Input)
	if err == nil {
		err = p.lighten(frame)
	}
	if request.Recipe = p.Recipe; err != nil {
		return nil, nil, err
	}
	var tiles []place
	if only, grid := request.Only, p.Tiles.Grid; only == nil {
		shards := max(request.Shards, 1)
		tiles = append(p.shard(request.Shard, shards), p.parents(request.Shard, shards)...)
	} else if tiles = append(tiles, place{X: only.X, Y: only.Y}); !only.In(image.Rect(0, 0, grid.W, grid.H)) {
		return nil, nil, usage.Errorf("--only %d,%d is outside the grid; X must be from 0 to %d and Y from 0 to %d",
			only.X, only.Y, grid.W-1, grid.H-1)
	}
	if path := request.Preview; path != "" {
		if wholefile.Resolve(filepath.Dir(path)) == wholefile.Resolve(request.Dir) && p.writes(filepath.Base(path)) {
			return nil, nil, usage.Errorf("--preview %s has the name of a tile; give it another", path)
		}
		if err := request.CheckOutputs([]output.Request{{Path: path, Kind: output.Preview}}); err != nil {
			return nil, nil, err
		}
	}
	f, err := openFolder(ctx, request, p)
	if err != nil {
		return nil, nil, err
	}
	return &builder{plan: p, folder: f, recipeText: f.recipe.TOML()}, tiles, nil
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
	if b.hasTileset() {
		b.globe = globe.Place(b.world.Frame(), b.world.Georeference())
	}
	if b.over = b.Output.Range; b.over == (heightmap.Range{}) {
		b.over, err = b.world.Bounds(ctx)
		b.over = output.WithSpan(b.over)
	}
	return err
}

const (
	samplesAtOnce = 16 << 20 // large tiles take turns, and use all cores each
	commitsAtOnce = 8        // finished tiles wait for the disk together, while the next are built
)

// buildAll gives the tiles' records row by row, then their parents', and how many it had to build.
func (b *builder) buildAll(ctx context.Context, tiles []place, request Request) ([]record, int, error) {
	turns := make(chan struct{}, max(samplesAtOnce/(b.Tiles.Size*b.Tiles.Size), 1))
	records := make([]record, len(tiles))
	commits, ctx := errgroup.WithContext(ctx)
	commits.SetLimit(commitsAtOnce)
	var built, done atomic.Int64
	err := parallel.For(ctx, len(tiles), func(i int) (err error) {
		turns <- struct{}{}
		defer func() { <-turns }()
		outputs, whole := b.outputs(b.folder.dir, tiles[i]), false
		if records[i], whole = b.folder.whole(tiles[i], outputs); !whole || request.Only != nil {
			batch := new(wholefile.Batch)
			if records[i], err = b.build(ctx, batch, tiles[i], outputs); err != nil {
				batch.Discard()
				return err
			}
			commits.Go(func() error {
				defer batch.Discard()
				return batch.Commit()
			})
			built.Add(1)
		}
		request.Progress("tiles", float64(done.Add(1))/float64(len(tiles)))
		return nil
	})
	err = cmp.Or(commits.Wait(), err)
	slices.SortFunc(records, func(a, b record) int { return cmp.Or(a.Level-b.Level, a.Y-b.Y, a.X-b.X) })
	return records, int(built.Load()), err
}

func (b *builder) report(records []record) *output.Report {
	frame := b.world.Frame()
	report := output.NewReport(frame, b.over, b.over)
	for i, r := range records {
		if i == 0 {
			report.MinHeight, report.MaxHeight = r.Bounds.Min[1], r.Bounds.Max[1]
		}
		if r.Level == 0 {
			report.MinHeight, report.MaxHeight = min(report.MinHeight, r.Bounds.Min[1]), max(report.MaxHeight, r.Bounds.Max[1])
		}
		for _, file := range r.Files {
			file.Path = b.folder.path(file.Path)
			report.Files = append(report.Files, file)
		}
	}
	report.AddWarnings(b.world)
	report.AddEngine(b.world, b.Tiles.Size, b.Tiles.Size, b.Tiles.Grid)
	return report
}
