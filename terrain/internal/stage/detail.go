package stage

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/detail"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/recipe"
)

type detailSettings struct {
	recipe.Detail
	frame heightmap.Frame
}

// Detail is the relief on the world's own samples, with any ground that is finer than the solver's or the input's.
type Detail struct {
	Scale
	Site
	Bedrock heightmap.Field
	// Eroded has the traces of erosion, and the scree of any detail. It is nil with none of erosion, strata and detail.
	Eroded *erosion.Landscape

	settings detailSettings
	relief   *Relief
}

func newDetail(ctx context.Context, s detailSettings, relief *Relief) (*Detail, error) {
	d := &Detail{Scale: relief.Scale, Site: relief.ground.siteOf(s.frame), settings: s, relief: relief}
	d.Frame = s.frame
	d.Bedrock = d.laid(relief.Bedrock)
	if e := relief.Eroded; e != nil {
		d.Eroded = &erosion.Landscape{
			Flow: d.laid(e.Flow), Wear: d.laid(e.Wear), Deposit: d.laid(e.Deposit), Ice: d.laid(e.Ice), Structure: d.laid(e.Structure),
		}
	}
	if d.IsOn() {
		return d, d.add(ctx)
	}
	if d.Frame != relief.Frame {
		d.Bedrock = heightmap.Cache(d.Bedrock, d.Frame, cacheSamples)
	}
	return d, nil
}

// IsOn reports whether the recipe asks for any detail.
func (d *Detail) IsOn() bool { return d.settings.Amount > 0 }

// laid puts a field of the relief on the world's samples. It keeps nil as it is.
func (d *Detail) laid(field heightmap.Field) heightmap.Field {
	return heightmap.Reframe(field, d.relief.Frame, d.Frame)
}

func (d *Detail) add(ctx context.Context) (err error) {
	relief := d.relief
	ground := detail.Ground{Frame: relief.Frame, Height: relief.Bedrock, Surveyed: relief.ground.input != nil}
	if e := relief.Eroded; e != nil {
		ground.Ice, ground.Deposit, ground.Flow, ground.Structure = e.Ice, e.Deposit, e.Flow, e.Structure
	}
	for _, f := range relief.guides {
		if f.Kind == guide.Peak {
			ground.Peaks = append(ground.Peaks, f.Parts[0][0])
		}
	}
	options := detail.Options{Key: d.Key("detail"), Amount: d.settings.Amount, Style: d.settings.Style, Origin: d.origin}
	if options.Style == "" {
		if options.Style, err = relief.fittingStyle(ctx); err != nil {
			return err
		}
	}
	made, err := detail.New(ground, d.Frame, options)
	if err != nil {
		return err
	}
	traces := erosion.Landscape{Flow: zero, Wear: zero, Deposit: zero}
	if d.Eroded != nil {
		traces = *d.Eroded
	}
	traces.Ice, traces.Deposit = made.Ice, withScree(traces.Deposit, made.Scree)
	d.Bedrock, d.Eroded = made.Height, &traces
	return nil
}

// withScree is a deposit that is some metres deep wherever there is scree.
func withScree(deposit, scree heightmap.Field) heightmap.Field {
	const depth = 4 // metres
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		deposit.Fill(dst)
		shares := heightmap.Borrow(scree, dst.Window)
		defer heightmap.Release(shares)
		for i, share := range shares.Values {
			dst.Values[i] = max(dst.Values[i], depth*portable.Clamp(share, 0, 1))
		}
	})
}

// fittingStyle is alpine if a tenth of the land is too steep for deep soil.
func (r *Relief) fittingStyle(ctx context.Context) (detail.Style, error) {
	const (
		surveyed   = 520 * 520 // samples
		steepSlope = 0.55      // rise over run
		steepShare = 0.1
	)
	g, err := heightmap.Compute(ctx, r.Bedrock, r.Overview(surveyed))
	if err != nil {
		return "", err
	}
	var steep, land float64
	for _, slope := range slopesOf(g, r.Frame) {
		if slope > steepSlope {
			steep++
		}
		if slope > 0 { // what is exactly level is water
			land++
		}
	}
	if steep > steepShare*land {
		return detail.Alpine, nil
	}
	return detail.Soil, nil
}

// slopesOf gives the rise over run at each sample.
func slopesOf(g *heightmap.Grid, frame heightmap.Frame) []float32 {
	cellX, cellZ := frame.Cell(g.Level)
	slopes := make([]float32, len(g.Values))
	for i := range slopes {
		x, y := g.X+i%g.W, g.Y+i/g.W
		slopes[i] = portable.Hypot((g.At(x+1, y)-g.At(x-1, y))/float32(2*cellX), (g.At(x, y+1)-g.At(x, y-1))/float32(2*cellZ))
	}
	return slopes
}

// Flow is the drainage area on a log scale. Without erosion, the first call routes water over the ground as it is.
func (d *Detail) Flow(ctx context.Context, progress Progress) (heightmap.Field, error) {
	flow, err := d.relief.Flow(ctx, progress)
	return d.laid(flow), err
}

// Ice is the depth of the glaciers in metres, or nil without any.
func (d *Detail) Ice() heightmap.Field {
	if d.Eroded == nil {
		return nil
	}
	return d.Eroded.Ice
}

var zero = heightmap.FieldFunc(func(dst *heightmap.Grid) { clear(dst.Values) })

// Wear is how many metres erosion has cut the ground down.
func (d *Detail) Wear() heightmap.Field {
	if d.Eroded == nil {
		return zero
	}
	return d.Eroded.Wear
}

// Deposit is the depth of scree and sediment, in metres.
func (d *Detail) Deposit() heightmap.Field {
	if d.Eroded == nil {
		return zero
	}
	return d.Eroded.Deposit
}
