package stage

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
)

// Works is the ground with its pads and roads. They come after the water, which passes under them as through a culvert.
type Works struct {
	*Water
	// Bedrock is the ground under the water and the snow, with any glaciers.
	Bedrock heightmap.Field
	// Road is 1 on a road, and Cleared on a road or a pad. Both are nil without earthworks.
	Road, Cleared heightmap.Field

	settings string
	guides   placedGuides
	plan     *worksPlan      // or nil
	levels   heightmap.Range // of all the beds
	wet      wetFields
	warnings []string
	roads    []builtRoad
}

func newWorks(ctx context.Context, features placedGuides, water *Water) (*Works, error) {
	w := &Works{Water: water, Bedrock: water.Bedrock, settings: features.identity(), guides: features}
	if water.inland != nil {
		w.wet = water.inland.wetFields
	}
	if len(features) == 0 {
		return w, nil
	}
	plan, err := surveyWorks(ctx, features, w)
	if err != nil {
		return nil, err
	}
	w.warnings = plan.warnOfPits()
	w.plan, w.roads = plan, plan.builtRoads()
	drawn := heightmap.CacheTogether(plan.draw, 3, w.Frame, cacheSamples)
	w.Bedrock, w.Road, w.Cleared, w.levels = drawn[0], drawn[1], drawn[2], plan.levels()
	if water.inland != nil {
		w.wet.depth, w.wet.share, w.wet.bank = w.drained(w.wet.depth), w.drained(w.wet.share), w.drained(w.wet.bank)
	}
	return w, nil
}

// drained is a plane of the wetness, with 0 where the ground has been cleared, cut, or raised out of the water.
func (w *Works) drained(field heightmap.Field) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		field.Fill(dst)
		read := func(field heightmap.Field) []float32 { return heightmap.Read(field, dst.Window).Values }
		before, after, level, cleared := read(w.Water.Bedrock), read(w.Bedrock), read(w.inland.level), read(w.Cleared)
		for i := range dst.Values {
			if cleared[i] == 1 || after[i] < before[i] && before[i] >= level[i] || after[i] > max(before[i], level[i]) {
				dst.Values[i] = 0
			}
		}
	})
}

// Wetness is the lakes and rivers of a window, or nil if the world has none.
func (w *Works) Wetness(window heightmap.Window) *Wetness {
	return w.WetnessBy(func(field heightmap.Field) []float32 { return heightmap.Read(field, window).Values })
}

// WetnessBy is the same for the window that a function reads.
func (w *Works) WetnessBy(read func(heightmap.Field) []float32) *Wetness {
	if w.inland == nil {
		return nil
	}
	return &Wetness{read(w.wet.level), read(w.wet.depth), read(w.wet.share), read(w.wet.bank)}
}

// over is some ground as it is seen from above: the surface of the water where there is any.
func (w *Works) over(ground heightmap.Field) heightmap.Field {
	sea, hasSea := w.SeaLevel()
	if !hasSea && w.inland == nil {
		return ground
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		ground.Fill(dst)
		if w.inland != nil {
			levels := heightmap.Read(w.wet.level, dst.Window).Values
			for i, depth := range heightmap.Read(w.wet.depth, dst.Window).Values {
				if depth > 0 {
					dst.Values[i] = levels[i]
				}
			}
		}
		for i := 0; hasSea && i < len(dst.Values); i++ {
			if dst.Values[i] < float32(sea) {
				dst.Values[i] = float32(sea)
			}
		}
	})
}

// stored is some ground as heightmaps hold it.
func (w *Works) stored(ground heightmap.Field) heightmap.Field {
	if w.Water.settings.flatten {
		return w.over(ground)
	}
	return ground
}
