package mesh

import (
	"math"
	"math/bits"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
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
	borrowed    *heightmap.Grid // holds the values, if they are a copy
}

func newLayer(g *heightmap.Grid, w heightmap.Window, tolerance float64) layer {
	l := layer{values: g.Values[g.Index(w.X, w.Y):], stride: g.W, east: int32(w.W - 1), south: int32(w.H - 1)}
	l.tolerance = max(tolerance*withinRounding, leastTolerance)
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
	l.borrowed = heightmap.Borrow(nil, heightmap.Window{W: stride, H: height})
	values := l.borrowed.Values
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
	rise             float64 // across the box and down it, added
	skip             uint8   // only every 2ˢᵏⁱᵖ-th row of the box is scanned
}

// place makes p a triangle's plane, with a box that leaves out the block's rim if asked. It reports whether any sample needs a look.
func (l *layer) place(p *plane, a, b, c Point, skipRim bool) bool {
	whole := area(a, b, c)
	west, north, east, south := min(a.X, b.X, c.X), min(a.Y, b.Y, c.Y), max(a.X, b.X, c.X), max(a.Y, b.Y, c.Y)
	width, height := float64(east-west), float64(south-north)
	if skipRim {
		west, north, east, south = max(west, 1), max(north, 1), min(east, l.east-1), min(south, l.south-1)
	}
	// By Pick's theorem, a triangle of half a cell holds no sample but its corners.
	if whole == 1 || east < west || south < north {
		return false
	}
	p.a, p.b, p.c, p.skip = a, b, c, 0
	p.corner, p.size = Point{west, north}, Point{east + 1 - west, south + 1 - north}
	base, perArea := l.at(a), 1/float64(whole)
	riseB, riseC := l.at(b)-base, l.at(c)-base
	perX := (float64(riseC*float64(b.Y-a.Y)) - float64(riseB*float64(c.Y-a.Y))) * perArea
	perY := (float64(riseB*float64(c.X-a.X)) - float64(riseC*float64(b.X-a.X))) * perArea
	p.base, p.perX, p.perY = float32(base), float32(perX), float32(perY)
	p.rise = float64(math.Abs(perX)*width) + float64(math.Abs(perY)*height)
	return true
}

// doubt is how far rounding may have moved a scan's result.
func (p *plane) doubt(off float64) float64 {
	const rounding = 1.0 / (1 << 21) // eight roundings of a float32
	return float64(rounding * (off + p.rise))
}

// worst finds the sample in or on a triangle that lies furthest from its plane. It scans in float32,
// and again in float64 only if rounding leaves in doubt whether that sample is further than limit.
func (l *layer) worst(p *plane, limit float64) (off float64, at Point) {
	estimate, at := l.scan(p)
	off = float64(estimate)
	if math.Abs(off-limit) < p.doubt(off) {
		return l.exactlyWorst(p)
	}
	return off, at
}

// nearlyWorst is worst at the layer's tolerance, but it takes any sample that a glance at a tall triangle shows to be too far.
func (l *layer) nearlyWorst(p *plane) (off float64, at Point) {
	const tall = 32 // rows
	if p.size.Y >= tall {
		if off, at = l.glance(*p); off-l.tolerance > p.doubt(off) {
			return off, at
		}
	}
	return l.worst(p, l.tolerance)
}

// glance scans 8 to 16 of a triangle's rows, and then every row around the furthest sample there, so as to land on a sharp peak.
func (l *layer) glance(p plane) (off float64, at Point) {
	const fewestRows = 8
	first, last := p.corner, Point{p.corner.X + p.size.X - 1, p.corner.Y + p.size.Y - 1}
	p.skip = uint8(bits.Len32(uint32(p.size.Y/fewestRows)) - 1)
	step := int32(1) << p.skip
	p.corner.Y += step / 2
	p.size.Y -= step / 2
	_, at = l.scan(&p)

	p.skip = 0
	p.corner = Point{max(at.X-step, first.X), max(at.Y-step, first.Y)}
	p.size = Point{min(at.X+step, last.X) + 1 - p.corner.X, min(at.Y+step, last.Y) + 1 - p.corner.Y}
	estimate, at := l.scan(&p)
	return float64(estimate), at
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
// kernels meet first: by column, and then by row.
func (l *layer) scanPlain(p *plane) (off float32, at Point) {
	at = p.corner
	p.eachRow(func(y, from, to int32) {
		down := float32(p.perY * float32(y-p.a.Y))
		for i, v := range l.values[int(y)*l.stride:][from : to+1] {
			x := from + int32(i)
			d := portable.Abs(v - p.base - (float32(p.perX*float32(x-p.a.X)) + down))
			if d > off || d == off && x < at.X {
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
	for y := p.corner.Y; y < p.corner.Y+p.size.Y; y += 1 << p.skip {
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
