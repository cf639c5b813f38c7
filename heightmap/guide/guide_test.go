package guide

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func feature(properties, geometry, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, geometry, coordinates)
}

var sample = collection(
	feature(`"kind":"peak","height":1800,"name":"Piz; Ö=1"`, "Point", "[100,2500,7]"),
	feature(`"kind":"road","width":4,"fid":12,"max_grade":null`, "MultiLineString", "[[[0,0],[900,-40]],[[5,5],[5,5],[6,9]]]"),
	feature(`"Kind":"Lake","level":"120.5"`, "Polygon", "[[[0,0],[9,0],[9,9],[0,9]],[[2,2],[3,2],[3,3],[2,2]]]"),
)

func TestGeoJSONAsPeopleSaveIt(t *testing.T) {
	const want = "peak height=1800 name=Piz%3B+%C3%96%3D1 100,2500; road width=4 0,0 900,-40; road width=4 number=2 5,5 6,9; " +
		"lake level=120.5 number=3 0,0 9,0 9,9 0,9 0,0 / 2,2 3,2 3,3 2,2"
	for _, text := range []string{sample, "\uFEFF" + strings.ReplaceAll(sample, ",", ",\r\n\t") + "\r\n"} {
		features := testtool.Must(ReadGeoJSON(strings.NewReader(text)))
		if got := Format(features); got != want || !reflect.DeepEqual(testtool.Must(Parse(got)), features) {
			t.Errorf("it reads as %s", got)
		}
	}
}

func TestABadFeatureIsNamed(t *testing.T) {
	for bad, words := range map[string]string{
		feature(`"kind":"rivr"`, "LineString", "[[0,0],[1,1]]"):                 "river",
		feature(``, "Point", "[0,0]"):                                           `no "kind"`,
		feature(`"kind":"peak"`, "Point", "[0,0]"):                              `needs a "height"`,
		feature(`"kind":"peak","height":"tall"`, "Point", "[0,0]"):              "tall",
		feature(`"kind":"lake"`, "Point", "[0,0]"):                              "Polygon",
		feature(`"kind":"river"`, "LineString", "[[4,4],[4,4]]"):                "too few",
		feature(`"kind":"river"`, "LineString", "[[4,4],[null,9]]"):             "null",
		feature(`"kind":"peak","height":9`, "MultiPoint", "[[4,null]]"):         "null",
		feature(`"kind":"flat"`, "Polygon", "[[[0,0],[1,1],[2,2],[0,0]]]"):      "encloses no ground",
		feature(`"kind":"road","max_grade":12`, "LineString", "[[0,0],[10,0]]"): "0.12",
	} {
		_, err := ReadGeoJSON(strings.NewReader(collection(feature(`"kind":"peak","height":1`, "Point", "[0,0]"), bad)))
		testtool.Refused(t, err, "feature 2", words)
	}
	long := []byte("road")
	for i := range maxPoints + 1 {
		long = fmt.Appendf(long, " %d,0", i)
	}
	_, err := Parse(string(long))
	testtool.Refused(t, err, "50000")
}

func TestGuidesThatContradictEachOtherAreBothNamed(t *testing.T) {
	const pond = " -50,-50 50,-50 50,50 -50,50"
	for text, words := range map[string]string{
		"river -900,0 900,0; ridge 0,-900 0,900":                     "cannot cross a divide",
		"river -900,0 900,0; river 0,-900 0,900":                     "end one of them",
		"peak height=900 0,0; peak height=100 0,50":                  "too near",
		"peak height=900 0,0; river -900,0 900,0":                    "in the way",
		"peak height=900 0,0; lake" + pond:                           "lies in",
		"flat height=1" + pond + "; flat height=2" + pond:            "another height",
		"river 0,0 900,0 900,500; river 900,900 900,300 0,500 300,0": "river",
	} {
		testtool.Refused(t, CheckTogether(testtool.Must(Parse(text)), 10000), words, "feature 1", "feature 2")
	}
	joined := testtool.Must(Parse("river -900,0 900,0; river 0,-900 0,0; road -900,-900 900,900"))
	if err := CheckTogether(joined, 10000); err != nil || !slices.Equal(Receivers(joined, 10000), []int{-1, 0, -1}) {
		t.Errorf("a tributary gives %v, and runs into %v", err, Receivers(joined, 10000))
	}
}

func FuzzGuides(f *testing.F) {
	for _, text := range []string{
		sample, sampleGPX, sampleKML, sampleOSM, zipOf("doc.kml", sampleKML), gzipOf(sampleGPX),
		feature(`"highway":"track","width":"10'6\"","other_tags":"\"lanes\"=>\"2\""`, "LineString", "[[0,0],[5000,5]]"),
		"peak height=1 0,0; lake 0,0 9,0 9,9 / 1,1 2,1 2,2; river 0,0 50,50",
		"road route=true width=4 0,0 90,9; raise radius=30 amount=5 0,0; smooth amount=50% 0,0 9,9; forest 0,0 9,0 9,9; clearing 1,1",
		feature(`"kind":"road","route":"yes","max_grade":"8%"`, "LineString", "[[0,0],[5000,5]]"),
		feature(`"kind":"lower","radius":"80 ft","amount":3`, "MultiPoint", "[[0,0],[50,5]]"),
		feature(`"kind":"forest","radius":20`, "Polygon", "[[[0,0],[50,5],[9,70],[0,0]]]"),
	} {
		f.Add(text, uint8(len(kinds)))
		f.Add(text, uint8(len(text)))
	}
	// Degrees with no conversion, so that no guide runs GDAL.
	place := placeIn("EPSG:4326", 9.5, 46.81, 0.003)
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		var kind Kind
		if i := int(choice) % (len(kinds) + 1); i < len(kinds) {
			kind = kinds[i].kind
		}
		features, _, err := Read(strings.NewReader(text), kind)
		if err != nil {
			features, err = Parse(text)
		}
		if err != nil || checkCount(features) != nil {
			return
		}
		_ = CheckTogether(features, 1000) // it may refuse them, but must not panic
		if again, err := Parse(Format(features)); err != nil || Format(again) != Format(features) {
			t.Errorf("%s comes back as %s, %v", Format(features), Format(again), err)
		}
		for i := range features {
			features[i].CRS = ""
		}
		fitted, _, _ := Fit(t.Context(), features, place, square) // there are none if it refuses them
		if again, warning, err := Fit(t.Context(), fitted, place, square); err != nil || warning != "" || Format(again) != Format(fitted) {
			t.Errorf("%s is fitted again as %s, %q, %v", Format(fitted), Format(again), warning, err)
		}
	})
}
