package tiles

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func TestShardsHoldEachTileOnceAndKnowTheirFiles(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		r := testtool.Must(terrain.Preset("classic"))
		r.Tiles.Grid = terrain.Size{W: rapid.IntRange(1, 12).Draw(t, "across"), H: rapid.IntRange(1, 12).Draw(t, "down")}
		r.Tiles.Size, r.Tiles.Formats = rapid.SampledFrom([]int{33, 513, 4097}).Draw(t, "side"), "raw,splat"
		r.Output.Engine = rapid.SampledFrom([]string{"", "unity", "unreal"}).Draw(t, "engine")
		p, shards, names := testtool.Must(newPlan(r)), rapid.IntRange(1, 200).Draw(t, "shards"), map[string]bool{}
		for i := range shards {
			for _, tile := range p.shard(i, shards) {
				for _, o := range p.outputs("", tile) {
					if names[o.Path] || !p.writes(o.Path) || tile.X >= r.Tiles.Grid.W || tile.Y >= r.Tiles.Grid.H {
						t.Fatalf("%s comes twice, is disowned or is off the grid", o.Path)
					}
					names[o.Path] = true
				}
			}
		}
		if len(names) != 2*r.Tiles.Grid.W*r.Tiles.Grid.H {
			t.Fatalf("there are %d files", len(names))
		}
	})
}
