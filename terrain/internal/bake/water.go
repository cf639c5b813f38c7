package bake

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// waterPart is the sea, the lakes and the rivers over the triangles of the ground that have a corner under water.
// A dry corner takes the level of the water beside it, so the sheet stays level and runs into the shore.
func (m *modeller) waterPart(shape *mesh.Triangulation, ground *heightmap.Grid) (_ part, exists bool) {
	sea, hasSea := m.Water.SeaLevel()
	if !hasSea && m.wet == nil {
		return part{}, false
	}
	index := func(p mesh.Point) int { return ground.Index(int(p.X), int(p.Y)) }
	levelOver := func(i int) float32 {
		if m.wet != nil && m.wet.Depth[i] > 0 && (!hasSea || m.wet.Level[i] > float32(sea)) {
			return m.wet.Level[i]
		} else if hasSea && ground.Values[i] <= float32(sea) {
			return float32(sea)
		}
		return stage.NoWater
	}
	covered := shape.Where(func(p mesh.Point) bool { return levelOver(index(p)) != stage.NoWater })
	heights := &heightmap.Grid{Window: ground.Window, Values: slices.Repeat([]float32{stage.NoWater}, len(ground.Values))}
	for corners := range slices.Chunk(covered.Indices, 3) {
		beside := float32(stage.NoWater)
		for _, corner := range corners {
			beside = max(beside, levelOver(index(covered.Points[corner])))
		}
		for _, corner := range corners {
			i := index(covered.Points[corner])
			level := levelOver(i)
			if level == stage.NoWater {
				level = min(m.levelNear(i, beside), ground.Values[i]) // below an outlet it follows the ground down
			}
			heights.Values[i] = max(heights.Values[i], level)
		}
	}
	for i, level := range heights.Values {
		if level == stage.NoWater {
			heights.Values[i] = 0
		} else if m.Recipe.Water.Flatten || m.Water.SeaIsStored {
			heights.Values[i] += m.gap()
		}
	}
	return part{"water", topView, covered, heights}, len(covered.Indices) > 0
}

// levelNear is that of the lake or river close to a dry sample, on which neighbouring chunks agree, or else another.
func (m *modeller) levelNear(i int, otherwise float32) float32 {
	if m.wet != nil && m.wet.Level[i] != stage.NoWater {
		return m.wet.Level[i]
	}
	return otherwise
}
