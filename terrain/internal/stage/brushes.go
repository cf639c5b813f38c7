package stage

import (
	"context"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/terrain/internal/brush"
)

// strokeReach is how many radii from its line a stroke may change anything.
const strokeReach = 3

// Brushes is the finished terrain with its strokes.
//
// They come last, and each changes a sample by what is known of that sample and of the plain world alone. So nothing changes
// beyond a stroke's reach, and the plain world, with all that its caches hold, serves for every set of strokes.
type Brushes struct {
	// Moved is the metres by which strokes have lifted the ground. It is nil without any that could.
	Moved heightmap.Field
	// Woods is up to 1 where forest is painted, and down to −1 in a clearing. It is nil without either.
	Woods heightmap.Field

	strokes  placedGuides
	plain    *Cover
	cover    *Cover    // with the strokes
	sculptor *sculptor // or nil
}

// newBrushes takes from an earlier stage, which may be nil, all that it had made of the strokes with which both begin.
func newBrushes(ctx context.Context, strokes placedGuides, plain *Cover, earlier *Brushes) (*Brushes, error) {
	if earlier != nil && earlier.plain == plain && slices.EqualFunc(strokes, earlier.strokes, sameStroke) {
		return earlier, nil
	}
	b := &Brushes{strokes: strokes, plain: plain, cover: plain}
	var sculpting, painting placedGuides
	for _, f := range strokes {
		if f.Kind == guide.Forest || f.Kind == guide.Clearing {
			painting = append(painting, f)
		} else {
			sculpting = append(sculpting, f)
		}
	}
	b.Woods = paintedWoods(painting, plain.Scale)
	if len(sculpting) == 0 {
		return b, nil
	}
	before := new(sculptor)
	if earlier != nil && earlier.plain == plain && earlier.sculptor != nil {
		before = earlier.sculptor
	} else {
		before.workpiece = newWorkpiece(plain)
	}
	var err error
	if b.sculptor, err = before.with(ctx, sculpting); err != nil {
		return nil, err
	}
	if b.sculptor == before {
		b.cover, b.Moved = earlier.cover, earlier.Moved
		return b, nil
	}
	b.cover, b.Moved = b.sculptor.cover(), b.sculptor.lifted(zero)
	return b, nil
}

func sameStroke(a, b guide.Feature) bool {
	return a.Kind == b.Kind && a.Radius == b.Radius && a.Amount == b.Amount && slices.EqualFunc(a.Parts, b.Parts, slices.Equal)
}

// paintedWoods lays each stroke over those before it.
func paintedWoods(strokes placedGuides, scale Scale) heightmap.Field {
	if len(strokes) == 0 {
		return nil
	}
	patches, boxes := make([]brush.Patch, len(strokes)), make([]plane.Box, len(strokes))
	for k, f := range strokes {
		patches[k] = brush.NewPatch(f.Parts, f.Radius)
		boxes[k] = patches[k].Box
	}
	index, key := brush.NewIndex(boxes), scale.Key("woods")
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		clear(dst.Values)
		places := brush.PlacesOf(scale.Frame, dst.Window)
		for _, k := range index.Meeting(places.Box()) {
			paint := float32(1)
			if strokes[k].Kind == guide.Clearing {
				paint = -1
			}
			patches[k].Cover(places, key, func(i int, share float32) {
				dst.Values[i] = float32(dst.Values[i]*(1-share)) + float32(paint*share)
			})
		}
	})
}

// A sculptor has the strokes that move the ground.
type sculptor struct {
	*workpiece
	strokes []*stroke
	index   *brush.Index
	roads   []builtRoad
}

// with is a sculptor of the same workpiece and other strokes, or itself if they are the same.
func (s *sculptor) with(ctx context.Context, features placedGuides) (*sculptor, error) {
	shared := 0
	for shared < min(len(features), len(s.strokes)) && sameStroke(s.strokes[shared].Feature, features[shared]) {
		shared++
	}
	if shared == len(features) && shared == len(s.strokes) {
		return s, nil
	}
	next := &sculptor{workpiece: s.workpiece, strokes: slices.Clone(s.strokes[:shared])}
	beds := newBedLevels(s.workpiece, next.strokes)
	for _, f := range features[shared:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		st := &stroke{Feature: f, shape: brush.NewShape(f.Parts[0], f.Radius)}
		st.regrading = beds.regrade(ctx, st)
		next.strokes = append(next.strokes, st)
	}
	boxes := make([]plane.Box, len(next.strokes))
	for k, st := range next.strokes {
		boxes[k] = st.shape.Box.Grown(st.reach())
	}
	next.index, next.roads = brush.NewIndex(boxes), beds.builtRoads()
	return next, ctx.Err()
}

