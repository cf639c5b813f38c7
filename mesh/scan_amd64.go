//go:build !purego

package mesh

import "github.com/massif-terrain/massif/internal/simd"

// An edge function is 0 or more on the triangle's side of an edge (Pineda 1988).
type edgeFunction struct{ atCorner, perX, perY int32 }

// The kernel counts samples as strip<<18 | row<<3 | lane, which bounds the box.
const longestBox = 1<<15 - simd.Lanes

func (l *layer) scan(p *plane) (off float32, at Point) {
	if !simd.AVX2 || max(p.size.X, p.size.Y) > longestBox {
		return l.scanPlain(p)
	}
	edge := func(from, to Point) edgeFunction {
		return edgeFunction{int32(area(from, to, p.corner)), to.Y - from.Y, from.X - to.X}
	}
	edges := [3]edgeFunction{edge(p.a, p.b), edge(p.b, p.c), edge(p.c, p.a)}
	off, index := scanAVX2(&l.values[int(p.corner.Y)*l.stride+int(p.corner.X)], l.stride, p, &edges)
	if off == 0 {
		return 0, Point{}
	}
	return off, Point{p.corner.X + index>>18*simd.Lanes + index&7, p.corner.Y + index>>3&(1<<15-1)}
}

//go:noescape
func scanAVX2(corner *float32, stride int, p *plane, edges *[3]edgeFunction) (off float32, index int32)
