package main

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

const detailedWorld = "--preset alps --extent 5000 --height 900 --set erosion.grid=129 --detail 1 --spacing 4"

func TestARegionsFilesKeepTheWorldsCoordinates(t *testing.T) {
	t.Chdir(t.TempDir())
	s := massif(t, "generate %s --region 400,-200,256,128 --trees 1 -o a.tif -o a.r32 -o a.glb -o a.stl -o a.geojson "+
		"--map splat=splat.png --scatter trees.csv --set preview.size=64x36 --preview a.jpg", detailedWorld)
	if s.Size != [2]int{65, 33} || readPNG("splat.png").Bounds().Dx() != 65 {
		t.Fatalf("the region has %v samples", s.Size)
	}
	corner := testtool.Floats(read("a.r32"))[0]
	if got := heightByGDAL(t, "a.tif", [3]float64{272, 264}); float32(got) != corner {
		t.Errorf("GDAL finds %g m at the north-west corner, want %g", got, corner)
	}
	first := testtool.ReadGLB(t, "a.glb").Attribute("terrain", "POSITION")[0]
	if !slices.Equal(first, []float64{272, float64(corner), -264}) {
		t.Errorf("the mesh starts at %v", first)
	}
	for _, row := range rowsOf(t, "trees.csv") {
		var x, y, z float64
		testtool.Must(fmt.Sscanf(row[strings.Index(row, ",")+1:], "%g,%g,%g", &x, &y, &z))
		if math.Abs(x-400) > 128 || math.Abs(z+200) > 64 {
			t.Fatalf("%s stands outside the region", row)
		}
	}
	massif(t, "generate --recipe a.glb -o again.r32")
	if !slices.Equal(read("a.r32"), read("again.r32")) {
		t.Error("the stored recipe gives other heights")
	}
}

func TestTilesCoverARegionWithItsOwnBits(t *testing.T) {
	t.Chdir(t.TempDir())
	tiles := massif(t, "tiles %s --region auto,250,120 --tile-size 33 --format r32 -o tiles", detailedWorld)
	var manifest struct {
		Grid   [2]int
		Centre [2]float64
	}
	testtool.Must(0, json.Unmarshal(read("tiles/manifest.json"), &manifest))
	if manifest.Grid != [2]int{2, 1} || !strings.Contains(fmt.Sprint(tiles.Warnings), "256,128, which is 2x1 whole tiles") {
		t.Fatalf("the grid is %v, with the warnings %q", manifest.Grid, tiles.Warnings)
	}
	massif(t, "generate %s --region %g,%g,256,128 -o a.r32", detailedWorld, manifest.Centre[0], manifest.Centre[1])
	whole := testtool.Floats(read("a.r32"))
	west, east := testtool.Floats(read("tiles/tile_x0_y0.r32")), testtool.Floats(read("tiles/tile_x1_y0.r32"))
	for y := range 33 {
		sameHeights(t, "a row", slices.Concat(west[33*y:][:32], east[33*y:][:33]), whole[65*y:][:65], 0)
	}
	for _, again := range []string{"--recipe tiles", detailedWorld + " --region auto,250,120 --tile-size 33 --format r32"} {
		if s := massif(t, "tiles %s -o tiles", again); s.Built != 0 {
			t.Errorf("%s builds %d tiles again", again, s.Built)
		}
	}
}

func TestARegionsTilesetHasParentsOverItsTiles(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "tiles --preset classic --for web --spacing 10 --region 1230,-570,480 --tile-size 17 -o web")
	var manifest struct {
		Tiles, Parents []struct{ Bounds struct{ Min, Max [3]float64 } }
	}
	testtool.Must(0, json.Unmarshal(read("web/manifest.json"), &manifest))
	first, last, top := manifest.Tiles[0].Bounds, manifest.Tiles[8].Bounds, manifest.Parents[len(manifest.Parents)-1].Bounds
	if top.Min[0] != first.Min[0] || top.Min[2] != first.Min[2] || top.Max[0] != last.Max[0] || math.Abs(first.Min[0]-990) > 40 {
		t.Errorf("the tiles run from %v to %v, and their top parent over %v", first.Min, last.Max, top)
	}
}

