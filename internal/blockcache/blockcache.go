// Package blockcache remembers the blocks of a stage, so that the margins of
// neighbouring windows are computed once. Values do not depend on the window,
// so what is remembered or forgotten never shows in a result.
package blockcache

import (
	"container/list"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
)

// apron is how many samples around the world, at every level, come from the
// stage itself. It is more than any blur reaches; beyond it the last value repeats.
const apron = 16

// A Stage computes several grids, called channels, for one window.
type Stage func(w heightmap.Window) []*heightmap.Grid

// A Cache holds the most recently used blocks of a stage.
type Cache struct {
	frame  heightmap.Frame
	stage  Stage
	budget int

	mutex  sync.Mutex
	blocks map[heightmap.Window]*list.Element
	recent list.List // of *block, the latest first
	held   int
}

type block struct {
	window   heightmap.Window
	channels func() []*heightmap.Grid
}

// New caches a stage, holding about budget samples of each channel.
func New(frame heightmap.Frame, budget int, stage Stage) *Cache {
	return &Cache{frame: frame, stage: stage, budget: budget, blocks: map[heightmap.Window]*list.Element{}}
}

// Field caches a single field.
func Field(frame heightmap.Frame, budget int, field heightmap.Field) heightmap.Field {
	return New(frame, budget, func(w heightmap.Window) []*heightmap.Grid {
		return []*heightmap.Grid{heightmap.Read(field, w)}
	}).Channel(0)
}

// Channel is one of the stage's grids as a field.
func (c *Cache) Channel(channel int) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		domain := c.frame.Window(dst.Level).Grow(apron)
		near := nearestPart(domain, dst.Window)
		if near == dst.Window {
			c.gather(dst, domain, channel)
			return
		}
		known := heightmap.NewGrid(near)
		c.gather(known, domain, channel)
		for y := dst.Y; y < dst.Y+dst.H; y++ {
			row := dst.Row(y)
			for i := range row {
				row[i] = known.At(dst.X+i, y)
			}
		}
	})
}

// nearestPart is the part of domain that holds the nearest sample to each of w's.
func nearestPart(domain, w heightmap.Window) heightmap.Window {
	column := func(x int) int { return min(max(x, domain.X), domain.X+domain.W-1) }
	row := func(y int) int { return min(max(y, domain.Y), domain.Y+domain.H-1) }
	x, y := column(w.X), row(w.Y)
	return heightmap.Window{X: x, Y: y, W: column(w.X+w.W-1) - x + 1, H: row(w.Y+w.H-1) - y + 1, Level: w.Level}
}

func (c *Cache) gather(dst *heightmap.Grid, domain heightmap.Window, channel int) {
	width, height := evenSide(domain.W), evenSide(domain.H)
	for y := dst.Y - (dst.Y-domain.Y)%height; y < dst.Y+dst.H; y += height {
		for x := dst.X - (dst.X-domain.X)%width; x < dst.X+dst.W; x += width {
			w := domain.Intersect(heightmap.Window{X: x, Y: y, W: width, H: height})
			dst.Paste(c.block(w).channels()[channel])
		}
	}
}

// evenSide is the side of the fewest equal blocks that span n samples.
func evenSide(n int) int {
	blocks := (n-1)/heightmap.BlockSide + 1
	return (n-1)/blocks + 1
}

func (c *Cache) block(w heightmap.Window) *block {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if element, ok := c.blocks[w]; ok {
		c.recent.MoveToFront(element)
		return element.Value.(*block)
	}
	for c.held > c.budget {
		oldest := c.recent.Remove(c.recent.Back()).(*block).window
		delete(c.blocks, oldest)
		c.held -= oldest.W * oldest.H
	}
	b := &block{w, sync.OnceValue(func() []*heightmap.Grid { return c.stage(w) })}
	c.blocks[w] = c.recent.PushFront(b)
	c.held += w.W * w.H
	return b
}
