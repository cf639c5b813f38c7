package heightmap

import (
	"fmt"
	"math"
)

// A Frame lays a world's samples on the ground, centred on X = Z = 0.
// Samples sit on grid corners, so W samples span W−1 cells.
type Frame struct {
	W, H         int     // samples from west to east and from north to south
	CellX, CellZ float64 // metres between samples
}

// Check reports what is wrong with f, if anything.
func (f Frame) Check() error {
	if f.W < 2 || f.H < 2 || max(f.W, f.H) > MaxSamples {
		return fmt.Errorf("a world of %dx%d samples is impossible; each side needs from 2 to %d", f.W, f.H, MaxSamples)
	}
	if !(f.CellX > 0 && f.CellZ > 0) || math.IsInf(max(f.CellX, f.CellZ), 0) {
		return fmt.Errorf("the cell size is %g by %g m; it must be finite and above 0", f.CellX, f.CellZ)
	}
	return nil
}

// Width is the distance from the west edge to the east edge, in metres.
func (f Frame) Width() float64 { return float64(float64(f.W-1) * f.CellX) }

// Depth is the distance from the north edge to the south edge, in metres.
func (f Frame) Depth() float64 { return float64(float64(f.H-1) * f.CellZ) }

// Window is every sample of a level that lies in the world.
func (f Frame) Window(level int) Window {
	level = min(max(level, 0), MaxLevel)
	return Window{W: (f.W-1)>>level + 1, H: (f.H-1)>>level + 1, Level: level}
}

// Cell is the distance between the samples of a level, in metres.
func (f Frame) Cell(level int) (x, z float64) {
	if level < 0 || level > MaxLevel {
		return math.Ldexp(f.CellX, level), math.Ldexp(f.CellZ, level)
	}
	times := float64(int(1) << level) // the same, and far quicker
	return float64(f.CellX * times), float64(f.CellZ * times)
}

// X is how many metres east of the centre a column of a level lies.
func (f Frame) X(column, level int) float64 { return fromCentre(column, level, f.W, f.CellX) }

// Z is how many metres south of the centre a row of a level lies.
func (f Frame) Z(row, level int) float64 { return fromCentre(row, level, f.H, f.CellZ) }

// Locate is the column and row of a level, with their fractions, at so many metres east and south of the centre.
func (f Frame) Locate(x, z float64, level int) (column, row float64) {
	cellX, cellZ := f.Cell(level)
	return (x - f.X(0, 0)) / cellX, (z - f.Z(0, 0)) / cellZ
}

func fromCentre(index, level, samples int, cell float64) float64 {
	halfCells := index<<uint(level+1) - (samples - 1)
	return float64(float64(halfCells) * (cell / 2))
}
