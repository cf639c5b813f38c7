package mesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
)

// Insertion of far samples (Garland & Heckbert, "Fast Polygonal Approximation of Terrains
// and Height Fields", 1995), in blocks. The edge between two blocks is simplified
// from its own samples alone, so both blocks, or two tiles, agree on it unasked.

// AdaptiveOptions bound an adaptive triangulation. The zero value drops only
// the samples that change nothing.
type AdaptiveOptions struct {
	// MaxError is how many metres any sample may lie above or below the triangles.
	MaxError float64
	// MaxTriangles, if above 0, is a cap that wins over MaxError. Where it binds,
	// neighbouring windows do not share their rim's points unless RimError is set.
	MaxTriangles int
	// RimError, if above 0, simplifies the rim to this many metres whatever MaxTriangles is.
	// The rim alone may then pass the cap.
	RimError float64
	// MaxEdge, if above 0, is the longest edge in metres, seen from above. No
	// edge need be shorter than a cell's diagonal.
	MaxEdge float64
	// Guides are further values that the triangles should follow, once they follow the heights.
	Guides []Guide
	// Void, if set, says which samples to leave out, in the window and one sample around it.
	// The outline follows every cell of their edge, even if that passes MaxTriangles.
	Void func(Point) bool
}

// A Guide is a grid over the same window as the heights, such as a brightness or a second surface.
type Guide struct {
	Values *heightmap.Grid
	// Tolerance is how far the triangles may stray from the values. 0 means as far as from the heights.
	Tolerance float64
}

// blockCells is the side of a block: small enough to stay in cache, and a usual tile.
const blockCells = 512

// Adaptive triangulates heights, a window of the frame, with few triangles. Unless
// MaxTriangles binds, windows that share an edge get the same points along it.
func Adaptive(ctx context.Context, heights *heightmap.Grid, frame heightmap.Frame, options AdaptiveOptions) (*Triangulation, error) {
	if err := cmp.Or(checkGrid(heights), frame.Check()); err != nil {
		return nil, err
	}
	if err := options.check(heights); err != nil {
		return nil, err
	}
	j := job{heights: heights, options: options}
	j.cellX, j.cellZ = frame.Cell(heights.Level)
	if options.MaxTriangles == 0 {
		return j.inBlocks(ctx)
	}
	if options.MaxError > 0 && options.RimError == 0 {
		if t, err := j.inBlocks(ctx); err != nil || len(t.Indices)/3 <= options.MaxTriangles {
			return t, err
		}
	}
	return j.capped(ctx)
}

func (o AdaptiveOptions) check(heights *heightmap.Grid) error {
	usable := func(v float64) bool { return v >= 0 && v <= math.MaxFloat32 }
	if !usable(o.MaxError) || !usable(o.RimError) || !usable(o.MaxEdge) {
		return fmt.Errorf("the error, rim error and longest edge are %g, %g and %g m; each must be finite and 0 or more",
			o.MaxError, o.RimError, o.MaxEdge)
	}
	if o.MaxTriangles < 0 || o.MaxTriangles == 1 {
		return fmt.Errorf("the cap is %d triangles; a mesh needs at least 2", o.MaxTriangles)
	}
	for _, guide := range o.Guides {
		if guide.Values.Check() != nil || guide.Values.Window != heights.Window || !usable(guide.Tolerance) {
			return errors.New("a guide needs values over the heights' window and a finite tolerance of 0 or more")
		}
	}
	return nil
}

type job struct {
	heights      *heightmap.Grid
	cellX, cellZ float64
	options      AdaptiveOptions
}

func (j job) inBlocks(ctx context.Context) (*Triangulation, error) {
	cells := j.heights.Window
	cells.W, cells.H = cells.W-1, cells.H-1
	blocks := cells.Split(blockCells)
	parts := make([]*Triangulation, len(blocks))
	err := parallel.For(ctx, len(blocks), func(i int) error {
		w := blocks[i]
		w.W, w.H = w.W+1, w.H+1
		r := j.newRefiner(ctx, w)
		defer r.release()
		r.fixRim(cmp.Or(j.options.RimError, j.options.MaxError))
		r.sowLattice()
		r.sowOutline()
		if err := r.settle(); err != nil {
			return err
		}
		r.thin()
		var err error
		parts[i], err = r.result()
		return err
	})
	if err != nil {
		return nil, err
	}
	return join(ctx, j.heights.Window, parts)
}

// capped refines the window as one block, worst sample first, until the cap.
// Guides get the triangles that a somewhat larger error in height sets free.
func (j job) capped(ctx context.Context) (*Triangulation, error) {
	guided := j
	j.options.Guides = nil
	plain, err := j.whole(ctx)
	if err != nil || len(guided.options.Guides) == 0 {
		return plain, err
	}
	if plain.MaxError > j.options.MaxError {
		guided.options.MaxError = 1.4 * plain.MaxError
	}
	t, err := guided.whole(ctx)
	if err == nil && t.MaxError > guided.options.MaxError && j.options.RimError == 0 {
		return plain, nil
	}
	return t, err
}

func (j job) whole(ctx context.Context) (*Triangulation, error) {
	r, limit := j.newRefiner(ctx, j.heights.Window), j.options.MaxTriangles
	if j.options.RimError > 0 {
		r.fixRim(j.options.RimError)
	}
	r.sowLattice()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if r.triangles() > limit && j.options.RimError == 0 {
		return nil, fmt.Errorf("edges of at most %g m need %d triangles, more than the cap of %d", j.options.MaxEdge, r.triangles(), limit)
	}
	if err := r.refine(limit + r.sowOutline()); err != nil {
		return nil, err
	}
	return r.result()
}

// join merges the parts, which have the same points where they meet.
func join(ctx context.Context, w heightmap.Window, parts []*Triangulation) (*Triangulation, error) {
	var points, indices int
	for _, part := range parts {
		points, indices = points+len(part.Points), indices+len(part.Indices)
	}
	t := &Triangulation{Window: w, Points: make([]Point, 0, points), Indices: make([]uint32, 0, indices)}
	shared := map[Point]uint32{}
	for _, part := range parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		inner, renumbered := part.Window.Grow(-1), make([]uint32, len(part.Points))
		for i, p := range part.Points {
			renumbered[i] = uint32(len(t.Points))
			if !inner.Contains(int(p.X), int(p.Y)) {
				if index, seen := shared[p]; seen {
					renumbered[i] = index
					continue
				}
				shared[p] = renumbered[i]
			}
			t.Points = append(t.Points, p)
		}
		for _, index := range part.Indices {
			t.Indices = append(t.Indices, renumbered[index])
		}
		t.MaxError = max(t.MaxError, part.MaxError)
	}
	return t, nil
}
