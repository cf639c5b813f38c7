package stage

import (
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A lakeMap knows which lake, if any, each sample of the survey belongs to or borders.
type lakeMap struct {
	lakes  []hydrology.Lake
	window heightmap.Window
	// at is 1 more than a lake's index under it, the negative of that on its shore, and else 0.
	at    []int32
	boxes []plane.Box // around each lake's shore, in metres

	cell         float64 // of the survey, in metres
	drawnOn      heightmap.Frame
	across, down heightmap.Mapping // from that frame to the survey's
}

func newLakeMap(lakes []hydrology.Lake, surveyed Scale, drawnOn heightmap.Frame) lakeMap {
	survey, frame := surveyed.surveyWindow(), surveyed.Frame
	m := lakeMap{lakes: lakes, window: survey, cell: max(frame.Cell(survey.Level)), drawnOn: drawnOn}
	m.across.Scale, m.down.Scale = drawnOn.CellX/frame.CellX, drawnOn.CellZ/frame.CellZ
	m.across.Offset, m.down.Offset = frame.Locate(drawnOn.X(0, 0), drawnOn.Z(0, 0), 0)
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
		place := func(p image.Point) plane.Point {
			return plane.Point{frame.X(p.X, survey.Level), frame.Z(p.Y, survey.Level)}
		}
		m.boxes = append(m.boxes, plane.Box{Min: place(box.Min), Max: place(box.Max)})
	}
	return m
}

// samplesNear is the part of a window that a lake and its shore may reach.
func (m *lakeMap) samplesNear(lake int, w heightmap.Window) heightmap.Window {
	return samplesIn(m.drawnOn, w, m.boxes[lake].Grown(max(m.drawnOn.Cell(w.Level))))
}

// nearness is how far a sample lies within a lake's samples, and within those and its shore's: each from 0 to 1.
func (m *lakeMap) nearness(lake int32, x, y, level int) (inside, ashore float32) {
	east := math.Ldexp(float64(float64(x<<level)*m.across.Scale)+m.across.Offset, -m.window.Level)
	south := math.Ldexp(float64(float64(y<<level)*m.down.Scale)+m.down.Offset, -m.window.Level)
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
// It returns which samples are under a lake, and how far each is on a shore, or nil if none is.
func (in *inland) drawLakes(ground *heightmap.Grid, wet *Wetness) (under []bool, shore []float32) {
	const steepestBed = 6 // rise over run, near the shore
	var near *lakeside
	m := &in.lakes
	deepest := float32(steepestBed * m.cell)
	fullDepth := float32(max(in.frame.Cell(ground.Level)) / 30) // softens the shoreline over about a cell
	for k, lake := range m.lakes {
		part, level := m.samplesNear(k, ground.Window), float32(lake.Level)
		if !part.Empty() && under == nil {
			under, shore = make([]bool, len(ground.Values)), make([]float32, len(ground.Values))
			if in.close != nil {
				near = in.close.lakeside(ground.Window)
			}
		}
		for j := range part.W * part.H {
			x, y := part.X+j%part.W, part.Y+j/part.W
			inside, ashore := m.nearness(int32(k+1), x, y, ground.Level)
			i := ground.Index(x, y)
			if ashore == 0 || under[i] {
				continue
			}
			h := &ground.Values[i]
			if near != nil {
				*h = near.shaped(i, *h, level, inside, ashore, deepest)
			} else if in.shapes && inside < 1 { // detail must not open a way out that the survey did not see
				*h = portable.Lerp(*h, max(*h, level-float32(inside*deepest)), float32(ashore*ashore*ashore))
			}
			under[i], shore[i] = inside > 0 && *h < level, max(shore[i], ashore)
			if wet.Level[i] = level; under[i] && lake.BedUnknown {
				wet.Depth[i], wet.Share[i] = unknownDepth, 1
			} else if under[i] {
				wet.Depth[i], wet.Share[i] = level-*h, min((level-*h)/fullDepth, 1)
			}
		}
	}
	return under, shore
}
