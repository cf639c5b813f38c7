package export

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
)

func ramp(w, h int) (*heightmap.Grid, *mesh.Mesh) {
	frame := heightmap.Frame{W: w, H: h, CellX: 2, CellZ: 3}
	g := heightmap.Read(testtool.Formula(frame, func(x, z float64) float64 { return x - z/4 }), frame.Window(0))
	return g, testtool.Must(mesh.New(testtool.Must(mesh.Regular(g, 1)), g, frame))
}

func TestPNGIsWhatTheStandardDecoderReads(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		bounds := image.Rect(0, 0, rapid.IntRange(1, 70).Draw(t, "w"), rapid.IntRange(1, 40).Draw(t, "h"))
		if rapid.IntRange(0, 30).Draw(t, "several bands") == 0 {
			bounds.Max = image.Pt(701, 800)
		}
		grey, deep, colour := image.NewGray(bounds), image.NewGray16(bounds), image.NewNRGBA(bounds)
		for _, pixels := range [][]byte{grey.Pix, deep.Pix, colour.Pix} {
			for i := range pixels {
				pixels[i] = byte(noise.Hash(7, int32(i/3), 0))
			}
		}
		picture := rapid.SampledFrom([]image.Image{grey, deep, colour}).Draw(t, "picture")
		var file bytes.Buffer
		if err := PNG(&file, picture, PNGOptions{Alpha: true}); err != nil {
			t.Fatal(err)
		}
		decoded := testtool.Must(png.Decode(&file))
		for i := range bounds.Dx() * bounds.Dy() {
			if x, y := i%bounds.Dx(), i/bounds.Dx(); decoded.At(x, y) != picture.At(x, y) {
				t.Fatalf("pixel %d,%d is %v, want %v", x, y, decoded.At(x, y), picture.At(x, y))
			}
		}
	})
}

func TestEveryWriteErrorComesBack(t *testing.T) {
	g, m := ramp(300, 300)
	over := g.Range()
	for name, write := range map[string]func(io.Writer) error{
		"GLB": func(w io.Writer) error { return GLB(w, []*mesh.Mesh{m}, GLBOptions{}) },
		"OBJ": func(w io.Writer) error { return OBJ(w, []*mesh.Mesh{m}) },
		"STL": func(w io.Writer) error { return STL(w, m, STLOptions{}) },
		"PNG": func(w io.Writer) error { return PNG16(w, g, Metadata{Range: over}) },
		"R16": func(w io.Writer) error { return R16(w, g, over) },
		"R32": func(w io.Writer) error { return R32(w, g) },
		"TIF": func(w io.Writer) error { return GeoTIFF(w, g, dem.Georeference{}) },
		"EXR": func(w io.Writer) error { return EXR(w, g) },
	} {
		for failing := 0; ; failing++ {
			w := &failsOnce{after: failing}
			if err := write(w); w.after >= 0 && err == nil {
				break
			} else if !errors.Is(err, io.ErrShortWrite) {
				t.Fatalf("%s with write %d failing gives %v", name, failing, err)
			}
		}
	}
}

type failsOnce struct{ after int }

