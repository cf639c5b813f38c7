package stage

import (
	"slices"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain/internal/brush"
)

// A workpiece is what strokes need of the plain world. It is the same for any strokes.
type workpiece struct {
	Scale
	plain  *Cover
	works  *Works
	ground heightmap.Field // the bedrock, held to sound heights
	lie    heightmap.Field // the land without its detail, down which gullies run
	grower brush.Grower
	snow   *snowfall           // or nil
	beds   func() *brush.Lines // of the roads, and the outlines of the pads
	rivers brush.Memo[int, *brush.Lines]
	basins brush.Memo[int, *basin]
	tiles  brush.Memo[tileName, *sculptedTile]
}

func newWorkpiece(plain *Cover) *workpiece {
	const lieBlur = 40 // metres
	works, detail := plain.water, plain.water.detail
	p := &workpiece{Scale: plain.Scale, plain: plain, works: works, ground: works.held(works.Bedrock), snow: newSnowfall(plain)}
	p.lie = heightmap.Blur(detail.laid(detail.relief.Bedrock), p.Frame, lieBlur)
	p.grower = brush.Grower{Key: p.Key("growth"), Origin: p.origin, Detail: float32(detail.settings.Amount)}
	p.beds = sync.OnceValue(func() *brush.Lines { return works.plan.bedLines() })
	p.tiles.Room = cacheSamples / (tileSide * tileSide)
	return p
}

// A stroke raises, lowers or smooths. It belongs to one workpiece, and follows the same strokes in every sculptor that has it.
type stroke struct {
	guide.Feature
	shape     brush.Shape
	regrading *regrading // or nil far from pads and roads
	// found is the world as a smoothing stroke finds it, at the coarse level at which that is blurred.
	found brush.Memo[heightmap.Window, *foundTile]
}

type foundTile struct{ ground, snow *heightmap.Grid }

// lift is the metres by which it raises its middle.
func (st *stroke) lift() float64 {
	switch st.Kind {
	case guide.Raise:
		return st.Amount
	case guide.Lower:
		return -st.Amount
	}
	return 0
}

// reach is the metres from its line within which it changes anything.
func (st *stroke) reach() float64 {
	if st.regrading != nil {
		return float64(strokeReach * st.Radius)
	}
	return float64(brush.ShapeReach * st.Radius)
}

// A canvas is a window while strokes are laid on it.
type canvas struct {
	*sculptor
	window heightmap.Window
	places brush.Places
	cell   float32

	before  []float32 // the plain ground
	moved   []float32 // metres from there, without what has yet to grow
	growth  *brush.Growth
	slopes  []brush.Slope // of the lie of the land
	depths  []float32     // of the snow, or nil
	filled  []float32     // metres that earthworks have added to the ground, or nil without any
	cleared []float32     // or nil likewise
}

// sculpt gives all that some strokes make of a tile.
func (s *sculptor) sculpt(w heightmap.Window, strokes []int) *sculptedTile {
	c := s.laidOn(w, strokes)
	c.openGorges()
	slopes := c.grow()
	tile := &sculptedTile{moved: c.moved, blanket: make([]float32, len(c.moved))}
	c.keepStoredWater()
	if s.works.inland != nil {
		tile.wet = c.settleWater()
	}
	for i, moved := range c.moved {
		tile.blanket[i] = c.before[i] + moved
	}
	if s.snow != nil {
		s.snow.fallOn(tile, c, slopes)
	}
	return tile
}

func (s *sculptor) laidOn(w heightmap.Window, strokes []int) *canvas {
	c := &canvas{sculptor: s, window: w, places: brush.PlacesOf(s.Frame, w), cell: float32(max(s.Frame.Cell(w.Level)))}
	c.before, c.moved, c.growth = c.read(s.ground), make([]float32, w.W*w.H), brush.NewGrowth(w.W*w.H)
	c.slopes = c.lieOfTheLand()
	if s.snow != nil {
		c.depths = c.over(s.plain.Blanket, c.before)
	}
	if s.works.plan != nil {
		c.filled, c.cleared = c.over(s.works.Bedrock, c.read(s.works.Water.Bedrock)), c.read(s.works.Cleared)
	}
	for _, k := range strokes {
		if s.strokes[k].Kind == guide.Smooth {
			c.smooth(k)
		} else {
			c.raise(s.strokes[k])
		}
	}
	return c
}

func (c *canvas) read(field heightmap.Field) []float32 { return heightmap.Read(field, c.window).Values }

// over is how far a field lies over some heights.
func (c *canvas) over(field heightmap.Field, heights []float32) []float32 {
	values := c.read(field)
	for i, h := range heights {
		values[i] -= h
	}
	return values
}

