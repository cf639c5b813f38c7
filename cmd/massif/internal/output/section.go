package output

import (
	"cmp"
	"context"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/scape"
	"github.com/massif-terrain/massif/terrain"
)

// A SectionRequest is a line through a world, in metres east and south of its centre.
type SectionRequest struct {
	Source
	From, To *[2]float64 // nil is the middle of the west or the east edge
	Samples  int         // 0 is one a cell
	Paths    []string
}

// Section writes the profile along a line to each path.
func Section(ctx context.Context, request SectionRequest) (*Report, error) {
	if err := request.checkAndComplete(); err != nil {
		return nil, err
	}
	world, err := terrain.New(ctx, request.Recipe, request.Options)
	if err != nil {
		return nil, err
	}
	section, err := scape.Cut(ctx, world, *request.From, *request.To, request.Samples)
	if err != nil {
		return nil, err
	}
	heights := heightmap.Range{Lo: float64(slices.Min(section.Surface)), Hi: float64(slices.Max(section.Surface))}
	report := NewReport(world.Frame(), heights, WithSpan(heights))
	var batch wholefile.Batch
	defer batch.Discard()
	for _, path := range request.Paths {
		encode := section.CSV
		if extension := Extension(path); extension == "json" {
			encode = JSON(section)
		} else if extension != "csv" {
			encode = drawn(ctx, path, section.Chart(), false)
		}
		if err := report.Write(ctx, &batch, path, encode); err != nil {
			return nil, err
		}
	}
	return report, batch.Commit()
}

func (r *SectionRequest) checkAndComplete() error {
	for _, path := range r.Paths {
		if err := CheckExtension(path, slices.Concat([]string{"csv", "json", "svg"}, PictureExtensions)); err != nil {
			return err
		}
	}
	frame, err := r.Recipe.Frame(r.Input)
	if err != nil {
		return err
	}
	r.From, r.To = cmp.Or(r.From, &[2]float64{-frame.Width() / 2, 0}), cmp.Or(r.To, &[2]float64{frame.Width() / 2, 0})
	if err := frame.CheckPlace(*r.From); err != nil {
		return usage.Errorf("--from: %w", err)
	}
	if err := frame.CheckPlace(*r.To); err != nil {
		return usage.Errorf("--to: %w", err)
	}
	if *r.From == *r.To {
		return usage.Errorf("--from and --to are both %g,%g; a section needs two different points", r.To[0], r.To[1])
	}
	return r.CheckPaths(r.Paths...)
}
