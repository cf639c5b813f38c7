package mesh

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/testtool"
)

var unitCells = heightmap.Frame{W: 6000, H: 6000, CellX: 1, CellZ: 1}

func hills(key uint32, w heightmap.Window, stepped bool) *heightmap.Grid {
	g := heightmap.Read(testtool.Must(noise.New(unitCells, noise.Options{Key: key, Octaves: 5, Wavelength: 40})), w)
	for i, v := range g.Values {
		if g.Values[i] = 3000 + 50*v; stepped { // whole metres tie with whole tolerances
			g.Values[i] = float32(int(g.Values[i]))
		}
	}
	return g
}

// audit gives the largest error, and fails unless the triangles tile the window exactly.
func audit(t testtool.Failer, tri *Triangulation, g *heightmap.Grid) (largest float64) {
	t.Helper()
	covered, edges := int64(0), make([][2]uint32, 0, len(tri.Indices))
	for corners := range slices.Chunk(tri.Indices, 3) {
		a, b, c := tri.Points[corners[0]], tri.Points[corners[1]], tri.Points[corners[2]]
		if covered += area(a, b, c); area(a, b, c) <= 0 {
			t.Fatalf("triangle %v %v %v is flat or flipped", a, b, c)
		}
		for i := range 3 {
			edges = append(edges, [2]uint32{corners[i], corners[(i+1)%3]})
		}
	}
	for _, edge := range tri.rim() {
		edges = append(edges, [2]uint32{edge[1], edge[0]})
	}
	if edge, found := unpaired(edges, len(tri.Points)); found {
		t.Fatalf("edge %v is open or shared by overlapping triangles", edge)
	}
	if covered != int64(2*(g.W-1)*(g.H-1)) {
		t.Fatalf("the triangles cover %d half cells of %+v", covered, g.Window)
	}
	return largestError(tri, g)
}

func drawHills(t *rapid.T) *heightmap.Grid {
	w := heightmap.Window{
		X: rapid.IntRange(0, 99).Draw(t, "x"),
		Y: 7,
		W: rapid.IntRange(2, 70).Draw(t, "w"),
		H: rapid.IntRange(2, 70).Draw(t, "h"),
	}
	if rapid.IntRange(0, 9).Draw(t, "several blocks") == 0 {
		w.W += 1000
	}
	return hills(rapid.Uint32().Draw(t, "key"), w, rapid.Bool().Draw(t, "stepped"))
}

func TestAdaptiveKeepsEveryBound(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g := drawHills(t)
		guide := hills(1, g.Window, false)
		o := AdaptiveOptions{
			MaxError: rapid.SampledFrom([]float64{0, 0.3, 1, 5, 100}).Draw(t, "error"),
			MaxEdge:  rapid.SampledFrom([]float64{0, 0, 1.5, 9, 30}).Draw(t, "edge"),
		}
		if rapid.Bool().Draw(t, "guided") {
			o.Guides = []Guide{{guide, 2}}
		}
		tri := testtool.Must(Adaptive(t.Context(), g, unitCells, o))
		if largest := audit(t, tri, g); largest > o.MaxError+1e-8 || math.Abs(largest-tri.MaxError) > 1e-8 {
			t.Fatalf("the error is %g, and is reported as %g", largest, tri.MaxError)
		}
		if off := largestError(tri, guide); o.Guides != nil && off > 2 {
			t.Fatalf("the guide is %g off", off)
		}
		for i, index := range tri.Indices {
			a, b := tri.Points[index], tri.Points[tri.Indices[i-i%3+(i+1)%3]]
			if length := math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)); o.MaxEdge > 0 && length > o.MaxEdge {
				t.Fatalf("an edge is %g long", length)
			}
		}
	})
}

func TestTheCapIsHardAndItsErrorTrue(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g := drawHills(t)
		o := AdaptiveOptions{
			MaxTriangles: rapid.IntRange(2, 900).Draw(t, "cap"),
			MaxError:     rapid.SampledFrom([]float64{0, 4}).Draw(t, "error"),
		}
		if rapid.Bool().Draw(t, "guided") {
			o.Guides = []Guide{{hills(1, g.Window, false), 1}}
		}
		tri := testtool.Must(Adaptive(t.Context(), g, unitCells, o))
		if largest := audit(t, tri, g); len(tri.Indices)/3 > o.MaxTriangles || math.Abs(largest-tri.MaxError) > 1e-8 {
			t.Fatalf("%d triangles with an error of %g, reported as %g", len(tri.Indices)/3, largest, tri.MaxError)
		}
	})
}

func TestNeighboursShareTheirEdgePoints(t *testing.T) {
	for _, o := range []AdaptiveOptions{{MaxError: 1}, {MaxError: 8, MaxEdge: 25}, {RimError: 2, MaxTriangles: 500}} {
		var edges [2][]int32
		for i, x := range []int{0, 90} {
			heights := hills(4, heightmap.Window{X: x, Y: 3, W: 91, H: 700}, false)
			for _, p := range testtool.Must(Adaptive(t.Context(), heights, unitCells, o)).Points {
				if p.X == 90 {
					edges[i] = append(edges[i], p.Y)
				}
			}
			slices.Sort(edges[i])
		}
		if !slices.Equal(edges[0], edges[1]) || len(edges[0]) < 10 {
			t.Errorf("with %+v the edges are %v and %v", o, edges[0], edges[1])
		}
	}
}

