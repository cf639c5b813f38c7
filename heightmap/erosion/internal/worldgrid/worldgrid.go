// Package worldgrid has what all erosion methods share: the grids that a world is solved on, and the channels that they give.
package worldgrid

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// Cells along the world's longer side.
const (
	CoarsestCells = 64
	DraftCells    = 256 // the coarsest that any world is finished on
	FinestCells   = 4096
)

// NearEnough is the ratio of cell sizes within which one grid stands in for another.
const NearEnough = 1.25

// The channels of eroded ground. A method may add its own after them.
const (
	Height  = iota // metres; for carve, the change in height
	Flow           // drainage area on a log scale
	Wear           // metres cut away
	Deposit        // metres of scree and sediment
	Channels
)

// A Layout is the grids that a world is solved on: levels of one frame that depends on the world's
// extent alone, so that the caller's size never changes where the rivers run.
type Layout struct {
	Frame  heightmap.Frame
	Draft  int // the level that every size shares
	Finest int // the level that the caller's size needs
	// Margin is how many cells each grid reaches past the world. Rivers leave by
	// that outer rim, so the world's own edge cuts through ridges as a map's does.
	Margin int
}

// NewLayout suits a caller's frame, with at most so many samples along the finest grid.
func NewLayout(frame heightmap.Frame, mostSamples int) Layout {
	const margin = 16
	draft := min(DraftCells, mostSamples-1)
	finest := draft
	for finest < mostSamples-1 && float64(finest)*NearEnough < CellsOf(frame) {
		finest *= 2
	}
	return Layout{Frame: finestFrame(frame), Draft: LevelOf(draft), Finest: LevelOf(finest), Margin: margin}
}

func finestFrame(frame heightmap.Frame) heightmap.Frame {
	cell := max(frame.Width(), frame.Depth()) / FinestCells
	across := max(math.Round(frame.Width()/cell), 1)
	down := max(math.Round(frame.Depth()/cell), 1)
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: frame.Width() / across, CellZ: frame.Depth() / down}
}

// CellsOf is how many of a frame's cells lie along its longer side.
func CellsOf(frame heightmap.Frame) float64 {
	return max(frame.Width(), frame.Depth()) / min(frame.CellX, frame.CellZ)
}

// LevelOf is the level that has so many cells along the longer side.
func LevelOf(cells int) int { return bits.Len(uint(FinestCells/cells)) - 1 }

// Window is the grid of a level, with its margin.
func (l Layout) Window(level int) heightmap.Window { return l.Frame.Window(level).Grow(l.Margin) }

// FlowOf turns the cells that drain through each sample of a level's grid into
// the Flow channel: 0 on a ridge, and 1 where a quarter of the world drains.
func (l Layout) FlowOf(area []float32, level int) *heightmap.Grid {
	const (
		doublings = 16    // of drainage area, from a flow of 0 to one of 1
		ownCell   = 0.999 // leaving it out keeps ridges at 0 on any grid
	)
	world := l.Frame.Window(level)
	full := portable.Log2(float32(world.W*world.H) / 4)
	flow := heightmap.NewGrid(l.Window(level))
	parallel.Rows(len(area), func(from, to int) {
		for i := from; i < to; i++ {
			beyondFull := portable.Log2(area[i]-ownCell) - full
			flow.Values[i] = portable.Clamp(1+float32(beyondFull*(1.0/doublings)), 0, 1)
		}
	})
	return flow
}

// CheckGround refuses heights that no method can work on.
func CheckGround(ground *heightmap.Grid) error {
	unusable := func(h float32) bool { return !(portable.Abs(h) < 1e15) }
	if i := slices.IndexFunc(ground.Values, unusable); i >= 0 {
		return fmt.Errorf("the ground has a height of %g; each must be within ±1e15", ground.Values[i])
	}
	return nil
}

// A Texture is simplex noise for one purpose.
type Texture struct {
	Purpose    string
	Wavelength float64 // metres
	Octaves    int
	Gain       float64 // 0 is the usual
}

// On lays the texture on a frame, with the randomness of an erosion's key.
func (t Texture) On(frame heightmap.Frame, key uint32) heightmap.Field {
	field, err := noise.New(frame, noise.Options{
		Key:        noise.Key(int64(key), t.Purpose),
		Kind:       noise.Simplex,
		Octaves:    t.Octaves,
		Gain:       t.Gain,
		Wavelength: portable.Clamp(t.Wavelength, 1e-12, 1e12),
	})
	if err != nil {
		panic("erosion: " + err.Error()) // the frame was checked, and the rest is ours
	}
	return field
}

// Bilinear reads g at a position counted in cells from its own corner. Beyond the rim, the rim's values go on.
func Bilinear(g *heightmap.Grid, x, y float32) float32 {
	x = portable.Clamp(x, 0, float32(g.W-1))
	y = portable.Clamp(y, 0, float32(g.H-1))
	column, row := min(int(x), g.W-2), min(int(y), g.H-2)
	return InCell(g.Values[row*g.W+column:], g.W, x-float32(column), y-float32(row))
}

// InCell interpolates bilinearly in the cell whose north-west corner is the first value.
func InCell(values []float32, width int, toEast, toSouth float32) float32 {
	north := portable.Lerp(values[0], values[1], toEast)
	south := portable.Lerp(values[width], values[width+1], toEast)
	return portable.Lerp(north, south, toSouth)
}
