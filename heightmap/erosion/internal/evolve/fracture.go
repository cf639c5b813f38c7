package evolve

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// fracture breaks steep rock into blocks along two sets of joints, and into ledges along its thin beds.
func (l *land) fracture(patches []float32, strength float32) {
	const (
		blockCells, ledgeCells, wanderCells      = 5.5, 5, 9
		covered, rocky                           = 0.4, 0.95 // rise over run
		rockyByPatch, rockyBySoft                = 0.25, -0.35
		blockLength, jointByWander, jointByPatch = 0.7, 0.5, -0.4
		bedByWander, bedByBlock                  = 0.25, 0.3
		ledgesFit, sheer                         = 1.6, 3.2 // on a sheer face a ledge is narrower than a cell
		alwaysLayered, layersInPatch             = 0.35, 0.7
		blockHeight, steepestBlock               = 0.85, 2
	)
	h, wander := l.grids[Height], l.texture("joints", wanderCells, 2)
	blocks, ledges := l.key(fmt.Sprint("blocks ", l.Level)), l.key(fmt.Sprint("ledges ", l.Level))
	first := l.grain.turned(heading(l.draw(fmt.Sprint("joints ", l.Level), -20, 20)))
	second := first.turned(heading(l.draw("joint angle", 55, 80)))
	l.inner(func(from, to int) {
		for i := from; i < to; i++ {
			slope := l.fall(i) / l.cell
			broken := portable.Smoothstep(covered, rocky, slope+float32(rockyByPatch*patches[i])+float32(rockyBySoft*l.grids[softness][i]))
			if l.change[i] = 0; broken == 0 {
				continue
			}
			broken *= strength * l.Detail * l.bare(i)
			at := point{float32(l.X + i%l.W), float32(l.Y + i/l.W)}.times(1 / blockCells)
			along := at.dot(first) + float32(jointByWander*wander[i])
			block := steppedNoise(blocks, point{along, float32(blockLength*at.dot(second)) + float32(jointByPatch*patches[i])})
			bed := (h[i]-l.grids[Structure][i])/(ledgeCells*l.cell) + float32(bedByWander*wander[i]) + float32(bedByBlock*block)
			layered := (alwaysLayered + l.grids[bedded][i]) * portable.Clamp(layersInPatch-patches[i], 0.1, 1.3)
			ledge := float32(ledgeCells * portable.Smoothstep(sheer, ledgesFit, slope) * layered * ledgeAt(ledges, bed))
			l.change[i] = broken * l.cell * (float32(blockHeight*block*min(slope, steepestBlock)) + ledge)
		}
	})
	l.applyChange()
}

// steppedNoise is level within each square of a lattice, within ±1, and steps to the next over a fifth of a side.
func steppedNoise(key uint32, p point) float32 {
	west, north := portable.Floor(p.x), portable.Floor(p.z)
	corner := func(right, down int32) float32 {
		return float32(2*noise.Unit(noise.Hash(key, int32(west)+right, int32(north)+down))) - 1
	}
	toEast, toSouth := portable.Smoothstep(0.34, 0.66, p.x-west), portable.Smoothstep(0.38, 0.62, p.z-north)
	return portable.Lerp(portable.Lerp(corner(0, 0), corner(1, 0), toEast), portable.Lerp(corner(0, 1), corner(1, 1), toEast), toSouth)
}

// ledgeAt is how far a staircase of uneven steps stands above the even slope, at a height counted in beds.
func ledgeAt(key uint32, height float32) float32 {
	bed := portable.Floor(portable.Clamp(height, -1e6, 1e6))
	hash, within := noise.Hash(key, int32(bed), 0), portable.Clamp(height-bed, 0, 1)
	riser := portable.Lerp(0.3, 0.7, noise.Unit(hash<<12))
	return float32((portable.Smoothstep(riser-0.28, riser+0.28, within) - within) * noise.Unit(hash))
}
