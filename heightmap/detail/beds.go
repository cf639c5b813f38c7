package detail

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A bedding is the beds and joints of one size.
type bedding struct {
	cell      float64 // metres, of the rung that they are laid on
	thickness float32 // of the average bed, in metres
	block     float32 // between joints, in metres
	ledges    float32 // the share of a full staircase
	offsets   float32 // the metres by which a block stands out of a face
}

var beddings = []bedding{
	{cell: 2, thickness: 17, block: 19, ledges: 0.4, offsets: 1},
	{cell: 1, thickness: 5.5, block: 6, ledges: 0.5, offsets: 0.35},
}

// layBeds breaks steep, bare rock into ledges along its beds, and into blocks along two sets of joints (Paris et al. 2020).
func (l *ladder) layBeds(dst *heightmap.Grid) {
	for _, b := range beddings {
		if dst.Level == l.levelOf(b.cell) {
			l.breakRock(dst, b)
		}
	}
}

// steepness is the rise over run of the rung above, smoothed.
func (l *ladder) steepness(dst *heightmap.Grid) {
	const rounds = 2
	ground := heightmap.Borrow(l.rock, dst.Grow(rounds+1))
	smooth(ground, rounds)
	bends, slopes := bendsAndSlopes(ground, l.cell(dst.Level))
	dst.Paste(slopes)
	heightmap.Release(ground, bends, slopes)
}

func (l *ladder) breakRock(dst *heightmap.Grid, b bedding) {
	const (
		allRock          = 0.4 // of rise over run, beyond the slope at which rock is bare
		slopeByPatch     = 0.2
		ledgesFit, sheer = 0.3, 0.6 // beds that a cell climbs; a ledge narrower than a cell would alias
		bedByWander      = 0.5
		bedByBlock       = 0.45
		jointByWander    = 0.45
		steepestFace     = 2.5
	)
	slopes := heightmap.Borrow(heightmap.Enlarge(heightmap.FieldFunc(l.steepness)), dst.Window)
	defer heightmap.Release(slopes)
	gentlest := l.rockSlope - slopeByPatch
	if slopes.Range().Hi < float64(gentlest) {
		return
	}
	var borrowed []*heightmap.Grid
	defer func() { heightmap.Release(borrowed...) }()
	read := func(field heightmap.Field) []float32 {
		if field == nil {
			return nil
		}
		borrowed = append(borrowed, heightmap.Borrow(field, dst.Window))
		return borrowed[len(borrowed)-1].Values
	}
	patches, wander := read(l.patches), read(l.noise("wander", 3*float64(b.block), 3, 0.55))
	structure := read(l.laid(l.ground.Structure))
	key := noise.Key(int64(l.Key), "beds") + uint32(b.cell)
	joints := l.jointsOf(key, b)
	for i, slope := range slopes.Values {
		if slope < gentlest {
			continue
		}
		patch := portable.Clamp(patches[i], -1, 1)
		bare := portable.Smoothstep(l.rockSlope, l.rockSlope+allRock, slope+float32(slopeByPatch*patch))
		if bare == 0 {
			continue
		}
		x, z := l.Origin[0]+l.frame.X(dst.X+i%dst.W, dst.Level), l.Origin[1]+l.frame.Z(dst.Y+i/dst.W, dst.Level)
		block := joints.blockAt(x, z, float64(jointByWander*wander[i]))
		height := dst.Values[i]
		if structure != nil {
			height -= structure[i]
		}
		bed := height/b.thickness + float32(bedByWander*wander[i]) + float32(bedByBlock*block)
		fits := portable.Smoothstep(sheer, ledgesFit, slope*float32(b.cell)/b.thickness)
		ledge := float32(b.thickness * min(b.ledges*l.beds, 1) * fits * ledgeAt(key, bed))
		dst.Values[i] += float32(bare * float32(l.Amount) * (ledge + float32(b.offsets*block*min(slope, steepestFace))))
	}
}

// ledgeAt is how far a staircase of uneven steps stands above the even slope, at a height counted in beds.
func ledgeAt(key uint32, height float32) float32 {
	const (
		halfRiser = 0.24 // of a bed
		hardFrom  = 0.4  // the share of the beds that make no ledge
	)
	bed := portable.Floor(portable.Clamp(height, -1e6, 1e6))
	bits, within := noise.Hash(key, int32(bed), 0), portable.Clamp(height-bed, 0, 1)
	riser := portable.Lerp(halfRiser, 1-halfRiser, noise.Unit(bits<<12))
	hardness := portable.Smoothstep(hardFrom, 1, noise.Unit(bits))
	return float32((portable.Smoothstep(riser-halfRiser, riser+halfRiser, within) - within) * hardness)
}

// joints are two sets of upright cracks that cross.
type joints struct {
	key    uint32
	across [2][2]float64 // for each set, the cracks in a metre east and in a metre south
}

func (l *ladder) jointsOf(key uint32, b bedding) joints {
	const between, longer = 74, 1.6 // degrees from one set to the other; and a block's length over its width
	heading := float64(360 * float64(noise.Unit(noise.Key(int64(l.Key), "joints"))))
	set := func(degrees, spacing float64) [2]float64 {
		return [2]float64{portable.Cos(degrees) / spacing, portable.Sin(degrees) / spacing}
	}
	return joints{key, [2][2]float64{set(heading, float64(b.block)), set(heading+between, longer*float64(b.block))}}
}

// blockAt is level within each block, within ±1, and steps to the next over a short way. Cracks of the second set end on the first.
func (j joints) blockAt(x, z, shift float64) float32 {
	count := func(set int, shift float64) (crack int32, past float32) {
		cracks := float64(x*j.across[set][0]) + float64(z*j.across[set][1]) + shift
		const stepStart, stepEnd = 0.38, 0.62
		return int32(int64(math.Floor(cracks))), portable.Smoothstep(stepStart, stepEnd, portable.Fraction(cracks))
	}
	slab := func(first int32) float32 {
		second, past := count(1, float64(noise.Unit(noise.Hash(j.key, first, -1)))-shift)
		stands := func(second int32) float32 { return float32(2 * (noise.Unit(noise.Hash(j.key, first, second)) - 0.5)) }
		return portable.Lerp(stands(second), stands(second+1), past)
	}
	first, past := count(0, shift)
	return portable.Lerp(slab(first), slab(first+1), past)
}
