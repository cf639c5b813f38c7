package stage

import (
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/portable"
)

// A lakeMap knows which lake, if any, each sample of the survey belongs to or borders.
type lakeMap struct {
	lakes  []hydrology.Lake
	window heightmap.Window
	// at is 1 more than a lake's index under it, the negative of that on its shore, and else 0.
	at    []int32
	boxes []heightmap.Window // around each lake's shore
}

func newLakeMap(lakes []hydrology.Lake, survey heightmap.Window) lakeMap {
	m := lakeMap{lakes: lakes, window: survey}
	if len(lakes) > 0 {
		m.at = make([]int32, survey.W*survey.H)
	}
	for k, lake := range lakes {
		var box image.Rectangle
		for _, sample := range lake.Samples {
			x, y := int(sample)%survey.W, int(sample)/survey.W
			box = box.Union(image.Rect(x-2, y-2, x+2, y+2))
			for near := range 9 { // no lake touches the rim
				if i := survey.Index(x+near%3-1, y+near/3-1); m.at[i] == 0 {
					m.at[i] = -int32(k + 1)
				}
			}
			m.at[sample] = int32(k + 1)
		}
		m.boxes = append(m.boxes, heightmap.Window{X: box.Min.X, Y: box.Min.Y, W: box.Dx() + 1, H: box.Dy() + 1, Level: survey.Level})
	}
	return m
}

// onLevel is a window at another level that encloses w.
func onLevel(w heightmap.Window, level int) heightmap.Window {
	if level >= w.Level {
		return w.Coarser(level - w.Level)
	}
	shift := w.Level - level
	return heightmap.Window{X: w.X << shift, Y: w.Y << shift, W: (w.W-1)<<shift + 1, H: (w.H-1)<<shift + 1, Level: level}
}

// nearness is how far a sample lies within a lake's samples, and within those and its shore's: each from 0 to 1.
func (m *lakeMap) nearness(lake int32, x, y, level int) (inside, ashore float32) {
	east, south := math.Ldexp(float64(x), level-m.window.Level), math.Ldexp(float64(y), level-m.window.Level)
	column, row := int(math.Floor(east)), int(math.Floor(south))
	toEast, toSouth := portable.Fraction(east), portable.Fraction(south)
	across, down := [2]float32{1 - toEast, toEast}, [2]float32{1 - toSouth, toSouth}
	for corner := range 4 {
		if x, y := column+corner%2, row+corner/2; m.window.Contains(x, y) {
			weight, at := float32(across[corner%2]*down[corner/2]), m.at[m.window.Index(x, y)]
			if at == lake {
				inside += weight
			}
			if at == lake || at == -lake {
				ashore += weight
			}
		}
	}
	return inside, ashore
}

// drawLakes floods what lies below each lake's level, so that its shore follows the finest ground.
// It returns which samples are under a lake, or nil if none is.
func (in *inland) drawLakes(ground *heightmap.Grid, wet *Wetness) (under []bool) {
	const steepestBed = 6 // rise over run, near the shore
	m := &in.lakes
	deepest := float32(steepestBed * max(in.frame.Cell(m.window.Level)))
	fullDepth := float32(max(in.frame.Cell(ground.Level)) / 30) // softens the shoreline over about a cell
	for k, lake := range m.lakes {
		part, level := ground.Intersect(onLevel(m.boxes[k], ground.Level)), float32(lake.Level)
		if !part.Empty() && under == nil {
			under = make([]bool, len(ground.Values))
		}
		for j := range part.W * part.H {
			x, y := part.X+j%part.W, part.Y+j/part.W
			inside, ashore := m.nearness(int32(k+1), x, y, ground.Level)
			i := ground.Index(x, y)
			if ashore == 0 || under[i] {
				continue
			}
			h := &ground.Values[i]
			if in.shapes && inside < 1 { // detail must not open a way out that the survey did not see
				*h = portable.Lerp(*h, max(*h, level-float32(inside*deepest)), float32(ashore*ashore*ashore))
			}
			under[i] = inside > 0 && *h < level
			if wet.Level[i] = level; under[i] && lake.BedUnknown {
				wet.Depth[i], wet.Share[i] = unknownDepth, 1
			} else if under[i] {
				wet.Depth[i], wet.Share[i] = level-*h, min((level-*h)/fullDepth, 1)
			}
		}
	}
	return under
}
