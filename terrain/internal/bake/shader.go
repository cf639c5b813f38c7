package bake

import (
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A view is one of the world's surfaces, to be shaded.
type view int

const (
	groundView view = iota // as heightmaps hold it
	topView                // with the sea over it
	bareView               // without its snow
)

func (b *Baker) viewed(v view) heightmap.Field {
	return [...]heightmap.Field{groundView: b.Cover.Surface, topView: b.Cover.Top, bareView: b.Cover.Bare}[v]
}

// A shader shades one block of a view. It computes each plane of values when a
// sample first needs it. Samples are counted row by row.
type shader struct {
	*Baker
	view    view
	window  heightmap.Window
	shape   shading.Relief
	normals []shading.Vec
	skies   []shading.SH
	sun     []float32
	planes  *sitePlanes
}

type sitePlanes struct {
	surface, bedrock, blurred, broad, patchy, grain []float32
	flow, deposit                                   []float32 // nil without erosion
	sea                                             float32
}

func (b *Baker) newShader(v view, window heightmap.Window) *shader {
	return &shader{Baker: b, view: v, window: window, shape: shading.Relief{Frame: b.Frame, Surface: b.viewed(v)}}
}

func (s *shader) read(field heightmap.Field) []float32 { return heightmap.Read(field, s.window).Values }

func (s *shader) normal(i int) shading.Vec {
	if s.normals == nil {
		s.normals = s.shape.Normals(s.window)
	}
	return s.normals[i]
}

func (s *shader) transfer(i int) *shading.SH {
	if s.skies == nil {
		s.normal(i)
		s.skies = s.shape.Transfer(s.window, s.normals)
	}
	return &s.skies[i]
}

func (s *shader) sunlight(i int) float32 {
	if !s.light.HasSun() {
		return 0
	}
	if s.sun == nil {
		s.sun = s.shape.Sunlight(s.window, s.light.Sun)
	}
	return s.sun[i]
}

func (s *shader) readPlanes() {
	l := &s.look
	s.planes = &sitePlanes{
		bedrock: s.read(s.Water.Bedrock), blurred: s.read(l.hollows), broad: s.read(l.broad), patchy: s.read(l.patchy),
		grain: s.read(l.grain), sea: -1e30,
	}
	if s.planes.surface = s.planes.bedrock; s.view != bareView && s.recipe.Snow.Amount > 0 {
		s.planes.surface = s.read(s.Cover.Blanket)
	}
	if s.Relief.Eroded != nil {
		s.planes.flow, s.planes.deposit = s.read(s.Relief.Eroded.Flow), s.read(s.Relief.Eroded.Deposit)
	}
	if level, exists := s.Water.SeaLevel(); exists {
		s.planes.sea = float32(level)
	}
}

// weigh fills in a sample's site and its materials.
func (s *shader) weigh(i int, site *material.Site, weights *material.Weights) {
	if s.planes == nil {
		s.readPlanes()
	}
	in, l := s.planes, &s.look
	site.Height, site.Normal = in.surface[i], s.normal(i)
	site.Cover, site.Depth = site.Height-in.bedrock[i], portable.Clamp(in.sea-site.Height, 0, 1e30)
	site.Hollow = portable.Clamp((in.blurred[i]-in.bedrock[i])*l.perHollow, -1, 1)
	site.Broad, site.Patchy, site.Grain = 1.7*in.broad[i], 2*in.patchy[i], 1.6*in.grain[i]
	site.Bed = l.band(portable.Clamp(site.Height*l.perBed, -1e6, 1e6) + 0.5*site.Broad + 0.08*site.Patchy)
	if in.flow != nil {
		site.Flow, site.Deposit = in.flow[i], in.deposit[i]
	}
	l.rules.Weigh(site, weights)
}

func (s *shader) albedo(i int) shading.RGB {
	var site material.Site
	var weights material.Weights
	s.weigh(i, &site, &weights)
	return s.look.rules.Albedo(&site, &weights)
}

// lit is not yet tone-mapped.
func (s *shader) lit(i int) shading.RGB {
	return s.light.Shade(s.albedo(i), s.normal(i), s.transfer(i), s.sunlight(i))
}

// color is what a mesh shows in the recipe's lighting mode.
func (s *shader) color(i int) shading.RGB {
	if s.recipe.Light.Mode == recipe.Baked {
		return s.lit(i).ToneMapped()
	}
	return s.albedo(i)
}

// A sampleVisitor is given a sample's place in its shader's block, and in the whole window.
type sampleVisitor func(s *shader, inBlock, inWindow int)

func (b *Baker) eachSample(ctx context.Context, task string, v view, window heightmap.Window, visit sampleVisitor) error {
	return b.progress.EachBlock(ctx, task, window.Split(heightmap.BlockSide), func(_ int, block heightmap.Window) {
		s := b.newShader(v, block)
		for y := range block.H {
			first := window.Index(block.X, block.Y+y)
			for x := range block.W {
				visit(s, y*block.W+x, first+x)
			}
		}
	})
}
