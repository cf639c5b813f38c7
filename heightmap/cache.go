package heightmap

import (
	"container/list"
	"slices"
	"sync"
	"sync/atomic"
)

// apron is how many samples around the world, at every level, come from the
// stage itself. It is more than any blur reaches; beyond it the last value repeats.
const apron = 16

// Cache remembers about so many samples of a costly field, so that the margins of neighbouring
// windows are computed once. If it is asked again for what it has just forgotten, it makes room for up to twice as many.
// Values do not depend on the window, so what is remembered or forgotten never shows.
// From 16 samples beyond the world's edge, at any level, the last value repeats.
func Cache(field Field, frame Frame, samples int) Field {
	if field == nil {
		return nil
	}
	return CacheTogether(func(w Window) []*Grid { return []*Grid{Read(field, w)} }, 1, frame, samples)[0]
}

// CacheTogether is [Cache] for n fields that are computed at once: stage gives n grids for any window.
func CacheTogether(stage func(Window) []*Grid, n int, frame Frame, samples int) []Field {
	// A margin of even one sample brings in a ring of blocks, and at a coarse level those cover much ground.
	return CacheInBlocks(stage, n, frame, samples, []int{96, 64, 64, 64, 32})
}

// CacheInBlocks is [CacheTogether] for a stage whose wide margins call for large blocks. sides suggests a block's side at each level,
// and the last stands for all coarser levels. The cache may choose others, which changes no value.
func CacheInBlocks(stage func(Window) []*Grid, n int, frame Frame, samples int, sides []int) []Field {
	fields := make([]Field, max(n, 0))
	if stage == nil || frame.Check() != nil || len(sides) == 0 || slices.Min(sides) < apron {
		return fields
	}
	c := &cache{frame: frame, stage: stage, sides: sides, budget: max(samples, 0), spare: max(samples, 0)}
	for i := range fields {
		fields[i] = c.channel(i)
	}
	return fields
}

// A cache holds the most recently used blocks of a stage.
type cache struct {
	frame Frame
	stage func(Window) []*Grid
	sides []int

	mutex     sync.Mutex
	held      shelf
	budget    int   // samples
	forgotten shelf // blocks without their values, which the spare samples would have held
	spare     int   // that the budget may still grow by
}

// A shelf has blocks in the order of their last use.
type shelf struct {
	blocks  map[Window]*list.Element
	recent  list.List // of *block, the latest first
	samples int
}

func (s *shelf) put(b *block) {
	if s.blocks == nil {
		s.blocks = map[Window]*list.Element{}
	}
	s.blocks[b.window] = s.recent.PushFront(b)
	s.samples += b.window.W * b.window.H
}

func (s *shelf) remove(element *list.Element) Window {
	w := s.recent.Remove(element).(*block).window
	delete(s.blocks, w)
	s.samples -= w.W * w.H
	return w
}

type block struct {
	window   Window
	channels func() []*Grid
	begun    atomic.Bool
}

// channel is one of the stage's grids as a field.
func (c *cache) channel(channel int) Field {
	return FieldFunc(func(dst *Grid) {
		domain := c.frame.Window(dst.Level).Grow(apron)
		near := nearestPart(domain, dst.Window)
		if near == dst.Window {
			c.gather(dst, domain, channel)
			return
		}
		known := Borrow(nil, near)
		defer Release(known)
		c.gather(known, domain, channel)
		for y := dst.Y; y < dst.Y+dst.H; y++ {
			row := dst.Row(y)
			nearest := known.Row(min(max(y, near.Y), near.Y+near.H-1))
			for i := range row {
				row[i] = nearest[min(max(dst.X+i-near.X, 0), near.W-1)]
			}
		}
	})
}

// nearestPart is the part of domain that holds the nearest sample to each of w's.
func nearestPart(domain, w Window) Window {
	column := func(x int) int { return min(max(x, domain.X), domain.X+domain.W-1) }
	row := func(y int) int { return min(max(y, domain.Y), domain.Y+domain.H-1) }
	x, y := column(w.X), row(w.Y)
	return Window{X: x, Y: y, W: column(w.X+w.W-1) - x + 1, H: row(w.Y+w.H-1) - y + 1, Level: w.Level}
}

// gather first makes the blocks that no other goroutine is making, and only then waits for the rest.
func (c *cache) gather(dst *Grid, domain Window, channel int) {
	first := c.firstBlock(domain)
	var awaited []*block
	for y := dst.Y - (dst.Y-first.Y)%first.H; y < dst.Y+dst.H; y += first.H {
		for x := dst.X - (dst.X-first.X)%first.W; x < dst.X+dst.W; x += first.W {
			b := c.block(domain.Intersect(Window{X: x, Y: y, W: first.W, H: first.H}))
			if b.begun.Swap(true) {
				awaited = append(awaited, b)
			} else {
				dst.Paste(b.channels()[channel])
			}
		}
	}
	for _, b := range awaited {
		dst.Paste(b.channels()[channel])
	}
}

// firstBlock is the north-west one of a level. Often only a part of a very large frame is read, so its blocks are small.
// They also meet at its centre, so that one of them needs only one block of another such frame.
func (c *cache) firstBlock(domain Window) Window {
	const veryLarge = 9000 // samples along a side
	if max(c.frame.W, c.frame.H) <= veryLarge {
		return Window{X: domain.X, Y: domain.Y, W: evenSide(domain.W, BlockSide), H: evenSide(domain.H, BlockSide)}
	}
	side := c.sides[min(domain.Level, len(c.sides)-1)]
	start := func(samples int) int { return ((samples-1)/2)>>domain.Level%side - 2*side }
	return Window{X: start(c.frame.W), Y: start(c.frame.H), W: side, H: side}
}

// evenSide is the side of the fewest equal blocks, of at most so many samples, that span n samples.
func evenSide(n, most int) int {
	blocks := (n-1)/most + 1
	return (n-1)/blocks + 1
}

// block grows the budget as an adaptive replacement cache does (Megiddo and Modha 2003). Bands across a wide world come back
// to each row of blocks several times, and would find none of them in a cache that is even slightly too small.
func (c *cache) block(w Window) *block {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if element, ok := c.held.blocks[w]; ok {
		c.held.recent.MoveToFront(element)
		return element.Value.(*block)
	}
	if element, ok := c.forgotten.blocks[w]; ok {
		c.forgotten.remove(element)
		grown := min(w.W*w.H, c.spare)
		c.budget, c.spare = c.budget+grown, c.spare-grown
	}
	for c.held.samples > c.budget {
		c.forgotten.put(&block{window: c.held.remove(c.held.recent.Back())})
	}
	for c.forgotten.samples > c.spare {
		c.forgotten.remove(c.forgotten.recent.Back())
	}
	b := &block{window: w, channels: sync.OnceValue(func() []*Grid { return c.stage(w) })}
	c.held.put(b)
	return b
}