// reaching lists, in their order, the strokes that may change a window.
func (s *sculptor) reaching(w heightmap.Window) []int {
	frame := s.Frame
	box := plane.Box{
		Min: plane.Point{frame.X(w.X, w.Level), frame.Z(w.Y, w.Level)},
		Max: plane.Point{frame.X(w.X+w.W-1, w.Level), frame.Z(w.Y+w.H-1, w.Level)},
	}
	return slices.DeleteFunc(s.index.Meeting(box), func(k int) bool { return !s.strokes[k].shape.MayReach(box, s.strokes[k].reach()) })
}

// A tileName tells tiles apart for every sculptor of a workpiece: one that shares a stroke shares all before it.
type tileName struct {
	window heightmap.Window
	last   *stroke // that reaches it
}

// A sculptedTile is what strokes make of some samples. It counts only at those whose ground they have moved.
type sculptedTile struct {
	moved   []float32 // metres
	blanket []float32
	wet     Wetness // whose planes are nil where they are as they were
}

const tileSide = 64 // samples

// overlaid is a plain field, with another value at each sample that has moved.
func (s *sculptor) overlaid(plain heightmap.Field, value func(t *sculptedTile, i int, was float32) float32) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		plain.Fill(dst)
		for window := range brush.Tiles(dst.Window, tileSide) {
			part := dst.Intersect(window)
			if len(s.reaching(part)) == 0 {
				continue
			}
			strokes := s.reaching(window)
			if len(strokes) == 0 {
				continue
			}
			name := tileName{window, s.strokes[strokes[len(strokes)-1]]}
			tile := s.tiles.Get(name, func() *sculptedTile { return s.sculpt(window, strokes) })
			for y := part.Y; y < part.Y+part.H; y++ {
				row, first := dst.Span(part.X, y, part.W), window.Index(part.X, y)
				for x, was := range row {
					if tile.moved[first+x] != 0 {
						row[x] = value(tile, first+x, was)
					}
				}
			}
		}
	})
}

func (s *sculptor) lifted(plain heightmap.Field) heightmap.Field {
	return s.overlaid(plain, func(t *sculptedTile, i int, was float32) float32 { return was + t.moved[i] })
}

// cover is the last two stages as the strokes leave them.
func (s *sculptor) cover() *Cover {
	plain, works := s.plain, *s.plain.water
	works.Bedrock, works.roads = s.lifted(works.Bedrock), s.roads
	if works.inland != nil {
		replaced := func(field heightmap.Field, plane func(*Wetness) []float32) heightmap.Field {
			return s.overlaid(field, func(t *sculptedTile, i int, was float32) float32 {
				if values := plane(&t.wet); values != nil {
					return values[i]
				}
				return was
			})
		}
		works.wet = wetFields{
			level: replaced(works.wet.level, func(w *Wetness) []float32 { return w.Level }),
			depth: replaced(works.wet.depth, func(w *Wetness) []float32 { return w.Depth }),
			share: replaced(works.wet.share, func(w *Wetness) []float32 { return w.Share }),
			bank:  replaced(works.wet.bank, func(w *Wetness) []float32 { return w.Bank }),
		}
	}
	c := &Cover{Scale: plain.Scale, settings: plain.settings, water: &works, sculptor: s}
	c.Blanket = s.overlaid(plain.Blanket, func(t *sculptedTile, i int, _ float32) float32 { return t.blanket[i] })
	c.Surface, c.Top = works.stored(c.Blanket), works.over(c.Blanket)
	c.Bare, c.Rock = works.stored(s.lifted(s.ground)), s.lifted(plain.Rock)
	return c
}

// unseen is the most by which strokes too narrow for a coarse window may lower and lift the ground between its samples.
func (s *sculptor) unseen(w heightmap.Window) (most heightmap.Range) {
	const wellSeen = 3 // cells in a radius
	cell, stacked := max(s.Frame.Cell(w.Level)), make([]heightmap.Range, w.W*w.H)
	for _, k := range s.reaching(w.Grow(1)) {
		st := s.strokes[k]
		part := samplesIn(s.Frame, w, st.shape.Box.Grown(st.reach()+cell))
		for i := 0; st.Radius < wellSeen*cell && i < part.W*part.H; i++ {
			r := &stacked[w.Index(part.X+i%part.W, part.Y+i/part.W)]
			r.Lo, r.Hi = r.Lo+min(st.lift(), 0), r.Hi+max(st.lift(), 0)
			most = most.Union(*r)
		}
	}
	return most
}
