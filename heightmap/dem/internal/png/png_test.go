package png

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestQuickGreyMatchesItsPlainTwin(t *testing.T) {
	waves := image.NewGray16(image.Rect(0, 0, 600, 250)) // more than one batch of lines
	for y := range 250 {
		for x := range 600 {
			height := 1500 + 900*math.Sin(float64(x)/7)*math.Cos(float64(y)/5) + float64(x*y%13)
			waves.SetGray16(x, y, color.Gray16{Y: uint16(20 * height)})
		}
	}
	var file bytes.Buffer
	testtool.Must(0, png.Encode(&file, waves))
	name := filepath.Join(t.TempDir(), "a.png")
	testtool.Must(0, os.WriteFile(name, file.Bytes(), 0o666))
	for filter := range 6 {
		testtool.Run(t, "mogrify", "-quality", fmt.Sprint(10+filter), name)
		f := source.FromMemory(t.Context(), testtool.Must(os.ReadFile(name)), name, source.Hints{})
		quick, plain := testtool.Must(Read(f)), testtool.Must(readAny(f, header{Bits: 16}))
		testtool.SameBits(t, quick.Heights, plain.Heights)
	}
}

func TestQuickGreyUsesItsBuffersAgainSafely(t *testing.T) {
	const side = 1000 // more batches than there are buffers
	slope := image.NewGray16(image.Rect(0, 0, side, side))
	for i := range side * side {
		slope.SetGray16(i%side, i/side, color.Gray16{Y: uint16(i % side * (i / side))})
	}
	var file bytes.Buffer
	testtool.Must(0, (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, slope))
	got := testtool.Must(Read(source.FromMemory(t.Context(), file.Bytes(), "a.png", source.Hints{})))
	for i, v := range got.Heights.Values {
		if want := slope.Gray16At(i%side, i/side).Y; v != float32(want) {
			t.Fatalf("sample %d is %g; want %d", i, v, want)
		}
	}
}

func TestEachFilterIsUndone(t *testing.T) {
	for filter, want := range [][]byte{{1, 2, 3, 4}, {1, 2, 4, 6}, {11, 22, 33, 44}, {6, 12, 21, 30}, {11, 22, 33, 44}} {
		row := []byte{1, 2, 3, 4}
		if unfilter(byte(filter), row, []byte{10, 20, 30, 40}); !bytes.Equal(row, want) {
			t.Errorf("filter %d gives %v, want %v", filter, row, want)
		}
	}
}
