package tiles

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// A place names a tile. At a level k above 0 it is a parent in a tileset, which stands for up to 2ᵏ × 2ᵏ tiles.
type place struct{ X, Y, Level int }

func (at place) String() string {
	if at.Level == 0 {
		return fmt.Sprintf("x%d_y%d", at.X, at.Y)
	}
	return fmt.Sprintf("level%d_x%d_y%d", at.Level, at.X, at.Y)
}

// placeNamed reads the place at the start of a name.
func placeNamed(name string) (at place, ok bool) {
	if _, err := fmt.Sscanf(name, "level%d_x%d_y%d", &at.Level, &at.X, &at.Y); err != nil {
		_, err = fmt.Sscanf(name, "x%d_y%d", &at.X, &at.Y)
		return at, err == nil
	}
	return at, true
}

// hasTileset reports whether the folder gets parents and a tileset.json.
func (p *plan) hasTileset() bool { return p.target.Streams && slices.Contains(p.formats, "glb") }

// topLevel is that of the one tile that covers the world.
func (p *plan) topLevel() int { return topLevelOf(p.Tiles.Grid) }

func topLevelOf(grid terrain.Size) int { return bits.Len(uint(max(grid.W, grid.H) - 1)) }

// exists reports whether a place has ground. A parent along the edge may cover less than one of its own cells.
func (p *plan) exists(at place) bool {
	if at.Level < 0 || at.Level > p.topLevel() || at.Level > 0 && !p.hasTileset() || min(at.X, at.Y) < 0 || max(at.X, at.Y) > 1<<20 {
		return false
	}
	w := p.meshWindow(at)
	return min(w.W, w.H) > 1
}

// lighten gives a tileset's tiles an error if the recipe names none, since full grids are too heavy to stream.
func (p *plan) lighten(frame heightmap.Frame) error {
	const errorInCells = 0.25
	if !p.hasTileset() || p.Mesh.Adaptive() {
		return nil
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", errorInCells*min(frame.CellX, frame.CellZ)), 64) // it is a number
	return p.Set("mesh.max_error", strconv.FormatFloat(rounded, 'f', -1, 64))
}

// worldFor is the world as a place shows it. A parent has as many texels as a tile over its larger ground, and a looser mesh.
func (b *builder) worldFor(ctx context.Context, at place) (*terrain.World, error) {
	const errorInCells = 0.6
	if at.Level == 0 {
		return b.world, nil
	}
	r, w := b.world.Recipe(), b.meshWindow(at)
	least := errorInCells * min(b.world.Frame().Cell(at.Level))
	r.Mesh.MaxEdge, r.Mesh.Layers = terrain.Length{}, false
	if r.Mesh.Texture > 0 {
		r.Mesh.Texture = max(r.Mesh.Texture*max(w.W, w.H)/b.Tiles.Size, 2)
	}
	limit := max(least, r.Mesh.MaxError.Resolve(0, b.over.Span()))
	if err := r.Set("mesh.max_error", strconv.FormatFloat(limit, 'f', -1, 64)); err != nil {
		return nil, err
	}
	return b.world.With(ctx, r)
}
