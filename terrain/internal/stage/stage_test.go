package stage

import (
	"math"
	"os"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestSmoothingRemovesTerraces(t *testing.T) {
	stairs := heightmap.NewGrid(heightmap.Window{W: 99, H: 5})
	for i := range stairs.Values {
		stairs.Values[i] = float32((i%99 + 2) / 5 * 5)
	}
	for x, h := range testtool.Must(smooth(t.Context(), stairs, 3, 5)).Row(2)[10:90] {
		if math.Abs(float64(h)-float64(x+10)) > 0.1 {
			t.Fatalf("column %d is %g", x+10, h)
		}
	}
}

func FuzzMask(f *testing.F) {
	f.Add(testtool.Must(os.ReadFile("../../../testdata/tiles/tile_x0_y0.png")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if mask, err := decodeMask(data); err == nil && !(mask.Range().Lo >= 0 && mask.Range().Hi <= 1 && mask.Range().Hi > 0) {
			t.Fatalf("the mask spans %+v", mask.Range())
		}
	})
}
