package bake

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
)

const (
	// placeSpacing is the metres between the places where something may stand. At a density of 1, closed forest has a tree on each.
	placeSpacing = 7
	// mostPlaces bounds the work for one file: a square of about 98 km.
	mostPlaces = 200 << 20
	// mostInstances bounds its memory.
	mostInstances = 30_000_000
	// usualDensity is what auto stands for in a scatter file.
	usualDensity = 0.5
)

// A sprout is one tree or boulder, and the nearest sample of its block.
type sprout struct {
	mesh.Instance
	kind   shading.PropKind
	sample int
	lot    uint32 // its own randomness
}

// A sower decides what stands on each place of one block. Places lie on a jittered lattice that is fixed to the ground.
type sower struct {
	*shader
	heights  *heightmap.Grid
	habitats []habitat
	density  float32
	keys     struct{ rank, jitter, clumps, lot uint32 }
}

// newSower owns the cells of a window, so its last row and column belong to its neighbours.
func (b *Baker) newSower(window heightmap.Window, density float64) *sower {
	s := &sower{shader: b.newShader(groundView, window), heights: heightmap.Read(b.Cover.Surface, window), density: float32(density)}
	s.habitats = s.shader.habitats()
	s.keys.rank, s.keys.jitter, s.keys.clumps, s.keys.lot = b.Key("ranks"), b.Key("jitter"), b.Key("clumps"), b.Key("lots")
	return s
}

// cellBlocks cuts the cells of a window into blocks that share their edge samples.
func cellBlocks(w heightmap.Window, cells int) []heightmap.Window {
	w.W, w.H = w.W-1, w.H-1
	blocks := w.Split(cells)
	for i := range blocks {
		blocks[i].W, blocks[i].H = blocks[i].W+1, blocks[i].H+1
	}
	return blocks
}

func (b *Baker) placesIn(w heightmap.Window) float64 {
	cellX, cellZ := b.Frame.Cell(w.Level)
	return (float64(w.W-1)*cellX/placeSpacing + 1) * (float64(w.H-1)*cellZ/placeSpacing + 1)
}

func (s *sower) sow(grow func(*sprout)) {
	w, origin := s.window, s.Origin()
	step := func(metres, origin float64) int64 { return int64(math.Floor((metres + origin) / placeSpacing)) }
	west, east := step(s.Frame.X(w.X, w.Level), origin[0]), step(s.Frame.X(w.X+w.W-1, w.Level), origin[0])
	north, south := step(s.Frame.Z(w.Y, w.Level), origin[1]), step(s.Frame.Z(w.Y+w.H-1, w.Level), origin[1])
	var found sprout
	for j := north - 1; j <= south+1; j++ { // rounding may carry a place over the edge
		for i := west - 1; i <= east+1; i++ {
			// A place's rank decides at what density it is tried, so a thinner wood is part of a thicker one.
			if rank := noise.Unit(noise.Hash(s.keys.rank, int32(i), int32(j))); rank < s.density && s.try(i, j, &found) {
				grow(&found)
			}
		}
	}
}

func centimetres(metres float64) float64 { return math.Round(metres*100) / 100 }

// try reports whether something stands on a place.
func (s *sower) try(i, j int64, found *sprout) bool {
	const spread = 0.9 // of the spacing; the rest keeps trunks apart
	w, origin, jitter := s.window, s.Origin(), noise.Hash(s.keys.jitter, int32(i), int32(j))
	along := func(step int64, bits uint32, origin float64) float64 {
		return centimetres(float64((float64(step)+float64(spread/0x10000*float64(bits)))*placeSpacing) - origin)
	}
	x, z := along(i, jitter>>16, origin[0]), along(j, jitter&0xFFFF, origin[1])
	column, row := s.Frame.Locate(x, z, w.Level)
	cellX, cellY := int(math.Floor(column))-w.X, int(math.Floor(row))-w.Y
	if cellX < 0 || cellY < 0 || cellX >= w.W-1 || cellY >= w.H-1 {
		return false
	}
	first := cellY*w.W + cellX
	northWest, northEast, southWest, southEast := &s.habitats[first], &s.habitats[first+1], &s.habitats[first+w.W], &s.habitats[first+w.W+1]
	if northWest.barred || northEast.barred || southWest.barred || southEast.barred {
		return false
	}
	toEast, toSouth := portable.Fraction(column), portable.Fraction(row)
	here := northWest.towards(*northEast, toEast).towards(southWest.towards(*southEast, toEast), toSouth)
	if here.woods+here.stones == 0 || !s.choose(here, i, j, found) {
		return false
	}
	h := s.heights.Values[first:]
	y := portable.Lerp(portable.Lerp(h[0], h[1], toEast), portable.Lerp(h[w.W], h[w.W+1], toEast), toSouth)
	found.Position, found.sample = [3]float64{x, centimetres(float64(y)), z}, first+int(toEast+0.5)+int(toSouth+0.5)*w.W
	return true
}

