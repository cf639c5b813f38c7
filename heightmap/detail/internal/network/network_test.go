package network

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

var networks = map[string]func() *Network{"broad": Broad, "fine": Fine}

// storedExample is what train/export.py gave PyTorch, and what that made of it in metres. The coarse cell is 2 m.
func storedExample(name string) (Request, *heightmap.Grid) {
	const coarseSide, fineSide, fineStart = 40, 64, 7
	values := testtool.Floats(testtool.Must(os.ReadFile("testdata/" + name + ".example")))
	next := func() *heightmap.Grid {
		g := heightmap.NewGrid(heightmap.Window{W: coarseSide, H: coarseSide})
		values = values[copy(g.Values, values):]
		return g
	}
	r := Request{Heights: next(), Roughness: next(), Strength: 1, Cell: 2, Kind: Kind{Scale: 0.5, Soil: 0.25, Dry: 0.75}}
	for i := range r.Heights.Values {
		r.Heights.Values[i] *= r.Cell
	}
	bytes := []*heightmap.Grid{next(), next(), next(), next()}
	r.Noise = func(x, y int) (bits uint32) {
		for i, g := range bytes {
			bits |= uint32(g.At(x, y)) << (8 * i)
		}
		return bits
	}
	return r, &heightmap.Grid{Window: heightmap.Window{X: fineStart, Y: fineStart, W: fineSide, H: fineSide}, Values: values}
}

func TestNetworksAgreeWithPyTorch(t *testing.T) {
	for name, network := range networks {
		r, want := storedExample(name)
		got := heightmap.NewGrid(heightmap.Window{X: 24, Y: 24, W: 28, H: 28})
		if needs := network().Needs(got.Window); needs.Intersect(r.Heights.Window) != needs {
			t.Fatalf("%s needs %+v, which the example lacks", name, needs)
		}
		network().Double(got, r)
		plain := heightmap.NewGrid(got.Window)
		enlarge(plain, r.Heights)
		var worst, added float64 // in the steps of an output, which are finer where the ground is smoother
		for i, h := range want.Crop(got.Window).Values {
			x, y := got.X+i%got.W, got.Y+i/got.W
			step := residualGain * math.Exp2(float64(r.Roughness.At(x/2, y/2))) / unit
			worst = max(worst, math.Abs(float64(got.Values[i]-h))/step)
			added += math.Abs(float64(h-plain.Values[i])) / step / float64(len(got.Values))
		}
		t.Logf("%s is off by at most %.1f steps, and adds %.0f on average", name, worst, added)
		const rounding = 24 // each layer rounds by half a step, and those after it amplify that
		if worst > rounding || added < 10*rounding {
			t.Errorf("%s is up to %g steps from PyTorch, and adds %g", name, worst, added)
		}
	}
}

func TestEnlargeKeepsAQuinticExactly(t *testing.T) {
	surface := func(x, y float64) float64 { return math.Pow(x/4, 5) - x*y*y/9 + 3*y }
	coarse := heightmap.NewGrid(heightmap.Window{X: -9, Y: -8, W: 18, H: 18})
	for i := range coarse.Values {
		coarse.Values[i] = float32(surface(float64(coarse.X+i%coarse.W), float64(coarse.Y+i/coarse.W)))
	}
	fine := heightmap.NewGrid(heightmap.Window{X: -8, Y: -6, W: 14, H: 12})
	enlarge(fine, coarse)
	for i, h := range fine.Values {
		if want := surface(float64(fine.X+i%fine.W)/2, float64(fine.Y+i/fine.W)/2); math.Abs(float64(h)-want) > 1e-5 {
			t.Fatalf("sample %d is %g; want %g", i, h, want)
		}
	}
}

func TestNotchTakesOutAWeaveAndKeepsASlope(t *testing.T) {
	src, dst := heightmap.NewGrid(heightmap.Window{X: -3, Y: -3, W: 16, H: 16}), heightmap.NewGrid(heightmap.Window{W: 10, H: 10})
	for i := range src.Values {
		x, y := src.X+i%src.W, src.Y+i/src.W
		src.Values[i] = float32(3*x - 2*y + 8*(x&1) + 4*(y&1) + 2*((x+y)&1))
	}
	notch(dst, src)
	for i, h := range dst.Values {
		if want := float32(3*(i%dst.W) - 2*(i/dst.W) + 7); h != want {
			t.Fatalf("sample %d is %g; want %g", i, h, want)
		}
	}
}

// Its name puts it among the tests that are also run on other processors.
func TestConvolvedRowsEqualTheirPlainTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 30 {
		// Large values make sums wrap and results saturate.
		value := func() int16 { return int16(random.Uint32()) >> (round % 3 * 4) }
		cells := func(n int) []cell {
			made := make([]cell, n)
			for i := range n * lanes {
				made[i/lanes][i%lanes] = value()
			}
			return made
		}
		const start, width = 50, 7
		l, inputGroups := layer{dilation: 1 + random.IntN(2), groups: make([]outputGroup, 1+random.IntN(3))}, 1+random.IntN(3)
		for g := range l.groups {
			group := &l.groups[g]
			group.taps = make([]tapWeights, 9*inputGroups)
			for i := range len(group.taps) * lanes * lanes {
				group.taps[i/lanes/lanes][i/lanes/2%(lanes/2)][i/2%lanes][i%2] = value()
			}
			for lane := range group.bias {
				group.bias[lane] = int32(value()) << 8
			}
		}
		made := kernelCells * (1 + random.IntN(3))
		size := made + 2*start
		p := pass{from: stack{cells(inputGroups * size), size}, to: stack{cells(len(l.groups) * size), size}}
		p.adds, p.leak = round%2 == 0, leakBits*random.IntN(2)
		want := stack{slices.Clone(p.to.cells), size}
		l.apply(p, width, start, start+made)
		for g := range l.groups {
			convolvePlain(want.group(g)[start:][:made], p.from.cells, start, l.offsets(size, width), &l.groups[g], p.adds, p.leak)
		}
		if !slices.Equal(p.to.cells, want.cells) {
			t.Fatalf("round %d differs:\n%v\n%v", round, p.to.cells[start], want.cells[start])
		}
	}
}
