package noise

import (
	"flag"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/testtool"
)

var (
	kinds          = []Kind{Value, Perlin, Simplex}
	interpolations = []Interpolation{None, Linear, Cosine, Smoothstep, Quintic}
	exactCurves    = map[Interpolation]func(float64) float64{
		None:       func(float64) float64 { return 0 },
		Linear:     func(t float64) float64 { return t },
		Cosine:     func(t float64) float64 { return (1 - math.Cos(math.Pi*t)) / 2 },
		Smoothstep: func(t float64) float64 { return 3*t*t - 2*t*t*t },
		Quintic:    func(t float64) float64 { return 6*math.Pow(t, 5) - 15*math.Pow(t, 4) + 10*math.Pow(t, 3) },
	}
)

// textbook is one octave at one point, straight from the definitions.
func textbook(o Options, layer octave, x, z float64) float64 {
	hash := func(i, j float64) uint32 { return Hash(layer.key, int32(int64(i)), int32(int64(j))) }
	plane := func(i, j, dx, dy float64) float64 {
		sin, cos := math.Sincos((float64(hash(i, j)>>28) + 0.5) * math.Pi / 8)
		return cos*dx + sin*dy
	}
	if o.Kind == Simplex {
		x, z = x/simplexWiden, z/simplexWiden
	}
	x, y := x/layer.wavelength+layer.offset[0], z/layer.wavelength+layer.offset[1]
	sum := 0.0
	for _, c := range [][2]float64{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		if o.Kind == Simplex {
			i, j := math.Floor(x+(x+y)*skew)+c[0], math.Floor(y+(x+y)*skew)+c[1]
			dx, dy := x-i+(i+j)*unskew, y-j+(i+j)*unskew
			sum += simplexScale * math.Pow(max(0.5-dx*dx-dy*dy, 0), 4) * plane(i, j, dx, dy)
			continue
		}
		i, j, ease := math.Floor(x), math.Floor(y), exactCurves[o.Interpolation]
		weight := math.Abs(1-c[0]-ease(x-i)) * math.Abs(1-c[1]-ease(y-j))
		if i, j = i+c[0], j+c[1]; o.Kind == Value {
			sum += weight * float64(int32(hash(i, j))) / (1 << 31)
		} else {
			sum += weight * math.Sqrt2 * plane(i, j, x-i, y-j)
		}
	}
	return sum
}

func textbookSum(f *Fractal, x, z, cell float64) (sum float64) {
	if f.warpX != nil {
		x, z = x+f.options.Warp*textbookSum(f.warpX, x, z, cell), z+f.options.Warp*textbookSum(f.warpZ, x, z, cell)
	}
	for _, layer := range f.octaves {
		v := textbook(f.options, layer, x, z)
		folded := 2 * (math.Abs(v) - float64(meanMagnitude(f.options.Kind, f.options.Interpolation)))
		sum += float64(layer.amplitude*layer.visibility(cell)) * map[Sum]float64{FBM: v, Billow: folded, Ridged: -folded}[f.options.Sum]
	}
	return sum
}

func drawFractal(t *rapid.T) *Fractal {
	f, err := New(heightmap.Frame{W: 61, H: 45, CellX: 3, CellZ: 3}, Options{
		Key:           rapid.Uint32().Draw(t, "key"),
		Kind:          rapid.SampledFrom(kinds).Draw(t, "kind"),
		Interpolation: rapid.SampledFrom(interpolations).Draw(t, "interpolation"),
		Sum:           rapid.SampledFrom([]Sum{FBM, Ridged, Billow}).Draw(t, "sum"),
		Octaves:       rapid.IntRange(1, 6).Draw(t, "octaves"),
		Wavelength:    rapid.Float64Range(10, 200).Draw(t, "wavelength"),
		Lacunarity:    rapid.Float64Range(1.5, 3).Draw(t, "lacunarity"),
		Warp:          rapid.SampledFrom([]float64{0, 20}).Draw(t, "warp"),
		Origin:        rapid.SampledFrom([][2]float64{{}, {1e9, -1e9}}).Draw(t, "origin"),
	})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestRowsFollowTheTextbookDefinitions(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		f := drawFractal(t)
		got := heightmap.Read(f, testtool.Window(t, f.frame.Window(0)))
		for i, v := range got.Values {
			x, z := f.frame.X(got.X+i%got.W, 0), f.frame.Z(got.Y+i/got.W, 0)
			if want := textbookSum(f, f.options.Origin[0]+x, f.options.Origin[1]+z, 3); math.Abs(float64(v)-want) > 1e-4 {
				t.Fatalf("at %v,%v got %v, want %v", x, z, v, want)
			}
		}
	})
}

