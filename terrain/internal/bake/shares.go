package bake

import (
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface"
)

// surfaceOf is the surface that each material shows. Water has none.
var surfaceOf = [...]surface.Kind{
	material.Grass:  surface.Grass,
	material.Forest: surface.Forest,
	material.Soil:   surface.Soil,
	material.Scree:  surface.Scree,
	material.Rock:   surface.Rock,
	material.Snow:   surface.Snow,
	material.Sand:   surface.Sand,
}

// sharesOf turns a site's materials into surfaces. Bare glacier is told from snow, and a road from what it is made of.
// Water's share goes to the rest, and where there is nothing else it is a bed of stones.
func (b *Baker) sharesOf(site *material.Site, weights *material.Weights) (shares [laying.Count]float32) {
	const traceOfLand = 1e-3
	land := 1 - weights[material.Water]
	if land < traceOfLand {
		shares[surface.Scree] = 1
		return shares
	}
	for m, kind := range surfaceOf {
		shares[kind] = weights[m] / land * (1 - site.Road)
	}
	shares[surface.Road] = site.Road
	shares[surface.Ice] = shares[surface.Snow] * b.look.rules.BareIce(site)
	shares[surface.Snow] -= shares[surface.Ice]
	return shares
}
