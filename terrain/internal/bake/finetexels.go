package bake

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface"
)

// A groundSample is what a texel that is finer than the grid takes from each sample around it.
type groundSample struct {
	albedo, falling shading.RGB
	normal          shading.Vec
	// What the surfaces do to the colour and the normal of its whole cell. The grid has its own forms of that size, so this is taken out.
	detail shading.RGB
	tilt   shading.Vec
	shares [laying.Count]float32
	height float32
	land   float32 // the share that is not water, which has no surface
	sun    float32 // the share of it that arrives
}

func (g *groundSample) add(other *groundSample, weight float32) {
	for c := range 3 {
		g.albedo[c] += weight * other.albedo[c]
		g.falling[c] += weight * other.falling[c]
		g.normal[c] += weight * other.normal[c]
		g.detail[c] += weight * other.detail[c]
		g.tilt[c] += weight * other.tilt[c]
	}
	for k := range g.shares {
		g.shares[k] += weight * other.shares[k]
	}
	g.height += weight * other.height
	g.land += weight * other.land
	g.sun += weight * other.sun
}

// A fineShader lays the surfaces on texels that are finer than the grid.
type fineShader struct {
	*texelShader
	samples []groundSample
	lit     bool
}

// isFine reports whether texels can show more than the samples do. Under a drape, what they show is the drape.
func (s *texelShader) isFine() bool { return s.samplesPerTexel < 1 && s.drape == nil }

func (s *texelShader) fine(lit bool) *fineShader {
	heights := heightmap.Borrow(s.viewed(s.view), s.window)
	defer heightmap.Release(heights)
	f := &fineShader{texelShader: s, samples: make([]groundSample, len(heights.Values)), lit: lit}
	for i := range f.samples {
		var site material.Site
		var weights material.Weights
		s.Weigh(i, &site, &weights)
		g := &f.samples[i]
		g.albedo, g.shares = s.look.rules.Albedo(&site, &weights), s.sharesOf(&site, &weights)
		g.normal, g.height, g.land = site.Normal, heights.Values[i], 1-weights[material.Water]
		w := s.window
		g.detail, g.tilt = f.lay(g, float64(w.X+i%w.W), float64(w.Y+i/w.W), math.Ldexp(1, w.Level))
		if lit {
			g.falling, g.sun = s.falling(i), s.Sunlight(i)
		}
	}
	return f
}

// lay is what the surfaces multiply the colour by and add to the normal, over so many samples of level 0 at a place among the window's.
func (f *fineShader) lay(g *groundSample, column, row, samples float64) (detail shading.RGB, tilt shading.Vec) {
	const (
		steepest = 0.1        // the upward part of a normal, beyond which a texel is taken to be no longer
		dark     = 1.0 / 1024 // an albedo that no detail lifts to white
	)
	east := f.Frame.X(0, 0) + math.Ldexp(column, f.window.Level)*f.Frame.CellX
	south := f.Frame.Z(0, 0) + math.Ldexp(row, f.window.Level)*f.Frame.CellZ
	across, down, smooth := float32(samples*f.Frame.CellX), float32(samples*f.Frame.CellZ), g.normal.Unit()
	up := max(smooth[1], steepest)
	look := f.Surfaces.Lay(&surface.Spot{
		Place:  [3]float64{east, float64(g.height), south},
		Normal: smooth,
		Albedo: shading.RGB{dark, dark, dark},
		Shares: g.shares[:],
		Across: shading.Vec{across, -across * smooth[0] / up, 0},
		Along:  shading.Vec{0, -down * smooth[2] / up, down},
	})
	perOutward := 1 / look.Normal.Dot(smooth)
	for c := range tilt {
		tilt[c] = look.Normal[c]*perOutward - smooth[c]
	}
	return look.Albedo.Scaled(1 / dark), tilt
}

// texel gives the albedo or, if lit, the tone-mapped colour; and the normal in the world's axes.
func (f *fineShader) texel(x, y int) (shading.RGB, shading.Vec) {
	column, row := &f.columns[x], &f.rows[y]
	var g groundSample
	for j, rowWeight := range row.weights {
		samples := f.samples[f.window.Index(column.first, row.first+j):]
		for i, weight := range column.weights {
			g.add(&samples[i], rowWeight*weight)
		}
	}
	detail, tilt := f.lay(&g, column.centre, row.centre, f.samplesPerTexel)

	// The tilt lies in the ground's plane, and its mean is nothing. So the sunlight that it adds and takes away evens out.
	smooth := g.normal.Unit()
	var albedo shading.RGB
	var tilted shading.Vec
	for c := range tilted {
		albedo[c] = g.albedo[c] * portable.Lerp(1, detail[c]/(g.detail[c]+1e-6), g.land)
		tilted[c] = smooth[c] + g.land*(tilt[c]-g.tilt[c])
	}
	if !f.lit {
		return albedo, tilted.Unit()
	}
	gained := g.sun * (max(tilted.Dot(f.Light.Sun), 0) - max(smooth.Dot(f.Light.Sun), 0))
	for c := range g.falling {
		g.falling[c] = max(g.falling[c]+gained*f.Light.SunColor[c], 0)
	}
	return albedo.Times(g.falling).ToneMapped(), tilted.Unit()
}
