package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

type feature struct {
	Properties struct {
		Kind                     string
		Level, Width, Prominence float64
	}
	Geometry struct {
		Type        string
		Coordinates json.RawMessage
	}
}

func readFeatures(path, kind string) []feature {
	var collection struct{ Features []feature }
	testtool.Must(0, json.Unmarshal(read(path), &collection))
	return slices.DeleteFunc(collection.Features, func(f feature) bool { return f.Properties.Kind != kind })
}

func heightByGDAL(t *testing.T, path string, at [3]float64) float64 {
	text := testtool.Run(t, "gdallocationinfo", "-valonly", "-geoloc", path, fmt.Sprint(at[0]), fmt.Sprint(at[1]))
	return testtool.Must(strconv.ParseFloat(strings.TrimSpace(text), 64))
}

func TestGDALLaysTheGeoJSONOnTheGeoTIFF(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "generate --preset alps --size 257x129 --set erosion.grid=129 -o made.tif -o made.geojson --map water_level=made-water.tif")
	testtool.Run(t, "gdal_translate", strings.Fields("-a_srs EPSG:32632 -a_ullr 500000 5210000 520000 5200000 made.tif in.tif")...)
	massif(t, "convert in.tif --set water.lakes=0.6 -o read.tif -o read.geojson --map water_level=read-water.tif")
	for _, name := range []string{"made", "read"} {
		peaks, lakes := readFeatures(name+".geojson", "peak"), readFeatures(name+".geojson", "lake")
		if len(peaks) == 0 || len(lakes) == 0 || len(readFeatures(name+".geojson", "river")) == 0 {
			t.Fatalf("%s has %d peaks and %d lakes", name, len(peaks), len(lakes))
		}
		var summit [3]float64
		testtool.Must(0, json.Unmarshal(peaks[0].Geometry.Coordinates, &summit))
		if got := heightByGDAL(t, name+".tif", summit); math.Abs(got-summit[2]) > 0.01 {
			t.Errorf("%s has a peak at %v, where GDAL reads %g", name, summit, got)
		}
		query := fmt.Sprintf(`SELECT ST_X(ST_PointOnSurface(geometry)), ST_Y(ST_PointOnSurface(geometry)), level, ST_IsValid(geometry)
			FROM %q WHERE kind = 'lake' ORDER BY area DESC LIMIT 1`, name)
		_, row, _ := strings.Cut(
			testtool.Run(t, "ogr2ogr", "-f", "CSV", "/vsistdout/", name+".geojson", "-dialect", "sqlite", "-sql", query),
			"\n",
		)
		var lake [3]float64
		var valid int
		testtool.Must(fmt.Sscanf(strings.ReplaceAll(row, `"`, ""), "%g,%g,%g,%d", &lake[0], &lake[1], &lake[2], &valid))
		if got := heightByGDAL(t, name+"-water.tif", lake); math.Abs(got-lake[2]) > 0.01 || valid != 1 {
			t.Errorf("%s has a lake at %v, where GDAL reads %g", name, lake, got)
		}
	}
	if !strings.Contains(testtool.Run(t, "ogrinfo", "-so", "-al", "read.geojson"), "UTM zone 32N") {
		t.Error("the input's coordinate system is lost")
	}
}

func TestGDALTakesNoMetresForDegrees(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "generate --preset classic --size 17 -o made.geojson")
	if said := testtool.Run(t, "ogrinfo", "-so", "-al", "made.geojson"); !strings.Contains(said, `ENGCRS["massif"`) ||
		!strings.Contains(said, `LENGTHUNIT["metre",1`) {
		t.Errorf("GDAL says %s", said)
	}
}