func TestKnownShapesNeedKnownTriangles(t *testing.T) {
	frame := heightmap.Frame{W: 41, H: 41, CellX: 1, CellZ: 1}
	for want, shape := range map[int]func(x, z float64) float64{
		2: func(x, z float64) float64 { return 2*x - 3*z },
		4: func(x, z float64) float64 { return -max(math.Abs(x), math.Abs(z)) },
	} {
		heights := heightmap.Read(testtool.Formula(frame, shape), frame.Window(0))
		if got := len(testtool.Must(Adaptive(t.Context(), heights, frame, AdaptiveOptions{})).Indices) / 3; got != want {
			t.Errorf("got %d triangles, want %d", got, want)
		}
	}
}

// Its name puts it among the tests that are also run on other processors.
func TestScannedRowsEqualTheirPlainTwin(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g := drawHills(t)
		l := newLayer(g, g.Window, 0)
		point := func() Point {
			return Point{rapid.Int32Range(0, l.east).Draw(t, "x"), rapid.Int32Range(0, l.south).Draw(t, "y")}
		}
		for range 20 {
			var p plane
			a, b, c := point(), point(), point()
			if area(a, b, c) < 0 {
				b, c = c, b
			}
			if area(a, b, c) == 0 || !l.place(&p, a, b, c, rapid.Bool().Draw(t, "skip the rim")) {
				continue
			}
			p.skip = rapid.Uint8Range(0, 3).Draw(t, "skip")
			if rapid.Bool().Draw(t, "level") { // so that stepped hills tie
				p.perX, p.perY = 0, 0
			}
			off, at := l.scan(&p)
			if plainOff, plainAt := l.scanPlain(&p); off != plainOff || at != plainAt {
				t.Fatalf("%+v: got %g at %v, want %g at %v", p, off, at, plainOff, plainAt)
			}
		}
	})
}

func TestInCircleIsExactForLongEdges(t *testing.T) {
	const n = 1 << 28
	a, b, c := Point{0, 0}, Point{0, 1}, Point{n, 0}
	if inCircle(a, b, c, Point{n, 1}) || !inCircle(a, b, c, Point{n - 1, 1}) || inCircle(a, b, c, Point{n + 1, 1}) {
		t.Error("the fourth corner of a rectangle lies on its circle")
	}
}

func TestRegular(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		g, step := drawHills(t), rapid.IntRange(1, 9).Draw(t, "step")
		tri := testtool.Must(Regular(g, step))
		if largest := audit(t, tri, g); math.Abs(largest-tri.MaxError) > 1e-8 {
			t.Fatalf("the error is %g, and is reported as %g", largest, tri.MaxError)
		}
	})
}

func TestASolidHasTheVolumeUnderItsSurface(t *testing.T) {
	frame := heightmap.Frame{W: 5, H: 4, CellX: 2, CellZ: 3}
	g := heightmap.Read(testtool.Formula(frame, func(x, _ float64) float64 { return 10 + x }), frame.Window(0))
	tri := testtool.Must(Regular(g, 1))
	m := testtool.Must(New(tri, g, frame))
	testtool.Refused(t, m.Close(tri, 6), "below the lowest")
	if err := m.Close(tri, -5); err != nil {
		t.Fatal(err)
	}
	var volume float32 // by the divergence theorem, which holds only for a closed mesh that faces outwards
	for corners := range slices.Chunk(m.Indices, 3) {
		a, b, c := m.Positions[corners[0]], m.Positions[corners[1]], m.Positions[corners[2]]
		volume += (a[0]*(b[1]*c[2]-b[2]*c[1]) + a[1]*(b[2]*c[0]-b[0]*c[2]) + a[2]*(b[0]*c[1]-b[1]*c[0])) / 6
	}
	if math.Abs(float64(volume)-8*9*15) > 1e-2 {
		t.Errorf("the volume is %g, want %d", volume, 8*9*15)
	}
	testtool.Refused(t, m.AddSkirt(tri, 1), "walls already")
}

func TestBakedNormalsTurnBackIntoTheGivenOnes(t *testing.T) {
	lean := float32(math.Sqrt(0.5))
	for _, c := range []struct {
		vertex, wanted [3]float32
		texel          [3]uint8
	}{
		{[3]float32{0, 1, 0}, [3]float32{0, lean, -lean}, [3]uint8{128, 218, 218}}, // north is green
		{[3]float32{0, 1, 0}, [3]float32{lean, lean, 0}, [3]uint8{218, 128, 218}},  // east is red
		{[3]float32{lean, lean, 0}, [3]float32{0, 1, 0}, [3]uint8{37, 128, 218}},
	} {
		m := &Mesh{
			Positions: make([][3]float32, 4), Indices: []uint32{0, 1, 2, 3, 2, 1}, Normals: slices.Repeat([][3]float32{c.vertex}, 4),
			UVs: [][2]float32{{0.1, 0.1}, {0.1, 0.9}, {0.9, 0.1}, {0.9, 0.9}},
		}
		if err := m.BakeNormals(slices.Repeat([][3]float32{c.wanted}, 25), 5, 5); err != nil {
			t.Fatal(err)
		}
		for pixel := range slices.Chunk(m.NormalTexture.Pix, 4) {
			if [3]uint8(pixel) != c.texel {
				t.Fatalf("%v on %v is %v, want %v", c.wanted, c.vertex, pixel, c.texel)
			}
		}
	}
}

func Example() {
	frame := heightmap.Frame{W: 3, H: 3, CellX: 10, CellZ: 10}
	heights := &heightmap.Grid{Window: frame.Window(0), Values: []float32{0, 0, 0, 0, 5, 0, 0, 0, 0}}
	triangles, err := Adaptive(context.Background(), heights, frame, AdaptiveOptions{MaxError: 1})
	if err != nil {
		panic(err)
	}
	pyramid, err := New(triangles, heights, frame)
	fmt.Println(len(pyramid.Positions), "vertices,", pyramid.Triangles(), "triangles,", err)
	// Output: 5 vertices, 4 triangles, <nil>
}
