package studio

import (
	"maps"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func TestEveryPresetTakesARiverWithoutNewIce(t *testing.T) {
	c := newClient(t, "alps")
	for _, name := range terrain.PresetNames() {
		before := testtool.Must(terrain.Preset(name))
		asked := request{Preset: name, Changes: steered(before)}
		changesMethod := len(asked.Changes) > 0
		asked.Changes[guidesKey] = "river 0,0 0,-2000"
		after, err := c.recipe(&asked)
		if err != nil || changesMethod && after.Glaciers.Amount+after.Glaciers.Ice > 0 {
			t.Errorf("%s has the glaciers %+v: %v", name, after.Glaciers, err)
		}
		if after.Shape != before.Shape || after.Strata != before.Strata || after.Palette != before.Palette || after.World != before.World {
			t.Errorf("%s changes by %v", name, asked.Changes)
		}
	}
}

func TestACanyonWithARiverKeepsItsPlateau(t *testing.T) {
	testtool.Slow(t)
	c := newClient(t, "canyon")
	// The plateau is the ground that is both high and nearly level.
	plateau := func(changes map[string]string) (share float64) {
		asked := edit("world.size", "129", "erosion.grid", "129")
		maps.Copy(asked.Changes, changes)
		world := testtool.Must(terrain.New(t.Context(), testtool.Must(c.recipe(&asked)), terrain.Options{}))
		heights := heightmap.Read(world.WaterLevel(), world.Frame().Window(0)).Values
		high, gentle := slices.Max(heights)/2, float32(0.15*world.Frame().CellX)
		for i := range len(heights) - 129 {
			east, south := heights[i+1]-heights[i], heights[i+129]-heights[i]
			if heights[i] > high && east*east+south*south < gentle*gentle {
				share += 1 / float64(len(heights))
			}
		}
		return share
	}
	const river = "river 1500,3500 0,1000 800,-1500 -500,-5000"
	changes := steered(c.start.Recipe)
	changes[guidesKey] = river
	own, kept, lost := plateau(nil), plateau(changes), plateau(map[string]string{"erosion.method": "evolve", guidesKey: river})
	t.Logf("the plateau is %.2f of the preset, %.2f with a river, and %.2f with evolve's defaults", own, kept, lost)
	if kept < own/2 || lost > own/2 {
		t.Error("it should keep half of it, which the defaults do not")
	}
}