func TestARegionInDegreesLiesWhereGDALPutsIt(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("ramp.asc", 81, 81, func(x, y int) float32 { return float32(1000 + 7*x + 3*y) })
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:32632 -a_ullr 560000 5184000 562430 5181570 ramp.asc ramp.tif")...)
	want := testtool.Run(t, "gdallocationinfo", "-valonly", "-wgs84", "ramp.tif", "9.8", "46.795")
	for _, flags := range []string{"--spacing 5", "--spacing 5 --detail 1", ""} {
		s := massif(t, "convert ramp.tif --region 46.795N,9.8E,300 %s -o part.tif -o part.r32", flags)
		var source, there float64
		got := testtool.Run(t, "gdallocationinfo", "-valonly", "-wgs84", "part.tif", "9.8", "46.795")
		testtool.Must(fmt.Sscan(want+got, &source, &there))
		heights := testtool.Floats(read("part.r32"))
		const halfACell = (7 + 3) / 2.0 // metres of height
		if middle := float64(heights[len(heights)/2]); math.Abs(middle-source) > halfACell || math.Abs(middle-there) > 1 {
			t.Errorf("with %q the middle of %v is %g m high; GDAL finds %g, and %g in the input", flags, s.Size, middle, there, source)
		}
	}
	refusal(t, "convert ramp.tif --region 47N,9.8E,300 -o a.tif", "outside the input", "around 46.79")
	refusal(t, "convert ramp.tif --region 46.795,9.8,300 -o a.tif", "looks like degrees", "46.7950N,9.8000E")
}

func TestRegionsSuitTheirEngineOrAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	s := massif(t, "generate --preset classic --for unity --region 500,0,120 --spacing 2 -o a.raw")
	if s.Size != [2]int{65, 65} || s.Import.TerrainSize[0] != 128 {
		t.Errorf("Unity gets %v samples over %v m", s.Size, s.Import.TerrainSize)
	}
	said := printedBy(t, strings.Fields("generate --preset classic --for unreal --region 500,0,252 --spacing 2 -o a.png")...)
	if !regexp.MustCompile(`Overall Resolution +127, 127`).MatchString(said) {
		t.Errorf("for Unreal it prints %s", said)
	}
	if inland := massif(t, "generate --preset classic --sea-level 5 --region 0,0,100 --size 9 -o a.png"); inland.Warnings != nil {
		t.Errorf("a region far from the sea gets the warnings %q", inland.Warnings)
	}
	refusal(t, "generate --spacing 2 --size 65", "--size and --spacing")
	refusal(t, "tiles --spacing 2 --grid 2x2 -o t", "leave out --grid")
	refusal(t, "generate --region 0,0,12000 --spacing 0.25 -o a.png", "48001x48001", "--region 5500 m wide", "--spacing 0.54")
	refusal(t, "generate --region 6000,0,100 -o a.png", "0,0,100 fits")
}

func TestASmallExtentPointsToARegion(t *testing.T) {
	t.Chdir(t.TempDir())
	warningsOf := func(flags string) string {
		var stdout, stderr strings.Builder
		run(t.Context(), strings.Fields("generate --preset uplands --size 17 --set erosion.grid=65 -o a.png "+flags), &stdout, &stderr)
		return stderr.String()
	}
	if said := warningsOf("--extent 2048"); !strings.Contains(said, "--region auto,2048") {
		t.Errorf("it says %q", said)
	}
	if said := warningsOf("--extent 2048 --height 150"); said != "" {
		t.Errorf("with a height to match it says %q", said)
	}
	if said := warningsOf("--region 0,0,120 --for unity --set world.spacing=2"); !strings.Contains(said, "changed to 128 by 128 m") {
		t.Errorf("for Unity it says %q", said)
	}
	if said := warningsOf("--detail 1"); !strings.Contains(said, "--detail shows little") {
		t.Errorf("with coarse samples it says %q", said)
	}
}
