package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/terrain"
)

// NearestSize is the legal size that is closest to size.
func (t Target) NearestSize(size terrain.Size) terrain.Size {
	if t.Square {
		size.W = max(size.W, size.H)
		size.H = size.W
	}
	return terrain.Size{W: t.nearestSide(size.W), H: t.nearestSide(size.H)}
}

func (t Target) nearestSide(side int) int {
	if t.Sides == nil {
		return side
	}
	distance := func(legal int) int { return max(legal-side, side-legal) }
	return slices.MinFunc(t.Sides, func(a, b int) int { return distance(a) - distance(b) })
}

// ValidateSize says why a size is not legal and which are, if it is not.
func (t Target) ValidateSize(size terrain.Size) error {
	for _, side := range []int{size.W, size.H} {
		if i, legal := slices.BinarySearch(t.Sides, side); t.Sides != nil && !legal {
			nearest := strings.Trim(fmt.Sprint(t.Sides[max(i-1, 0):min(i+1, len(t.Sides))]), "[]")
			nearest = strings.ReplaceAll(nearest, " ", " and ")
			return fmt.Errorf("%s does not take a side of %d samples; the nearest that it takes: %s", t.Name, side, nearest)
		}
	}
	if t.Square && size.W != size.H {
		return fmt.Errorf("%s takes only square terrain, such as %d or %d", t.Name, size.W, size.H)
	}
	return nil
}

func (t Target) fit(size terrain.Size) enginetable.Fit {
	if t.Fits == nil {
		return enginetable.Misfit
	}
	return t.Fits(size.W, size.H)
}

// Suits reports whether a size that nobody chose can stay as it is.
func (t Target) Suits(size terrain.Size) bool {
	return t.ValidateSize(size) == nil || t.fit(size) == enginetable.Good
}

// Tiled is the size of the world that a grid of tiles makes.
func (t Target) Tiled(grid terrain.Size, side int) terrain.Size {
	return terrain.Size{W: (grid.W-1)*t.Stride(side) + side, H: (grid.H-1)*t.Stride(side) + side}
}

// nearestThat is the number closest to n, from half of it to twice it, that passes a test. It is 0 if none does.
func nearestThat(n int, passes func(int) bool) int {
	for step := range max(n, 128) {
		for _, candidate := range []int{n + step, n - step} {
			if candidate >= max(n/2, 2) && passes(candidate) {
				return candidate
			}
		}
	}
	return 0
}

// FittingTileSize is the side nearest to a given one at which a grid of tiles makes a world that fits, or 0.
func (t Target) FittingTileSize(grid terrain.Size, side int) int {
	fitsAtLeast := func(fit enginetable.Fit) int {
		return nearestThat(side, func(side int) bool { return t.fit(t.Tiled(grid, side)) >= fit })
	}
	return cmp.Or(fitsAtLeast(enginetable.Good), fitsAtLeast(enginetable.Awkward))
}

// DefaultTileSize is the side for tiles whose size nobody chose. A grid that nothing fits is made to fit along its longer side.
func (t Target) DefaultTileSize(grid terrain.Size, side int) int {
	side = t.nearestSide(side)
	longer := max(grid.W, grid.H)
	return cmp.Or(t.FittingTileSize(grid, side), t.FittingTileSize(terrain.Size{W: longer, H: longer}, side), side)
}

// SizeWarning says that a world in so many tiles does not fit, and what would. It is "" if there is nothing to say.
func (t Target) SizeWarning(world, grid terrain.Size, side int) string {
	if t.Fits == nil || t.fit(world) != enginetable.Misfit {
		return ""
	}
	problem := fmt.Sprintf("%dx%d samples make no whole landscape, so %s will pad or resample them; ", world.W, world.H, t.Name)
	if grid == (terrain.Size{}) {
		along := func(n int) int { return nearestThat(n, func(n int) bool { return t.Fits(n, n) == enginetable.Good }) }
		w := along(world.W)
		h := nearestThat(world.H, func(h int) bool { return t.Fits(w, h) == enginetable.Good })
		return problem + fmt.Sprintf("the nearest that fits well is --size %dx%d", w, cmp.Or(h, w))
	}
	if fitting := t.FittingTileSize(grid, side); fitting != 0 {
		return problem + fmt.Sprint("the nearest that fits is --tile-size ", fitting)
	}
	return problem + "no tile size fits this grid both ways, so use a square --grid"
}
