package studio

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

// smallWorld is 2 km wide, and quick to solve.
func smallWorld(pairs ...string) request {
	return edit(append([]string{"world.extent", "2000", "world.height", "150", "world.size", "401", "erosion.amount", "0"}, pairs...)...)
}

// look asks for the view as the page does, and gives all but the last message.
func (c client) look(asked *request) []message {
	all := slices.Collect(c.ask("view", *asked))
	if last := all[len(all)-1]; last.Kind != "done" {
		c.t.Fatal(string(last.Data))
	}
	if all = all[:len(all)-1]; len(all) > 0 {
		asked.Have = all[len(all)-1].ground().Names
	}
	return all
}

func kindsOf(all []message) (kinds []string) {
	for _, m := range all {
		kinds = append(kinds, m.Kind)
	}
	return kinds
}

// heights are a message's, with their window counted from the world's centre.
func (m message) heights() *heightmap.Grid {
	g := m.ground()
	x, y := math.Round(g.Corner[0]/g.Cell[0]), math.Round(g.Corner[1]/g.Cell[1])
	return &heightmap.Grid{Window: heightmap.Window{X: int(x), Y: int(y), W: g.Size[0], H: g.Size[1]}, Values: testtool.Floats(m.bytes[5])}
}

func TestAStrokeComesAsAPatchOfTheSharpGroundAndNeverAsADraft(t *testing.T) {
	c, asked := newClient(t, "classic"), smallWorld()
	first := c.look(&asked)
	before := first[len(first)-1].heights()
	for _, features := range []string{"raise radius=40 amount=20 300,-200 400,-200", "none"} {
		asked.Changes["guides.features"] = features
		all := c.look(&asked)
		if !slices.Equal(kindsOf(all), []string{"ground patch", "ground"}) {
			t.Fatalf("%q brings %q", features, kindsOf(all))
		}
		patch, after := all[0].heights(), all[1].heights()
		isSmall := after.Window == before.Window && patch.W*patch.H < after.W*after.H/20
		if !isSmall || !slices.Equal(patch.Values, after.Crop(patch.Window).Values) {
			t.Errorf("the patch %v is not a small part of the ground %v", patch.Window, after.Window)
		}
		const middleX, middleY = 70, 40 // of the stroke, in cells of 5 m
		if moved := math.Abs(float64(after.At(middleX, middleY) - before.At(middleX, middleY))); moved < 15 {
			t.Errorf("%q moves the ground by %g m", features, moved)
		}
		before.Paste(patch)
		for i, height := range after.Values {
			if math.Abs(float64(height-before.Values[i])) > 1 {
				t.Fatalf("with the patch, sample %d is %g m high in place of %g", i, before.Values[i], height)
			}
		}
		before = after
	}
}

func TestAStrokeUnderfootPatchesTheFinestRingFirst(t *testing.T) {
	testtool.Slow(t)
	c, asked := newClient(t, "classic"), smallWorld("scatter.density", "0")
	c.look(&asked)
	asked.Gaze = standingAt(100, -60)
	asked.Changes["guides.features"] = "lower radius=6 amount=3 110,70"
	all := c.look(&asked)
	if !slices.Equal(kindsOf(all), []string{"ring patch", "ground patch", "ground"}) {
		t.Fatalf("it sends %q", kindsOf(all))
	}
	patch, ring := all[0].heights(), c.fetch(&asked)["ring"][0].heights()
	if !patch.Contains(110, -70) || !slices.Equal(patch.Values, ring.Crop(patch.Window).Values) {
		t.Errorf("the patch %v is not the stroke's part of the ring %v", patch.Window, ring.Window)
	}
}

func TestOnlyTheLatestStrokesThatCameOrWentArePatched(t *testing.T) {
	dabs := func(eastings ...int) string {
		var all []string
		for _, east := range eastings {
			all = append(all, fmt.Sprintf("raise radius=5 %d,0", east))
		}
		return strings.Join(all, betweenGuides)
	}
	for _, c := range []struct {
		before, after string
		want          []float64
	}{
		{dabs(1, 2), dabs(1, 2, 3), []float64{3}}, {dabs(1, 2, 3), dabs(1, 3), []float64{2}}, {dabs(1), dabs(1, 1), []float64{1}},
		{"", dabs(1, 2, 3, 4, 5), []float64{5, 4, 3, 2}}, {"nonsense", "road 0,0 9,9", nil},
	} {
		var got []float64
		for _, stroke := range changedStrokes(c.before, c.after) {
			got = append(got, stroke.Parts[0][0][0])
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("from %q to %q it patches %v", c.before, c.after, got)
		}
	}
}

