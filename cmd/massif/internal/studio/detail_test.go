package studio

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// fetch asks for detail as the page does, and notes what it then holds. It gives the messages by their kinds.
func (c client) fetch(asked *request) map[string][]message {
	byKind := map[string][]message{}
	for m := range c.ask("detail", *asked) {
		if m.Kind == "problem" {
			c.t.Fatal(string(m.Data))
		}
		byKind[m.Kind] = append(byKind[m.Kind], m)
		var named struct {
			Name string
			Beds []bed
		}
		testtool.Must(0, json.Unmarshal(m.Data, &named))
		asked.Held = append(asked.Held, named.Name)
		for _, b := range named.Beds {
			asked.Held = append(asked.Held, b.Name)
		}
	}
	return byKind
}

func standingAt(x, z float64) *gaze {
	return &gaze{Eye: [3]float64{x, 50, z}, Focus: [2]float64{x, z}, Focal: 300, Light: true}
}

func TestStandingBringsTheLevelsGroundAndWalkingOnlyWhatIsNew(t *testing.T) {
	testtool.Slow(t)
	c := newClient(t, "alps")
	asked := edit("world.size", "129", "world.extent", "1000", "world.height", "100", "erosion.grid", "129")
	asked.Gaze = standingAt(100, -60)
	first := c.fetch(&asked)
	var cells []float64
	for _, m := range first["ring"] {
		cells = append(cells, m.ground().Cell[0])
	}
	if !slices.Equal(cells, []float64{1, 2, 4}) || len(first["model"]) == 0 || len(first["beds"]) == 0 {
		t.Fatalf("it sends rings of %v m, %d models and %d lots of beds", cells, len(first["model"]), len(first["beds"]))
	}

	r, finest := testtool.Must(c.recipe(&asked)), first["ring"][0].ground()
	r.World.Spacing, r.Detail.Amount = 1, 1
	world := testtool.Must(terrain.New(t.Context(), r, terrain.Options{}))
	column, row := world.Frame().Locate(finest.Corner[0], finest.Corner[1], 0)
	want := heightmap.Read(world.WaterLevel(), heightmap.Window{X: int(column), Y: int(row), W: finest.Size[0], H: finest.Size[1]})
	if !slices.Equal(testtool.Floats(first["ring"][0].bytes[5]), want.Values) {
		t.Error("the finest ring is not the ground of --spacing 1 --detail 1")
	}
	if west, north := 100-finest.Corner[0], -60-finest.Corner[1]; min(west, north) < 112 || max(west, north) > 144 {
		t.Errorf("the eye is %g and %g m into a ring of 256 m", west, north)
	}

	if again := c.fetch(&asked); len(again["ring"])+len(again["beds"])+len(again["model"])+len(again["surfaces"]) > 0 {
		t.Error("it sends again what the page holds")
	}
	asked.Gaze = standingAt(132, -60)
	if walked := c.fetch(&asked); len(walked["ring"]) == 0 || len(walked["ring"]) == len(cells) || len(walked["beds"]) == 0 {
		t.Errorf("a walk of 32 m brings %d rings and %d lots of beds", len(walked["ring"]), len(walked["beds"]))
	}
}

func TestSurfacesComeOnceForEachPalette(t *testing.T) {
	testtool.Slow(t)
	c, asked := newClient(t, "classic"), edit("world.size", "65")
	for _, step := range [][3]string{
		{"world.seed", "1", "1"}, {"world.seed", "2", "0"}, {"snow.amount", "0.9", "0"}, {"world.region", "0,0,300", "0"},
		{"palette.rock", "#f00", "1"},
	} {
		asked.Changes[step[0]] = step[1]
		if got := c.fetch(&asked); fmt.Sprint(len(got["surfaces"])) != step[2] {
			t.Errorf("after %s it sends %d sets of surfaces", step[0], len(got["surfaces"]))
		}
	}
}

func TestACameraOutOfRangeIsRefused(t *testing.T) {
	c, asked := newClient(t, "classic"), edit("world.size", "33")
	for _, asked.Gaze = range []*gaze{{}, {Focal: 1e9}, standingAt(1e300, 0)} {
		if all := slices.Collect(c.ask("detail", asked)); !strings.Contains(string(all[0].Data), "out of range") {
			t.Errorf("%+v gives %s", asked.Gaze, all[0].Data)
		}
	}
}

func TestASurfaceOfAnotherSizeIsResizedAcrossItsEdges(t *testing.T) {
	columns := func(levels ...byte) (picture []byte) {
		for _, level := range slices.Repeat(levels, len(levels)) {
			picture = append(picture, level, level, level, level)
		}
		return picture
	}
	if got := resized(columns(0, 200), 4); !bytes.Equal(got, columns(50, 50, 150, 150)) {
		t.Errorf("doubling gives %v", got)
	}
	if got := resized(columns(0, 20, 40, 60, 100, 100, 200, 200), 2); !bytes.Equal(got, columns(30, 150)) {
		t.Errorf("halving twice gives %v", got)
	}
}
