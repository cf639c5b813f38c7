package scatter

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/terrain/internal/bake"
)

// The numbers below were tuned by eye. One named xByY is how far a unit of Y moves X.

// A habitat is what one sample offers to trees and boulders. Each share is from 0 to 1.
type habitat struct {
	woods     float32 // 1 in closed forest
	broadleaf float32 // the share of the trees that are not conifers
	stature   float32 // 1 where trees grow to their full height
	stones    float32
	harshness float32 // which species suit it
	barred    bool    // it is water, a road, a pad or a void
}

// towards goes from h at t = 0 to other at t = 1.
func (h habitat) towards(other habitat, t float32) habitat {
	return habitat{
		woods:     portable.Lerp(h.woods, other.woods, t),
		broadleaf: portable.Lerp(h.broadleaf, other.broadleaf, t),
		stature:   portable.Lerp(h.stature, other.stature, t),
		stones:    portable.Lerp(h.stones, other.stones, t),
		harshness: portable.Lerp(h.harshness, other.harshness, t),
	}
}

// habitatsOf reads the materials of each sample of a shader's block.
func habitatsOf(shader *bake.Shader, block heightmap.Window) []habitat {
	habitats := make([]habitat, block.W*block.H)
	voids := shader.VoidsIn(block)
	for i := range habitats {
		g := ground{world: shader.Baker}
		shader.Weigh(i, &g.site, &g.weights)
		if shader.UnderSea(i) || g.wet() || g.worked() || voids != nil && voids[i] {
			habitats[i].barred = true
		} else {
			habitats[i] = habitat{
				woods: g.woods(), broadleaf: g.broadleaf(), stature: g.stature(),
				stones: g.stones(), harshness: g.harshness(),
			}
		}
	}
	return habitats
}

// A ground is one sample and its materials.
type ground struct {
	world   *bake.Baker
	site    material.Site
	weights material.Weights
}

// tiny keeps a setting of 0 from dividing by it.
const tiny = 1e-6

func (g *ground) wet() bool {
	const (
		traceOfWater = 0.01 // of the sample
		onTheBank    = 0.4  // where 1 is the river's edge
	)
	return g.site.Depth > 0 || g.weights[material.Water] > traceOfWater || g.site.Bank > onTheBank
}

func (g *ground) worked() bool {
	const onTheVerge = 0.02 // where 1 is the road or the pad
	return g.site.Cleared > onTheVerge || g.site.Road > 0
}

// aboveTrees is how many times Blend the sample lies over the tree line.
func (g *ground) aboveTrees() float32 {
	rules := g.world.Rules()
	return (g.site.Height - rules.TreeLine - g.site.Climate.TreeRise) / (rules.Blend + tiny)
}

// woods counts a few strays in the meadows of a wooded world.
func (g *ground) woods() float32 {
	const (
		straysInMeadow = 0.035
		woodedWorld    = 0.3  // the share of forest from which meadows have all their strays
		noStrays       = 0.5  // times Blend above the tree line
		allStrays      = -1.5 // the same
	)
	strays := straysInMeadow * g.weights[material.Grass] * portable.Smoothstep(0, woodedWorld, g.world.Rules().Forest)
	strays *= 1 + min(g.site.Woods, 0)
	return g.weights[material.Forest] + strays*portable.Smoothstep(noStrays, allStrays, g.aboveTrees())
}

func (g *ground) stature() float32 {
	const (
		fullGrown    = -4.5 // times Blend above the tree line
		stunted      = 1.2  // the same
		leastStature = 0.35

		sparedIfPlanted = 0.65
	)
	stunting := portable.Smoothstep(fullGrown, stunted, g.aboveTrees()) * (1 - sparedIfPlanted*max(g.site.Woods, 0))
	return portable.Lerp(1, leastStature, stunting)
}

// broadleaf is greatest where it is mild: low down, by streams and facing the sun.
func (g *ground) broadleaf() float32 {
	const (
		mildByFlow   = 0.3
		mildBySun    = 0.15
		mildByPatchy = 0.25
		mixedBelt    = 0.28 // the mildness either side of 0 within which both kinds grow
		fadesBelow   = 0.1  // of scatter.broadleaf, so that 0 gives none at all
	)
	wanted := float32(g.world.Recipe.Scatter.Broadleaf)
	mild := wanted - g.world.Upland(&g.site) + mildByFlow*g.site.Flow + mildBySun*g.site.Sunward() + mildByPatchy*g.site.Patchy
	return portable.Smoothstep(-mixedBelt, mixedBelt, mild) * portable.Smoothstep(0, fadesBelow, wanted)
}

// harshness grows from the foot of the world to the tree line.
func (g *ground) harshness() float32 {
	const (
		atFoot     = 0.18
		atTreeLine = 0.74
	)
	return portable.Lerp(atFoot, atTreeLine, g.world.Upland(&g.site))
}

// stones lie mostly on scree, where it is not too steep for them.
func (g *ground) stones() float32 {
	const (
		onSoil  = 0.12 // of those on scree
		onGrass = 0.03
		rolling = 0.74 // the upward part of the normal
		resting = 0.86
	)
	loose := g.weights[material.Scree] + onSoil*g.weights[material.Soil] + onGrass*g.weights[material.Grass]
	return float32(g.world.Recipe.Scatter.Boulders) * loose * portable.Smoothstep(rolling, resting, g.site.Normal[1])
}