func TestMovingARegionBringsNoNewGround(t *testing.T) {
	c, asked := newClient(t, "classic"), smallWorld("world.size", "65", "world.region", "300,300,256", "world.spacing", "1")
	if g := c.look(&asked)[0].ground(); g.Size != [2]int{65, 65} || g.Corner != [2]float64{-1000, -1000} {
		t.Errorf("the view has %v samples from %v, and so is not the whole world", g.Size, g.Corner)
	}
	asked.Changes["world.region"] = "-500,0,512"
	if all := c.look(&asked); len(all) > 0 {
		t.Errorf("it sends %q", kindsOf(all))
	}
}

func TestTheSharpViewHasTheRoutesAndTheWarnings(t *testing.T) {
	const road = "road %s-700,0 0,0"
	c, asked := newClient(t, "classic"), smallWorld("world.height", "250", "guides.features", fmt.Sprintf(road, ""))
	all := c.look(&asked)
	if straight := all[len(all)-1].ground().Works; len(straight.Routes) > 0 || !strings.Contains(fmt.Sprint(straight.Warnings), "Routed") {
		t.Errorf("a straight road up the mountain gives %+v", straight)
	}
	asked.Changes["guides.features"] = fmt.Sprintf(road, "route=true ")
	all = c.look(&asked)
	routed := all[0].ground().Works
	if len(all) != 1 || len(routed.Routes) != 1 || len(routed.Warnings) > 0 {
		t.Fatalf("a routed road brings %q, with %d routes and the warnings %q", kindsOf(all), len(routed.Routes), routed.Warnings)
	}
	if line := routed.Routes[0]; line[0] != [2]float64{-700, 0} || line[len(line)-1] != [2]float64{0, 0} {
		t.Errorf("the route runs from %v to %v", line[0], line[len(line)-1])
	}
}

func TestAdviceAboutRoadsNamesOnlyWhatThePageHas(t *testing.T) {
	testtool.Slow(t)
	const pad = "flat height=%d %d,-40 %d,-40 %[3]d,40 %[2]d,40; "
	c := newClient(t, "classic")
	for features, want := range map[string]string{
		"road -700,0 0,0": "; tick its box Routed, and",
		"road route=true max_grade=0.001 -700,0 0,0":                                          "move one, or untick its box Routed",
		"road route=true max_grade=0.01 -300,0 0,0":                                           `off the steepest ground"`,
		fmt.Sprintf(pad, 10, -740, -660) + fmt.Sprintf(pad, 240, -40, 40) + "road -700,0 0,0": "at its steepest it gets to",
	} {
		said := ""
		for m := range c.ask("view", smallWorld("world.height", "250", "world.size", "65", "guides.features", features)) {
			said += string(m.Data)
		}
		if !strings.Contains(said, want) || strings.Contains(said, "its max_grade") {
			t.Errorf("%s gives %s", features, said)
		}
	}
}

func TestALevelInASmallWorldIsWholeTerrains(t *testing.T) {
	c, asked := newClient(t, "classic"), smallWorld("world.extent", "600", "world.height", "60", "world.size", "65", "erosion.grid", "65")
	var place struct {
		Box    [4]float64
		Detail float64
	}
	testtool.Must(0, json.Unmarshal(slices.Collect(c.ask("place", asked))[0].Data, &place))
	if place.Box[2] != 512 || place.Box[3] != 512 || place.Detail != 1 {
		t.Errorf("it is %+v", place)
	}
}

func TestACommandTooLongForAShellTakesItsGuidesFromTheRecipe(t *testing.T) {
	c := newClient(t, "classic")
	for strokes, want := range map[int]string{
		1:   `command: "massif generate --preset classic --set world.seed=7 --set 'guides.features=forest radius=5 0,0' -o terrain.glb"`,
		500: `command for the recipe: "massif generate --recipe terrain.toml --set world.seed=7 -o terrain.glb"`,
	} {
		asked := edit("world.seed", "7", "guides.features", strings.Join(slices.Repeat([]string{"forest radius=5 0,0"}, strokes), "; "))
		asked.Engine, asked.Format = "none", "glb"
		if m := slices.Collect(c.ask("command", asked))[0]; m.Kind+": "+string(m.Data) != want {
			t.Errorf("%d strokes give %s: %.200s", strokes, m.Kind, m.Data)
		}
	}
}
