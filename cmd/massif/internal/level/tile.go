package level

import (
	"context"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
)

// TileData is a tile in memory. Its rows start at the north.
type TileData struct {
	Level   *Level // of whose scene only the sizes are known yet
	Tile    Tile
	Folder  string // of its files, such as data/tile_0_0
	Heights *heightmap.Grid
	Color   *image.NRGBA
	Weights [laying.Count]*image.Gray // they sum to about 255
	Props   []shading.Prop            // in the world's own places
}

// blockCells is how many cells lie along the ground that one core makes at a time.
const blockCells = heightmap.BlockSide - 1

// blocksOf cuts a window into blocks that share their edge samples.
func blocksOf(w heightmap.Window) []heightmap.Window {
	w.W, w.H = w.W-1, w.H-1
	blocks := w.Split(blockCells)
	for i := range blocks {
		blocks[i].W++
		blocks[i].H++
	}
	return blocks
}

// eachOwned visits the samples of a block that no other block of a window does: i counts them in the block, and at in the window.
func eachOwned(block, w heightmap.Window, visit func(i, at int)) {
	for y := min(block.Y-w.Y, 1); y < block.H; y++ {
		for x := min(block.X-w.X, 1); x < block.W; x++ {
			visit(y*block.W+x, w.Index(block.X+x, block.Y+y))
		}
	}
}

func (l *Level) buildTile(ctx context.Context, f *folder, place image.Point, progress func(float64), report *Report) (record, error) {
	side, region := l.Scene.Side, l.World.Region()
	window := heightmap.Window{X: region.X + place.X*(side-1), Y: region.Y + place.Y*(side-1), W: side, H: side}
	light, err := l.lightOn(ctx, window) // first, since the fine ground grows from the coarse ground that this leaves in the caches
	if err != nil {
		return record{}, err
	}
	t, water, err := l.makeTile(ctx, place, window, progress)
	if err != nil {
		return record{}, err
	}
	collect()
	w := f.newWriter(ctx)
	defer w.batch.Discard()
	var pictures sync.WaitGroup
	pictures.Go(func() { t.Tile.Weights = l.writeWeights(w, t) })
	t.Tile.Heights = l.writeHeights(w, t)
	t.Tile.Props = l.writeProps(w, t.Folder+"/props.bin", t.Props)
	t.Tile.Water = l.writeMesh(w, t.Folder+"/water", "water", water, nil)
	t.Tile.Color = w.PNG(t.Folder+"/color.png", "color", t.Color)
	t.Tile.Light = w.PNG(t.Folder+"/light.png", "light", light)
	pictures.Wait()
	if l.Engine.Tile != nil {
		if err := l.Engine.Tile(ctx, w, t); err != nil {
			return record{}, err
		}
	}
	report.Warnings = append(report.Warnings, slices.Sorted(slices.Values(w.warnings))...)
	r := record{Tile: &t.Tile}
	for side, edge := range sidesOf(window) {
		if edge.Intersect(sidesOf(region)[side]) == edge {
			r.Edges[side] = t.Heights.Crop(edge).Values
		}
	}
	return w.commit(tileName(place), r)
}

