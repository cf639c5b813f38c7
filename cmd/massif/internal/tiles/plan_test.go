package tiles

import (
	"slices"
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
			for _, tile := range listOf(p.tiles().part(i, shards)) {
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

func listOf(s share) (tiles []place) {
	for i := range s.count {
		tiles = append(tiles, s.at(i))
	}
	return tiles
}

func webPlan(across, down, side int) *plan {
	r := testtool.Must(terrain.Preset("classic"))
	r.Tiles.Grid, r.Tiles.Size, r.Output.Engine = terrain.Size{W: across, H: down}, side, "web"
	return testtool.Must(newPlan(r))
}

func TestParentsAreEveryPlaceAboveTheTilesThatHasGround(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		p := webPlan(rapid.IntRange(1, 20).Draw(t, "across"), rapid.IntRange(1, 20).Draw(t, "down"), rapid.IntRange(2, 12).Draw(t, "side"))
		var want []place
		for level := 1; level <= 5; level++ {
			for i := range 20 * 20 {
				if at := (place{i % 20, i / 20, level}); p.exists(at) {
					want = append(want, at)
				}
			}
		}
		if got := listOf(p.parents()); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestAHugeWorldIsSharedOutWithoutAListOrRefused(t *testing.T) {
	p := webPlan(4096, 4096, 129)
	_, err := p.shareOf(&Request{})
	testtool.Refused(t, err, "16777216 tiles", "limit of 4194304", "--tile-size")
	last := testtool.Must(p.shareOf(&Request{Shard: 3, Shards: 4}))
	const allParents = (4096*4096 - 1) / 3
	if last.count != 2048*2048+allParents-allParents*3/4 || last.at(last.count-1) != (place{Level: 12}) {
		t.Errorf("the last share has %d places, and ends at %v", last.count, last.at(last.count-1))
	}
	testtool.Must(webPlan(2048, 2048, 513).shareOf(&Request{}))
}
