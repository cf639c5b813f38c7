package output

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/plane"
)

func (c *ChunkWriter) geoJSON(ctx context.Context, _ Request, _ *File) (Encoder, error) {
	waters, err := c.World.Waters(ctx)
	if err != nil {
		return nil, err
	}
	frame, region := c.World.Frame(), c.World.Region()
	features := export.Features{Rivers: waters.Rivers, Lakes: waters.Lakes, Frame: frame, Place: c.World.Georeference()}
	features.Routes = c.World.Routes()
	if region != frame.Window(0) {
		box := plane.Box{
			Min: plane.Point{frame.X(region.X, 0), frame.Z(region.Y, 0)},
			Max: plane.Point{frame.X(region.X+region.W-1, 0), frame.Z(region.Y+region.H-1, 0)},
		}
		features.Rivers, features.Lakes = riversIn(box, waters.Rivers), lakesIn(box, waters.Lakes)
		features.Routes = routesIn(box, features.Routes)
	}
	features.Peaks, err = c.World.Peaks(ctx)
	return func(w io.Writer) error { return export.GeoJSON(w, features) }, err
}

// stretchesIn gives the first point and the end of each part of a course that lies in a box, up to its first point beyond.
func stretchesIn(box plane.Box, course []hydrology.Point) iter.Seq2[int, int] {
	inside := func(piece int) bool {
		from, to := course[piece], course[piece+1]
		return box.Meets(plane.BoxOf([]plane.Point{{from.X, from.Z}, {to.X, to.Z}}))
	}
	return func(yield func(int, int) bool) {
		for first := 0; first < len(course)-1; first++ {
			last := first
			for last < len(course)-1 && inside(last) {
				last++
			}
			if last > first && !yield(first, last+1) {
				return
			}
			first = last
		}
	}
}

func riversIn(box plane.Box, rivers []hydrology.River) (stretches []hydrology.River) {
	for _, river := range rivers {
		for first, end := range stretchesIn(box, river.Course) {
			stretch := river
			stretch.Course, stretch.Widths = river.Course[first:end], river.Widths[first:end]
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

func routesIn(box plane.Box, routes []guide.Route) (stretches []guide.Route) {
	for _, route := range routes {
		for first, end := range stretchesIn(box, route.Course) {
			stretch := route
			stretch.Course = route.Course[first:end]
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

// lakesIn gives, whole, each lake whose bounds meet a box.
func lakesIn(box plane.Box, lakes []hydrology.Lake) []hydrology.Lake {
	return slices.DeleteFunc(slices.Clone(lakes), func(lake hydrology.Lake) bool {
		var shore []plane.Point
		for _, p := range slices.Concat(lake.Shores...) {
			shore = append(shore, plane.Point{p.X, p.Z})
		}
		return len(shore) == 0 || !box.Meets(plane.BoxOf(shore))
	})
}
