package level

import (
	"context"
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/surface"
)

// lightOn draws how much of the sun and of the sky reaches a tile. No engine's own shadows reach as far as a mountain's.
func (l *Level) lightOn(ctx context.Context, tile heightmap.Window) (*image.NRGBA, error) {
	const coarser = 2 // levels
	closed := foliage.Shade(foliage.Density(l.World.Recipe().Scatter.Density))
	w := tile.Coarser(coarser)
	sun, sky := heightmap.NewGrid(w), heightmap.NewGrid(w)
	open := l.World.Light().Falling(linear.Up, nil, 0).Luminance() + 1e-9
	blocks := w.Split(blockCells)
	err := parallel.For(ctx, len(blocks), func(b int) error {
		g := l.scenery.Ground(blocks[b])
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
		ofSun, ofSky := portable.Bilinear(sun.At, column, row), portable.Bilinear(sky.At, column, row)
		setPixel(picture, at, [3]uint8{linear.Unit8(ofSun), linear.Unit8(ofSky)})
	}
	return picture, err
}
