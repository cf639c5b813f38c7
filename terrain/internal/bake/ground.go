package bake

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// Ground is a block as a scene draws it, with no normals or light yet. It is made on the calling goroutine.
// Its photo has at most so many cells along each of its own.
func (b *Baker) Ground(block heightmap.Window, mostFineness int) shading.Ground {
	s := b.newShader(topView, block)
	defer s.Release()
	samples := block.W * block.H
	g := shading.Ground{
		Heights: heightmap.Read(b.Cover.Top, block),
		Albedos: make([]shading.RGB, samples),
		Shares:  make([]surface.Shares, samples),
		Voids:   b.VoidsIn(block),
	}
	// A coarser world is seen from afar, where it must have the colours of its exported maps.
	const widestWalked = 2 // metres between samples
	isWalked := b.Frame.CellX <= widestWalked
	var open []float32 // of each sample, to a drape
	if b.drape != nil {
		open = make([]float32, samples)
	}
	for i := range samples {
		var site material.Site
		var weights material.Weights
		s.Weigh(i, &site, &weights)
		if open != nil {
			open[i] = s.openShare(&site, &weights)
		}
		if depth, near := s.waterDepth(i, &site); near {
			s.flood(&g, i, depth, &site)
			if depth > 0 || site.Wet > 0 && s.showsAsWater(&site) {
				s.weighBed(&site, &weights, depth)
			} else if site.Bank == 0 {
				s.washShore(&site, &weights, depth)
			}
		}
		mixture := weights
		if isWalked {
			mixture = asLaid(weights, site.Road)
		}
		g.Albedos[i] = b.look.rules.Albedo(&site, &mixture)
		shares := b.sharesOf(&site, &weights)
		for k, share := range &shares {
			g.Shares[i].Set(surface.Kind(k), linear.Unit8(share))
		}
	}
	if b.drape != nil {
		b.drapeGround(&g, open, mostFineness)
	}
	return g
}

// asLaid weighs the land's materials by their squares, as the surfaces are laid. The colour of any other mixture
// would tint each surface with what its neighbour has, and turn stones in grass purple. A road is one surface, and keeps its mixture.
func asLaid(weights material.Weights, road float32) material.Weights {
	var land, squares float32
	for _, weight := range weights[:material.Water] {
		land += weight
		squares += weight * weight
	}
	for m, weight := range weights[:material.Water] {
		weights[m] = portable.Lerp(weight*weight*land/(squares+1e-12), weight, road)
	}
	return weights
}

// showsAsWater reports whether a river is wide enough for these samples to hold its surface. A narrower one is only painted.
func (s *Shader) showsAsWater(site *material.Site) bool {
	const narrowest = 0.75 // cells
	return site.Bank == 0 || site.Bank > narrowest || s.Frame.CellX*float64(int(1)<<s.window.Level) < 3
}

// waterDepth is the metres from a sample up to the water on it or near it, which is below 0 on a shore.
func (s *Shader) waterDepth(i int, site *material.Site) (depth float32, near bool) {
	in, rules := s.planes, &s.look.rules
	deepest := float32(DeepestShown * s.Clarity())
	if s.UnderSea(i) {
		if in.openSea != nil { // its bed is not known
			return min(site.Depth, deepest), true
		}
		return rules.SeaLevel - site.Height, true
	}
	depth = -math.MaxFloat32
	if in.seaBed != nil {
		depth, near = rules.SeaLevel-site.Height, true
	}
	if wet := in.wet; wet != nil && wet.Level[i] != stage.NoWater && s.showsAsWater(site) {
		if wet.Depth[i] > 0 {
			return min(wet.Depth[i], deepest), true
		}
		depth, near = max(depth, -portable.Abs(wet.Level[i]-site.Height)), true
	}
	return depth, near
}

// DeepestShown is the depth, in clarities, beyond which no bed shows.
const DeepestShown = 12

// Clarity is the metres of water that hide half of its bed.
func (b *Baker) Clarity() float64 {
	const (
		ofTint  = 0.2 // of the depth at which the water has lost half its shallow tint
		muddier = 0.05
	)
	return max(ofTint*float64(b.look.rules.Clarity), muddier)
}

// flood gives a sample its water, and lowers it to the bed.
func (s *Shader) flood(g *shading.Ground, i int, depth float32, site *material.Site) {
	// The upward part of a river's normal.
	const (
		level = 0.999
		rough = 0.97
	)
	if g.Depths == nil {
		AddWater(g, s.Frame, s.Recipe.Palette.Shallows)
	}
	g.Depths[i] = depth
	if depth <= 0 {
		return
	}
	g.Heights.Values[i] -= depth
	g.WaterAlbedos[i] = s.look.rules.Albedo(site, &material.Weights{material.Water: 1})
	if site.Bank > 0 {
		g.Rapids[i] = portable.Smoothstep(level, rough, site.Normal[1])
	}
}

// AddWater gives a ground the planes of its water, with every sample dry.
func AddWater(g *shading.Ground, frame heightmap.Frame, albedo shading.RGB) {
	samples := len(g.Heights.Values)
	g.Depths, g.WaterAlbedos, g.Rapids = make([]float32, samples), make([]shading.RGB, samples), make([]float32, samples)
	dry := -float32(max(frame.Cell(g.Heights.Level)))
	for i := range g.Depths {
		g.Depths[i], g.WaterAlbedos[i] = dry, albedo
	}
}

// weighBed gives a sample the materials that lie under its water: sand in the sea, and else stones that silt covers further down.
func (s *Shader) weighBed(site *material.Site, weights *material.Weights, depth float32) {
	const siltedAt, mostSilt = 1.5, 0.6 // metres; and a share
	*weights = material.Weights{}
	if s.look.rules.Beach > 0 && site.Height <= s.look.rules.SeaLevel {
		weights[material.Sand] = 1
		return
	}
	weights[material.Soil] = mostSilt * portable.Smoothstep(0, siltedAt, depth)
	weights[material.Scree] = 1 - weights[material.Soil]
}

// washShore bares a strip of a lake's bed above its water, as waves do. A sea has its beach, and a river its banks.
func (s *Shader) washShore(site *material.Site, weights *material.Weights, depth float32) {
	const washedTo, byGrain = 0.3, 0.2 // metres above the water
	washed := portable.Smoothstep(-washedTo-byGrain*max(site.Grain, -1), 0, depth) * (1 - weights[material.Snow] - weights[material.Sand])
	for m := range weights {
		weights[m] *= 1 - washed
	}
	weights[material.Scree] += washed
}

// drapeGround paints the photograph on a ground, with as many of its pixels as are allowed.
func (b *Baker) drapeGround(g *shading.Ground, open []float32, mostFineness int) {
	w := g.Heights.Window
	cell := float64(int(1) << w.Level) // samples of the world
	times := int(portable.Clamp(math.Ceil(b.drape.pixelsPerSample*cell), 1, float64(mostFineness)))
	width, height := (w.W-1)*times+1, (w.H-1)*times+1
	photo := make([]shading.RGB, width*height)
	for i := range photo {
		x, y := i%width, i/width
		nearest := (y+times/2)/times*w.W + (x+times/2)/times
		column, row := float64(w.X)+float64(x)/float64(times), float64(w.Y)+float64(y)/float64(times)
		photo[i] = b.drape.over(g.Albedos[nearest], open[nearest], column*cell, row*cell, cell/float64(times))
	}
	for i := range g.Albedos {
		g.Albedos[i] = photo[i/w.W*times*width+i%w.W*times]
	}
	if times > 1 {
		g.Photo, g.Fineness = photo, times
	}
}