func (l *Level) makeTile(ctx context.Context, place image.Point, w heightmap.Window, progress func(float64)) (*TileData, *shape, error) {
	side, frame := l.Scene.Side, l.World.Frame()
	pixels := image.Rect(0, 0, side, side)
	t := &TileData{Level: l, Folder: "data/" + tileName(place), Heights: heightmap.NewGrid(w), Color: image.NewNRGBA(pixels)}
	for k := range t.Weights {
		t.Weights[k] = image.NewGray(pixels)
	}
	blocks := blocksOf(w)
	props, waters := make([][]shading.Prop, len(blocks)), make([]*shape, len(blocks))
	var done, walkable atomic.Int64
	err := parallel.For(ctx, len(blocks), func(b int) error {
		g, standing, err := l.blockAt(ctx, blocks[b], prop.Conifer, prop.Broadleaf, prop.Boulder, prop.Shrub)
		if err != nil {
			return err
		}
		props[b] = standing
		l.openCanopy(&g)
		eachOwned(blocks[b], w, func(i, at int) {
			t.Heights.Values[at] = g.Heights.Values[i]
			setPixel(t.Color, at, g.Albedos[i].SRGB())
			for k, weights := range &t.Weights {
				weights.Pix[at] = g.Shares[i].Of(surface.Kind(k))
			}
		})
		waters[b] = l.waterOn(&g, l.boxOf(blocks[b]))
		walkable.Add(walkableCells(&g, frame.CellX))
		progress(float64(done.Add(1)) / float64(len(blocks)))
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	t.Props = slices.Concat(props...)
	t.Tile = Tile{X: place.X, Y: place.Y, Walkable: float64(walkable.Load()) / float64((side-1)*(side-1))}
	box, span := l.boxOf(w), t.Heights.Range()
	a := l.Engine.Axes.Place([3]float64{box.Min[0], span.Lo, box.Min[1]})
	b := l.Engine.Axes.Place([3]float64{box.Max[0], span.Hi, box.Max[1]})
	for axis := range a {
		t.Tile.Min[axis], t.Tile.Max[axis] = min(a[axis], b[axis]), max(a[axis], b[axis])
	}
	return t, joined(waters), nil
}

// blockAt is the ground of a window that has at most blockCells along a side, and the props of some kinds on it.
func (l *Level) blockAt(ctx context.Context, w heightmap.Window, kinds ...prop.Kind) (shading.Ground, []shading.Prop, error) {
	chunk, err := l.World.Chunk(ctx, w)
	if err != nil {
		return shading.Ground{}, nil, err
	}
	grounds, err := chunk.Ground(ctx, 1)
	if err != nil {
		return shading.Ground{}, nil, err
	}
	props, err := l.scenery.Plant(ctx, grounds[0], kinds...)
	return grounds[0], props, err
}

func setPixel(picture *image.NRGBA, at int, color [3]uint8) {
	pixel := picture.Pix[4*at:][:4]
	pixel[0], pixel[1], pixel[2], pixel[3] = color[0], color[1], color[2], math.MaxUint8
}

// openCanopy turns the forest's colour, which is that of its crowns, into its floor, if trees stand on it.
func (l *Level) openCanopy(g *shading.Ground) {
	if r := l.World.Recipe(); r.Scatter.Density == 0 || r.Materials.Drape.Path != "" {
		return
	}
	floor, canopy := l.World.Surfaces().Mean(surface.Forest), l.Scene.Canopy
	for i := range g.Shares {
		share := float32(g.Shares[i].Of(surface.Forest)) / math.MaxUint8
		for c := range floor {
			g.Albedos[i][c] = max(g.Albedos[i][c]+share*(floor[c]-canopy[c]), 0)
		}
	}
}

// steepestWalk is the rise over run of 30°.
const steepestWalk = 0.57735

// walkableCells counts those that are dry and gentle.
func walkableCells(g *shading.Ground, cell float64) (count int64) {
	w, h := g.Heights.W, g.Heights.Values
	most := float32(2 * cell * steepestWalk)
	for y := range g.Heights.H - 1 {
		for i := y * w; i < (y+1)*w-1; i++ {
			east, south := h[i+1]-h[i]+h[i+w+1]-h[i+w], h[i+w]-h[i]+h[i+w+1]-h[i+1]
			if east*east+south*south < most*most && (g.Depths == nil || g.Depths[i] <= 0) {
				count++
			}
		}
	}
	return count
}

func (l *Level) writeHeights(w *Writer, t *TileData) string {
	heights, over := t.Heights, heightmap.Range{Lo: l.Scene.Range[0], Hi: l.Scene.Range[1]}
	if l.Engine.SouthFirst {
		heights = heightmap.NewGrid(t.Heights.Window)
		for y := range heights.H {
			copy(heights.Values[y*heights.W:][:heights.W], t.Heights.Values[(heights.H-1-y)*heights.W:])
		}
	}
	name := t.Folder + "/heights"
	switch l.Engine.Heights {
	case R16:
		return w.Write(name+".r16", "heights", func(to io.Writer) error { return export.R16(to, heights, over) })
	case PNG16:
		metadata := export.Metadata{Range: over, CellX: l.Scene.Spacing, CellZ: l.Scene.Spacing}
		return w.Write(name+".png", "heights", func(to io.Writer) error { return export.PNG16(to, heights, metadata) })
	}
	return w.Write(name+".r32", "heights", func(to io.Writer) error { return export.R32(to, heights) })
}

// writeWeights packs surface k into channel k%3 of picture k/3, unless the engine wants them apart. Alpha is left unused,
// since browsers and importers multiply the other channels by it.
func (l *Level) writeWeights(w *Writer, t *TileData) (weights []Weight) {
	const channels = 3
	for k, plane := range t.Weights {
		if slices.Max(plane.Pix) == 0 {
			continue
		}
		if l.Engine.SeparateWeights {
			name := fmt.Sprintf("%s/weight_%s.png", t.Folder, surface.Kind(k))
			weights = append(weights, Weight{Surface: k, File: w.PNG(name, "weights", plane)})
			continue
		}
		name := fmt.Sprintf("%s/weights_%d.png", t.Folder, k/channels)
		if len(weights) == 0 || weights[len(weights)-1].File != name {
			packed, planes := image.NewNRGBA(plane.Rect), t.Weights[k-k%channels:]
			for at := range plane.Pix {
				setPixel(packed, at, [3]uint8{planes[0].Pix[at], planes[1].Pix[at], planes[2].Pix[at]})
			}
			w.PNG(name, "weights", packed)
		}
		weights = append(weights, Weight{Surface: k, File: name, Channel: k % channels})
	}
	return weights
}