// A summit must lie at the same longitude and latitude by the GeoJSON's system as by the input's.
func TestGDALKnowsTheGeoJSONsSystemWithoutAnEPSGCode(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 17, 17, func(x, y int) float32 { return float32(900 - 40*math.Hypot(float64(x-5), float64(y-9))) })
	systems := []struct{ file, definition string }{
		{"in.tif", "+proj=lcc +lat_1=40 +lat_2=45 +lat_0=42 +lon_0=3 +x_0=1000 +datum=NAD83 +units=us-ft"},
		{"in.bil", "+proj=tmerc +lon_0=9.5 +k=0.9999 +x_0=1000 +datum=WGS84"},
		// The rest are tried where slow tests run.
		{"in.tif", "+proj=tmerc +lon_0=9.5 +lat_0=3 +k=0.9999 +x_0=1000 +y_0=-70 +datum=WGS84"},
		{"in.tif", "+proj=laea +lat_0=50 +lon_0=9 +ellps=bessel +towgs84=598,73,418,0.2,0.04,-2.4,6.7"},
		{"in.tif", "+proj=utm +zone=32 +south +ellps=intl"},
		{"in.tif", "+proj=stere +lat_0=-90 +lat_ts=-75 +lon_0=9 +datum=WGS84"},
		{"in.tif", "+proj=stere +lat_0=90 +k=0.99 +lon_0=9 +R=6371000"},
		{"in.tif", "+proj=stere +lat_0=50 +lon_0=9 +k=0.99 +datum=WGS84"},
		{"in.tif", "+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +datum=WGS84"},
		{"in.tif", "+proj=lcc +lat_1=44 +lat_0=44 +lon_0=3 +k_0=0.999 +datum=WGS84"},
		{"in.tif", "+proj=aea +lat_1=30 +lat_2=40 +lat_0=35 +lon_0=-100 +datum=NAD27"},
		{"in.tif", "+proj=merc +lat_ts=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=eqc +lat_ts=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=aeqd +lat_0=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=ortho +lat_0=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=cass +lat_0=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=poly +lat_0=20 +lon_0=4 +datum=WGS84"},
		{"in.tif", "+proj=sinu +lon_0=4 +R=6371007.181"},
	}
	for _, c := range systems[:testtool.Rounds(2, len(systems))] {
		testtool.Run(t, "gdal_translate", "-q", "-a_srs", c.definition, "-a_ullr", "200000", "301700", "201700", "300000", "in.asc", c.file)
		massif(t, "convert %s -o out.geojson", c.file)
		transform := exec.Command("gdaltransform", "-t_srs", "EPSG:4326", c.file)
		transform.Stdin = strings.NewReader("5.5 9.5\n")
		var want, got [3]float64
		testtool.Must(fmt.Sscan(string(testtool.Must(transform.Output())), &want[0], &want[1]))
		inDegrees := testtool.Run(t, "ogr2ogr", strings.Fields("-f GeoJSON -dim 2 -t_srs EPSG:4326 /vsistdout/ out.geojson")...)
		testtool.Must(0, os.WriteFile("degrees.geojson", []byte(inDegrees), 0o666))
		testtool.Must(0, json.Unmarshal(readFeatures("degrees.geojson", "peak")[0].Geometry.Coordinates, &got))
		if math.Hypot(got[0]-want[0], got[1]-want[1]) > 1e-6 {
			t.Errorf("in %s the summit is at %v, not %v", c.definition, got, want)
		}
	}
}

func TestGDALFindsARoutesCourseOnTheGround(t *testing.T) {
	testtool.Need(t, "gdallocationinfo")
	t.Chdir(t.TempDir())
	const road = `{"type": "Feature", "properties": {"kind": "road", "route": %s},
		"geometry": {"type": "LineString", "coordinates": [[-200, -90], [210, 160]]}}`
	const world = "--preset hills --extent 600 --height 90 --size 129 --erosion 0 --guide road.geojson"
	testtool.Must(0, os.WriteFile("road.geojson", fmt.Appendf(nil, road, `"hiking"`), 0o666))
	if massif(t, "generate %s -o a.geojson", world); len(readFeatures("a.geojson", "road")) > 0 {
		t.Error("a road that is part of a hiking route was routed")
	}
	testtool.Must(0, os.WriteFile("road.geojson", fmt.Appendf(nil, road, "true"), 0o666))
	massif(t, "generate %s -o a.geojson -o a.tif", world)
	var course [][3]float64
	testtool.Must(0, json.Unmarshal(readFeatures("a.geojson", "road")[0].Geometry.Coordinates, &course))
	if first, last := course[0], course[len(course)-1]; first[0] != -200 || first[1] != -90 || last[0] != 210 || last[1] != 160 {
		t.Errorf("it runs from %v to %v", first, last)
	}
	// GDAL gives the nearest sample, which is up to 3.3 m along the road.
	for _, at := range [][3]float64{course[len(course)/3], course[2*len(course)/3]} {
		if height := heightByGDAL(t, "a.tif", at); math.Abs(height-at[2]) > 3.3*0.12 {
			t.Errorf("at %v the ground is at %g", at, height)
		}
	}
}
