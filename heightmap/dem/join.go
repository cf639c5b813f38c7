package dem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A joiner gathers the parts of an input, each cut to the bounds.
type joiner struct {
	Options
	several bool
	parts   []*raster
	first   *raster // without its heights, if it lies outside the bounds
}

// keep takes the part of r that lies within the bounds.
func (j *joiner) keep(r *raster) error {
	g, bounded := r.Georeference, j.Bounds != Bounds{}
	if (j.several || bounded) && (g == nil || g.turned()) {
		return errors.New("it has no coordinates, or lies turned among them, so it can be neither joined nor cut to bounds")
	}
	if j.first = cmp.Or(j.first, r); !r.system.sameAs(&j.first.system) {
		return fmt.Errorf("the files are in different coordinate systems: it is in %s, and %s in %s; bring them into one with gdalwarp",
			&r.system, j.first.shown, &j.first.system)
	}
	if bounded {
		part, whole := g.within(j.Bounds, r.Heights.Window), r.Heights
		r.spans = fmt.Sprintf("%.9g,%.9g,%.9g,%.9g", g.Origin[0], g.Part(0, float64(whole.H-1), 1, 1).Origin[1],
			g.Part(float64(whole.W-1), 0, 1, 1).Origin[0], g.Origin[1])
		if r.Heights = nil; !part.Empty() {
			r.Heights, *g = whole.Crop(part), g.Part(float64(part.X), float64(part.Y), 1, 1)
			r.Heights.X, r.Heights.Y = 0, 0
		}
		runtime.GC() // the next file can then have this one's memory
	}
	if r.Heights != nil {
		j.parts = append(j.parts, r)
	}
	return nil
}

func (j *joiner) elevation() (*Elevation, error) {
	switch {
	case j.first == nil:
		return nil, errors.New("no file is named")
	case len(j.parts) == 0:
		return nil, fmt.Errorf("none of it lies within the bounds; in its own coordinates, %s spans %s", j.first.shown, j.first.spans)
	case len(j.parts) == 1:
		r := j.parts[0]
		if min(r.Heights.W, r.Heights.H) < 2 {
			return nil, fmt.Errorf("within the bounds, %w", checkSize(r.Heights.W, r.Heights.H))
		}
		return r.elevation(j.Options)
	}
	whole, err := j.mosaic()
	if err != nil {
		return nil, err
	}
	for _, part := range j.parts {
		if err := part.convert(j.Options); err != nil {
			return nil, err
		}
		whole.paste(part.Heights, part.Georeference)
		whole.Step, part.Heights = max(whole.Step, part.Step), nil
		for _, doubt := range part.Assumptions {
			if !slices.Contains(whole.Assumptions, doubt) {
				whole.Assumptions = append(whole.Assumptions, doubt)
			}
		}
	}
	return whole.elevation(Options{CellX: j.CellX, CellZ: j.CellZ, VoidHeight: j.VoidHeight})
}

// mosaic is an empty raster in metres that holds all the parts, on the grid of the finest. Of equals that is the most north-westerly.
func (j *joiner) mosaic() (*raster, error) {
	const slack = 0.25 // cells
	finest := slices.MinFunc(j.parts, func(a, b *raster) int {
		p, q := a.Georeference, b.Georeference
		return cmp.Or(cmp.Compare(float32(p.Column[0]*-p.Row[1]), float32(q.Column[0]*-q.Row[1])),
			cmp.Compare(q.Origin[1], p.Origin[1]), cmp.Compare(p.Origin[0], q.Origin[0]))
	})
	var left, top, right, bottom float64
	for _, part := range j.parts {
		for _, corner := range [][2]int{{0, 0}, {part.Heights.W - 1, part.Heights.H - 1}} {
			at := part.Georeference.Part(float64(corner[0]), float64(corner[1]), 1, 1).Origin
			x, y := finest.Georeference.locate(at[0], at[1])
			left, top = min(left, math.Ceil(x-slack)), min(top, math.Ceil(y-slack))
			right, bottom = max(right, math.Floor(x+slack)), max(bottom, math.Floor(y+slack))
		}
	}
	format := fmt.Sprintf("%s, joined from %d files", finest.Format, len(j.parts))
	whole, err := newVoidRaster(format, int(min(right-left, 1e12))+1, int(min(bottom-top, 1e12))+1)
	if err != nil {
		return nil, fmt.Errorf("laid together, %w", err)
	}
	whole.system, whole.unit, whole.Georeference = finest.system, 1, new(finest.Georeference.Part(left, top, 1, 1))
	return whole, nil
}

func newVoidRaster(format string, w, h int) (*raster, error) {
	r, err := newRaster(format, w, h)
	for i := 0; err == nil && i < w*h; i++ {
		r.Heights.Values[i] = void
	}
	return r, err
}

// paste lays a part over r wherever its cells reach. On the same grid that is a copy, and on another it is bilinear.
func (r *raster) paste(part *heightmap.Grid, at *Georeference) {
	corner := func(x, y int) [2]float64 { return at.Part(float64(x)-0.5, float64(y)-0.5, 1, 1).Origin }
	a, b := corner(0, part.H), corner(part.W, 0)
	covered := r.Georeference.within(Bounds{a[0], a[1], b[0], b[1]}, r.Heights.Window)
	snapped := func(v float64) (int, float32) {
		const sameSample = 1e-3 // cells
		if whole := math.Round(v); math.Abs(v-whole) < sameSample {
			return int(whole), 0
		}
		return int(math.Floor(v)), portable.Fraction(v)
	}
	for y := covered.Y; y < covered.Y+covered.H; y++ {
		for x := covered.X; x < covered.X+covered.W; x++ {
			place := r.Georeference.Part(float64(x), float64(y), 1, 1).Origin
			east, south := at.locate(place[0], place[1])
			column, toEast := snapped(east)
			row, toSouth := snapped(south)
			var sum, weights float32
			corners := [4]float32{(1 - toEast) * (1 - toSouth), toEast * (1 - toSouth), (1 - toEast) * toSouth, toEast * toSouth}
			for k, weight := range corners {
				if v := part.At(column+k%2, row+k/2); weight > 0 && !isVoid(v) {
					sum, weights = sum+float32(weight*v), weights+weight
				}
			}
			if weights >= 0.5 {
				r.Heights.Values[y*r.Heights.W+x] = sum / weights
			}
		}
	}
}
