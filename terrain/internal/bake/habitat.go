package bake

import (
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
)

// A habitat is what one sample offers to trees and boulders. Each share is from 0 to 1.
type habitat struct {
	woods     float32 // 1 in closed forest
	broadleaf float32 // the share of the trees that are not conifers
	stature   float32 // 1 where trees grow to their full height
	stones    float32
	barred    bool // it is water, a road, a pad or a void
}

// habitats reads the materials of each sample of the shader's block. The numbers were tuned by eye.
func (s *shader) habitats() []habitat {
	all, voids := make([]habitat, s.window.W*s.window.H), s.voidsIn(s.window)
	for i := range all {
		var site material.Site
		var weights material.Weights
		const traceOfWater, onTheBank, onTheVerge = 0.01, 0.4, 0.02
		s.weigh(i, &site, &weights)
		sunk := s.planes.seaBed != nil && site.Height <= s.look.rules.SeaLevel
		wet := sunk || site.Depth > 0 || weights[material.Water] > traceOfWater || site.Bank > onTheBank
		if all[i].barred = wet || site.Cleared > onTheVerge || site.Road > 0 || voids != nil && voids[i]; !all[i].barred {
			all[i] = s.habitatOf(&site, &weights)
		}
	}
	return all
}

func (s *shader) habitatOf(site *material.Site, weights *material.Weights) (h habitat) {
	const (
		strayInMeadow                      = 0.035
		fullGrown, stunted, leastStature   = -4.5, 1.2, 0.35 // the first two are times Blend above the tree line
		leafByFlow, leafBySouth, leafBroad = 0.3, 0.15, 0.25
		leafBelt                           = 0.28
		stonesOnSoil, stonesOnGrass        = 0.12, 0.03
		stonesRoll, stonesRest             = 0.74, 0.86 // the upward part of the normal
	)
	rules, keys := &s.look.rules, s.recipe.Scatter
	aboveTrees := (site.Height - rules.TreeLine) / (rules.Blend + 1e-6)
	strays := strayInMeadow * weights[material.Grass] * portable.Smoothstep(0, 0.3, rules.Forest)
	h.woods = weights[material.Forest] + strays*portable.Smoothstep(0.5, -1.5, aboveTrees)
	h.stature = portable.Lerp(1, leastStature, portable.Smoothstep(fullGrown, stunted, aboveTrees))

	// 0 at the foot of the world, and 1 at the tree line.
	altitude := (site.Height - float32(s.Base)) / max(rules.TreeLine-float32(s.Base), 1e-6)
	mild := float32(keys.Broadleaf) - altitude + leafByFlow*site.Flow + leafBySouth*site.Normal[2] + leafBroad*site.Patchy
	h.broadleaf = portable.Smoothstep(-leafBelt, leafBelt, mild) * portable.Smoothstep(0, 0.1, float32(keys.Broadleaf))

	loose := weights[material.Scree] + stonesOnSoil*weights[material.Soil] + stonesOnGrass*weights[material.Grass]
	h.stones = float32(keys.Boulders) * loose * portable.Smoothstep(stonesRoll, stonesRest, site.Normal[1])
	return h
}

// towards goes from h at t = 0 to other at t = 1.
func (h habitat) towards(other habitat, t float32) habitat {
	return habitat{
		woods: portable.Lerp(h.woods, other.woods, t), broadleaf: portable.Lerp(h.broadleaf, other.broadleaf, t),
		stature: portable.Lerp(h.stature, other.stature, t), stones: portable.Lerp(h.stones, other.stones, t),
	}
}
