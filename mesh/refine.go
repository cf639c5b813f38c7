package mesh

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
)

// A refiner triangulates one block. Its points are counted from the block's corner.
type refiner struct {
	*blockMemory
	job
	ctx    context.Context // once it ends, each step is cut short, and refine and result give its error
	window heightmap.Window
	layers []layer // the heights, then the guides
	rimmed bool    // the rim has all the points that it will get
	rimOff float64 // how far the rim strays from the heights, once it is fixed
	faults []fault // for each triangle
	queue  faultQueue
	voids  voidMap
}

// A blockMemory is the arrays that grow with a block's triangles, which the next block can use again.
type blockMemory struct {
	delaunay
	errorBounds []float64 // no less than each triangle's error in height; only settle and thin keep them
	turn        []int32   // the triangles or points that they have in line
}

var spareBlockMemory = sync.Pool{New: func() any { return new(blockMemory) }}

// A fault is the worst sample of a triangle.
type fault struct {
	at    Point
	round int32 // when it was found
}

func (j job) newRefiner(ctx context.Context, w heightmap.Window) *refiner {
	r := &refiner{blockMemory: spareBlockMemory.Get().(*blockMemory), job: j, ctx: ctx, window: w}
	r.restart(int32(w.W-1), int32(w.H-1))
	r.errorBounds = r.errorBounds[:0]
	r.layers = []layer{newLayer(j.heights, w, j.options.MaxError)}
	for _, guide := range j.options.Guides {
		r.layers = append(r.layers, newLayer(guide.Values, w, cmp.Or(guide.Tolerance, j.options.MaxError)))
	}
	r.mapVoids()
	return r
}

// release lends the block's memory to the next.
func (r *refiner) release() {
	for _, l := range r.layers {
		heightmap.Release(l.borrowed)
	}
	spareBlockMemory.Put(r.blockMemory)
}

func (r *refiner) stopped() bool { return r.ctx.Err() != nil }

// add inserts a point wherever it falls.
func (r *refiner) add(p Point) { r.insert(p, r.locate(p, r.changed[len(r.changed)-1])) }

// sowLattice adds the world-aligned points that keep every edge within MaxEdge:
// no empty circle among them is wider than the diagonal of one of their squares.
func (r *refiner) sowLattice() {
	if r.options.MaxEdge == 0 {
		return
	}
	columns := r.lattice(r.window.X, r.window.W)
	for _, y := range r.lattice(r.window.Y, r.window.H) {
		if r.stopped() {
			return
		}
		for _, x := range columns {
			r.add(Point{x, y})
		}
		slices.Reverse(columns)
	}
}

// lattice lists both ends of n samples, and the lattice's lines between them.
func (r *refiner) lattice(first, n int) []int32 {
	lines := []int32{0}
	if r.options.MaxEdge > 0 {
		step := int(min(max(r.options.MaxEdge/(math.Sqrt2*max(r.cellX, r.cellZ)), 1), heightmap.MaxSamples))
		for i := step - (first%step+step)%step; i < n-1; i += step {
			lines = append(lines, int32(i))
		}
	}
	return append(lines, int32(n-1))
}

// refine inserts the worst sample until none strays too far, or the triangles would pass limit.
func (r *refiner) refine(limit int) error {
	// Guides stop short of the limit, leaving room to mend the heights that their last points upset.
	guideLimit := limit - min(limit/8, 64)
	for round := int32(1); r.triangles() <= limit-2; round++ {
		if err := r.ctx.Err(); err != nil { // an early round may scan the whole window
			return err
		}
		r.findFaults(round)
		worst, ok := r.queue.pop()
		for ok && worst.round != r.faults[worst.triangle].round {
			worst, ok = r.queue.pop()
		}
		if !ok || r.queue.top < heightsFirst && r.triangles() > guideLimit {
			break
		}
		r.insert(r.faults[worst.triangle].at, worst.triangle)
	}
	return r.ctx.Err()
}

func (r *refiner) findFaults(round int32) {
	for len(r.faults) < r.triangles() {
		r.faults = append(r.faults, fault{})
	}
	for _, t := range r.changed {
		f := &r.faults[t]
		if f.round == round {
			continue
		}
		f.round = round
		if round == 1 && r.stopped() { // the first has all that was sown
			return
		}
		a, b, c := r.corners(t)
		if r.voids.touches(a, b, c) {
			continue
		}
		var p plane
		for i := range r.layers {
			l := &r.layers[i]
			if !l.place(&p, a, b, c, r.rimmed) {
				break
			}
			if off, at := l.worst(&p, l.tolerance); off > l.tolerance {
				f.at = at
				if i == 0 {
					r.queue.push(heightsFirst+rank(off), t, round)
				} else {
					r.queue.push(rank(off/l.tolerance), t, round)
				}
				break
			}
		}
	}
	r.changed = r.changed[:0]
}

// result lists the triangles that remain, with points in the order of their first use.
func (r *refiner) result() (*Triangulation, error) {
	t := &Triangulation{Window: r.window, Indices: make([]uint32, 0, len(r.origin)), MaxError: r.rimOff}
	t.Points = make([]Point, 0, len(r.points))
	renumbered := make([]uint32, len(r.points)) // the new index plus 1
	for triangle := range int32(r.triangles()) {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		if r.origin[3*triangle] == none {
			continue
		}
		for _, old := range r.origin[3*triangle:][:3] {
			if renumbered[old] == 0 {
				t.Points = append(t.Points, Point{r.points[old].X + int32(r.window.X), r.points[old].Y + int32(r.window.Y)})
				renumbered[old] = uint32(len(t.Points))
			}
			t.Indices = append(t.Indices, renumbered[old]-1)
		}
		if len(r.errorBounds) > 0 && r.errorBounds[triangle] <= t.MaxError {
			continue
		}
		if a, b, c := r.corners(triangle); !r.voids.touches(a, b, c) {
			t.MaxError = r.layers[0].largest(a, b, c, r.rimmed, t.MaxError)
		}
	}
	if r.options.Void != nil {
		return t.Without(r.options.Void), nil
	}
	return t, nil
}