func TestAnyWindowEqualsTheCropOfTheWhole(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		f := drawFractal(t)
		whole := heightmap.Read(f, f.frame.Window(rapid.IntRange(0, 3).Draw(t, "level")).Grow(5))
		testtool.SameBits(t, heightmap.Read(f, testtool.Window(t, whole.Window)), whole)
	})
}

// Its name, and the next one's, put it among the tests that are also run on other processors.
func TestHashedRowsEqualTheirPlainTwins(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 70).Draw(t, "n")
		row := func(hi float32) []float32 { return rapid.SliceOfN(rapid.Float32Range(0, hi), n, n).Draw(t, "row") }
		columns := skewedColumns{rapid.SliceOfN(rapid.Uint32(), n, n).Draw(t, "cells"), row(2), row(2)}
		shape, at := foldOf(rapid.SampledFrom([]Sum{FBM, Ridged}).Draw(t, "sum"), 0.37), skewPosition(0, 7.3)
		fast := row(1)
		plain := slices.Clone(fast)
		addSimplex(fast, &columns, at, shape)
		addSimplexPlain(plain, &columns, at, shape, 0)
		for _, kind := range []Kind{Value, Perlin} {
			places := rapid.SliceOfN(rapid.Float64Range(-20, 20), n, n).Draw(t, "places")
			l := newLatticeRows(octave{key: columns.cell[0], wavelength: 3}, shape, places, nil, kind, Cosine)
			clear(l.north.slope)
			clear(l.south.slope)
			spreadLine(l, &l.north, -7)
			spreadLinePlain(l, &l.south, -7, 0)
			fast, plain = slices.Concat(fast, l.north.height, l.north.slope), slices.Concat(plain, l.south.height, l.south.slope)
		}
		if !slices.Equal(fast, plain) {
			t.Fatalf("kernels gave %v, twins %v", fast, plain)
		}
	})
}

func TestSimplexRowsEqualTheirPlainTwinFromRowToRow(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		columns := rapid.SliceOfN(rapid.Float64Range(-200, 200), 1, 70).Draw(t, "columns")
		rows, step := make([]float64, 24), rapid.Float64Range(0, 1).Draw(t, "step")
		for y := range rows {
			rows[y] = float64(y) * step
		}
		shape := foldOf(rapid.SampledFrom([]Sum{FBM, Ridged}).Draw(t, "sum"), 0.37)
		s := newSimplexRows(octave{key: rapid.Uint32().Draw(t, "key"), wavelength: 3}, shape, columns, rows)
		defer s.release()
		// Fractions can round up to 1, and their sums to 2.
		s.columns.u[0], s.columns.v[0] = 1, 1
		s.rows[5].u, s.rows[7].v = 1, math.Nextafter32(1, 0)
		fast, plain := resized[float32](nil, len(columns)), make([]float32, len(columns))
		for y, row := range s.rows {
			s.add(fast, y)
			addSimplexPlain(plain, &s.columns, row, s.fold, 0)
			if !slices.Equal(fast, plain) {
				t.Fatalf("row %d is %v; its twin gave %v", y, fast, plain)
			}
		}
	})
}

func sampleOf(t testing.TB, side int, options Options) *heightmap.Grid {
	frame := heightmap.Frame{W: side, H: side, CellX: 1, CellZ: 1}
	f, err := New(frame, options)
	if err != nil {
		t.Fatal(err)
	}
	return heightmap.Read(f, frame.Window(0))
}

func TestEverySumIsCentredOnZero(t *testing.T) {
	for _, kind := range kinds {
		for _, interpolation := range interpolations {
			for _, sum := range []Sum{FBM, Billow} {
				mean := 0.0
				grid := sampleOf(t, 500, Options{Kind: kind, Interpolation: interpolation, Sum: sum, Wavelength: 3.7})
				for _, v := range grid.Values {
					mean += float64(v) / float64(len(grid.Values))
				}
				if math.Abs(mean) > 0.05 {
					t.Errorf("%s, %s, %s has mean %.3f", kind, interpolation, sum, mean)
				}
			}
		}
	}
}

