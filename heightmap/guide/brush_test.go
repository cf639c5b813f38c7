package guide

import (
	"reflect"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestStrokesAreReadWithTheirDefaults(t *testing.T) {
	const ring = "[[0,0],[9,0],[9,9],[0,0]]"
	for given, want := range map[string]string{
		feature(`"kind":"raise"`, "Point", "[1,2]"):                                    "raise radius=50 amount=12.5 1,2",
		feature(`"kind":"Lower","radius":"100 ft","amount":null`, "Point", "[1,2]"):    "lower radius=30.48 amount=7.62 1,2",
		feature(`"kind":"smooth","amount":"40%"`, "LineString", "[[1,2],[1,2]]"):       "smooth radius=50 amount=0.4 1,2",
		feature(`"kind":"forest","radius":0,"amount":"lots"`, "Polygon", "["+ring+"]"): "forest 0,0 9,0 9,9 0,0",
		feature(`"kind":"clearing"`, "LineString", ring):                               "clearing radius=50 0,0 9,0 9,9 0,0",
		// Other kinds have no such properties, and a map's own kinds are no brushes.
		feature(`"kind":"ridge","radius":"wide","amount":-1`, "LineString", "[[0,0],[5,5]]"): "ridge 0,0 5,5",
		feature(`"kind":"forest","building":"hut"`, "Polygon", "["+ring+"]"):                 "flat mapped=true 0,0 9,0 9,9 0,0",
	} {
		features := testtool.Must(ReadGeoJSON(strings.NewReader(given)))
		if got := Format(features); got != want || !reflect.DeepEqual(testtool.Must(Parse(got)), features) {
			t.Errorf("%s reads as %s, want %s", given, got, want)
		}
	}
}

func TestABadStrokeIsNamed(t *testing.T) {
	for bad, words := range map[string]string{
		feature(`"kind":"raise","radius":0`, "Point", "[0,0]"):           "metres above 0",
		feature(`"kind":"forest","radius":"NaN"`, "Point", "[0,0]"):      "metres above 0",
		feature(`"kind":"raise","radius":1e9`, "Point", "[0,0]"):         "from 0.01 to 1e6",
		feature(`"kind":"raise","amount":-4`, "Point", "[0,0]"):          "raise or lower by",
		feature(`"kind":"lower","amount":"Inf"`, "Point", "[0,0]"):       "up to 10000",
		feature(`"kind":"smooth","amount":50`, "Point", "[0,0]"):         "50% is 0.5",
		feature(`"kind":"raise"`, "Polygon", "[[[0,0],[9,0],[9,9]]]"):    "Point or LineString",
		feature(`"kind":"forest"`, "Polygon", "[[[0,0],[9,0]]]"):         "too few",
		feature(`"kind":"clearing"`, "Polygon", "[[[0,0],[1,1],[2,2]]]"): "encloses no ground",
	} {
		_, err := ReadGeoJSON(strings.NewReader(bad))
		testtool.Refused(t, err, "feature 1", words)
	}
}

func TestAStrokeThatReachesTheGroundIsKeptWhole(t *testing.T) {
	const kept = "raise radius=50 amount=9 500,500 9000,500 500,600; lower radius=50 amount=9 -140,500"
	given := testtool.Must(Parse(kept + "; smooth -200,0 -200,900; forest 900,0 2000,0 2000,90 900,90"))
	fitted, warning, err := Fit(t.Context(), given, placeIn("", 0, 1000, 10), square)
	if Format(fitted) != kept+"; forest number=4 900,0 1002,0 1002,90 900,90 900,0" || !strings.Contains(warning, "1 left out") {
		t.Errorf("they become %s, with %q and %v", Format(fitted), warning, err)
	}
}

func TestAMistypedRouteOrAMisnamedAmountIsNotPassedOver(t *testing.T) {
	_, err := Parse("road route=ture 0,0 500,5")
	testtool.Refused(t, err, `"ture"`, "true or false")
	if features, err := Parse("road route=false 0,0 500,5"); err != nil || features[0].Route {
		t.Errorf("route=false gives %v, %v", features, err)
	}
	expectRead(t, feature(`"kind":"raise","height":40`, "Point", "[1,2]"), "", "raise radius=50 amount=12.5 1,2", `takes "amount"`)
	expectRead(t, feature(`"kind":"raise","height":40,"amount":4`, "Point", "[1,2]"), "", "raise radius=50 amount=4 1,2", "")
}
