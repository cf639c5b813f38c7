package erosion

import (
	"math"
	"math/bits"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

const (
	coarsestCells = 64  // along the world's longer side
	draftCells    = 256 // the coarsest that any world uses
	finestCells   = 4096
	// pad is how many cells each world grid reaches past the world. Rivers leave by
	// that outer rim, so the world's own edge cuts through ridges as a map's does.
	pad = 16
	// nearEnough is the ratio of cell sizes within which one grid stands in for another.
	nearEnough = 1.25
)

// The channels of eroded ground. A method may add its own after them.
const (
	heightChannel = iota // for Carve, the change in height
	flowChannel
	wearChannel
	depositChannel
	channels
)

// A worldGrid is the solved rivers, as fields on the caller's frame.
type worldGrid struct {
	cell     float64
	channels []heightmap.Field
}

// A solver's grids are levels of one master frame that depends on the world's
// extent alone, so that the caller's size never changes where the rivers run.
type solver struct {
	Options
	frame, master heightmap.Frame
	ground        heightmap.Field // on the master frame
}

func newSolver(frame heightmap.Frame, ground Ground, options Options) (s *solver, err error) {
	s = &solver{Options: options, frame: frame, master: masterFrame(frame)}
	s.ground, err = ground(s.master)
	return s, err
}

func masterFrame(frame heightmap.Frame) heightmap.Frame {
	cell := max(frame.Width(), frame.Depth()) / finestCells
	across, down := max(math.Round(frame.Width()/cell), 1), max(math.Round(frame.Depth()/cell), 1)
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: frame.Width() / across, CellZ: frame.Depth() / down}
}

func levelOf(cells int) int { return bits.Len(uint(finestCells/cells)) - 1 }

// wantedCells is how many of the caller's cells lie along the world's longer side.
func (s *solver) wantedCells() float64 {
	return max(s.frame.Width(), s.frame.Depth()) / min(s.frame.CellX, s.frame.CellZ)
}

// levels are those of the draft, which every size shares, and of the finest grid that this size needs.
func (s *solver) levels() (draft, finest int) {
	cells := min(draftCells, s.Grid-1)
	draft = levelOf(cells)
	for cells < s.Grid-1 && float64(cells)*nearEnough < s.wantedCells() {
		cells *= 2
	}
	return draft, levelOf(cells)
}

// announce reports the progress made before a level starts.
func (s *solver) announce(level int) {
	if s.Progress != nil {
		s.Progress(0.2 * float64(int(finestCells)>>level) / min(s.wantedCells(), float64(s.Grid-1)))
	}
}

// publish lays the channels of the finest grid on the caller's frame.
func (s *solver) publish(grids ...*heightmap.Grid) (*worldGrid, error) {
	level := grids[heightChannel].Level
	perSample := func(masterSamples, samples int) heightmap.Mapping {
		return heightmap.Mapping{Scale: math.Ldexp(float64(masterSamples-1), -level) / float64(samples-1), Offset: pad}
	}
	world := &worldGrid{cell: float64(float32(max(s.master.Cell(level))))}
	for _, grid := range grids {
		pyramid, err := heightmap.Pyramid(grid)
		if err != nil {
			return nil, err
		}
		field := heightmap.Resample(pyramid, perSample(s.master.W, s.frame.W), perSample(s.master.H, s.frame.H))
		world.channels = append(world.channels, field)
	}
	if s.Progress != nil {
		s.Progress(1)
	}
	return world, nil
}

// texture is simplex noise on a frame, for one purpose.
func (o *Options) texture(frame heightmap.Frame, purpose string, wavelength float64, octaves int, gain float64) heightmap.Field {
	field, err := noise.New(frame, noise.Options{
		Key: noise.Key(int64(o.Key), purpose), Kind: noise.Simplex, Octaves: octaves, Gain: gain,
		Wavelength: portable.Clamp(wavelength, 1e-12, 1e12),
	})
	if err != nil {
		panic("erosion: " + err.Error()) // the frame was checked, and the rest is ours
	}
	return field
}

// doubled reads a grid at the samples of the next finer level. Smooth noise pushes
// each lookup aside, which bends the valleys that would run along the coarse grid.
func doubled(dst, coarse, pushX, pushZ *heightmap.Grid, from, to int) {
	push := float32(0.9) // coarse cells
	if dst.Level <= levelOf(512) {
		push = 0.42 // more would smear the ridges that have formed
	}
	for row := from; row < to; row++ {
		for column := range dst.W {
			i := row*dst.W + column
			x := float32(float32(dst.X+column)*0.5) - float32(coarse.X) + float32(push*pushX.Values[i])
			y := float32(float32(dst.Y+row)*0.5) - float32(coarse.Y) + float32(push*pushZ.Values[i])
			dst.Values[i] = bilinear(coarse, x, y)
		}
	}
}

// bilinear reads g at a position counted from its own corner.
func bilinear(g *heightmap.Grid, x, y float32) float32 {
	x, y = portable.Clamp(x, 0, float32(g.W-1)), portable.Clamp(y, 0, float32(g.H-1))
	column, row := min(int(x), g.W-2), min(int(y), g.H-2)
	north, south, fx := g.Values[row*g.W+column:], g.Values[(row+1)*g.W+column:], x-float32(column)
	return portable.Lerp(portable.Lerp(north[0], north[1], fx), portable.Lerp(south[0], south[1], fx), y-float32(row))
}
