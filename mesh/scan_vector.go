//go:build (amd64 || arm64) && !purego

package mesh

// An edge function is 0 or more on the triangle's side of an edge (Pineda 1988).
type edgeFunction struct{ atCorner, perColumn, perRow int32 }

// longestBox keeps the edge functions within 32 bits. The kernels count samples as column<<16 | row.
const longestBox = 1<<15 - 64

func (l *layer) scan(p *plane) (off float32, at Point) {
	if !kernelTakes(p) || max(p.size.X, p.size.Y) > longestBox {
		return l.scanPlain(p)
	}
	var edges [3]edgeFunction
	edges[0].set(p.a, p.b, p)
	edges[1].set(p.b, p.c, p)
	edges[2].set(p.c, p.a, p)
	off, index := scanKernel(&l.values[int(p.corner.Y)*l.stride+int(p.corner.X)], l.stride<<p.skip, p, &edges)
	return off, Point{p.corner.X + index>>16, p.corner.Y + index&0xFFFF<<p.skip}
}

func (e *edgeFunction) set(from, to Point, p *plane) {
	south, west := to.Y-from.Y, from.X-to.X
	e.atCorner = south*(p.corner.X-from.X) + west*(p.corner.Y-from.Y)
	e.perColumn, e.perRow = south, west<<p.skip
}
