package bake

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/terrain/internal/stage"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A look is what colours a world.
type look struct {
	rules                material.Rules
	broad, patchy, grain heightmap.Field // the noise of a material.Site
	hollows              heightmap.Field // the blurred bedrock
	perHollow, perBed    float32         // 1/metres
	bedKey               uint32
}

func newLook(r *recipe.Recipe, stages stage.Stack) look {
	scale := stages.Cover.Scale
	side, cell := scale.Side(), max(scale.Frame.CellX, scale.Frame.CellZ)
	radius := max(side/220, 3*cell)
	return look{
		rules:   materialRules(r, stages),
		broad:   scale.Noise("broad", noise.Perlin, side/7, 3, 0.6),
		patchy:  scale.Noise("patchy", noise.Perlin, side/45, 4, 0.7),
		grain:   scale.Noise("grain", noise.Value, max(side/400, 3*cell), 6, 0.95),
		hollows: heightmap.Blur(stages.Water.Bedrock, scale.Frame, radius), perHollow: float32(14 / radius),
		perBed: float32(1 / stages.Relief.BedThickness()), bedKey: scale.Key("bands"),
	}
}

func materialRules(r *recipe.Recipe, stages stage.Stack) material.Rules {
	scale, m := stages.Cover.Scale, r.Materials
	if r.Source == recipe.FromInput { // low hills must not get a whole mountain's belts of vegetation
		scale.Span = max(scale.Span, min(scale.Side()/6, 2500))
	}
	rules := material.Rules{
		Palette:  r.Palette,
		TreeLine: float32(scale.Altitude(m.TreeLine)), GrassLine: float32(scale.Altitude(m.GrassLine)),
		Blend: float32(scale.Thickness(m.Blend)), Forest: float32(m.Forest), Vegetation: float32(m.Vegetation),
		RockSlope: portable.Slope(m.RockSlope), Variation: float32(m.Variation), Banding: float32(m.Banding),
		Rivers: float32(r.Water.Rivers), Clarity: float32(scale.Thickness(r.Water.Clarity)),
		Veneer: float32(scale.Span / 2000), SandCover: r.Snow.Material == material.Sand,
	}
	if sea, exists := stages.Water.SeaLevel(); exists {
		rules.SeaLevel, rules.Beach = float32(sea), float32(scale.Thickness(r.Water.Beach))
	}
	return rules
}

// band is the tint, within ±1, of the thin bed of rock at a height counted in strata.
func (l *look) band(strata float32) float32 {
	const bedsInStratum = 5
	whole := portable.Floor(strata * bedsInStratum)
	tint := func(bed float32) float32 { return 2*noise.Unit(noise.Hash(l.bedKey, int32(bed), 0)) - 1 }
	return portable.Lerp(tint(whole), tint(whole+1), strata*bedsInStratum-whole)
}
