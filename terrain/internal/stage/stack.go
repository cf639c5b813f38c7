// Package stage makes a world's heights: ground → relief → detail → water → earthworks → cover → brushes.
//
// A stage is made from its own settings and the stage before it, and is given nothing
// else. So a stage whose settings and predecessor are unchanged can be shared between worlds.
package stage

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// cacheSamples is how much of a field stays in memory: enough for a 2049² world and its coarser levels.
const cacheSamples = 6 << 20

// A Stack is every stage of one world.
type Stack struct {
	Ground *Ground
	Relief *Relief
	Detail *Detail
	Water  *Water
	// Works and Cover are as the brushes leave them.
	Works   *Works
	Cover   *Cover
	Brushes *Brushes

	earthworks placedGuides // as the recipe names them
	strokes    placedGuides
	routing    routing
	clipping   string // what became of guides that run off the ground, or ""
}

// Warnings say where the heights may not be what the recipe meant.
func (s Stack) Warnings() []string {
	warnings := slices.Concat(s.Works.warnings, s.warnOfDeepRoads())
	if s.clipping == "" {
		return warnings
	}
	return append([]string{s.clipping}, warnings...)
}

// Build makes the stages of a normalized recipe, and takes from an earlier stack of the same input those that still hold.
// It refuses a world whose heights run wild, if another world.height would tame them.
func Build(ctx context.Context, r recipe.Recipe, input *dem.Elevation, earlier Stack, progress Progress) (Stack, error) {
	if earlier.Brushes != nil {
		earlier.Works, earlier.Cover = earlier.Brushes.plain.water, earlier.Brushes.plain
	}
	s, err := build(ctx, r, input, earlier, progress)
	if err == nil && s.Cover != earlier.Cover {
		err = s.refuseWildHeights(ctx, r, input, progress)
	}
	if err == nil {
		s.Brushes, err = newBrushes(ctx, s.strokes, s.Cover, earlier.Brushes)
	}
	if err == nil {
		s.Works, s.Cover = s.Brushes.cover.water, s.Brushes.cover
	}
	return s, err
}

// build makes every stage but the brushes.
func build(ctx context.Context, r recipe.Recipe, input *dem.Elevation, earlier Stack, progress Progress) (s Stack, err error) {
	s = earlier
	frame, err := r.Frame(input)
	if err != nil {
		return s, err
	}
	solved, err := solvedFrame(r, input, frame)
	if err != nil {
		return s, err
	}
	mask, err := readMask(ctx, r.Shape, s.Ground)
	if err != nil {
		return s, err
	}
	if settings := groundSettingsOf(r, solved, mask); s.Ground == nil || s.Ground.settings != settings {
		if s.Ground, err = newGround(ctx, settings, input, mask); err != nil {
			return s, err
		}
	}
	guides, err := s.Ground.placeGuides(ctx, r.Guides.Features)
	if err != nil {
		return s, err
	}
	steering, earthworks := guides.steering, guides.earthworks
	s.clipping, s.earthworks, s.strokes = guides.warning, earthworks, guides.strokes
	relief := reliefSettings{r.Erosion, r.Geology, r.Glaciers, r.Strata, steering.identity()}
	if s.Ground != earlier.Ground || s.Relief.settings != relief {
		if s.Relief, err = newRelief(ctx, relief, steering, s.Ground, progress); err != nil {
			return s, err
		}
	}
	if detail := (detailSettings{r.Detail, frame}); s.Relief != earlier.Relief || s.Detail.settings != detail {
		if s.Detail, err = newDetail(ctx, detail, s.Relief); err != nil {
			return s, err
		}
	}
	water := waterSettings{r.Water.Level, r.Water.Flatten, r.Water.Lakes, r.Water.Rivers}
	if s.Detail != earlier.Detail || s.Water.settings != water {
		if s.Water, err = newWater(ctx, water, s.Detail, earlier.Water, progress); err != nil {
			return s, err
		}
	}
	if earthworks, s.routing, err = findRoutes(ctx, earthworks, s.Water, earlier.routing, progress); err != nil {
		return s, err
	}
	if s.Water != earlier.Water || s.Works.settings != earthworks.identity() {
		if s.Works, err = newWorks(ctx, earthworks, s.Water); err != nil {
			return s, err
		}
	}
	if s.Works != earlier.Works || s.Cover.settings != r.Snow {
		s.Cover = newCover(r.Snow, s.Works)
	}
	return s, ctx.Err()
}
