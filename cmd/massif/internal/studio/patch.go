package studio

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain"
)

// sendPatches sends the ground under the strokes that have come or gone, for the page to paste into the layers that it has.
// That is only a first sight of them: shade and drifted snow reach further, and come with the whole layers.
func (s *Server) sendPatches(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	_, touches := splitGuides(r.Guides.Features)
	strokes := changedStrokes(asked.Have.Touches, touches)
	if len(strokes) == 0 {
		return nil
	}
	if g := asked.Gaze; g != nil {
		near, rings, err := s.closeView(ctx, r, g)
		if err != nil {
			return err
		}
		if err := patch(ctx, out, near, rings, strokes); err != nil {
			return err
		}
	}
	world, err := s.worlds.whole(ctx, r)
	if err != nil {
		return err
	}
	return patch(ctx, out, world, []piece{{kind: "ground", window: shownOf(world)}}, strokes)
}

// changedStrokes are those that only one of two texts has, the latest first. Many would be no quicker than the whole.
func changedStrokes(before, after string) (strokes []guide.Feature) {
	const most = 4
	old, now := strings.Split(before, betweenGuides), strings.Split(after, betweenGuides)
	added := map[string]int{}
	for _, text := range now {
		added[text]++
	}
	for _, text := range old {
		added[text]--
	}
	for _, text := range slices.Backward(slices.Concat(old, now)) {
		if added[text] == 0 || len(strokes) == most {
			continue
		}
		added[text] = 0
		if parsed, err := guide.Parse(text); err == nil && len(parsed) == 1 && parsed[0].IsBrush() && parsed[0].CRS == "" {
			strokes = append(strokes, parsed[0])
		}
	}
	return strokes
}

// patch sends each stroke's part of some layers, which begin with the finest. It stops at the first that holds all of the stroke.
func patch(ctx context.Context, out *stream, world *terrain.World, layers []piece, strokes []guide.Feature) error {
	for _, stroke := range strokes {
		for _, layer := range layers {
			under := windowUnder(stroke, world, layer.window.Level)
			part := piece{kind: layer.kind + " patch", window: under.Intersect(layer.window), backdrop: layer.backdrop}
			if min(part.window.W, part.window.H) < 2 {
				continue
			}
			if err := part.sendPatch(ctx, out, world); err != nil {
				return err
			}
			if part.window == under {
				break
			}
		}
	}
	return nil
}

// windowUnder has the samples that a stroke changes enough to see.
func windowUnder(stroke guide.Feature, world *terrain.World, level int) heightmap.Window {
	const (
		seenWithin  = 2 // radii
		sparedCells = 2
	)
	frame, place := world.Frame(), world.Georeference()
	var samples []plane.Point
	for _, p := range stroke.Parts[0] {
		column, row := place.Locate(p[0], p[1])
		samples = append(samples, plane.Point{column, row})
	}
	box, whole := plane.BoxOf(samples), frame.Window(level)
	reach := seenWithin * stroke.Radius / min(frame.CellX, frame.CellZ)
	index := func(sample float64, count int) int {
		return int(portable.Clamp(math.Ldexp(sample, -level), 0, float64(count)))
	}
	west, east := index(box.Min[0]-reach, whole.W), index(box.Max[0]+reach, whole.W)
	north, south := index(box.Min[1]-reach, whole.H), index(box.Max[1]+reach, whole.H)
	return heightmap.Window{X: west, Y: north, W: east - west + 1, H: south - north + 1, Level: level}.Grow(sparedCells).Intersect(whole)
}
