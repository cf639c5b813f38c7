package stage

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/rounded"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Ice and dunes grow with a world's width, and not with its height, so a world that is far too flat or far too steep has
// heights that run wild. It is refused if a survey finds such a sample. What a survey misses is cut off, sample by sample.
// Neither touches a world whose heights are all sound, and neither depends on the window that is asked for.

// Sound heights, as multiples of world.height.
const (
	lowestSound  = -0.5
	highestSound = 2
)

// soundHeights is the range that the world may fill. It makes room for a height that the recipe asks for in metres.
// An input that keeps its own heights has no such range.
func (w *Works) soundHeights() (_ heightmap.Range, exists bool) {
	height := w.relief.ground.settings.world.Height
	if height == 0 {
		return heightmap.Range{}, false
	}
	lowestBase, highestBase := min(w.Base, 0), max(w.Base, 0)
	for _, f := range slices.Concat(w.relief.guides, w.guides) {
		if f.Height != nil {
			lowestBase = min(lowestBase, *f.Height)
			height = max(height, *f.Height-highestBase)
		}
	}
	sound := heightmap.Range{
		Lo: lowestBase + float64(lowestSound*height),
		Hi: highestBase + float64(highestSound*height),
	}
	if sea, hasSea := w.SeaLevel(); hasSea && w.Water.settings.flatten {
		sound.Hi = max(sound.Hi, sea)
	}
	return sound, true
}

// held cuts a field off at the sound heights.
func (w *Works) held(field heightmap.Field) heightmap.Field {
	sound, exists := w.soundHeights()
	if !exists {
		return field
	}
	lowest, highest := float32(sound.Lo), float32(sound.Hi)
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		field.Fill(dst)
		for i, h := range dst.Values {
			if h > highest {
				dst.Values[i] = highest
			} else if !(h >= lowest) { // or it is not a number
				dst.Values[i] = lowest
			}
		}
	})
}

// A verdict is what a survey makes of a world's heights.
type verdict struct {
	found       heightmap.Range // the extremes that it saw
	wild        bool            // a sample of the finest level is not sound
	comfortable bool            // all that it saw lies well within the sound heights
}

// judge reads the whole world at a coarse level. If that comes near the limits, it looks at the finest level around the extremes.
func (c *Cover) judge(ctx context.Context) (verdict, error) {
	const (
		surveySide  = 129     // samples
		comfort     = 1.0 / 8 // of the sound range, left free at each end
		searchCells = 4       // of the survey, around an extreme
		widestLook  = 64      // samples around an extreme
	)
	sound, exists := c.water.soundHeights()
	if !exists || c.UnchangedInput() != nil {
		return verdict{comfortable: true}, nil
	}
	window := c.Frame.Window(0)
	for max(window.W, window.H) > surveySide {
		window = c.Frame.Window(window.Level + 1)
	}
	survey, err := heightmap.Compute(ctx, c.unheld, window)
	if err != nil {
		return verdict{}, err
	}
	lowest, highest, found := extremes(survey)
	spare := float64(comfort * sound.Span())
	comfortable := found.Lo >= sound.Lo+spare && found.Hi <= sound.Hi-spare
	hiddenDunes := c.settings.Amount > 0 && float64(duneRise*c.Distance(c.settings.Dunes)) > spare
	if window.Level > 0 && comfortable && !hiddenDunes {
		return verdict{found: found, comfortable: true}, nil
	}

	if window.Level > 0 {
		found = heightmap.Range{Lo: math.Inf(1), Hi: math.Inf(-1)}
		for _, i := range [2]int{lowest, highest} {
			place := heightmap.Window{X: i % window.W << window.Level, Y: i / window.W << window.Level, W: 1, H: 1}
			around := place.Grow(min(searchCells<<window.Level, widestLook)).Intersect(c.Frame.Window(0))
			finest, err := heightmap.Compute(ctx, c.unheld, around)
			if err != nil {
				return verdict{}, err
			}
			_, _, there := extremes(finest)
			found = found.Union(there)
		}
	}
	return verdict{
		found:       found,
		wild:        float32(found.Lo) < float32(sound.Lo) || float32(found.Hi) > float32(sound.Hi),
		comfortable: comfortable && found.Lo >= sound.Lo+spare && found.Hi <= sound.Hi-spare,
	}, nil
}

// extremes are the indices of a grid's lowest and highest values, and their range. What is not a number counts as endless.
func extremes(g *heightmap.Grid) (lowest, highest int, found heightmap.Range) {
	for i, h := range g.Values {
		switch {
		case math.IsNaN(float64(h)):
			return i, i, heightmap.Range{Lo: math.Inf(-1), Hi: math.Inf(1)}
		case h < g.Values[lowest]:
			lowest = i
		case h > g.Values[highest]:
			highest = i
		}
	}
	return lowest, highest, heightmap.Range{Lo: float64(g.Values[lowest]), Hi: float64(g.Values[highest])}
}

// refuseWildHeights names only a height that it has tried. If none works, the world stands, cut off at the sound heights.
func (s Stack) refuseWildHeights(ctx context.Context, r recipe.Recipe, input *dem.Elevation, progress Progress) error {
	own, err := s.Cover.judge(ctx)
	if err != nil || !own.wild {
		return err
	}
	for _, height := range heightsToTry(r.World.Height, s.Cover.Side(), own.found) {
		trial := r
		trial.World.Height = height
		var tried verdict
		stack, err := build(ctx, trial, input, s, progress)
		if err == nil {
			tried, err = stack.Cover.judge(ctx)
		}
		if err == nil && tried.comfortable {
			problem := fmt.Sprintf("heights would reach from %.4g to %.4g m, far beyond that, since %s; --height %g works",
				own.found.Lo, own.found.Hi, causeOfWildHeights(r, s.Cover.Side()), height)
			return &recipe.KeyError{Key: "world.height", Value: fmt.Sprint(r.World.Height), Problem: problem}
		}
	}
	return ctx.Err()
}

// isTooSteep reports whether a world may have run wild for being too tall. Any other has done so for being too flat.
func isTooSteep(height, side float64) bool { return height > side/2 }

// heightsToTry are round numbers, the likeliest first. None is more than the side, which would make needles.
func heightsToTry(height, side float64, found heightmap.Range) []float64 {
	const (
		usualShare = 1.0 / 8 // of the side, which a mountain range rises
		tallest    = 1e6     // metres that world.height takes
	)
	usual := min(rounded.Down(usualShare*side), tallest)
	if isTooSteep(height, side) {
		return []float64{usual, rounded.Down(usual / 4), rounded.Down(4 * usual)}
	}
	reach := max(found.Hi, -4*found.Lo)
	heights := []float64{rounded.Up(reach), rounded.Up(2 * reach), rounded.Up(8 * reach)}
	heights = slices.DeleteFunc(heights, func(h float64) bool { return h > min(side, tallest) })
	return append(heights, usual)
}

func causeOfWildHeights(r recipe.Recipe, side float64) string {
	if isTooSteep(r.World.Height, side) {
		return fmt.Sprintf("it is too tall for a world.extent of %.6g m", side)
	}
	return "it is too low for ice and dunes, which grow with world.extent and erosion.hillslope or snow.dunes, or for snow.depth"
}