// choose gives a place its kind, size and turn, if it gets anything. The numbers were tuned by eye.
func (s *sower) choose(here habitat, i, j int64, found *sprout) bool {
	const (
		woodsGain, clumpEdge, straysByWoods = 1.3, 0.45, 0.6
		mostStones                          = 0.3
		smallest, sizeRange, sizeAtEdge     = 0.62, 0.6, 0.8
		smallestStone, largestStone         = 0.35, 3
	)
	clump := s.clumps(i, j)
	closed := portable.Clamp((woodsGain*here.woods-clump)/clumpEdge, 0, 1)
	trees := max(closed, straysByWoods*here.woods*(1-clump)*(1-clump))
	found.lot = noise.Hash(s.keys.lot, int32(i), int32(j))
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(found.lot, purpose, 0)) }
	switch luck, size := draw(3), draw(0); {
	case luck < trees:
		if found.kind = shading.Conifer; portable.Lerp(clump, draw(1), 0.6) < here.broadleaf { // each kind grows in groves
			found.kind = shading.Broadleaf
		}
		found.Scale = here.stature * (smallest + sizeRange*size) * portable.Lerp(sizeAtEdge, 1, closed)
	case luck < trees+mostStones*here.stones*clump*clump*clump:
		found.kind, found.Scale = shading.Boulder, portable.Lerp(smallestStone, largestStone, size*size*size*size)
	default:
		return false
	}
	found.Scale, found.Yaw = portable.Floor(100*found.Scale+0.5)/100, portable.Floor(360*draw(2))
	return true
}

// clumps is from 0 in the heart of a stand to 1 in a glade: value noise over groves, and over groups of a few trees.
func (s *sower) clumps(i, j int64) float32 {
	const groupShare, contrast = 0.35, 1.6
	layer := func(key uint32, i, j int64, shift uint) float32 {
		corner := func(east, south int64) float32 {
			return noise.Unit(noise.Hash(key, int32(i>>shift+east), int32(j>>shift+south)))
		}
		within := func(step int64) float32 { return (float32(step&(1<<shift-1)) + 0.5) / float32(int(1)<<shift) }
		toEast := within(i)
		north, south := portable.Lerp(corner(0, 0), corner(1, 0), toEast), portable.Lerp(corner(0, 1), corner(1, 1), toEast)
		return portable.Lerp(north, south, within(j))
	}
	// The two lattices are turned from the axes, and from each other.
	groves, groups := layer(s.keys.clumps, 3*i+2*j, 3*j-2*i, 5), layer(s.keys.clumps+1, 2*i-j, 2*j+i, 3)
	return portable.Clamp(0.5+contrast*(portable.Lerp(groves, groups, groupShare)-0.5), 0, 1)
}

// Scatter gives a model of each kind that stands in a window's cells, with its instances.
func (b *Baker) Scatter(ctx context.Context, w heightmap.Window) (models []*mesh.Mesh, _ error) {
	density := b.recipe.Scatter.Density
	if density < 0 {
		density = usualDensity
	}
	if density == 0 {
		return nil, nil
	}
	if places := b.placesIn(w); places > mostPlaces {
		return nil, fmt.Errorf("trees can be placed on %.0f km² at once, and this is %.0f km²; cut it into tiles, or smaller ones",
			mostPlaces*placeSpacing*placeSpacing/1e6, places*placeSpacing*placeSpacing/1e6)
	}
	blocks := cellBlocks(w, heightmap.BlockSide-1)
	found := make([][len(propNames)][]mesh.Instance, len(blocks))
	var count atomic.Int64
	err := b.progress.EachBlock(ctx, "scatter", blocks, func(i int, block heightmap.Window) {
		if count.Load() > mostInstances {
			return
		}
		var inBlock int64
		s := b.newSower(block, density)
		defer s.release()
		s.sow(func(p *sprout) {
			if inBlock++; inBlock <= mostInstances {
				found[i][p.kind] = append(found[i][p.kind], p.Instance)
			}
		})
		count.Add(inBlock)
	})
	if count.Load() > mostInstances {
		return nil, fmt.Errorf("there are over %d trees and boulders, the limit for one file; lower --trees, or use tiles",
			mostInstances)
	}
	for kind := range propNames {
		var parts [][]mesh.Instance
		for i := range found {
			parts = append(parts, found[i][kind])
		}
		if instances := slices.Concat(parts...); len(instances) > 0 && err == nil {
			model := b.propModel(shading.PropKind(kind))
			model.Translation = [3]float64{
				(b.Frame.X(w.X, w.Level) + b.Frame.X(w.X+w.W-1, w.Level)) / 2, 0,
				(b.Frame.Z(w.Y, w.Level) + b.Frame.Z(w.Y+w.H-1, w.Level)) / 2,
			}
			model.Instances, models = instances, append(models, model)
		}
	}
	return models, err
}
