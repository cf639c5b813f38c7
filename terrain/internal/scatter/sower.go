package scatter

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/scattergrid"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// A place is a point of the lattice, counted east and south on the endless ground that a seed stands for.
type place struct{ column, row int64 }

func (p place) hash(key uint32) uint32 { return noise.Hash(key, int32(p.column), int32(p.row)) }

// Places is about how many places a window's cells have.
func Places(frame heightmap.Frame, w heightmap.Window) float64 {
	cellX, cellZ := frame.Cell(w.Level)
	return scattergrid.Places(float64(w.W-1)*cellX, float64(w.H-1)*cellZ)
}

// Blocks cuts a window into blocks of at most so many cells a side, which share their edge samples.
func Blocks(w heightmap.Window, cells int) []heightmap.Window {
	w.W--
	w.H--
	blocks := w.Split(cells)
	for i := range blocks {
		blocks[i].W++
		blocks[i].H++
	}
	return blocks
}

// A Sprout is one tree or boulder.
type Sprout struct {
	mesh.Instance
	Kind   shading.PropKind
	Sample int    // the nearest one of its sower's block
	Lot    uint32 // its own randomness
}

// A Sower decides what stands on each place of one block. Release it when it is done with.
type Sower struct {
	*bake.Shader
	block    heightmap.Window
	heights  *heightmap.Grid
	habitats []habitat
	density  float32
	keys     randomKeys
}

type randomKeys struct{ rank, jitter, clumps, lot uint32 }

// NewSower owns the cells of a block, so its last row and column belong to its neighbours.
func NewSower(world *bake.Baker, block heightmap.Window, density float64) *Sower {
	shader := world.GroundShader(block)
	return &Sower{
		Shader:   shader,
		block:    block,
		heights:  heightmap.Read(world.Cover.Surface, block),
		habitats: habitatsOf(shader, block),
		density:  float32(density),
		keys: randomKeys{
			rank:   world.Key("ranks"),
			jitter: world.Key("jitter"),
			clumps: world.Key("clumps"),
			lot:    world.Key("lots"),
		},
	}
}

// Sow shows grow each sprout in turn, until ctx ends. A sprout lasts only for that call.
func (s *Sower) Sow(ctx context.Context, grow func(*Sprout)) error { return s.sowEvery(ctx, 1, grow) }

// sowEvery tries only the places whose column and row are multiples of a stride.
func (s *Sower) sowEvery(ctx context.Context, stride int64, grow func(*Sprout)) error {
	w := s.block
	first, last := s.placeBefore(w.X, w.Y), s.placeBefore(w.X+w.W-1, w.Y+w.H-1)
	multipleFrom := func(n int64) int64 { return n + (stride-n%stride)%stride }
	var sprout Sprout
	// Rounding may carry a place over the edge, so one more is tried on each side.
	for row := multipleFrom(first.row - 1); row <= last.row+1; row += stride {
		if err := ctx.Err(); err != nil {
			return err
		}
		for column := multipleFrom(first.column - 1); column <= last.column+1; column += stride {
			// A place's rank decides at what density it is tried, so a thinner wood is part of a thicker one.
			at := place{column: column, row: row}
			if noise.Unit(at.hash(s.keys.rank)) < s.density && s.try(at, &sprout) {
				grow(&sprout)
			}
		}
	}
	return nil
}

// placeBefore is the nearest place north-west of a sample, before it is jittered.
func (s *Sower) placeBefore(x, y int) place {
	origin, level := s.Origin(), s.block.Level
	return place{
		column: int64(math.Floor((s.Frame.X(x, level) + origin[0]) / scattergrid.Spacing)),
		row:    int64(math.Floor((s.Frame.Z(y, level) + origin[1]) / scattergrid.Spacing)),
	}
}

// metres is where a place lies in the world, with its jitter.
func (s *Sower) metres(at place) (x, z float64) {
	const spread = 0.9 // of the spacing; the rest keeps trunks apart
	along := func(step int64, sixteenBits uint32, origin float64) float64 {
		jitter := float64(spread / 0x10000 * float64(sixteenBits))
		return centimetres(float64((float64(step)+jitter)*scattergrid.Spacing) - origin)
	}
	origin, bits := s.Origin(), at.hash(s.keys.jitter)
	return along(at.column, bits>>16, origin[0]), along(at.row, bits&0xFFFF, origin[1])
}

func centimetres(metres float64) float64 { return math.Round(metres*100) / 100 }

