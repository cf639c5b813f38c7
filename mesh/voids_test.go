package mesh

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/testtool"
)

// drawVoids are patches, from single samples that touch at their corners to wide bays.
func drawVoids(t *rapid.T) func(Point) bool {
	key, side := rapid.Uint32().Draw(t, "voids"), rapid.Int32Range(1, 20).Draw(t, "patch")
	return func(p Point) bool { return noise.Unit(noise.Hash(key, (p.X+1)/side, (p.Y+p.X/3+1)/side)) < 0.35 }
}

// halfCellsKept counts two for a cell with four known corners, and one for a cell with three.
func halfCellsKept(w heightmap.Window, void func(Point) bool) (halves int64) {
	for i := range (w.W - 1) * (w.H - 1) {
		known := int64(0)
		for corner := range 4 {
			if !void(Point{int32(w.X + i%(w.W-1) + corner%2), int32(w.Y + i/(w.W-1) + corner/2)}) {
				known++
			}
		}
		halves += max(known-2, 0)
	}
	return halves
}

func TestCutMeshesCoverTheKnownGroundAndCloseIntoSolids(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g, void := drawHills(t), drawVoids(t)
		options := AdaptiveOptions{MaxError: 2, MaxTriangles: rapid.SampledFrom([]int{0, 300}).Draw(t, "cap"), Void: void}
		adaptive := testtool.Must(Adaptive(context.Background(), g, unitCells, options))
		if options.MaxTriangles == 0 && adaptive.MaxError > 2 {
			t.Fatalf("the error is %g", adaptive.MaxError)
		}
		for _, tri := range []*Triangulation{adaptive, testtool.Must(Regular(g, 1)).Without(void)} {
			var covered int64
			for c := range slices.Chunk(tri.Indices, 3) {
				covered += max(area(tri.Points[c[0]], tri.Points[c[1]], tri.Points[c[2]]), 0)
			}
			if want := halfCellsKept(g.Window, void); covered != want || slices.ContainsFunc(tri.Points, void) {
				t.Fatalf("it covers %d half cells, want %d", covered, want)
			}
			if largest := largestError(tri, g); largest > tri.MaxError+1e-9 {
				t.Fatalf("the error is %g, and is reported as %g", largest, tri.MaxError)
			}
			if covered > 0 {
				solid := testtool.Must(New(tri, g, unitCells))
				testtool.Must(0, solid.Close(tri, 0))
				checkManifold(t, solid)
			}
		}
	})
}

// checkManifold joins corners by their positions, as a slicer does.
func checkManifold(t *rapid.T, solid *Mesh) {
	atPosition, joined := map[[3]float32]uint32{}, make([]uint32, len(solid.Positions))
	for i, position := range solid.Positions {
		if _, seen := atPosition[position]; !seen {
			atPosition[position] = uint32(i)
		}
		joined[i] = atPosition[position]
	}
	edges := make([][2]uint32, len(solid.Indices))
	for i, from := range solid.Indices {
		edges[i] = [2]uint32{joined[from], joined[solid.Indices[next(int32(i))]]}
	}
	if edge, found := unpaired(edges, len(joined)); found {
		t.Fatalf("the edge from %v to %v is open, or has more than two faces", solid.Positions[edge[0]], solid.Positions[edge[1]])
	}
}

// unpaired finds an edge that is not run exactly once in each direction.
func unpaired(edges [][2]uint32, vertices int) (_ [2]uint32, found bool) {
	// The edges that leave each vertex form a chain. 0 ends it, so they are counted from 1.
	first, following := make([]int32, vertices), make([]int32, len(edges)+1)
	for i, edge := range edges {
		following[i+1], first[edge[0]] = first[edge[0]], int32(i+1)
	}
	runs := func(from, to uint32) (times int) {
		for i := first[from]; i != 0; i = following[i] {
			if edges[i-1][1] == to {
				times++
			}
		}
		return times
	}
	for _, edge := range edges {
		if runs(edge[0], edge[1]) != 1 || runs(edge[1], edge[0]) != 1 {
			return edge, true
		}
	}
	return [2]uint32{}, false
}

// largestError is the plain twin of every scan: it tries each sample in each triangle's box.
func largestError(tri *Triangulation, g *heightmap.Grid) (largest float64) {
	at := func(p Point) float64 { return float64(g.At(int(p.X), int(p.Y))) }
	for corners := range slices.Chunk(tri.Indices, 3) {
		a, b, c := tri.Points[corners[0]], tri.Points[corners[1]], tri.Points[corners[2]]
		for y := min(a.Y, b.Y, c.Y); y <= max(a.Y, b.Y, c.Y); y++ {
			for x := min(a.X, b.X, c.X); x <= max(a.X, b.X, c.X); x++ {
				p := Point{x, y}
				if toA, toB, toC := area(p, b, c), area(a, p, c), area(a, b, p); toA >= 0 && toB >= 0 && toC >= 0 {
					largest = max(largest, math.Abs((float64(toA)*at(a)+float64(toB)*at(b)+float64(toC)*at(c))/float64(toA+toB+toC)-at(p)))
				}
			}
		}
	}
	return largest
}

func TestEveryStepOfAnAdaptiveMeshStopsWhenAsked(t *testing.T) {
	g := hills(1, heightmap.Window{W: 40, H: 40}, false)
	for _, options := range []AdaptiveOptions{{MaxError: 1}, {MaxTriangles: 900, MaxEdge: 12}} {
		testtool.Interrupts(t, 12, func(ctx context.Context) error {
			_, err := Adaptive(ctx, g, unitCells, options)
			return err
		})
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	asked := 0
	_, err := Adaptive(ctx, g, unitCells, AdaptiveOptions{MaxTriangles: 900, Void: func(Point) bool {
		asked++
		cancel()
		return false
	}})
	if !errors.Is(err, context.Canceled) || asked > g.W+2 {
		t.Errorf("stopped at its first sample, it goes on to %d and gives %v", asked, err)
	}
}
