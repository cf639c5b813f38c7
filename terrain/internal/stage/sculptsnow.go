package stage

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/brush"
)

// A snowfall says how the snow, or the sand, changes on ground that has moved. The cover's own methods blur the ground,
// and would carry a stroke far. So the plain world's snow stays, and thins or gathers by the new height and slope.
type snowfall struct {
	patches       heightmap.Field
	depth         float32 // metres, where it lies well
	line, perFade float32
	holds, sheds  float32 // rise over run
}

// newSnowfall gives nil for a world without snow.
func newSnowfall(plain *Cover) *snowfall {
	if plain.settings.Amount == 0 {
		return nil
	}
	d := plain.newDrift(plain.water.Bedrock)
	return &snowfall{patches: d.patches, depth: d.depth, line: d.line, perFade: d.perFade, holds: d.holds, sheds: d.sheds}
}

// favour is from 0 where none lies to 1.
func (f *snowfall) favour(height float32, slope brush.Slope, patch float32) float32 {
	const fallByPatch, slopeByPatch = 0.55, 0.25
	fallen := portable.Smoothstep(0, 1, float32((height-f.line)*f.perFade)+float32(fallByPatch*patch))
	stays := portable.Smoothstep(f.sheds, f.holds, slope.Steepness()-float32(slopeByPatch*patch))
	return fallen * fallen * stays * stays
}

// fallOn covers a tile, whose blanket is still bare. slopes are the new ones.
func (f *snowfall) fallOn(tile *sculptedTile, c *canvas, slopes []brush.Slope) {
	const (
		trace   = 0.02 // of favour, which keeps a ratio of nothing to nothing at 1
		settled = 0.5  // metres of movement, from which the change counts in full
	)
	for i, patch := range c.read(f.patches) {
		if tile.moved[i] == 0 || tile.wet.Depth != nil && tile.wet.Depth[i] > 0 {
			continue
		}
		was, is := f.favour(c.before[i], c.slopes[i], patch), f.favour(tile.blanket[i], slopes[i], patch)
		depth := c.depths[i] + float32(f.depth*(is-was))
		if is < was {
			depth = c.depths[i] * (is + trace) / (was + trace)
		}
		share := portable.Smoothstep(0, settled, portable.Abs(tile.moved[i]))
		if c.cleared != nil {
			share *= 1 - c.cleared[i]
		}
		tile.blanket[i] += portable.Lerp(c.depths[i], depth, share)
	}
}
