package material

import (
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/internal/linear"
)

// A response is a base value, and how far a unit of each thing at a site moves it.
type response struct{ base, broad, patchy, grain, hollow, flow, bed, altitude float32 }

// The tint of a material runs from its own colour at 0 to a second one at 1. All were tuned by eye.
var (
	grassDryness  = response{base: 0.28, altitude: 0.55, broad: 0.7, patchy: 0.5, hollow: -0.35, flow: -0.5}
	forestGlades  = response{base: 0.08, patchy: 0.3, broad: -0.2}
	soilStones    = response{base: 0.2, broad: 0.5, flow: 0.4, bed: 0.3}
	screeDarkness = response{base: 0.35, patchy: 0.4, flow: -0.9, hollow: -0.2, bed: -0.45}
	rockPallor    = response{base: 0.35, broad: 0.8, patchy: 0.4, bed: 1}
	sandSoil      = response{base: 0.08, broad: 0.25}

	grassBrightness  = response{base: 1, grain: 0.22}
	forestBrightness = response{base: 1, grain: 0.8}
	soilBrightness   = response{base: 1, grain: 0.25, patchy: 0.15}
	screeBrightness  = response{base: 1, grain: 0.15}
	rockBrightness   = response{base: 1, grain: 0.22, hollow: -0.15}
	sandBrightness   = response{base: 1, grain: 0.05}
)

// at applies r to what a site has of each thing.
func (r *response) at(site *response) float32 {
	noise := r.broad*site.broad + r.patchy*site.patchy + r.grain*site.grain
	return r.base + noise + r.hollow*site.hollow + r.flow*site.flow + r.bed*site.bed + r.altitude*site.altitude
}

// Albedo is the colour of a site with the given weights.
func (r *Rules) Albedo(s *Site, w *Weights) (albedo linear.RGB) {
	const (
		lowland, upland    = -2.5, 1.5 // times Blend above the tree line
		darkest, brightest = 0.3, 2
	)
	p, noise := &r.Palette, r.mottleAt(s)
	site := response{
		broad: noise.broad, patchy: noise.patchy, grain: noise.grain, hollow: s.Hollow, flow: s.Flow, bed: r.Banding * s.Bed,
		altitude: ease(lowland, upland, (s.Height-r.TreeLine)/(r.Blend+tiny)),
	}
	add := func(m Material, own, second *linear.RGB, tint, brightness *response) {
		if w[m] > 0 {
			color := own.Towards(*second, portable.Clamp(tint.at(&site), 0, 1))
			albedo = albedo.Plus(color.Scaled(w[m] * portable.Clamp(brightness.at(&site), darkest, brightest)))
		}
	}
	add(Grass, &p.Grass, &p.DryGrass, &grassDryness, &grassBrightness)
	add(Forest, &p.Forest, &p.Grass, &forestGlades, &forestBrightness)
	add(Soil, &p.Soil, &p.Scree, &soilStones, &soilBrightness)
	add(Scree, &p.Scree, &p.Rock, &screeDarkness, &screeBrightness)
	add(Rock, &p.Rock, &p.PaleRock, &rockPallor, &rockBrightness)
	add(Sand, &p.Sand, &p.Soil, &sandSoil, &sandBrightness)
	albedo = albedo.Plus(p.Snow.Scaled(w[Snow]))
	if w[Water] > 0 {
		deep := portable.Clamp(1-portable.Exp2(-s.Depth/(r.Clarity+tiny)), 0, 1)
		albedo = albedo.Plus(p.Shallows.Towards(p.Water, deep).Scaled(w[Water]))
	}
	return linear.RGB{portable.Clamp(albedo[0], 0, 1), portable.Clamp(albedo[1], 0, 1), portable.Clamp(albedo[2], 0, 1)}
}
