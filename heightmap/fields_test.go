package heightmap_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	. "github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

var frame = Frame{W: 101, H: 81, CellX: 10, CellZ: 10}

func waves(x, z float64) float64 { return 500 + 100*math.Sin(x/90) + 60*math.Cos(z/70) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near(t *testing.T, what string, got float32, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestAnyWindowEqualsTheCropOfTheWhole(t *testing.T) {
	ground := testtool.Formula(frame, waves)
	small := Read(ground, Window{W: 38, H: 29})
	for name, field := range map[string]Field{
		"falloff":     Falloff(frame, 3),
		"narrow blur": Blur(ground, frame, 35),
		"wide blur":   Blur(ground, frame, 300),
		"pyramid":     must(Pyramid(small)),
		"stretch":     must(Stretch(small, frame)),
		"enlarge":     Enlarge(ground),
		"snow":        Snow{Amount: 0.6, Radius: 90, Depth: 10, Line: 450, Fade: 40, MaxSlope: 50}.Over(ground, frame),
	} {
		t.Run(name, func(t *testing.T) {
			var wholes []*Grid
			for level := range 5 {
				wholes = append(wholes, must(Compute(t.Context(), field, frame.Window(level).Grow(7))))
			}
			testtool.Property(t, func(t *rapid.T) {
				whole := wholes[rapid.IntRange(0, 4).Draw(t, "level")]
				testtool.SameBits(t, Read(field, testtool.Window(t, whole.Window)), whole)
			})
		})
	}
}

func TestFalloffAtKnownPoints(t *testing.T) {
	g := Read(Falloff(frame, 3), frame.Window(0))
	near(t, "the centre", g.At(50, 40), 1, 0)
	near(t, "the east edge", g.At(100, 40), 0.25, 0)
	near(t, "the north edge", g.At(50, 0), 0.25, 0)
	near(t, "a corner", g.At(0, 80), 1.0/7, 1e-7)
}

func TestBlurFollowsADirectAverage(t *testing.T) {
	for radius, tolerance := range map[float64]float64{5: 1e-3, 45: 1e-3, 100: 2, 200: 6} {
		got := Read(Blur(testtool.Formula(frame, waves), frame, radius), Window{X: 30, Y: 20, W: 40, H: 1})
		for i, v := range got.Values {
			var sum, total float64
			weight := func(d float64) float64 { return math.Pow(max(1-d*d/(radius*radius), 0), 2) }
			for dz := -200.0; dz <= 200; dz += 10 {
				for dx := -200.0; dx <= 200; dx += 10 {
					sum += weight(dx) * weight(dz) * waves(frame.X(30+i, 0)+dx, frame.Z(20, 0)+dz)
					total += weight(dx) * weight(dz)
				}
			}
			near(t, fmt.Sprint("a blur of radius ", radius), v, sum/total, tolerance)
		}
	}
}

func TestBlurReadsNoMoreForAWiderRadius(t *testing.T) {
	for _, radius := range []float64{50, 500, 50000} {
		read := 0
		Read(Blur(FieldFunc(func(dst *Grid) { read += len(dst.Values) }), frame, radius), Window{W: 100, H: 100})
		if read > 110*110 {
			t.Errorf("a radius of %v read %d samples", radius, read)
		}
	}
}

func TestStretchKeepsARampAtEveryLevel(t *testing.T) {
	ramp := func(x, z float64) float64 { return 3*x - 2*z }
	for _, side := range []int{6, 34, 640} {
		source := Frame{W: side, H: side, CellX: frame.Width() / float64(side-1), CellZ: frame.Depth() / float64(side-1)}
		field := must(Stretch(Read(testtool.Formula(source, ramp), source.Window(0)), frame))
		for level := range 3 {
			want := Read(testtool.Formula(frame, ramp), frame.Window(level))
			for i, v := range Read(field, want.Window).Values {
				near(t, fmt.Sprint("a ramp from side ", side), v, float64(want.Values[i]), 0.01)
			}
		}
	}
}

func TestSnowFillsHollowsAndLeavesRidges(t *testing.T) {
	zigzag := testtool.Formula(frame, func(x, z float64) float64 { return 100 + 0.5*math.Abs(math.Abs(x)-200) })
	depth := func(s Snow, column int) float32 {
		w := Window{X: column, Y: 40, W: 1, H: 1}
		return Read(s.Over(zigzag, frame), w).Values[0] - Read(zigzag, w).Values[0]
	}
	const hollow, flank, ridge = 70, 60, 50
	snow := Snow{Amount: 0.5, Radius: 55, Depth: 12}
	near(t, "snow on an even flank, far above the line", depth(snow, flank), 2.5*3, 1e-3)
	near(t, "snow on a ridge", depth(snow, ridge), 0, 0)
	if d := depth(snow, hollow); d < 8 {
		t.Errorf("the hollow holds %v m", d)
	}
	if d := depth(Snow{Amount: 1, Radius: 55, Depth: 12}, ridge); d <= 0 {
		t.Errorf("an amount of 1 leaves the ridge bare")
	}
	near(t, "an amount of 0", depth(Snow{Radius: 55, Depth: 12}, hollow), 0, 0)
	near(t, "snow below the line", depth(Snow{Amount: 1, Radius: 55, Depth: 12, Line: 101}, hollow), 0, 0)
	near(t, "sand above the line", depth(Snow{Amount: 1, Radius: 55, Depth: 12, Line: 101, Sand: true}, flank), 0, 0)
	near(t, "snow on a face too steep", depth(Snow{Amount: 1, Radius: 55, Depth: 12, MaxSlope: 25}, flank), 0, 0)
}

func TestBadWindowsAreErrors(t *testing.T) {
	for _, w := range []Window{{}, {W: -1, H: 3}, {W: 1 << 20, H: 1 << 20}, {W: 1, H: 1, Level: -1}, {X: math.MaxInt, W: 2, H: 2}} {
		if _, err := Compute(t.Context(), Falloff(frame, 1), w); err == nil {
			t.Errorf("%+v was accepted", w)
		}
	}
}

func Example() {
	frame := Frame{W: 5, H: 3, CellX: 100, CellZ: 100}
	fmt.Println(Read(Falloff(frame, 4), frame.Window(0)).Row(1))
	// Output: [0.2 0.5 1 0.5 0.2]
}

func TestReframeLevelReadsTheLevelThatItIsGiven(t *testing.T) {
	from, to := Frame{W: 65, H: 65, CellX: 2, CellZ: 2}, Frame{W: 20, H: 9, CellX: 3, CellZ: 5}
	plane := testtool.Formula(from, func(x, z float64) float64 { return x + 3*z })
	raisedByLevel := FieldFunc(func(dst *Grid) {
		plane.Fill(dst)
		for i := range dst.Values {
			dst.Values[i] += float32(1000 * dst.Level)
		}
	})
	for level := range 4 {
		got := Read(ReframeLevel(raisedByLevel, from, to, level), to.Window(1))
		for i, v := range got.Values {
			want := to.X(i%got.W, 1) + 3*to.Z(i/got.W, 1) + float64(1000*level)
			if math.Abs(float64(v)-want) > 1e-3 {
				t.Fatalf("from level %d, sample %d is %g, want %g", level, i, v, want)
			}
		}
	}
	if ReframeLevel(plane, from, to, -1) != nil || ReframeLevel(nil, from, to, 0) != nil {
		t.Error("a bad level or a nil source gives a field")
	}
}
