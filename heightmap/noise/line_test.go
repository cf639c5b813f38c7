package noise

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestLCGFirstValues(t *testing.T) {
	state := LCG(1)
	// 1664525·1 + 1, then 1664525·1664526 + 1 − 645·2³², and so on.
	for _, want := range []uint32{1664526, 391234231, 3332033868, 3491017949} {
		if got := state.Next(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

// fixed gives the draws −1, 0, ½ and −½, over and over.
type fixed int

func (f *fixed) Next() uint32 { *f++; return [4]uint32{1 << 30, 0, 1 << 31, 3 << 30}[*f%4] }

func TestLineKnownAnswers(t *testing.T) {
	perlin := testtool.Must(Line(&Hashed{Key: 3}, 1025, LineOptions{Wavelength: 128}))
	for i := 0; i < len(perlin); i += 128 {
		if perlin[i] != 0 || slices.Max(perlin) < 0.1 {
			t.Fatalf("Perlin noise is %g on its lattice and at most %g", perlin[i], slices.Max(perlin))
		}
	}
	for name, c := range map[string]struct {
		options LineOptions
		want    float64 // a quarter of the way from the draw −1 to the draw 0
	}{
		"linear":       {LineOptions{Kind: Value, Interpolation: Linear, Octaves: 1}, -0.75},
		"cosine":       {LineOptions{Kind: Value, Octaves: 1}, -1 + (1-math.Cos(math.Pi/4))/2},
		"perlin":       {LineOptions{Octaves: 1}, 2 * -0.25 * (1 - 0.15625)},
		"self-similar": {LineOptions{Kind: Value, Interpolation: Linear, Octaves: 2, SelfSimilar: true}, -0.75 - 0.5/2},
		"own values":   {LineOptions{Kind: Value, Interpolation: Linear, Octaves: 2}, -0.75 + 0.0/2},
	} {
		c.options.Wavelength = 8
		if got := testtool.Must(Line(new(fixed), 8, c.options))[2]; math.Abs(got-c.want) > 1e-4 {
			t.Errorf("%s is %g, want %g", name, got, c.want)
		}
	}
}

func TestWrappedLinesJoin(t *testing.T) {
	for _, line := range [][]float64{
		testtool.Must(Line(&Hashed{Key: 1}, 4000, LineOptions{Wavelength: 1111, Octaves: 3, Divisor: 2.3, Wrap: true})),
		testtool.Must(Line(&Hashed{Key: 2}, 4000, LineOptions{Kind: Value, Wavelength: 1111, Octaves: 3, Wrap: true})),
		testtool.Must(Sines(&Hashed{Key: 3}, 4000, 1500, true)),
	} {
		if bend := line[3999] - 2*line[0] + line[1]; math.Abs(bend) > 3e-4 {
			t.Errorf("the line bends by %g at its seam", bend)
		}
	}
}

func TestMidpoint(t *testing.T) {
	coarse, left := [][2]float64{{0, 0}, {80, 60}}, 0
	for rounds := 1; rounds <= 8; rounds++ {
		fine := testtool.Must(Midpoint(&Hashed{Key: 5}, [][2]float64{{0, 0}, {80, 60}}, rounds, 1.0/8))
		if len(fine)-1 != 1<<rounds {
			t.Fatalf("%d rounds give %d segments", rounds, len(fine)-1)
		}
		for i, from := range coarse[:len(coarse)-1] {
			dx, dy, x, y := coarse[i+1][0]-from[0], coarse[i+1][1]-from[1], fine[2*i+1][0]-from[0], fine[2*i+1][1]-from[1]
			along, aside := (x*dx+y*dy)/(dx*dx+dy*dy), (y*dx-x*dy)/(dx*dx+dy*dy)
			if fine[2*i] != from || along < 0.4 || along > 0.6 || math.Abs(aside) > 1.0/8 {
				t.Fatalf("a point is %g along its segment and %g aside", along, aside)
			}
			if aside < 0 {
				left++
			}
		}
		coarse = fine
	}
	if left < 100 || left > 155 {
		t.Errorf("%d of 255 points go to the left", left)
	}
	// The draws 0 and 2³¹ are 40% along and no way aside; then 55% along and half the reach to the left.
	if got := testtool.Must(Midpoint(new(fixed), [][2]float64{{0, 0}, {0, 10}, {0, 20}}, 1, 0.125)); got[1] != [2]float64{0, 4} ||
		math.Hypot(got[3][0]-0.625, got[3][1]-15.5) > 1e-9 {
		t.Errorf("got %v", got)
	}
	_, err := Midpoint(new(fixed), coarse, 100, 0.1)
	testtool.Refused(t, err, "100 rounds")
}

func Example() {
	frame := heightmap.Frame{W: 1025, H: 1025, CellX: 10, CellZ: 10}
	hills, err := New(frame, Options{Key: Key(7, "hills"), Kind: Simplex, Octaves: 8, Wavelength: 2000})
	if err != nil {
		panic(err)
	}
	west, east := heightmap.Read(hills, heightmap.Window{W: 65, H: 65}), heightmap.Read(hills, heightmap.Window{X: 64, W: 65, H: 65})
	fmt.Println(west.At(64, 30) == east.At(64, 30))
	// Output: true
}
