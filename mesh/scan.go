package mesh

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/simd"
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
	l := layer{g.Values[g.Index(w.X, w.Y):], g.W, int32(w.W - 1), int32(w.H - 1), max(tolerance*withinRounding, leastTolerance)}
	if w.W < g.W {
		l.compact()
	}
	return l
}

// compact copies the block, with rows an odd number of cache lines apart. In a grid 2ⁿ+1 wide,
// the rows of a triangle would compete for the same few places in the processor's cache.
func (l *layer) compact() {
	const inCacheLine = 16
	width, height := int(l.east)+1, int(l.south)+1
	stride := ((width+inCacheLine-1)/inCacheLine | 1) * inCacheLine
	values := make([]float32, stride*height)
	for y := range height {
		copy(values[y*stride:], l.values[y*l.stride:][:width])
	}
	l.values, l.stride = values, stride
}

func (l *layer) at(p Point) float64 { return float64(l.values[int(p.Y)*l.stride+int(p.X)]) }

// A plane is a triangle, ready to be compared with the samples in its box.
type plane struct {
	a, b, c          Point   // counter-clockwise
	corner, size     Point   // of the box
	base, perX, perY float32 // the value at a, and its rise with each column and row
}

// worst finds the sample in or on a triangle that lies furthest from its plane,
// leaving out the block's rim if asked. It scans in float32, and again in float64
// only if rounding leaves in doubt whether that sample is further than limit.
func (l *layer) worst(a, b, c Point, skipRim bool, limit float64) (off float64, at Point) {
	whole := area(a, b, c)
	p := plane{a: a, b: b, c: c, corner: Point{min(a.X, b.X, c.X), min(a.Y, b.Y, c.Y)}}
	far := Point{max(a.X, b.X, c.X), max(a.Y, b.Y, c.Y)}
	width, height := float64(far.X-p.corner.X), float64(far.Y-p.corner.Y)
	if skipRim {
		p.corner, far = Point{max(p.corner.X, 1), max(p.corner.Y, 1)}, Point{min(far.X, l.east-1), min(far.Y, l.south-1)}
	}
	// By Pick's theorem, a triangle of half a cell holds no sample but its corners.
	if p.size = (Point{far.X + 1 - p.corner.X, far.Y + 1 - p.corner.Y}); whole == 1 || p.size.X < 1 || p.size.Y < 1 {
		return 0, a
	}
	base, perArea := l.at(a), 1/float64(whole)
	riseB, riseC := l.at(b)-base, l.at(c)-base
	perX := (float64(riseC*float64(b.Y-a.Y)) - float64(riseB*float64(c.Y-a.Y))) * perArea
	perY := (float64(riseB*float64(c.X-a.X)) - float64(riseC*float64(b.X-a.X))) * perArea
	p.base, p.perX, p.perY = float32(base), float32(perX), float32(perY)

	estimate, at := l.scan(&p)
	off = float64(estimate)
	const rounding = 1.0 / (1 << 21) // eight roundings of a float32
	if doubt := rounding * (off + float64(math.Abs(perX)*width) + float64(math.Abs(perY)*height)); math.Abs(off-limit) < doubt {
		return l.exactlyWorst(&p)
	}
	return off, at
}

func (l *layer) exactlyWorst(p *plane) (off float64, at Point) {
	base := l.at(p.a)
	riseB, riseC := l.at(p.b)-base, l.at(p.c)-base
	p.eachRow(func(y, from, to int32) {
		for sample := (Point{from, y}); sample.X <= to; sample.X++ {
			whole := float64(area(p.a, p.b, p.c))
			toB, toC := float64(area(p.a, sample, p.c))/whole, float64(area(p.a, p.b, sample))/whole
			if d := math.Abs(l.at(sample) - base - float64(toB*riseB) - float64(toC*riseC)); d > off {
				off, at = d, sample
			}
		}
	})
	return off, at
}

// scanPlain finds the furthest sample. Among equals it takes the one that the vector
// kernel meets first: by strips of eight columns, then by row, then by column.
func (l *layer) scanPlain(p *plane) (off float32, at Point) {
	p.eachRow(func(y, from, to int32) {
		down := float32(p.perY * float32(y-p.a.Y))
		for i, v := range l.values[int(y)*l.stride:][from : to+1] {
			x := from + int32(i)
			d := portable.Abs(v - p.base - (float32(p.perX*float32(x-p.a.X)) + down))
			if d > off || d == off && d > 0 && (x-p.corner.X)/simd.Lanes < (at.X-p.corner.X)/simd.Lanes {
				off, at = d, Point{x, y}
			}
		}
	})
	return off, at
}

// eachRow visits the runs of samples that lie in the box and in or on the triangle.
func (p *plane) eachRow(visit func(y, from, to int32)) {
	a, b, c := p.a, p.b, p.c
	if b.Y < a.Y {
		a, b = b, a
	}
	if c.Y < a.Y {
		a, c = c, a
	}
	if c.Y < b.Y {
		b, c = c, b
	}
	// An edge passes through a sample or misses it by at least 1/rows, which is more than slack.
	long, upper, lower, slack, bendsEast := lean(a, c), lean(a, b), lean(b, c), 0.25/float64(c.Y-a.Y), area(a, b, c) < 0
	for y := p.corner.Y; y < p.corner.Y+p.size.Y; y++ {
		west, east := float64(b.X)+lower*float64(y-b.Y), float64(a.X)+long*float64(y-a.Y)
		if y < b.Y {
			west = float64(a.X) + upper*float64(y-a.Y)
		}
		if bendsEast {
			west, east = east, west
		}
		if from, to := max(int32(west+1-slack), p.corner.X), min(int32(east+slack), p.corner.X+p.size.X-1); from <= to {
			visit(y, from, to)
		}
	}
}

// lean is how many columns an edge moves east for each row south.
func lean(from, to Point) float64 {
	if from.Y == to.Y {
		return 0
	}
	return float64(to.X-from.X) / float64(to.Y-from.Y)
}
