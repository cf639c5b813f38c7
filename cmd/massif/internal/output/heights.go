package output

import (
	"context"
	"io"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/terrain"
)

// A heightMap is a kind of --map that holds heights, and so takes any of their formats.
type heightMap struct {
	name  string
	field func(*terrain.World) heightmap.Field
}

var heightMaps = []heightMap{
	{"bedrock", (*terrain.World).Bedrock},
	{"water_level", (*terrain.World).WaterLevel},
}

func heightMapNamed(name string) *heightMap {
	if i := slices.IndexFunc(heightMaps, func(m heightMap) bool { return m.name == name }); i >= 0 {
		return &heightMaps[i]
	}
	return nil
}

// MapNames lists what --map takes.
func MapNames() []string {
	names := terrain.MapNames()
	for _, m := range heightMaps {
		names = append(names, m.name)
	}
	return names
}

// A heightFile is all that a format of heights may need.
type heightFile struct {
	*heightmap.Grid
	metadata   export.Metadata
	place      dem.Georeference
	southFirst bool
}

func (c *ChunkWriter) heights(ctx context.Context, o Request, file *File) (_ Encoder, err error) {
	g, over := c.Chunk.Heights(), c.Range
	if m := heightMapNamed(o.Kind); m != nil {
		if g, err = heightmap.Compute(ctx, m.field(c.World), g.Window); err != nil {
			return nil, err
		}
		// It shares the surface's range, unless that was left open and would clip it.
		if wider := over.Union(g.Range()); wider != over && c.World.Recipe().Output.Range == (heightmap.Range{}) {
			over, file.Range = wider, &[2]float64{wider.Lo, wider.Hi}
		}
	}
	place := c.World.Georeference().Part(float64(g.X), float64(g.Y), 1, 1)
	heights := heightFile{g, c.metadata(over), place, engine.Of(c.World.Recipe()).RawSouthFirst}
	return func(w io.Writer) error { return o.Format().writeHeights(w, heights) }, nil
}

func writePNG16(w io.Writer, h heightFile) error   { return export.PNG16(w, h.Grid, h.metadata) }
func writeR32(w io.Writer, h heightFile) error     { return export.R32(w, h.Grid) }
func writeGeoTIFF(w io.Writer, h heightFile) error { return export.GeoTIFF(w, h.Grid, h.place) }
func writeEXR(w io.Writer, h heightFile) error     { return export.EXR(w, h.Grid) }

func writeR16(w io.Writer, h heightFile) error {
	if h.southFirst {
		h.Grid = upsideDown(h.Grid)
	}
	return export.R16(w, h.Grid, h.metadata.Range)
}

func upsideDown(g *heightmap.Grid) *heightmap.Grid {
	flipped := heightmap.NewGrid(g.Window)
	for y := range g.H {
		copy(flipped.Row(g.Y+y), g.Row(g.Y+g.H-1-y))
	}
	return flipped
}
