package detail

import (
	"math"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// finishedOn lays the ladder's rock on a frame, and puts back what detail must not change: summits, level water and ice.
func (l *ladder) finishedOn(frame heightmap.Frame) *Terrain {
	onFrame := func(field heightmap.Field) heightmap.Field { return heightmap.Reframe(field, l.ground.Frame, frame) }
	plain, plainIce := onFrame(l.ground.Height), onFrame(l.ground.Ice)
	rock := l.sampled(frame)
	if l.ground.Surveyed {
		rock = keptStill(rock, plain, onFrame(stillness(l.ground.Height)))
	}
	sheet := newIceSheet(plain, plainIce, frame, max(l.ground.Frame.CellX, l.ground.Frame.CellZ))

	planes := 1
	if sheet != nil {
		planes = 2
	}
	finished := heightmap.CacheTogether(func(w heightmap.Window) []*heightmap.Grid {
		if !l.addsTo(max(frame.Cell(w.Level))) {
			return []*heightmap.Grid{heightmap.Read(plain, w), heightmap.Read(plainIce, w)}
		}
		ground := heightmap.Read(rock, w)
		return []*heightmap.Grid{ground, sheet.layOn(ground)}
	}, planes, frame, cachedSamples)

	t := &Terrain{Height: finished[0], Scree: heightmap.FieldFunc(func(dst *heightmap.Grid) { clear(dst.Values) })}
	if l.mantle != nil {
		t.Scree = heightmap.Reframe(l.mantle.scree(), l.frame, frame)
	}
	if sheet != nil {
		t.Ice = finished[1]
	}
	return t
}

// sampled lays the rungs on a frame. Where its samples fall between a rung's own, some come out softer than others,
// which shows as a plaid. So such a level reads a rung that is well finer than itself.
func (l *ladder) sampled(frame heightmap.Frame) heightmap.Field {
	const (
		finerBy       = 1.5
		widestNoticed = 10 // metres; the cost grows with the square, and coarser cells are seen from afar
	)
	liftSummits := l.summitLifter()
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		rungs := heightmap.FieldFunc(func(rung *heightmap.Grid) {
			if dst.Level == 0 { // nothing finer is made from it, so it is not worth keeping twice
				l.fillRung(rung)
			} else {
				l.rock.Fill(rung)
			}
			liftSummits(rung)
		})
		cell := min(frame.Cell(dst.Level))
		level := l.levelOf(cell)
		if cell != float64(l.cell(level)) && cell < widestNoticed {
			level = l.levelOf(cell / finerBy)
		}
		heightmap.ReframeLevel(rungs, l.frame, frame, min(max(level, 0), l.top)).Fill(dst)
	})
}

// addsTo reports whether cells of a size are small enough to hold any detail.
func (l *ladder) addsTo(cell float64) bool {
	const nearEnough = 1.25 // as heightmap.Resample picks its level
	return cell*nearEnough < float64(l.cell(l.top)) && l.top > 0
}

// stillness is 1 on and beside ground that is exactly level, as a survey records lakes and the sea, and else 0.
func stillness(ground heightmap.Field) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		const beside = 2 // samples from the middle of a level square of nine
		g := heightmap.Read(ground, dst.Grow(beside+1))
		clear(dst.Values)
		for y := g.Y + 1; y < g.Y+g.H-1; y++ {
			for x := g.X + 1; x < g.X+g.W-1; x++ {
				level := true
				for near := 0; level && near < 9; near++ {
					level = g.At(x+near%3-1, y+near/3-1) == g.At(x, y)
				}
				if level {
					fill(dst, heightmap.Window{X: x, Y: y, W: 1, H: 1}.Grow(beside), 1)
				}
			}
		}
	})
}

func fill(g *heightmap.Grid, part heightmap.Window, value float32) {
	part = g.Intersect(part)
	for y := part.Y; y < part.Y+part.H; y++ {
		row := g.Span(part.X, y, part.W)
		for i := range row {
			row[i] = value
		}
	}
}

func keptStill(detailed, plain, still heightmap.Field) heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		detailed.Fill(dst)
		shares := heightmap.Read(still, dst.Window)
		if shares.Range().Hi <= 0 {
			return
		}
		for i, h := range heightmap.Read(plain, dst.Window).Values {
			if share := shares.Values[i]; share > 0 {
				dst.Values[i] = portable.Lerp(h, dst.Values[i], portable.Smoothstep(0.9, 0, share))
			}
		}
	})
}

// summitLifter gives a function that lifts or lowers the ground around each peak, until its top is where the plain ground's is.
func (l *ladder) summitLifter() func(*heightmap.Grid) {
	const summitCells, fadeCells = 1.5, 6 // of the top rung
	radius := float64(l.cell(l.top))
	var shortfalls []func() float32
	for _, peak := range l.ground.Peaks {
		shortfalls = append(shortfalls, sync.OnceValue(func() float32 {
			const finerRungs = 4
			level := max(l.top-finerRungs, 0)
			window := l.windowAround(peak, summitCells*radius, level)
			return float32(heightmap.Read(l.laid(l.ground.Height), window).Range().Hi - heightmap.Read(l.rock, window).Range().Hi)
		}))
	}
	return func(dst *heightmap.Grid) {
		for k, peak := range l.ground.Peaks {
			part := dst.Intersect(l.windowAround(peak, fadeCells*radius, dst.Level))
			for i := range part.W * part.H {
				x, y := part.X+i%part.W, part.Y+i/part.W
				away := portable.Hypot(float32(l.frame.X(x, dst.Level)-peak[0]), float32(l.frame.Z(y, dst.Level)-peak[1])) / float32(radius)
				dst.Values[dst.Index(x, y)] += float32(shortfalls[k]() * portable.Smoothstep(fadeCells, summitCells, away))
			}
		}
	}
}

func (l *ladder) windowAround(place [2]float64, metres float64, level int) heightmap.Window {
	x, y := l.frame.Locate(place[0], place[1], level)
	middle := heightmap.Window{X: int(math.Round(x)), Y: int(math.Round(y)), W: 1, H: 1, Level: level}
	return middle.Grow(int(math.Ceil(metres / float64(l.cell(level)))))
}
