package output

import (
	"cmp"
	"context"
	"io"
	"os"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/terrain"
)

// bandCells is the height of the bands of a mesh that is so many samples wide. Light is found with wide margins,
// which cost more for a thin band, so that of a wide mesh may hold more.
func bandCells(width int) int {
	const (
		usualSamples = 1 << 19
		mostSamples  = 1 << 20
		thin         = heightmap.BlockSide/2 - 1 // cells
	)
	cells := min(max(usualSamples/width, thin), mostSamples/width, heightmap.BlockSide-1)
	return max(cells, 1)
}

// leastForBands is the samples from which writing one band while making the next saves more time than the bands' margins cost.
const leastForBands = 1_000_000

// inBands reports whether an output is a mesh that is better made and written a band of rows at a time.
// That takes a plain full grid, whose size is known beforehand, and a file that can be written out of order.
func inBands(r terrain.Recipe, size heightmap.Window, o Request) bool {
	plain := !r.Mesh.Adaptive() && r.Mesh.Texture == 0 && !r.Mesh.Layers && r.Output.Compress == "" && !r.Input.Voids.Cut
	old, missing := os.Stat(o.Path)
	seekable := missing != nil || old.Mode().IsRegular()
	return o.IsMesh() && Extension(o.Path) == "glb" && size.W*size.H >= leastForBands && plain && seekable
}

// A bandWriter writes the full grid of a world's region. Only its water is held whole.
type bandWriter struct {
	*ChunkWriter
	stream  *export.GLBStream
	water   mesh.Mesh
	heights heightmap.Range
}

// writeInBands also sets the writer's Range if that is not set, and gives the range of the heights.
func (c *ChunkWriter) writeInBands(ctx context.Context, batch *wholefile.Batch, o Request) (file File, _ heightmap.Range, err error) {
	region, b := c.World.Region(), bandWriter{ChunkWriter: c}
	file = File{Path: o.Path, Triangles: 2 * (region.W - 1) * (region.H - 1), MaxError: new(0.0)}
	file.Bytes, err = batch.Write(ctx, o.Path, func(w io.Writer) error {
		b.stream = export.NewGLBStream(w.(io.WriterAt), region.W*region.H, file.Triangles, c.Recipe)
		if err := b.addBands(ctx); err != nil {
			return err
		}
		c.Range = cmp.Or(c.Range, WithSpan(b.heights))
		options, err := c.sceneOptions(ctx, true)
		if err != nil {
			return err
		}
		var others []*mesh.Mesh
		if file.Triangles += b.water.Triangles(); b.water.Triangles() > 0 {
			others = append(others, &b.water)
		}
		_, err = b.stream.Finish(others, options)
		return err
	})
	return file, b.heights, err
}

// A band is some rows of the mesh.
type band struct {
	terrain.Model
	window  heightmap.Window
	heights heightmap.Range
}

// addBands writes each band while the next is being made. Of a narrow mesh it makes two at once,
// since one has too few blocks to keep the cores busy.
func (b *bandWriter) addBands(ctx context.Context) error {
	const narrow = 8 * heightmap.BlockSide // samples
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	region := b.World.Region()
	var bands []func() (band, error)
	for top, cells := 0, bandCells(region.W); top < region.H-1; top += cells {
		window := heightmap.Window{X: region.X, Y: region.Y + top, W: region.W, H: min(cells+1, region.H-top)}
		bands = append(bands, sync.OnceValues(func() (band, error) { return b.makeBand(ctx, window) }))
	}
	var writing errgroup.Group
	for i, await := range bands {
		if region.W <= narrow && i+1 < len(bands) {
			go bands[i+1]()
		}
		made, err := await()
		if err := cmp.Or(writing.Wait(), err); err != nil {
			return err
		}
		bands[i] = nil // which would keep the band in memory
		if i == 0 {
			b.heights = made.heights
		}
		b.heights = b.heights.Union(made.heights)
		writing.Go(func() error { return b.add(made.Model, made.window) })
		b.Progress("mesh", float64(i+1)/float64(len(bands)))
	}
	return writing.Wait()
}

func (b *bandWriter) makeBand(ctx context.Context, window heightmap.Window) (band, error) {
	chunk, err := b.World.Chunk(ctx, window)
	if err != nil {
		return band{}, err
	}
	model, err := chunk.Model(ctx)
	return band{Model: model, window: window, heights: chunk.Heights().Range()}, err
}

func (b *bandWriter) add(model terrain.Model, window heightmap.Window) error {
	for _, m := range model.Meshes {
		b.placeInWorld(m, window)
	}
	for _, m := range model.Meshes[1:] {
		w := &b.water
		for _, index := range m.Indices {
			w.Indices = append(w.Indices, uint32(len(w.Positions))+index)
		}
		w.Translation = m.Translation
		w.Name, w.Unlit, w.Positions, w.Normals = m.Name, m.Unlit, append(w.Positions, m.Positions...), append(w.Normals, m.Normals...)
		w.Colors, w.UVs, w.Transfer = append(w.Colors, m.Colors...), append(w.UVs, m.UVs...), append(w.Transfer, m.Transfer...)
	}
	ground, top := model.Meshes[0], window.Y-b.World.Region().Y
	for i := range ground.Indices {
		ground.Indices[i] += uint32(top * window.W)
	}
	if top > 0 { // the band before has written the row that they share
		ground.Positions, ground.Normals = ground.Positions[window.W:], ground.Normals[window.W:]
		ground.Colors, ground.UVs = ground.Colors[window.W:], ground.UVs[min(window.W, len(ground.UVs)):]
		ground.Transfer = ground.Transfer[min(window.W, len(ground.Transfer)):]
	}
	return b.stream.Add(ground)
}

// placeInWorld gives a band's mesh the positions and UVs that it has as a part of the whole.
func (b *bandWriter) placeInWorld(m *mesh.Mesh, window heightmap.Window) {
	frame, region := b.World.Frame(), b.World.Region()
	middle := (frame.Z(region.Y, 0) + frame.Z(region.Y+region.H-1, 0)) / 2
	north, perRow := frame.Z(window.Y, 0)-m.Translation[2], 1/frame.CellZ
	for i := range m.Positions {
		row := window.Y + int((float64(m.Positions[i][2])-north)*perRow+0.5)
		if m.Positions[i][2] = float32(frame.Z(row, 0) - middle); m.UVs != nil {
			m.UVs[i][1] = float32((0.5 + float64(row-region.Y)) / float64(region.H))
		}
	}
	m.Translation[2] = middle
}
