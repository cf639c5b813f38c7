package bake

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// sitePlanes are what decides the materials, for each sample of a shader's block. One that the world lacks is nil.
type sitePlanes struct {
	surface, bedrock, blurred, crease []float32
	broad, patchy, grain              []float32
	flow, deposit, structure, ice     []float32
	nearCover, seaBed, openSea        []float32
	road, cleared, moved, woods       []float32
	wet                               *stage.Wetness
}

func (s *Shader) read(field heightmap.Field) []float32 {
	if field == nil {
		return nil
	}
	s.borrowed = append(s.borrowed, heightmap.Borrow(field, s.window))
	return s.borrowed[len(s.borrowed)-1].Values
}

// Release ends the shader's life, so that the next block can have its memory.
func (s *Shader) Release() { heightmap.Release(s.borrowed...) }

func (s *Shader) readPlanes() {
	l, bedrock := &s.look, heightmap.Borrow(s.Works.Bedrock, s.window.Grow(1))
	defer heightmap.Release(bedrock)
	in := &sitePlanes{
		bedrock: s.read(heightmap.FieldFunc(func(dst *heightmap.Grid) { dst.Paste(bedrock) })),
		blurred: s.read(l.hollows), crease: s.read(s.creases(bedrock)),
		broad: s.read(l.broad), patchy: s.read(l.patchy), grain: s.read(l.grain),
	}
	s.Normal(0)
	in.wet = s.Works.WetnessBy(s.read)
	in.road, in.cleared = s.read(s.Works.Road), s.read(s.Works.Cleared)
	in.moved, in.woods = s.read(s.Brushes.Moved), s.read(s.Brushes.Woods)
	if in.surface = in.bedrock; s.view != bareView && s.Recipe.Snow.Amount > 0 {
		in.surface, in.nearCover = s.read(s.Cover.Blanket), s.read(l.nearCover)
	}
	if e := s.Detail.Eroded; e != nil {
		in.flow, in.deposit, in.structure, in.ice = s.read(e.Flow), s.read(e.Deposit), s.read(e.Structure), s.read(e.Ice)
	}
	if l.seaBed != nil && slices.Min(in.surface) <= l.rules.SeaLevel {
		in.seaBed, in.openSea = s.read(l.seaBed), s.read(l.openSea)
	}
	s.planes = in
}

// creases is how far each sample of the block lies below its neighbours, within ±1. ground has a margin of one sample.
func (s *Shader) creases(ground *heightmap.Grid) heightmap.FieldFunc {
	const sharpest = 0.16 // of a cell
	perMetre := float32(1 / (sharpest * max(s.Frame.Cell(s.window.Level))))
	return func(dst *heightmap.Grid) {
		for y := dst.Y; y < dst.Y+dst.H; y++ {
			findCreases(dst.Row(y), ground.Row(y-1), ground.Row(y), ground.Row(y+1), perMetre)
		}
	}
}

// Weigh fills in a sample's site, which must be blank, and its materials.
func (s *Shader) Weigh(i int, site *material.Site, weights *material.Weights) {
	const broadGain, patchyGain, grainGain = 1.7, 2, 1.6 // bring each noise to about ±1
	if s.planes == nil {
		s.readPlanes()
	}
	in, l := s.planes, &s.look
	site.Height, site.Normal, site.Crease = in.surface[i], s.normals[i], in.crease[i]
	site.Cover = site.Height - in.bedrock[i]
	site.Hollow = portable.Clamp((in.blurred[i]-in.bedrock[i])*l.perHollow, -1, 1)
	site.Broad, site.Patchy, site.Grain = broadGain*in.broad[i], patchyGain*in.patchy[i], grainGain*in.grain[i]
	inColumn := in.bedrock[i]
	if in.structure != nil {
		inColumn -= in.structure[i]
	}
	site.Bed = l.band(inColumn, site)
	if in.flow != nil {
		site.Flow, site.Deposit = in.flow[i], in.deposit[i]
	}
	if in.nearCover != nil {
		site.NearCover = portable.Clamp(in.nearCover[i], 0, 1)
	}
	if in.ice != nil && in.ice[i] > 0 {
		site.Ice, site.Crevasse = in.ice[i], l.crevasse(site)
	}
	if in.road != nil {
		site.Road, site.Cleared = in.road[i], in.cleared[i]
	}
	s.addStrokes(i, site)
	s.addWater(i, site)
	s.addClimate(i, site)
	l.rules.Weigh(site, weights)
}

// addStrokes takes the traces of erosion off ground that has moved, where a painted river would run over a hill.
func (s *Shader) addStrokes(i int, site *material.Site) {
	const kept, gone = 0.5, 5 // metres
	if moved := s.planes.moved; moved != nil && moved[i] != 0 {
		traces := portable.Smoothstep(gone, kept, portable.Abs(moved[i]))
		site.Flow, site.Deposit = site.Flow*traces, site.Deposit*traces
	}
	if woods := s.planes.woods; woods != nil {
		site.Woods = woods[i]
	}
}

func (s *Shader) addWater(i int, site *material.Site) {
	in, rules := s.planes, &s.look.rules
	if in.wet != nil {
		site.Depth, site.Wet, site.Bank = in.wet.Depth[i], in.wet.Share[i], in.wet.Bank[i]
	}
	if depth := rules.SeaLevel - site.Height; in.seaBed != nil && depth > 0 {
		// Water scatters light, so that the ridges and valleys of a deep bed do not show through it.
		scattered := max(rules.SeaLevel-in.seaBed[i], 0.5*depth)
		site.Depth, site.Wet, site.Bank = portable.Lerp(depth, scattered, portable.Smoothstep(0, 0.4*rules.Clarity+1e-9, depth)), 0, 0
	}
	if in.openSea != nil && site.Height <= rules.SeaLevel { // its bed is not known, so it is made to deepen away from the shore
		const atShore, offshore = 0.5, 4 // times Clarity
		depth := (rules.Clarity + 1e-6) * portable.Lerp(atShore, offshore, portable.Smoothstep(0.5, 1.1, in.openSea[i]))
		site.Depth, site.Wet, site.Bank = max(site.Depth, depth), 0, 0
	}
}
