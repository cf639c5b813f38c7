package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// rampInUTM writes 65 × 65 samples, 10 m apart, that rise to the east by 8%. Row 32 lies at 5183175 m north.
func rampInUTM(t *testing.T) (heights []float32) {
	t.Chdir(t.TempDir())
	heights = writeGrid("ramp.asc", 65, 65, func(x, _ int) float32 { return 300 + 0.8*float32(x) })
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:32632 -a_ullr 561000 5183500 561650 5182850 ramp.asc ramp.tif")...)
	return heights
}

func writeFeatures(path string, features ...string) {
	const start = `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::32632"}},"features":[`
	testtool.Must(0, os.WriteFile(path, []byte(start+strings.Join(features, ",")+"]}"), 0o666))
}

func lineAlong(properties string, north int) string {
	const format = `{"type":"Feature","properties":{%s},"geometry":{"type":"LineString","coordinates":[[560000,%d],[563000,%[2]d]]}}`
	return fmt.Sprintf(format, properties, north)
}

// warningsOf runs a command that must succeed.
func warningsOf(t *testing.T, command string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if run(t.Context(), strings.Fields(command), &stdout, &stderr) != 0 {
		t.Fatalf("%s: %s", command, &stderr)
	}
	return stderr.String()
}

func TestARoadLiesInItsPlaceHoweverGDALExportsIt(t *testing.T) {
	testtool.Slow(t)
	ramp := rampInUTM(t)
	writeFeatures("utm.geojson", lineAlong(`"name":"Pass"`, 5183175), lineAlong(`"name":"Far"`, 5190000))
	for name, options := range map[string]string{
		"utm.geojson": "", "mercator.json": "-f GeoJSON -t_srs EPSG:3857", "lines.geojsons": "-f GeoJSONSeq",
		"a.gpx": "-t_srs EPSG:4326 -lco FORCE_GPX_TRACK=YES", "a.kml": "-f KML", "a.kmz": "-f LIBKML",
	} {
		if options != "" {
			testtool.Run(t, "ogr2ogr", strings.Fields(options+" "+name+" utm.geojson")...)
		}
		warnings := warningsOf(t, "convert ramp.tif --guide road="+name+" -o out.tif -o out.png --map road=road.png")
		if strings.Count(warnings, "warning:") != 1 || !strings.Contains(warnings, "1 cut at its edge and 1 left out") {
			t.Errorf("%s warns: %s", name, warnings)
		}
		road := testtool.Must(png.Decode(bytes.NewReader(read("road.png")))).(*image.Gray)
		for x := range 65 {
			if road.GrayAt(x, 32).Y != 255 || road.GrayAt(x, 30).Y != 0 || road.GrayAt(x, 31) != road.GrayAt(x, 33) && x == 32 {
				t.Fatalf("the road of %s is not on row 32 at column %d", name, x)
			}
		}
		heights := testtool.ReadByGDAL(t, "out.tif")
		sameHeights(t, name, heights, ramp, 2)
		if warnings := warningsOf(t, "convert ramp.tif --recipe out.png -o again.r32"); strings.Contains(warnings, "warning:") {
			t.Errorf("the recipe of %s warns: %s", name, warnings)
		}
		sameHeights(t, "the recipe of "+name, testtool.Floats(read("again.r32")), heights, 0)
	}
	for name, format := range map[string]string{"a.shp": "Shapefile", "a.gpkg": "GeoPackage"} {
		testtool.Run(t, "ogr2ogr", name, "utm.geojson")
		refusal(t, "convert ramp.tif -o out.tif --guide "+name, format, "ogr2ogr -t_srs EPSG:4326 guide.geojson "+name)
	}
	refusal(t, "convert ramp.tif --guide road=utm.geojson -o utm.geojson", "never overwritten")
	refusal(t, "generate --guide a.gpx -o out.tif", "longitude")
}

func TestAMapTooLargeForARecipeIsClippedToTheBounds(t *testing.T) {
	rampInUTM(t)
	features := []string{lineAlong(`"highway":"track"`, 5183175)}
	for range 30 {
		features = append(features, lineAlong(`"highway":"track","name":"`+strings.Repeat("long", 10000)+`"`, 5182900))
	}
	writeFeatures("map.json", features...)
	refusal(t, "convert ramp.tif --guide map.json -o out.tif", "--guide", "room")
	warnings := warningsOf(t, "convert ramp.tif --guide map.json --bounds 561000,5183020,561650,5183500 -o out.tif")
	if !strings.Contains(warnings, "30 left out") {
		t.Error(warnings)
	}
}

func TestOnlyAHeightThatIsABuildingsIsLeftOut(t *testing.T) {
	rampInUTM(t)
	for height, want := range map[int]float32{9: 325.6, 310: 310} {
		writeFeatures("a=b.json", fmt.Sprintf(`{"type":"Feature","properties":{"height":%d},"geometry":{"type":"Polygon",
			"coordinates":[[[561305,5183155],[561345,5183155],[561345,5183195],[561305,5183195]]]}}`, height))
		warnings := warningsOf(t, "convert ramp.tif --guide flat=a=b.json -o out.r32")
		sameHeights(t, "the pad", testtool.Floats(read("out.r32"))[32*65+30:][:4], []float32{want, want, want, want}, 0.1)
		if strings.Contains(warnings, "buildings") != (height == 9) {
			t.Errorf("a height of %d warns: %s", height, warnings)
		}
	}
	refusal(t, "convert ramp.tif --guide a=b.json -o out.r32", `no "kind"`, "KIND=FILE")
}

func TestAStrokeInDegreesHasItsRadiusInMetresInEveryOutput(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	// At 60° north, these cells are about 11 m each way.
	writeGrid("plain.asc", 65, 65, func(_, _ int) float32 { return 300 })
	testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs EPSG:4326 -a_ullr 9.9935 60.00325 10.0065 59.99675 plain.asc plain.tif")...)
	const dab = `{"type":"Feature","properties":{"radius":100,"amount":20},"geometry":{"type":"Point","coordinates":[10,60]}}`
	testtool.Must(0, os.WriteFile("dab.geojson", []byte(dab), 0o666))
	warningsOf(t, "convert plain.tif --guide raise=dab.geojson -o out.r32 -o out.png")
	heights := testtool.Floats(read("out.r32"))
	top, east, north, far := heights[32*65+32], heights[32*65+39], heights[25*65+32], heights[32*65+60]
	if top < 318 || top > 322 || min(east, north) < 305 || max(east, north) > 315 || far != 300 {
		t.Errorf("the top is at %g m; 78 m east and north are at %g and %g; and 312 m east at %g", top, east, north, far)
	}
	warningsOf(t, "tiles plain.tif --recipe out.png --grid 2x2 --tile-size 33 --format r32 -o tiles")
	tile := testtool.Floats(read("tiles/tile_x1_y1.r32"))
	for y := range 33 {
		sameHeights(t, "a tile's row", tile[33*y:][:33], heights[65*(32+y)+32:][:33], 0)
	}
}
