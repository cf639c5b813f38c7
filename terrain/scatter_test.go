package terrain

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading/prop"
)

const woodedValley = "world.size=301x201 world.extent=3000 world.height=350 erosion.grid=129 water.level=6%"

func instancesOf(w *World) map[mesh.Instance]string {
	kinds := map[mesh.Instance]string{}
	for _, m := range testtool.Must(wholeOf(w).Scatter(context.Background())) {
		for _, at := range m.Instances {
			kinds[at] = m.Name
		}
	}
	return kinds
}

func TestTreesStandOnDryGroundAndOffTheWorks(t *testing.T) {
	const works = "road width=12 -1400,-800 0,0 1400,300; flat -900,300 -500,300 -500,700 -900,700"
	w := worldOf("cordillera", append(strings.Fields(woodedValley), "guides.features="+works)...)
	features, frame := testtool.Must(guide.Parse(works)), w.Frame()
	ground, water := wholeOf(w).Heights(), heightmap.Read(w.WaterLevel(), frame.Window(0))
	forest := testtool.Must(wholeOf(w).Map(t.Context(), "forest")).(*image.Gray)
	counts, inForest := map[string]int{}, 0
	var trees []mesh.Instance
	for at, kind := range instancesOf(w) {
		place := plane.Point{at.Position[0], at.Position[2]}
		column, row := frame.Locate(place[0], place[1], 0)
		x, y := int(column+0.5), int(row+0.5)
		surface := testtool.Must(w.HeightAt(place[0], place[1]))
		if math.Abs(surface-at.Position[1]) > 0.0051 || water.At(x, y) > ground.At(x, y) {
			t.Fatalf("a %s stands at %v, where the ground is at %g and the water at %g", kind, at.Position, surface, water.At(x, y))
		}
		if plane.Nearest(onGround(features[0]), place).Distance < 6 || plane.Inside([][]plane.Point{onGround(features[1])}, place) {
			t.Fatalf("a %s stands on the works, at %v", kind, place)
		}
		if counts[kind]++; kind != "boulder" && forest.GrayAt(x, y).Y > 0 {
			inForest++
		}
		if kind != "boulder" {
			trees = append(trees, at)
		}
	}
	if min(counts["conifer"], counts["broadleaf"], counts["boulder"]) < 20 || 10*inForest < 9*len(trees) {
		t.Errorf("there are %v, and %d in the forest", counts, inForest)
	}
	slices.SortFunc(trees, func(a, b mesh.Instance) int { return cmp.Compare(a.Position[1], b.Position[1]) })
	var low, high float32
	for i := range len(trees) / 20 {
		low, high = low+trees[i].Scale, high+trees[len(trees)-1-i].Scale
	}
	if high > 0.85*low {
		t.Errorf("the highest trees are %g of the size of the lowest", high/low)
	}
}

func TestAnInputInTheTropicsGetsTropicalPlants(t *testing.T) {
	for latitude, want := range map[float64]prop.Flora{47: prop.Temperate, 8: prop.Tropical, -20: prop.Tropical, -36: prop.Temperate} {
		w := worldOver(surveyed(latitude, heightmap.Window{W: 9, H: 9}, func(x, _ int) float64 { return float64(100 + x) }))
		if got := w.baker.Flora(); got != want {
			t.Errorf("at %g° the plants are %s", latitude, got)
		}
	}
}

func TestOnlyTheNewPresetsPreviewTreesUnasked(t *testing.T) {
	testtool.Slow(t)
	for preset, unasked := range map[string]bool{"alpine": false, "uplands": true} {
		pixels := func(settings ...string) []byte {
			view := "world.size=65 world.extent=900 world.height=90 erosion.grid=65 preview.size=160x90"
			return testtool.Must(worldOf(preset, append(strings.Fields(view), settings...)...).Preview(t.Context())).Pix
		}
		bare := pixels("scatter.density=0")
		if bytes.Equal(pixels(), bare) == unasked || bytes.Equal(pixels("scatter.density=1"), bare) {
			t.Errorf("%s should have trees unasked: %t", preset, unasked)
		}
	}
}
