package scape

import (
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// plane is 100 m by 40 m, and rises by one metre for each ten to the east and each five to the south.
func plane(t *testing.T) *terrain.World {
	heights := heightmap.NewGrid(heightmap.Window{W: 11, H: 5})
	for i := range heights.Values {
		heights.Values[i] = float32(i%11 + 2*(i/11))
	}
	input := &dem.Elevation{Heights: heights, CellX: 10, CellZ: 10}
	return testtool.Must(terrain.New(t.Context(), testtool.Must(terrain.Preset("classic")).ForInput(), terrain.Options{Input: input}))
}

func TestASectionOfAPlaneIsItsSlope(t *testing.T) {
	var table strings.Builder
	testtool.Must(0, testtool.Must(Cut(t.Context(), plane(t), [2]float64{-15, -20}, [2]float64{15, 20}, 3)).CSV(&table))
	if want := "distance,x,z,bedrock,surface\n0,-15,-20,3.5,3.5\n25,0,0,9,9\n50,15,20,14.5,14.5\n"; table.String() != want {
		t.Errorf("got\n%swant\n%s", &table, want)
	}
	if s := testtool.Must(Cut(t.Context(), plane(t), [2]float64{-50, 0}, [2]float64{50, 0}, 0)); len(s.X) != 11 {
		t.Errorf("ten cells have %d points", len(s.X))
	}
}

func TestWrongSectionsAreRefused(t *testing.T) {
	_, err := Cut(t.Context(), plane(t), [2]float64{51, 0}, [2]float64{}, 0)
	testtool.Refused(t, err, "off the terrain")
	_, err = Cut(t.Context(), plane(t), [2]float64{5, 0}, [2]float64{}, 1)
	testtool.Refused(t, err, "from 2 to")
	_, err = Cut(t.Context(), nil, [2]float64{}, [2]float64{}, 0)
	testtool.Refused(t, err)
	testtool.Must(new(Section).Chart().Image(t.Context()))
}

func TestTicksFallOnRoundNumbers(t *testing.T) {
	for a, want := range map[axis]string{{0, 1000, 0, 500}: "0 200 400 600 800 1000", {-0.31, 0.2, 500, 0}: "-0.3 -0.2 -0.1 0.0 0.1 0.2"} {
		var labels []string
		a.ticks(100, func(label string, _ float64) { labels = append(labels, label) })
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v has ticks %s, want %s", a, got, want)
		}
	}
}
