package preview

import (
	"context"
	"math"
	"math/bits"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// A land is a world that goes on past its edges, so that no picture shows them. It is mirrored in each edge, and sinks away
// from the ground that is shown: into mist or, if the sea reaches that ground's edge, into an ocean.
type land struct {
	*bake.Baker
	survey *heightmap.Grid // the whole world's top, coarsely
	outskirts
	// relief is the land in a frame that is wide enough for all that may show. Its samples are shifted by margin.
	relief shading.Relief
	margin int
}

// newLand is given the top of the ground that is shown.
func newLand(ctx context.Context, world *bake.Baker, shown *heightmap.Grid) (_ *land, err error) {
	l := &land{Baker: world, survey: shown, relief: shading.Relief{Frame: world.Frame, Surface: world.Cover.Top}}
	if whole := world.Overview(surveyed); shown.Window != whole {
		if l.survey, err = heightmap.Compute(ctx, world.Cover.Top, whole); err != nil {
			return nil, err
		}
	}
	if l.endsAtItsEdges() {
		return l, nil
	}
	l.outskirts = newOutskirts(world, shown)
	l.margin = 1 << bits.Len(uint(max(world.Frame.W, world.Frame.H)-2))
	l.relief.Frame.W += 2 * l.margin
	l.relief.Frame.H += 2 * l.margin
	l.relief.Surface = heightmap.FieldFunc(func(dst *heightmap.Grid) {
		l.fillTop(&heightmap.Grid{Window: shifted(dst.Window, -l.margin), Values: dst.Values})
	})
	return l, nil
}

// endsAtItsEdges is true of a world with its voids cut out, which is a model on a plinth.
func (l *land) endsAtItsEdges() bool { return l.Detail.Voids != nil }

// shifted moves a window east and south by so many samples of level 0.
func shifted(w heightmap.Window, samples int) heightmap.Window {
	w.X += samples >> w.Level
	w.Y += samples >> w.Level
	return w
}

// ocean is the sea beyond the land, or nil.
func (l *land) ocean() *shading.Ocean {
	if !l.hasOcean() {
		return nil
	}
	return &shading.Ocean{Level: float64(l.sea), Color: l.Light.Shade(l.Recipe.Palette.Water, linear.Up, nil, 1)}
}

// folded is the sample within the world that one of a level shows, along an axis that has so many at level 0.
func folded(index, level, samples int) int {
	last := (samples - 1) >> level
	period := max((2*(samples-1))>>level, 1)
	index = (index%period + period) % period
	if index > last {
		return period - index
	}
	return index
}

// A fold says which of the world's own samples a window shows.
type fold struct {
	source        heightmap.Window
	columns, rows []int // within the source; nil if the window is the source
}

func (l *land) foldOf(w heightmap.Window) fold {
	if w.Intersect(l.Frame.Window(w.Level)) == w {
		return fold{source: w}
	}
	along := func(first, count, samples int) (indices []int, least, spanned int) {
		least, most := math.MaxInt, 0
		for i := range count {
			index := folded(first+i, w.Level, samples)
			indices, least, most = append(indices, index), min(least, index), max(most, index)
		}
		for i := range indices {
			indices[i] -= least
		}
		return indices, least, most - least + 1
	}
	f := fold{source: heightmap.Window{Level: w.Level}}
	f.columns, f.source.X, f.source.W = along(w.X, w.W, l.Frame.W)
	f.rows, f.source.Y, f.source.H = along(w.Y, w.H, l.Frame.H)
	return f
}

// unfolded gives the window's values from its source's. It keeps nil as it is.
func unfolded[T any](f fold, values []T) []T {
	if f.columns == nil || values == nil {
		return values
	}
	all := make([]T, 0, len(f.columns)*len(f.rows))
	for _, row := range f.rows {
		for _, column := range f.columns {
			all = append(all, values[row*f.source.W+column])
		}
	}
	return all
}

// fillTop is the land that casts shadows. Within the world it does not sink, so that a region has its true light.
func (l *land) fillTop(dst *heightmap.Grid) {
	f := l.foldOf(dst.Window)
	if f.columns == nil {
		l.Cover.Top.Fill(dst)
		return
	}
	source := heightmap.Borrow(l.Cover.Top, f.source)
	defer heightmap.Release(source)
	world := l.Frame.Window(dst.Level)
	for y, row := range f.rows {
		from, to, z := source.Values[row*source.W:], dst.Values[y*dst.W:], l.Frame.Z(dst.Y+y, dst.Level)
		for x, column := range f.columns {
			to[x] = from[column]
			if !world.Contains(dst.X+x, dst.Y+y) {
				to[x] = l.sunkTop(to[x], l.Frame.X(dst.X+x, dst.Level), z)
			}
		}
	}
}

// between reads a grid at a place within it.
func between(g *heightmap.Grid, frame heightmap.Frame, x, z float64) float32 {
	column, row := frame.Locate(x, z, g.Level)
	return portable.Bilinear(g.At, column, row)
}

// roughHeight is about the height of the land at any place.
func (l *land) roughHeight(x, z float64) float32 {
	return l.sunkTop(between(l.survey, l.Frame, mirrored(x, l.Frame.Width()), mirrored(z, l.Frame.Depth())), x, z)
}

// mirrored is the place within the world that one along an axis shows. Both are in metres from the centre.
func mirrored(metres, length float64) float64 {
	return length/2 - math.Abs(2*length*float64(portable.Fraction((metres+length/2)/(2*length)))-length)
}
