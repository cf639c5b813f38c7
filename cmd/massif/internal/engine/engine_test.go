package engine

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func target(name string) Target { return Target{enginetable.Named(name), 250} }

func TestTheNearestSizeIsAlwaysLegal(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		to := target(rapid.SampledFrom(append(enginetable.Names(), "")).Draw(t, "engine"))
		size := terrain.Size{W: rapid.IntRange(2, 9000).Draw(t, "w"), H: rapid.IntRange(2, 9000).Draw(t, "h")}
		nearest := to.NearestSize(size)
		if err := to.ValidateSize(nearest); err != nil || (to.ValidateSize(size) == nil) != (nearest == size) {
			t.Fatalf("%v becomes %v: %v", size, nearest, err)
		}
	})
}

func TestTilesHaveTheNamesAndStridesThatEachProgramExpects(t *testing.T) {
	for name, want := range map[string]string{
		"":        "tile_x2_y0 tile_x2_y0_normal 511 512",
		"blender": "tile_x2_y0 tile_x2_y0_normal 511 512",
		"unity":   "tile_2_3 normal_2_3 511 512",
		"unreal":  "tile_x2_y0 normal_x2_y0 512 513",
		"godot":   "tile_x2_y0 tile_x2_y0_normal 512 512",
	} {
		to := target(name)
		normal := to.TileName(2, 0, 4, "normal")
		plain := to.TileName(2, 0, 4, "")
		if got := fmt.Sprintf("%s %s %d %d", plain, normal, to.Stride(512), to.Stride(513)); got != want {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestUnrealsOwnDefaultLandscapeHasItsDefaultSettings(t *testing.T) {
	const span = 512 // metres, at a Z scale of 100
	frame := heightmap.Frame{W: 505, H: 505, CellX: 1, CellZ: 1}
	settings := target("unreal").Import(target("unreal").Describe(frame, 505, 505, heightmap.Range{Lo: -span / 2, Hi: span / 2}))
	if settings[1].Value() != "100, 100, 100" || math.Abs(settings[2].Numbers[0]) > 0.5 {
		t.Errorf("got %+v", settings)
	}
}

func TestOnlyBlenderShrinksAMesh(t *testing.T) {
	for extent, want := range map[float64]float64{250: 1, 251: 0.1, 12000: 0.01, 30000: 0.001} {
		frame := heightmap.Frame{W: 2, H: 2, CellX: extent, CellZ: 1}
		if got := target("blender").Scale(frame, heightmap.Range{}); got != want || target("godot").Scale(frame, heightmap.Range{}) != 1 {
			t.Errorf("%g m has a scale of %g, want %g", extent, got, want)
		}
	}
}

func TestDefaultsLeaveAChosenTextureAlone(t *testing.T) {
	r := testtool.Must(terrain.Preset("classic"))
	r.Output.Engine, r.Mesh.Texture = "godot", 77
	if ApplyDefaults(&r, r, true); r.Mesh.Texture != 77 || r.Tiles.Size != 512 || r.World.Size.W != 1024 {
		t.Errorf("got %+v, %+v and %+v", r.Mesh, r.Tiles, r.World)
	}
}