func (f *failsOnce) Write(p []byte) (int, error) {
	if f.after--; f.after == -1 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestWrongValuesAreErrors(t *testing.T) {
	g, m := ramp(2, 2)
	short := &heightmap.Grid{Window: g.Window}
	testtool.Refused(t, R32(io.Discard, nil), "nil")
	testtool.Refused(t, EXR(io.Discard, short), "0 values")
	testtool.Refused(t, PNG16(io.Discard, g, Metadata{}), "range")
	testtool.Refused(t, GLB(io.Discard, nil, GLBOptions{}), "no mesh")
	testtool.Refused(t, GLB(io.Discard, []*mesh.Mesh{m}, GLBOptions{Scale: math.NaN()}), "cannot hold")
	testtool.Refused(t, STL(io.Discard, m, STLOptions{Width: -1}), "-1 mm")
	testtool.Refused(t, PNG(io.Discard, (*image.NRGBA)(nil), PNGOptions{}), "nil")
	m.Positions[1][1] = float32(math.NaN())
	testtool.Refused(t, OBJ(io.Discard, []*mesh.Mesh{m}), "not finite")
}

func TestOBJ(t *testing.T) {
	m := &mesh.Mesh{
		Name: "a\nv 9", Translation: [3]float64{100, 0, 0},
		Positions: [][3]float32{{0, 1, 0}, {0, 2, 1}, {1, 3.5, 0}}, Indices: []uint32{0, 1, 2},
		Colors: slices.Repeat([][4]uint16{{65535, 0, 0, 65535}}, 3), UVs: [][2]float32{{0, 0}, {0, 1}, {1, 0}},
	}
	var text strings.Builder
	one := "o a_v_9\nv 100 1 0 1 0 0\nvt 0 1\nv 100 2 1 1 0 0\nvt 0 0\nv 101 3.5 0 1 0 0\nvt 1 1\n"
	if err := OBJ(&text, []*mesh.Mesh{m, m}); err != nil || text.String() != one+"f 1/1 2/2 3/3\n"+one+"f 4/4 5/5 6/6\n" {
		t.Errorf("got %v:\n%s", err, &text)
	}
}

var peerHeightmap = flag.String("heightmap", "", "a 16-bit PNG for BenchmarkPNG16; without it, noise is used")

// BenchmarkPNG16 runs PNG16 and image/png in pairs.
func BenchmarkPNG16(b *testing.B) {
	frame := heightmap.Frame{W: 4097, H: 4097, CellX: 1, CellZ: 1}
	g := heightmap.Read(testtool.Must(noise.New(frame, noise.Options{Octaves: 9, Wavelength: 1024})), frame.Window(0))
	if *peerHeightmap != "" {
		g = testtool.Must(dem.Open(*peerHeightmap, dem.Options{})).Heights
	}
	over, plain := g.Range(), image.NewGray16(image.Rect(0, 0, g.W, g.H))
	for i, h := range g.Values {
		plain.SetGray16(i%g.W, i/g.W, color.Gray16{Y: uint16(math.Round((float64(h) - over.Lo) / over.Span() * 65535))})
	}
	var ours, theirs bytes.Buffer
	testtool.Pairs(b, func() time.Duration {
		ours.Reset()
		return testtool.Time(b, func() error { return PNG16(&ours, g, Metadata{Range: over}) })
	}, func() time.Duration {
		theirs.Reset()
		return testtool.Time(b, func() error { return png.Encode(&theirs, plain) })
	})
	b.ReportMetric(float64(ours.Len())/float64(theirs.Len()), "size-ratio")
}

// BenchmarkGLB runs GLB in pairs with writing as many bytes from one slice.
func BenchmarkGLB(b *testing.B) {
	_, m := ramp(2049, 2049)
	m.Normals, m.Colors = slices.Clone(m.Positions), slices.Repeat([][4]uint16{{1}}, len(m.Positions))
	var whole bytes.Buffer
	toFile := func(write func(io.Writer) error) time.Duration {
		file := testtool.Must(os.Create(filepath.Join(b.TempDir(), "mesh.glb")))
		defer os.Remove(file.Name())
		return testtool.Time(b, func() error { return errors.Join(write(file), file.Close()) })
	}
	glb := func(w io.Writer) error { return GLB(w, []*mesh.Mesh{m}, GLBOptions{}) }
	testtool.Time(b, func() error { return glb(&whole) })
	testtool.Pairs(b, func() time.Duration { return toFile(glb) }, func() time.Duration {
		return toFile(func(w io.Writer) error { return writeAll(w, whole.Bytes()) })
	})
}

func Example() {
	heights := &heightmap.Grid{Window: heightmap.Window{W: 2, H: 2}, Values: []float32{0, 50, 100, 200}}
	var file bytes.Buffer
	err := R16(&file, heights, heightmap.Range{Lo: 0, Hi: 100})
	fmt.Printf("% x %v\n", file.Bytes(), err)
	// Output: 00 00 00 80 ff ff ff ff <nil>
}
