package level

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/shading"
)

const backdropFolder = "data/backdrop"

// A ring is the land around the level, or around the ring before, at a coarser level. A strip of triangles joins the two.
type ring struct {
	*Level
	outer, hole heightmap.Window // the hole is a little wider than what lies in it
	heights     *heightmap.Grid
	normals     []shading.Vec
	color, lit  *image.NRGBA
	water       []*shape
	trees       [][]shading.Prop
	land        shape
	isFirst     bool
}

// ringWindows lays out rings, each with cells twice as wide as the one before, until they have all the land that shows.
func ringWindows(region heightmap.Window, frame heightmap.Frame) (windows []heightmap.Window) {
	const (
		widestInside = 512 // cells of the first ring that the level may span
		breadth      = 128 // cells from a ring's hole to its outside
		pastTheEdge  = 0.7 // sides of the world; mist hides the land beyond
	)
	shown := frame.Window(0).Grow(int(pastTheEdge * float64(max(frame.W, frame.H))))
	level := 1
	for max(region.W-1, region.H-1)>>level > widestInside {
		level++
	}
	cells := min(breadth, max(region.W, region.H)>>level)
	for inner := region; ; level++ {
		hole, all := holeFor(inner, level), shown.Coarser(level)
		outer := hole.Grow(cells)
		isLast := outer.Intersect(all) == all
		if world := frame.Window(level); hole.Intersect(world) == world { // only the mirrored land is left, which is far and faint
			level++
			hole, all, isLast = holeFor(inner, level), shown.Coarser(level), true
			outer = all
		}
		outer = union(outer.Intersect(all), hole.Grow(1))
		if windows, inner = append(windows, outer), outer; isLast {
			return windows
		}
	}
}

func union(a, b heightmap.Window) heightmap.Window {
	west, north := min(a.X, b.X), min(a.Y, b.Y)
	return heightmap.Window{X: west, Y: north, W: max(a.X+a.W, b.X+b.W) - west, H: max(a.Y+a.H, b.Y+b.H) - north, Level: a.Level}
}

// holeFor is the window of a coarser level whose edges lie just outside another's.
func holeFor(inner heightmap.Window, level int) heightmap.Window {
	by := level - inner.Level
	west, north := (inner.X-1)>>by, (inner.Y-1)>>by
	east, south := (inner.X+inner.W-1)>>by+1, (inner.Y+inner.H-1)>>by+1
	return heightmap.Window{X: west, Y: north, W: east - west + 1, H: south - north + 1, Level: level}
}

// writeBackdrop writes all but the first ring's mesh.
func (l *Level) writeBackdrop(ctx context.Context, w *Writer) error {
	inner := l.World.Region()
	var edge [4][][3]float32
	windows := ringWindows(inner, l.World.Frame())
	for i, outer := range windows {
		r := &ring{Level: l, outer: outer, hole: holeFor(inner, outer.Level), isFirst: i == 0}
		if err := r.paint(ctx, l.boxOf(inner)); err != nil {
			return err
		}
		if err := r.triangulate(ctx); err != nil {
			return err
		}
		if i == len(windows)-1 {
			r.water = append(r.water, r.ocean())
		}
		name := ringName(i)
		written := Ring{
			Color: w.PNG(name+"_color.png", "backdrop", r.color),
			Lit:   w.PNG(name+"_lit.png", "backdrop", r.lit),
			Water: l.writeMesh(w, name+"_water", "water", joined(r.water), nil),
			Props: l.writeProps(w, name+"_props.bin", slices.Concat(r.trees...)),
		}
		r.water, r.trees = nil, nil
		outerEdge := r.placesOf(r.rim(outer))
		if r.isFirst {
			l.first = r
		} else {
			r.stitch(edge)
			written.Mesh = l.writeMesh(w, name, "backdrop", &r.land, r.color)
		}
		l.Scene.Backdrop = append(l.Scene.Backdrop, written)
		inner, edge = outer, outerEdge
	}
	box := l.boxOf(inner)
	l.Scene.Camera.Far = plane.Distance(box.Min, box.Max)
	return nil
}

func ringName(i int) string { return fmt.Sprintf("%s/ring_%d", backdropFolder, i) }

// closeBackdrop joins the first ring to every sample along the level's sides.
func (l *Level) closeBackdrop(w *Writer) {
	var edge [4][][3]float32
	frame := l.World.Frame()
	for side, along := range sidesOf(l.World.Region()) {
		for i, height := range l.edges[side] {
			x, z := frame.X(along.X+i%along.W, 0), frame.Z(along.Y+i/along.W, 0)
			edge[side] = append(edge[side], narrow(l.local(x, float64(height), z)))
		}
	}
	l.first.stitch(clockwise(edge))
	l.Scene.Backdrop[0].Mesh = l.writeMesh(w, ringName(0), "backdrop", &l.first.land, l.first.color)
}

// sidesOf are a window's north, east, south and west edges.
func sidesOf(w heightmap.Window) [4]heightmap.Window {
	north, east, south, west := w, w, w, w
	north.H, south.H, east.W, west.W = 1, 1, 1, 1
	east.X, south.Y = w.X+w.W-1, w.Y+w.H-1
	return [4]heightmap.Window{north, east, south, west}
}

// clockwise turns sides whose members run east or south into sides that run round, seen from above.
func clockwise[T any](sides [4][]T) [4][]T {
	slices.Reverse(sides[2])
	slices.Reverse(sides[3])
	return sides
}

// around cuts what lies between two boxes into four.
func around(inner, outer plane.Box) [4]plane.Box {
	return [4]plane.Box{
		{Min: outer.Min, Max: plane.Point{outer.Max[0], inner.Min[1]}},
		{Min: plane.Point{outer.Min[0], inner.Max[1]}, Max: outer.Max},
		{Min: plane.Point{outer.Min[0], inner.Min[1]}, Max: plane.Point{inner.Min[0], inner.Max[1]}},
		{Min: plane.Point{inner.Max[0], inner.Min[1]}, Max: plane.Point{outer.Max[0], inner.Max[1]}},
	}
}

// ocean carries the sea on from the last ring to the horizon, if it reaches that far.
func (r *ring) ocean() *shape {
	const (
		reach = 4  // times the ring's width
		depth = 12 // clarities
	)
	sea, water := new(shape), r.Scene.Water
	if !water.HasSea || float64(r.heights.Values[0]) > water.SeaLevel || !r.reachesSea() {
		return sea
	}
	box, color := r.boxOf(r.outer), r.World.Recipe().Palette.Water
	for _, strip := range around(box, box.Grown(reach*(box.Max[0]-box.Min[0]))) {
		corner := func(x, z float64) uint32 {
			return sea.add(waterVertex(plane.Point{x, z}, float32(water.SeaLevel), float32(depth*water.Clarity), 0, color))
		}
		west, north, east, south := strip.Min[0], strip.Min[1], strip.Max[0], strip.Max[1]
		sea.addQuad(corner(west, north), corner(east, north), corner(west, south), corner(east, south))
	}
	return sea
}

// reachesSea reports whether there is water on the ring's corner.
func (r *ring) reachesSea() bool {
	g := r.scenery.Ground(heightmap.Window{X: r.outer.X, Y: r.outer.Y, W: 2, H: 2, Level: r.outer.Level})
	return g.Depths != nil && g.Depths[0] > 0
}
