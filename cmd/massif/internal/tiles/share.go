package tiles

import (
	"image"
	"sort"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
)

// mostInARun limits the tiles of one run, which keeps a record of each for its report and the manifest.
// It covers the largest world in tiles of the usual size.
const mostInARun = 2048 * 2048

// A share is the tiles and parents that one run builds. They are worked out one by one, so that a large world needs no list.
type share struct {
	count int
	at    func(i int) place
}

// part is one of n equal runs of a share.
func (s share) part(i, n int) share {
	first, end := s.count*i/n, s.count*(i+1)/n
	return share{end - first, func(k int) place { return s.at(first + k) }}
}

func (s share) followedBy(next share) share {
	return share{s.count + next.count, func(i int) place {
		if i < s.count {
			return s.at(i)
		}
		return next.at(i - s.count)
	}}
}

func (p *plan) shareOf(request *Request) (share, error) {
	grid := p.Tiles.Grid
	if only := request.Only; only != nil {
		if !only.In(image.Rect(0, 0, grid.W, grid.H)) {
			return share{}, usage.Errorf("--only %d,%d is outside the grid; X must be from 0 to %d and Y from 0 to %d",
				only.X, only.Y, grid.W-1, grid.H-1)
		}
		return share{1, func(int) place { return place{X: only.X, Y: only.Y} }}, nil
	}
	shards := max(request.Shards, 1)
	tiles := p.tiles().part(request.Shard, shards)
	if tiles.count > mostInARun {
		return share{}, usage.Errorf("this run would build %d tiles, over the limit of %d; "+
			"use a smaller --grid with a larger --tile-size, or build parts with --shard or --only", tiles.count, mostInARun)
	}
	return tiles.followedBy(p.parents().part(request.Shard, shards)), nil
}

// tiles go along bands of a few rows, column by column, so that the heights around a tile are still in memory from its neighbours.
func (p *plan) tiles() share {
	const bandSamples = 2048
	grid, rows := p.Tiles.Grid, max(bandSamples/p.stride, 1)
	return share{grid.W * grid.H, func(turn int) place {
		top := turn / (grid.W * rows) * rows
		inBand, bandRows := turn-top*grid.W, min(rows, grid.H-top)
		return place{X: inBand / bandRows, Y: top + inBand%bandRows}
	}}
}

// parents go level by level and row by row. Each is made from a coarser level of the world, so none waits for its children.
func (p *plan) parents() (all share) {
	for level := 1; level <= p.topLevel(); level++ {
		across := sort.Search(p.Tiles.Grid.W, func(x int) bool { return !p.exists(place{x, 0, level}) })
		down := sort.Search(p.Tiles.Grid.H, func(y int) bool { return !p.exists(place{0, y, level}) })
		all = all.followedBy(share{across * down, func(i int) place { return place{i % across, i / across, level} }})
	}
	return all
}
