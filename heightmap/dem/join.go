package dem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/crs"
)

// A joiner gathers the parts of an input, each cut to the bounds.
type joiner struct {
	Options
	decoder
	several bool
	parts   []*raster.Raster
	first   *firstFile // or nil
}

// A firstFile is what the others are held against, and what messages name.
type firstFile struct {
	name   string
	system crs.System
	spans  string // its own bounds
}

// keep takes the part of r that lies within the bounds.
func (j *joiner) keep(r *raster.Raster, name string) error {
	bounded := j.Bounds != Bounds{}
	if !j.several && !bounded {
		j.parts = append(j.parts, r)
		return nil
	}
	if r.Place == nil || r.Place.Turned() {
		return errors.New("it has no coordinates, or lies turned among them, so it can be neither joined nor cut to bounds")
	}
	if j.first == nil {
		j.first = &firstFile{name: name, system: r.System, spans: spanOf(r)}
	}
	if !r.System.SameAs(&j.first.system) {
		return fmt.Errorf("the files are in different coordinate systems: it is in %s, and %s in %s; bring them into one with gdalwarp",
			&r.System, j.first.name, &j.first.system)
	}
	if bounded {
		defer runtime.GC() // the next file can then have this one's memory
		part := r.Place.Within(raster.Bounds(j.Bounds), r.Heights.Window)
		if part.Empty() {
			r.Heights = nil
			return nil
		}
		r.Crop(part)
		*r.Place = r.Place.Part(float64(part.X), float64(part.Y), 1, 1)
	}
	j.parts = append(j.parts, r)
	return nil
}

// spanOf is a raster's west, south, east and north.
func spanOf(r *raster.Raster) string {
	northWest := r.Place.Origin
	southEast := r.Place.At(float64(r.Heights.W-1), float64(r.Heights.H-1))
	return fmt.Sprintf("%.9g,%.9g,%.9g,%.9g", northWest[0], southEast[1], southEast[0], northWest[1])
}

func (j *joiner) elevation(ctx context.Context) (*Elevation, error) {
	switch {
	case len(j.parts) > 1:
		whole, err := j.mosaic(ctx)
		if err != nil {
			return nil, err
		}
		// Its heights are metres by now.
		return elevationOf(ctx, whole, Options{CellX: j.CellX, CellZ: j.CellZ, VoidHeight: j.VoidHeight})
	case len(j.parts) == 1:
		r := j.parts[0]
		if min(r.Heights.W, r.Heights.H) < 2 {
			return nil, fmt.Errorf("within the bounds, %w", raster.CheckSize(r.Heights.W, r.Heights.H))
		}
		return elevationOf(ctx, r, j.Options)
	case j.first == nil:
		return nil, errors.New("no file is named")
	}
	return nil, fmt.Errorf("none of it lies within the bounds; in its own coordinates, %s spans %s", j.first.name, j.first.spans)
}

// mosaic lays all the parts into one raster, in metres.
func (j *joiner) mosaic(ctx context.Context) (*raster.Raster, error) {
	whole, err := j.emptyMosaic()
	if err != nil {
		return nil, fmt.Errorf("laid together, %w", err)
	}
	for _, part := range j.parts {
		if err := toMetres(part, j.Options); err != nil {
			return nil, err
		}
		if err := whole.Paste(ctx, part.Heights, part.Place); err != nil {
			return nil, err
		}
		part.Heights = nil
		whole.Step = max(whole.Step, part.Step)
		for _, doubt := range part.Assumptions {
			if !slices.Contains(whole.Assumptions, doubt) {
				whole.Assumptions = append(whole.Assumptions, doubt)
			}
		}
	}
	return whole, nil
}

// emptyMosaic has room for all the parts, on the grid of the finest.
func (j *joiner) emptyMosaic() (*raster.Raster, error) {
	const (
		slack   = 0.25 // cells by which a part may stick out
		longest = 1e12 // cells; more would not fit an int
	)
	finest := slices.MinFunc(j.parts, byFineness)
	var left, top, right, bottom float64 // in the cells of the finest
	for _, part := range j.parts {
		first := part.Place.At(0, 0)
		last := part.Place.At(float64(part.Heights.W-1), float64(part.Heights.H-1))
		for _, corner := range [][2]float64{first, last} {
			x, y := finest.Place.LocateSquarely(corner)
			left = min(left, math.Ceil(x-slack))
			top = min(top, math.Ceil(y-slack))
			right = max(right, math.Floor(x+slack))
			bottom = max(bottom, math.Floor(y+slack))
		}
	}
	format := fmt.Sprintf("%s, joined from %d files", finest.Format, len(j.parts))
	whole, err := raster.NewVoid(format, int(min(right-left, longest))+1, int(min(bottom-top, longest))+1)
	if err != nil {
		return nil, err
	}
	whole.System = finest.System
	whole.Unit = 1
	whole.Place = new(finest.Place.Part(left, top, 1, 1))
	return whole, nil
}

// byFineness puts the smallest cells first and, of equals, the most northerly and then the most westerly.
func byFineness(a, b *raster.Raster) int {
	area := func(r *raster.Raster) float32 { return float32(r.Place.Column[0] * -r.Place.Row[1]) } // in few digits, so that it can tie
	return cmp.Or(
		cmp.Compare(area(a), area(b)),
		cmp.Compare(b.Place.Origin[1], a.Place.Origin[1]),
		cmp.Compare(a.Place.Origin[0], b.Place.Origin[0]),
	)
}