func TestOctavesFinerThanTheGridAddNothing(t *testing.T) {
	if span := sampleOf(t, 50, Options{Sum: Ridged, Octaves: 5, Wavelength: 1.4}).Range(); span != (heightmap.Range{}) {
		t.Errorf("noise with a wavelength of 1.4 cells spans %v", span)
	}
}

func TestGradientNoiseFavoursNoAxis(t *testing.T) {
	g := sampleOf(t, 700, Options{Kind: Simplex, Octaves: 3, Wavelength: 31})
	var fourfold, total complex128
	for y := 1; y < g.H-1; y++ {
		for x := 1; x < g.W-1; x++ {
			slope := complex(float64(g.At(x+1, y)-g.At(x-1, y)), float64(g.At(x, y+1)-g.At(x, y-1)))
			fourfold += cmplx.Rect(cmplx.Abs(slope), 4*cmplx.Phase(slope))
			total += complex(cmplx.Abs(slope), 0)
		}
	}
	if bias := cmplx.Abs(fourfold / total); bias > 0.02 {
		t.Errorf("slopes face the axes with a bias of %.3f", bias)
	}
}

func TestHashHasNoPeriodAndSeedsDiffer(t *testing.T) {
	const trials = 4000
	for shift := range 31 {
		var flipped [3]int
		for i := range int32(trials) {
			x, y := i%64, i/64
			flipped[0] += bits.OnesCount32(Hash(1, x, y) ^ Hash(1, x+1<<shift, y))
			flipped[1] += bits.OnesCount32(Hash(1, x, y) ^ Hash(1, x, y+1<<shift))
			flipped[2] += bits.OnesCount32(Key(int64(i), "a") ^ Key(int64(i)+1<<(2*shift), "a"))
		}
		for _, count := range flipped {
			if mean := float64(count) / trials; math.Abs(mean-16) > 0.5 {
				t.Errorf("a step of 2^%d flips %.2f bits of 32", shift, mean)
			}
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, o := range []Options{
		{}, {Wavelength: math.NaN()}, {Wavelength: 1, Kind: "pink"}, {Wavelength: 1, Octaves: 25}, {Wavelength: 1, Sum: "x"},
		{Wavelength: 1, Interpolation: "x"}, {Wavelength: 1, Gain: 2}, {Wavelength: 1, Warp: -1},
	} {
		if _, err := New(heightmap.Frame{W: 2, H: 2, CellX: 1, CellZ: 1}, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

var peerNoise = flag.String("peer", "", "a program that takes a kind of noise and prints its seconds for 8 octaves of 4097²")

// BenchmarkFractal runs 8 octaves of 4097² on one thread, in pairs with a peer or else with filling the grid.
func BenchmarkFractal(b *testing.B) {
	const side, octaves = 4097, 8
	memory.UseHugePages() // as the command does
	frame := heightmap.Frame{W: side, H: side, CellX: 1, CellZ: 1}
	grid := heightmap.NewGrid(frame.Window(0))
	for _, kind := range kinds {
		f := testtool.Must(New(frame, Options{Kind: kind, Octaves: octaves, Wavelength: 1024}))
		fill := func() error { // in blocks, as the pipeline does, on one core
			for _, block := range grid.Split(heightmap.BlockSide) {
				values := heightmap.Borrow(f, block)
				grid.Paste(values)
				heightmap.Release(values)
			}
			return nil
		}
		testtool.Must(0, fill())
		b.Run(string(kind), func(b *testing.B) {
			testtool.Pairs(b, func() time.Duration {
				return testtool.Time(b, fill)
			}, func() time.Duration {
				if *peerNoise != "" {
					return testtool.Must(time.ParseDuration(strings.TrimSpace(testtool.Run(b, *peerNoise, string(kind))) + "s"))
				}
				return testtool.Time(b, func() error {
					for y := 1; y < side; y++ {
						copy(grid.Row(y), grid.Row(0))
					}
					return nil
				})
			})
		})
	}
}
