package stage

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
)

// Voids are the samples of an input that are cut out of meshes and pictures.
type Voids struct {
	bits  []uint64
	width int              // of the input
	crop  heightmap.Window // of the input
	frame heightmap.Frame
	shown heightmap.Frame // whose samples are asked about
}

// newVoids gives nil if none is to be cut.
func (s groundSettings) newVoids(input *dem.Elevation, frame heightmap.Frame) *Voids {
	if !s.input.Voids.Cut || len(input.Holes) == 0 {
		return nil
	}
	v := &Voids{make([]uint64, len(input.Heights.Values)/64+1), input.Heights.W, s.crop(input), frame, frame}
	for _, hole := range input.Holes {
		if uint(hole/64) < uint(len(v.bits)) && hole >= 0 {
			v.bits[hole/64] |= 1 << (hole % 64)
		}
	}
	return v
}

// on gives the same voids for another frame's samples.
func (v *Voids) on(frame heightmap.Frame) *Voids {
	if v == nil {
		return nil
	}
	moved := *v
	moved.shown = frame
	return &moved
}

// At reports whether the input's nearest sample to one of the world's is a void.
func (v *Voids) At(x, y, level int) bool {
	if v.shown != v.frame {
		column, row := v.frame.Locate(v.shown.X(x, level), v.shown.Z(y, level), 0)
		x, y, level = int(math.Round(column)), int(math.Round(row)), 0
	}
	nearest := func(index, samples, inputSamples int) int {
		index = min(max(index<<level, 0), samples-1)
		return (2*index*(inputSamples-1) + samples - 1) / (2 * (samples - 1))
	}
	i := (v.crop.Y+nearest(y, v.frame.H, v.crop.H))*v.width + v.crop.X + nearest(x, v.frame.W, v.crop.W)
	return v.bits[i/64]>>(i%64)&1 == 1
}
