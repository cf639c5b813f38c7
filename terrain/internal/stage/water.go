package stage

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain/recipe"
)

type waterSettings struct {
	sea     recipe.Length
	flatten bool
}

// Water is the relief with its sea.
type Water struct {
	Scale
	// Bedrock is the ground under the water and the snow.
	Bedrock heightmap.Field

	settings waterSettings
	relief   *Relief
}

func newWater(s waterSettings, relief *Relief) *Water {
	return &Water{Scale: relief.Scale, Bedrock: relief.Bedrock, settings: s, relief: relief}
}

// SeaLevel is the height of the sea in metres, if there is one.
func (w *Water) SeaLevel() (level float64, exists bool) {
	return float64(float32(w.Altitude(w.settings.sea))), w.settings.sea.Unit != ""
}

// over is some ground as it is seen from above: the surface of the water where there is any.
func (w *Water) over(ground heightmap.Field) heightmap.Field {
	level, exists := w.SeaLevel()
	if !exists {
		return ground
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		ground.Fill(dst)
		for i, h := range dst.Values {
			if h < float32(level) {
				dst.Values[i] = float32(level)
			}
		}
	})
}

// stored is some ground as heightmaps hold it.
func (w *Water) stored(ground heightmap.Field) heightmap.Field {
	if w.settings.flatten {
		return w.over(ground)
	}
	return ground
}
