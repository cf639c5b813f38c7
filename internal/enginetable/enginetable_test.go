package enginetable

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/internal/testtool"
)

// landsIn is the region where Terrain3D 1.0 starts a file, from what is typed into its importer. It fails where that refuses the file.
func landsIn(t *rapid.T, typed, spacing float64, side, region int, clamped bool) int {
	position := math.Trunc(typed)
	if clamped {
		position = min(max(position, -8192), 8192)
	}
	samples := float32(position) / float32(math.Round(spacing*1000)/1000)
	if edge := float32(16 * region); samples < -edge || samples+float32(side) > edge {
		t.Fatalf("%d samples at %g m do not fit", side, typed)
	}
	return int(math.Floor(float64(samples / float32(region))))
}

func TestTerrain3DPutsEachTileBesideTheOneBefore(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		side := 64 << rapid.IntRange(0, 7).Draw(t, "doublings")
		across := rapid.IntRange(1, min(40, 16384/side)).Draw(t, "across")
		cell := rapid.OneOf(rapid.Float64Range(0.25, 100), rapid.SampledFrom([]float64{0.5, 1, 2.125, 30})).Draw(t, "cell")
		world := Terrain{W: side, H: side, WorldW: across * side, WorldH: side, CellX: cell, CellZ: cell}
		warnings, region := strings.Join(godot.Warnings(world), "\n"), regionSize(world)
		if across > 1 && side < region {
			if !strings.Contains(warnings, "--tile-size") {
				t.Fatalf("tiles of %d share regions of %d, with no warning", side, region)
			}
			return
		}
		byDialog := !strings.Contains(warnings, "import_images")
		for tile := range across {
			position := godot.Position(world, tile*side, 0)
			want := (firstSample(world, world.WorldW) + tile*side) / region
			if got := landsIn(t, position[0], cell, side, region, byDialog); got != want || position[0] != math.Trunc(position[0]) {
				t.Fatalf("tile %d at %v lands in region %d, not %d", tile, position, got, want)
			}
		}
	})
}

func TestTerrain3DsPositionsInKnownWorlds(t *testing.T) {
	for _, c := range []struct {
		extent, position, offset float64
		warns                    bool
	}{
		{1023, -512, -0.5, false},
		{12000, -6005, -5.87, false}, // the edge is at −6005.87
		{20000, -8192, -9.78, false}, // the region runs from −10009.8 to −5004.9
		{60000, -30028, -29.33, true},
	} {
		world := Terrain{W: 1024, H: 1024, WorldW: 1024, WorldH: 1024, CellX: c.extent / 1023, CellZ: c.extent / 1023}
		position, offset, warnings := godot.Position(world, 0, 0)[0], centreOffset(world)[0], godot.Warnings(world)
		if position != c.position || offset != c.offset || len(warnings) > 0 != c.warns {
			t.Errorf("%g m starts at %g, has its centre at %g, and warns of %q", c.extent, position, offset, warnings)
		}
	}
}
