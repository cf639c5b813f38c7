package evolve

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// fracture breaks steep rock into blocks along two sets of joints, and into ledges along its thin beds.
func (l *land) fracture(patches []float32, strength float32) {
	const (
		covered       = 0.4   // rise over run, below which no rock shows
		rocky         = 0.95  // rise over run, above which all does
		rockyByPatch  = 0.25  // rise over run
		rockyBySoft   = -0.35 // rise over run
		blockHeight   = 0.85  // of the fall across a cell
		steepestBlock = 2     // rise over run; a steeper face has no higher blocks
	)
	wander := l.texture(jointWander)
	joints := l.newJoints()
	ledgeKey := l.key(fmt.Sprint("ledges ", l.Level))
	l.eachFace(func(from, to int, f *faces) {
		row := float32(l.Y + from/l.W)
		for x, drop := range f.drop {
			i, slope := from+x, drop/l.cell
			exposure := slope + float32(rockyByPatch*patches[i]) + float32(rockyBySoft*l.softness[i])
			broken := portable.Smoothstep(covered, rocky, exposure)
			if broken == 0 {
				l.change[i] = 0
				continue
			}
			broken *= strength * l.Detail * f.bare[x]
			sample := point{float32(l.X + 1 + x), row}
			block := joints.blockAt(sample, wander[i], patches[i])
			ledge := l.ledge(ledgeKey, i, slope, block, wander[i], patches[i])
			l.change[i] = broken * l.cell * (float32(blockHeight*block*min(slope, steepestBlock)) + ledge)
		}
	})
	l.applyChange()
}

// joints are the two directions in which the rock of a level splits.
type joints struct {
	key           uint32
	first, second point
}

func (l *land) newJoints() joints {
	const (
		offGrain   = 20 // degrees
		leastAngle = 55 // degrees between the two
		mostAngle  = 80
	)
	first := l.grain.turned(heading(l.draw(fmt.Sprint("joints ", l.Level), -offGrain, offGrain)))
	second := first.turned(heading(l.draw("joint angle", leastAngle, mostAngle)))
	return joints{key: l.key(fmt.Sprint("blocks ", l.Level)), first: first, second: second}
}

// blockAt is how far the block at a sample stands out, within ±1. Two kinds of noise bend the joints.
func (j *joints) blockAt(sample point, wander, patch float32) float32 {
	const (
		blockCells      = 5.5
		widthOverLength = 0.7
		jointByWander   = 0.5  // blocks
		jointByPatch    = -0.4 // blocks
	)
	at := sample.times(1 / blockCells)
	across := at.dot(j.first) + float32(jointByWander*wander)
	along := float32(widthOverLength*at.dot(j.second)) + float32(jointByPatch*patch)
	return steppedNoise(j.key, point{across, along})
}

// ledge is the cells by which a sample's thin bed stands above the even slope.
func (l *land) ledge(key uint32, i int, slope, block, wander, patch float32) float32 {
	const (
		ledgeCells    = 5    // the thickness of a bed
		bedByWander   = 0.25 // beds
		bedByBlock    = 0.3  // beds
		ledgesFit     = 1.6  // rise over run
		sheer         = 3.2  // rise over run, at which a ledge is narrower than a cell
		alwaysLayered = 0.35
		usualLayers   = 0.7
		fewestLayers  = 0.1
		mostLayers    = 1.3
	)
	bed := (l.height[i]-l.structure[i])/(ledgeCells*l.cell) + float32(bedByWander*wander) + float32(bedByBlock*block)
	layered := (alwaysLayered + l.bedded[i]) * portable.Clamp(usualLayers-patch, fewestLayers, mostLayers)
	return float32(ledgeCells * portable.Smoothstep(sheer, ledgesFit, slope) * layered * staircase(key, bed))
}

// steppedNoise is level within each square of a lattice, within ±1, and steps to the next about halfway between their middles.
func steppedNoise(key uint32, p point) float32 {
	const (
		stepX = 0.16 // half the width of a step, in squares
		stepZ = 0.12
	)
	west, north := portable.Floor(p.x), portable.Floor(p.z)
	corner := func(right, down int32) float32 {
		return float32(2*noise.Unit(noise.Hash(key, int32(west)+right, int32(north)+down))) - 1
	}
	toEast := portable.Smoothstep(0.5-stepX, 0.5+stepX, p.x-west)
	toSouth := portable.Smoothstep(0.5-stepZ, 0.5+stepZ, p.z-north)
	upper := portable.Lerp(corner(0, 0), corner(1, 0), toEast)
	lower := portable.Lerp(corner(0, 1), corner(1, 1), toEast)
	return portable.Lerp(upper, lower, toSouth)
}

// staircase is how far uneven steps stand above the even slope, at a height counted in beds.
func staircase(key uint32, height float32) float32 {
	const (
		lowestRiser  = 0.3 // of the way through a bed
		highestRiser = 0.7
		halfRiser    = 0.28 // beds
	)
	bed := portable.Floor(portable.Clamp(height, -1e6, 1e6))
	within := portable.Clamp(height-bed, 0, 1)
	hash := noise.Hash(key, int32(bed), 0)
	riser := portable.Lerp(lowestRiser, highestRiser, noise.Unit(hash<<12)) // the shift makes a second draw of one hash
	stepped := portable.Smoothstep(riser-halfRiser, riser+halfRiser, within)
	return float32((stepped - within) * noise.Unit(hash))
}
