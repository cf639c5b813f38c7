package main

import (
	"encoding/json"
	"fmt"
	"math"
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
