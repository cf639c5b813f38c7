package terrain

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/testtool"
)

// treesIn counts those in a box of metres east and north.
func treesIn(w *World, west, south, east, north float64) (count int) {
	for at, kind := range instancesOf(w) {
		if x, y := at.Position[0], -at.Position[2]; kind != "boulder" && x > west && x < east && y > south && y < north {
			count++
		}
	}
	return count
}

func TestAForestGrowsWhereThePresetHasNoneAndLaterStrokesWin(t *testing.T) {
	const forest, clearing = "forest -300,-300 300,-300 300,300 -300,300", "clearing radius=90 -150,0 150,0"
	for _, preset := range []string{"desert", "alpine"} {
		bare := worldOf(preset, "world.extent=1000", "world.height=15", "world.size=101", "erosion.amount=0", "materials.forest=0",
			"snow.dunes=0", "water.lakes=0")
		w := brushed(bare, forest, clearing)
		// Closed forest has a tree to every 98 m² at the usual density.
		if none, wooded := treesIn(bare, -200, 150, 200, 250), treesIn(w, -200, 150, 200, 250); none > 0 || wooded < 350 || wooded > 430 {
			t.Errorf("%s has %d trees on 4 hectares, and %d with a forest", preset, none, wooded)
		}
		cleared, replanted := treesIn(w, -150, -40, 150, 40), treesIn(brushed(bare, clearing, forest), -150, -40, 150, 40)
		if cleared > 0 || replanted < 200 {
			t.Errorf("%s has %d trees in the clearing, and %d if the forest comes after it", preset, cleared, replanted)
		}
		mask := testtool.Must(wholeOf(w).Map(t.Context(), "forest")).(*image.Gray)
		if in, out := mask.GrayAt(50, 30).Y, mask.GrayAt(50, 50).Y; in != 255 || out != 0 {
			t.Errorf("%s: the map has %d in the forest, and %d in the clearing", preset, in, out)
		}
		if !slices.Equal(wholeOf(w).Heights().Values, wholeOf(bare).Heights().Values) {
			t.Errorf("%s: the heights have changed", preset)
		}
	}
}

func TestAClearingMovesNoOtherTree(t *testing.T) {
	was := worldOf("hills", "world.extent=600", "world.height=30", "world.size=61", "erosion.amount=0", "materials.forest=1")
	before, after := instancesOf(was), instancesOf(brushed(was, "clearing radius=100 0,0"))
	var felled, kept int
	for at, kind := range before {
		switch away := plane.Distance(plane.Point{at.Position[0], at.Position[2]}, plane.Point{}); {
		case away < 40 && kind != "boulder" && after[at] == "":
			felled++
		case away > 170 && after[at] == kind:
			kept++
		case away < 40 && kind != "boulder" || away > 170:
			t.Fatalf("the %s %g m away is now %q", kind, away, after[at])
		}
	}
	if felled < 10 || kept < 100 {
		t.Errorf("%d trees were felled, and %d kept", felled, kept)
	}
}

func TestNoPaintedTreeStandsInWaterOnARoadOrOnACliff(t *testing.T) {
	// The sea lies west of −20, and a cliff east of 20.
	shore := func(x, _ float64) float64 { return 100 + 0.1*x + 3*math.Max(x-20, 0) }
	w := brushed(inputWith(shore, "water.level=98"), "forest radius=500 0,0", "road width=8 -15,0 15,0")
	sea, cliff, road := treesIn(w, -50, -50, -20, 50), treesIn(w, 22, 15, 50, 50), treesIn(w, -15, -4, 15, 4)
	if land := treesIn(w, -20, -50, 20, 50); sea+cliff+road > 0 || land < 20 {
		t.Errorf("there are %d trees in the sea, %d on the cliff, %d on the road and %d on the land", sea, cliff, road, land)
	}
}

func TestRockShowsOnTheSlopesOfAStroke(t *testing.T) {
	rockAt := func(w *World) uint8 {
		return testtool.Must(wholeOf(w).Map(t.Context(), "rock")).(*image.Gray).GrayAt(65, 50).Y
	}
	w := inputWorld(plain)
	if before, after := rockAt(w), rockAt(brushed(w, "raise radius=20 amount=60 0,0")); before > 0 || after < 200 {
		t.Errorf("the rock goes from %d to %d", before, after)
	}
}
