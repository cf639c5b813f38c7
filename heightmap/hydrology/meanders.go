package hydrology

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// A meander is about a dozen widths long (Leopold & Wolman 1960).
const (
	meanderWidths = 13
	swingWidths   = 2.2
	fewestCells   = 9         // in a meander, so that its samples can draw it
	sprungSwing   = 1.0 / 900 // of the world's side
	floorSlope    = 0.06      // the steepest ground that a river still swings over
)

// meander swings each river from side to side, as far as its floor is flat.
func (b *basin) meander(bends []bend) {
	cell := max(b.frame.Cell(b.ground.Level))
	sideways, room, phase := make([][2]float64, len(bends)), make([]float64, len(bends)), make([]float64, len(bends))
	for i, at := range slices.Backward(bends) {
		if at.isEnd() {
			continue
		}
		up, down, swing := bends[at.up], bends[at.down], float64(swingWidths*widthOf(at.area))
		if at.sprung { // its course was chosen, so it keeps near it
			swing = min(swing, sprungSwing*max(b.frame.Width(), b.frame.Depth()))
		}
		east, south := down.X-up.X, down.Z-up.Z
		span := math.Sqrt(float64(east*east)+float64(south*south)) + 1e-30
		sideways[i] = [2]float64{-south / span * swing, east / span * swing}
		wavelength := max(meanderWidths*widthOf(at.area), fewestCells*cell)
		// Its length drifts, so that no two meanders are alike.
		turn := math.Floor(phase[at.down])
		pace := 0.5 + float64(noise.Unit(noise.Hash(b.Key, int32(turn), int32(at.area/cmp.Or(b.RiverArea, math.MaxFloat64)/8))))
		phase[i] = phase[at.down] + span*pace/(2*wavelength)
		reach := max(1, cell/swing)
		bank := max(b.heightBeside(at.Point, sideways[i], reach), b.heightBeside(at.Point, sideways[i], -reach))
		room[i] = portable.Smoothstep(2*floorSlope, floorSlope/2, (bank-b.heightBeside(at.Point, sideways[i], 0))/(swing*reach))
	}
	const easings = 6
	for range easings {
		before := slices.Clone(room)
		for i, at := range bends {
			if !at.isEnd() {
				room[i] = (before[at.up] + before[i] + before[at.down]) / 3
			}
		}
	}
	world := b.ground.Window
	first, last := placeOf(b.ground, b.frame, 0), placeOf(b.ground, b.frame, int32(world.W*world.H-1))
	for i := range bends {
		at, swing := &bends[i], float64(room[i]*portable.Sin(360*phase[i]))
		at.X = portable.Clamp(at.X+float64(swing*sideways[i][0]), first.X, last.X)
		at.Z = portable.Clamp(at.Z+float64(swing*sideways[i][1]), first.Z, last.Z)
	}
}

// heightBeside is that of the sample nearest to a point, moved so many times a step.
func (b *basin) heightBeside(p Point, step [2]float64, times float64) float64 {
	x, y := b.frame.Locate(p.X+float64(step[0]*times), p.Z+float64(step[1]*times), b.ground.Level)
	return float64(b.ground.At(int(math.Round(x)), int(math.Round(y))))
}
