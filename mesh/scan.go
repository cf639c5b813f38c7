package mesh

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
)

const (
	// withinRounding keeps the error under its bound however a reader rounds the interpolation.
	withinRounding = 1 - 1e-9
	// leastTolerance is more than float64 loses, so that a plane needs two triangles.
	leastTolerance = 1e-9
)

// A layer is one block of the values that triangles must follow.
type layer struct {
	values      []float32 // from the block's corner on
	stride      int
	east, south int32
	tolerance   float64
}

func newLayer(g *heightmap.Grid, w heightmap.Window, tolerance float64) layer {
	return layer{g.Values[g.Index(w.X, w.Y):], g.W, int32(w.W - 1), int32(w.H - 1), max(tolerance*withinRounding, leastTolerance)}
}

func (l *layer) at(p Point) float64 { return float64(l.values[int(p.Y)*l.stride+int(p.X)]) }

// worst finds the sample in or on a triangle that lies furthest from its plane,
// leaving out the block's rim if asked. It may stop once that is over enough.
func (l *layer) worst(a, b, c Point, skipRim bool, enough float64) (off float64, at Point) {
	if b.Y < a.Y {
		a, b = b, a
	}
	if c.Y < a.Y {
		a, c = c, a
	}
	if c.Y < b.Y {
		b, c = c, b
	}
	whole := area(a, b, c) // above 0 if b is west of the long edge from a to c
	if whole == 1 || whole == -1 {
		return 0, a // by Pick's theorem it holds no sample but its corners
	}
	base, perArea := l.at(a), 1/float64(whole)
	riseB, riseC := l.at(b)-base, l.at(c)-base
	perX := (float64(riseC*float64(b.Y-a.Y)) - float64(riseB*float64(c.Y-a.Y))) * perArea
	perY := (float64(riseB*float64(c.X-a.X)) - float64(riseC*float64(b.X-a.X))) * perArea

	var margin int32
	if skipRim {
		margin = 1
	}
	long, upper, lower := lean(a, c), lean(a, b), lean(b, c)
	for y := max(a.Y, margin); y <= min(c.Y, l.south-margin); y++ {
		west, east := float64(b.X)+float64(lower*float64(y-b.Y)), float64(a.X)+float64(long*float64(y-a.Y))
		if y < b.Y {
			west = float64(a.X) + float64(upper*float64(y-a.Y))
		}
		if whole < 0 {
			west, east = east, west
		}
		// An edge passes through a sample or misses it by at least 1/rows, which is more than slack.
		slack := 0.25 / float64(c.Y-a.Y)
		from, to := max(int32(west+1-slack), margin), min(int32(east+slack), l.east-margin)
		if from > to {
			continue
		}
		plane := base + float64(perY*float64(y-a.Y)) + float64(perX*float64(from-a.X))
		for i, v := range l.values[int(y)*l.stride:][from : to+1] {
			if d := math.Abs(float64(v) - plane); d > off {
				off, at = d, Point{from + int32(i), y}
			}
			plane += perX
		}
		if off > enough {
			break
		}
	}
	if at == a || at == b || at == c {
		return 0, a // a corner is worst only by rounding
	}
	return off, at
}

// lean is how many columns an edge moves east for each row south.
func lean(from, to Point) float64 {
	if from.Y == to.Y {
		return 0
	}
	return float64(to.X-from.X) / float64(to.Y-from.Y)
}