// try reports whether something stands on a place, and if so fills in the sprout.
func (s *Sower) try(at place, sprout *Sprout) bool {
	w := s.block
	x, z := s.metres(at)
	column, row := s.Frame.Locate(x, z, w.Level)
	cellX := int(math.Floor(column)) - w.X
	cellY := int(math.Floor(row)) - w.Y
	if cellX < 0 || cellY < 0 || cellX >= w.W-1 || cellY >= w.H-1 {
		return false
	}
	north := cellY*w.W + cellX // the cell's two western corners
	south := north + w.W
	habitats := s.habitats
	if habitats[north].barred || habitats[north+1].barred || habitats[south].barred || habitats[south+1].barred {
		return false
	}
	toEast, toSouth := portable.Fraction(column), portable.Fraction(row)
	northern := habitats[north].towards(habitats[north+1], toEast)
	southern := habitats[south].towards(habitats[south+1], toEast)
	here := northern.towards(southern, toSouth)
	if here.woods+here.stones == 0 || !s.choose(here, at, sprout) {
		return false
	}
	heights := s.heights.Values
	northY := portable.Lerp(heights[north], heights[north+1], toEast)
	southY := portable.Lerp(heights[south], heights[south+1], toEast)
	y := centimetres(float64(portable.Lerp(northY, southY, toSouth)))
	sprout.Position = [3]float64{x, y, z}
	sprout.Sample = north + int(toEast+0.5) + int(toSouth+0.5)*w.W
	return true
}

// What a sprout draws from its lot.
const (
	forSize = iota
	forKind
	forYaw
	forLuck
)

// choose gives a place its kind, size and turn, if it gets anything. The numbers were tuned by eye.
func (s *Sower) choose(here habitat, at place, sprout *Sprout) bool {
	const (
		woodsGain     = 1.3  // so that full forest closes over most glades
		standEdge     = 0.45 // the range of the glade noise over which a stand closes
		straysByWoods = 0.6  // the chance of a lone tree outside a stand
		mostStones    = 0.3  // the chance of a boulder on the stoniest ground
		mixedShare    = 0.6  // of a tree's kind that is its own luck; the rest is its grove's

		// Scales of the model.
		smallestTree  = 0.62
		treeSizeRange = 0.6
		treeAtEdge    = 0.8 // of a tree within a stand
		smallestStone = 0.35
		largestStone  = 3
	)
	glade := s.gladeAt(at)
	closed := portable.Clamp((woodsGain*here.woods-glade)/standEdge, 0, 1)
	treeChance := max(closed, straysByWoods*here.woods*(1-glade)*(1-glade))
	stoneChance := mostStones * here.stones * glade * glade * glade

	sprout.Lot = at.hash(s.keys.lot)
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(sprout.Lot, purpose, 0)) }
	luck, size := draw(forLuck), draw(forSize)
	var scale float32
	switch {
	case luck < treeChance:
		sprout.Kind = shading.Conifer
		if portable.Lerp(glade, draw(forKind), mixedShare) < here.broadleaf {
			sprout.Kind = shading.Broadleaf
		}
		scale = here.stature * (smallestTree + treeSizeRange*size) * portable.Lerp(treeAtEdge, 1, closed)
	case luck < treeChance+stoneChance:
		sprout.Kind = shading.Boulder
		scale = portable.Lerp(smallestStone, largestStone, size*size*size*size) // few are large
	default:
		return false
	}
	// Round numbers keep a table of them short.
	sprout.Scale = portable.Floor(100*scale+0.5) / 100
	sprout.Yaw = portable.Floor(360 * draw(forYaw))
	return true
}

// gladeAt is from 0 in the heart of a stand to 1 in a glade: value noise over groves, and over groups of a few trees.
func (s *Sower) gladeAt(at place) float32 {
	const (
		groveBits  = 5 // the noise takes a new value every 2⁵ steps of its lattice
		groupBits  = 3
		groupShare = 0.35
		contrast   = 1.6
	)
	// The two lattices are turned from the axes, and from each other.
	groves := latticeNoise(s.keys.clumps, 3*at.column+2*at.row, 3*at.row-2*at.column, groveBits)
	groups := latticeNoise(s.keys.clumps+1, 2*at.column-at.row, 2*at.row+at.column, groupBits)
	return portable.Clamp(0.5+contrast*(portable.Lerp(groves, groups, groupShare)-0.5), 0, 1)
}

// latticeNoise is from 0 to 1, and linear between its values at each multiple of 2^bits.
func latticeNoise(key uint32, x, y int64, bits uint) float32 {
	corner := func(east, south int64) float32 {
		return noise.Unit(noise.Hash(key, int32(x>>bits+east), int32(y>>bits+south)))
	}
	period := int64(1) << bits
	toEast := (float32(x&(period-1)) + 0.5) / float32(period)
	toSouth := (float32(y&(period-1)) + 0.5) / float32(period)
	north := portable.Lerp(corner(0, 0), corner(1, 0), toEast)
	south := portable.Lerp(corner(0, 1), corner(1, 1), toEast)
	return portable.Lerp(north, south, toSouth)
}
