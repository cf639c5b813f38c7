package brush

import (
	"iter"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
)

// Tiles are the squares of so many samples a side that a window meets. They lie at whole multiples of that.
func Tiles(w heightmap.Window, side int) iter.Seq[heightmap.Window] {
	start := func(sample int) int { return sample - (sample%side+side)%side }
	return func(yield func(heightmap.Window) bool) {
		for y := start(w.Y); y < w.Y+w.H; y += side {
			for x := start(w.X); x < w.X+w.W; x += side {
				if !yield(heightmap.Window{X: x, Y: y, W: side, H: side, Level: w.Level}) {
					return
				}
			}
		}
	}
}

// A Memo remembers values that are costly to make. It is safe for concurrent use.
type Memo[K comparable, V any] struct {
	// Room is how many of the latest it surely keeps; it holds up to twice that. With 0 it forgets none.
	Room int

	mutex        sync.Mutex
	newer, older map[K]func() V
}

// Get calls find unless the key's value is known, or is being found.
func (m *Memo[K, V]) Get(key K, find func() V) V {
	m.mutex.Lock()
	value := m.newer[key]
	if value == nil {
		if value = m.older[key]; value == nil {
			value = sync.OnceValue(find)
		}
		if m.newer == nil || len(m.newer) == m.Room {
			m.older, m.newer = m.newer, map[K]func() V{}
		}
		m.newer[key] = value
	}
	m.mutex.Unlock()
	return value()
}
