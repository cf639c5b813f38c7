package level

import (
	"context"
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/surface"
)

// lightOn draws how much of the sun and of the sky reaches a tile. No engine's own shadows reach as far as a mountain's.
func (l *Level) lightOn(ctx context.Context, tile heightmap.Window) (*image.NRGBA, error) {
	const (
		coarser              = 2 // levels
		skyThroughFullCanopy = 0.5
		usualDensity         = 0.5
	)
	density := l.World.Recipe().Scatter.Density
	if density < 0 {
		density = usualDensity
	}
	closed := float32(math.Sqrt(density)) * (1 - skyThroughFullCanopy)
	w := tile.Coarser(coarser)
	sun, sky := heightmap.NewGrid(w), heightmap.NewGrid(w)
	open := l.World.Light().Falling(linear.Up, nil, 0).Luminance() + 1e-9
	blocks := w.Split(blockCells)
	err := parallel.For(ctx, len(blocks), func(b int) error {
		g := l.scenery(blocks[b])
		for i := range g.Sunlight {
			at := w.Index(blocks[b].X+i%blocks[b].W, blocks[b].Y+i/blocks[b].W)
			forest := float32(g.Shares[i].Of(surface.Forest)) / math.MaxUint8
			sun.Values[at], sky.Values[at] = g.Sunlight[i], g.Skylight[i].Luminance()/open*(1-closed*forest)
		}
		return nil
	})
	side := (tile.W-1)>>coarser + 1
	picture, step := image.NewNRGBA(image.Rect(0, 0, side, side)), float64(tile.W-1)/float64(side-1)
	for at := range side * side {
		x, y := float64(at%side)*step, float64(at/side)*step
		column, row := (float64(tile.X)+x)/(1<<coarser), (float64(tile.Y)+y)/(1<<coarser)
		setPixel(picture, at, [3]uint8{linear.Unit8(between(sun, column, row)), linear.Unit8(between(sky, column, row))})
	}
	return picture, err
}

// between reads a grid between its samples.
func between(g *heightmap.Grid, column, row float64) float32 {
	west, north := int(math.Floor(column)), int(math.Floor(row))
	upper := portable.Lerp(g.At(west, north), g.At(west+1, north), portable.Fraction(column))
	lower := portable.Lerp(g.At(west, north+1), g.At(west+1, north+1), portable.Fraction(column))
	return portable.Lerp(upper, lower, portable.Fraction(row))
}
