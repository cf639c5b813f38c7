// Package section writes the height profile along a line, as a table or a chart.
package section

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// MaxSamples is the most points in a section.
const MaxSamples = 1 << 22

// A Request is a line through a world, in metres east and south of its centre.
type Request struct {
	job.Source
	From, To *[2]float64 // nil is the middle of the west or the east edge
	Samples  int         // 0 is one a cell
	Paths    []string
}

// A profile is also the .json output.
type profile struct {
	Version  int       `json:"version"`
	Title    string    `json:"title"`
	SeaLevel *float64  `json:"sea_level"`
	Distance []float64 `json:"distance"`
	X        []float64 `json:"x"`
	Z        []float64 `json:"z"`
	Bedrock  []float32 `json:"bedrock"`
	Surface  []float32 `json:"surface"`
}

// Run writes the section to each path.
func Run(ctx context.Context, request Request) (*job.Report, error) {
	if err := request.settle(); err != nil {
		return nil, err
	}
	world, err := terrain.New(ctx, request.Recipe, request.Options)
	if err != nil {
		return nil, err
	}
	p, err := cut(ctx, world, *request.From, *request.To, request.Samples)
	if err != nil {
		return nil, err
	}
	heights := heightmap.Range{Lo: float64(slices.Min(p.Surface)), Hi: float64(slices.Max(p.Surface))}
	report := job.NewReport(world.Frame(), heights, job.Usable(heights))
	var batch wholefile.Batch
	defer batch.Discard()
	for _, path := range request.Paths {
		encode := p.csv
		if format := job.Format(path); format == "json" {
			encode = job.JSON(p)
		} else if format != "csv" {
			encode = job.Drawn(ctx, path, p.chart(request.Recipe.Snow.Material), false)
		}
		if err := report.Write(ctx, &batch, path, encode); err != nil {
			return nil, err
		}
	}
	return report, batch.Commit()
}

// settle checks the request and fills in its defaults.
func (r *Request) settle() error {
	for _, path := range r.Paths {
		if err := job.CheckFormat(path, slices.Concat([]string{"csv", "json", "svg"}, job.PictureFormats)); err != nil {
			return err
		}
	}
	frame, err := r.Recipe.Frame(r.Input)
	if err != nil {
		return err
	}
	r.From, r.To = cmp.Or(r.From, &[2]float64{-frame.Width() / 2, 0}), cmp.Or(r.To, &[2]float64{frame.Width() / 2, 0})
	if err := frame.CheckPlace(*r.From); err != nil {
		return job.Misuse("--from: %w", err)
	}
	if err := frame.CheckPlace(*r.To); err != nil {
		return job.Misuse("--to: %w", err)
	}
	if *r.From == *r.To {
		return job.Misuse("--from and --to are both %g,%g; a section needs two different points", r.To[0], r.To[1])
	}
	cells := math.Hypot((r.To[0]-r.From[0])/frame.CellX, (r.To[1]-r.From[1])/frame.CellZ)
	r.Samples = cmp.Or(r.Samples, min(max(int(math.Round(cells)), 1)+1, MaxSamples))
	return r.CheckPaths(r.Paths...)
}

func cut(ctx context.Context, world *terrain.World, from, to [2]float64, n int) (p *profile, err error) {
	p = &profile{Version: 1, Title: world.Recipe().Scape.Title}
	if level, exists := world.SeaLevel(); exists {
		p.SeaLevel = &level
	}
	if p.Surface, err = heightmap.Profile(ctx, world.Surface(), world.Frame(), from, to, n); err != nil {
		return nil, err
	}
	if p.Bedrock, err = heightmap.Profile(ctx, world.Bedrock(), world.Frame(), from, to, n); err != nil {
		return nil, err
	}
	east, south := to[0]-from[0], to[1]-from[1]
	for i := range n {
		along := func(start, whole float64) float64 { // to a nanometre, which drops the noise of rounding
			return math.Round((start+whole*float64(i)/float64(n-1))*1e9)/1e9 + 0
		}
		p.Distance, p.X, p.Z = append(p.Distance, along(0, math.Hypot(east, south))), append(p.X, along(from[0], east)), append(p.Z, along(from[1], south))
	}
	return p, nil
}

func (p *profile) csv(w io.Writer) error {
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	out.WriteString("distance,x,z,bedrock,surface\n")
	for i := range p.Distance {
		line := out.AvailableBuffer()
		for _, metres := range []float64{p.Distance[i], p.X[i], p.Z[i]} {
			line = append(strconv.AppendFloat(line, metres, 'f', -1, 64), ',')
		}
		line = append(strconv.AppendFloat(line, float64(p.Bedrock[i]), 'f', -1, 32), ',')
		out.Write(append(strconv.AppendFloat(line, float64(p.Surface[i]), 'f', -1, 32), '\n'))
	}
	return out.Flush()
}