func (c *canvas) lieOfTheLand() []brush.Slope {
	w, slopes := c.window, make([]brush.Slope, c.places.Len())
	lie := heightmap.Borrow(c.lie, w.Grow(1))
	defer heightmap.Release(lie)
	cellX, cellZ := c.Frame.Cell(w.Level)
	perX, perZ := float32(0.5/cellX), float32(0.5/cellZ)
	for y := range w.H {
		north, row, south := lie.Row(w.Y+y-1), lie.Row(w.Y+y), lie.Row(w.Y+y+1)
		for x := range w.W {
			slopes[y*w.W+x] = brush.Slope{(row[x+2] - row[x]) * perX, (south[x+1] - north[x+1]) * perZ}
		}
	}
	return slopes
}

// raise lowers too.
func (c *canvas) raise(st *stroke) {
	const unseen, inFull = 0.2, 0.6 // cells in a radius: on a coarse level a narrow stroke would be a few spikes
	seen := float32(1)
	if c.window.Level > 0 {
		seen = portable.Smoothstep(unseen, inFull, float32(st.Radius)/c.cell)
	}
	if seen == 0 {
		return
	}
	lift := float32(float32(st.lift()) * seen)
	grow, lifts := c.growth.Adder(st.Radius, float64(lift)), c.moved
	if st.regrading != nil {
		lifts = make([]float32, len(c.moved))
	}
	st.shape.Weigh(c.places, func(i int, t brush.Touch) {
		lifts[i] += float32(lift * t.Value)
		grow(i, t)
	})
	if st.regrading != nil {
		c.raiseWithBeds(st, lifts, seen)
	}
}

// smooth draws the ground towards a blur of what the strokes before it have left.
func (c *canvas) smooth(k int) {
	const inFull = 0.7 // of the shape's weight
	st := c.strokes[k]
	part := samplesIn(c.Frame, c.window, st.shape.Box.Grown(st.reach()))
	if part.Empty() || st.Radius <= min(c.Frame.Cell(c.window.Level)) { // there is nothing so fine
		return
	}
	blurred := func(plane func(*foundTile) *heightmap.Grid) *heightmap.Grid {
		return heightmap.Borrow(heightmap.Blur(c.foundBy(k, plane), c.Frame, st.Radius), part)
	}
	var snow *heightmap.Grid
	ground := blurred(func(t *foundTile) *heightmap.Grid { return t.ground })
	if c.depths != nil {
		snow = blurred(func(t *foundTile) *heightmap.Grid { return t.snow })
	}
	defer heightmap.Release(ground, snow)
	spared := c.sparing(min(float32(st.Radius)/2, widestBlend))
	st.shape.Weigh(c.places, func(i int, t brush.Touch) {
		share := float32(float32(st.Amount) * portable.Smoothstep(0, inFull, t.Value) * spared(i))
		x, y := c.window.X+i%c.window.W, c.window.Y+i/c.window.W
		c.moved[i] = portable.Lerp(c.moved[i], ground.At(x, y)-c.before[i], share)
		c.growth.Keep(i, 1-share)
		if snow != nil {
			c.depths[i] = portable.Lerp(c.depths[i], snow.At(x, y), share)
		}
	})
}

// foundBy is a plane of the world as it is before a stroke. That stroke remembers it, so margins do not add up along a chain of them.
func (s *sculptor) foundBy(k int, plane func(*foundTile) *heightmap.Grid) heightmap.Field {
	const side = 16 // samples
	find := func(w heightmap.Window) *foundTile {
		strokes := s.reaching(w)
		earlier, _ := slices.BinarySearch(strokes, k)
		c := s.laidOn(w, strokes[:earlier])
		c.grow()
		for i, h := range c.before {
			c.moved[i] += h
		}
		return &foundTile{&heightmap.Grid{Window: w, Values: c.moved}, &heightmap.Grid{Window: w, Values: c.depths}}
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		for w := range brush.Tiles(dst.Window, side) {
			dst.Paste(plane(s.strokes[k].found.Get(w, func() *foundTile { return find(w) })))
		}
	})
}

// grow adds the spurs and gullies, but not on pads, roads and rivers. It gives the slopes that they leave.
func (c *canvas) grow() []brush.Slope {
	const fadeRun = 15 // metres
	spared, slopes := c.sparing(fadeRun), make([]brush.Slope, len(c.moved))
	for i := range c.moved {
		var grown float32
		grown, slopes[i] = c.grower.Grow(c.growth, i, c.places.At(i), c.cell, c.slopes[i])
		c.moved[i] += float32(grown * spared(i))
	}
	return slopes
}

// sparing gives a function that is 0 at a sample on a pad, a road or a river, and 1 from so many metres away.
func (c *canvas) sparing(run float32) func(i int) float32 {
	toBeds, toRivers := c.toBeds(run), c.toRivers(run)
	return func(i int) float32 {
		nearest := run
		if toBeds != nil {
			nearest = min(nearest, toBeds[i])
		}
		if toRivers != nil {
			nearest = min(nearest, toRivers[i])
		}
		return portable.Smoothstep(0, run, nearest)
	}
}
