package shading

import "github.com/massif-terrain/massif/internal/portable"

// A Material is one kind of ground cover.
type Material int

// The materials, in the order of [Weights].
const (
	Grass Material = iota
	Forest
	Soil
	Scree
	Rock
	Snow
	Sand
	Water
)

var materialNames = [...]string{"grass", "forest", "soil", "scree", "rock", "snow", "sand", "water"}

// String is the material's name in lower case.
func (m Material) String() string {
	if m < 0 || int(m) >= len(materialNames) {
		return "unknown"
	}
	return materialNames[m]
}

// Weights has the share of each [Material] at one sample. They sum to 1.
type Weights [len(materialNames)]float32

// A Palette has the albedo of each material. Grass and rock vary between two.
type Palette struct {
	Grass, DryGrass, Forest, Soil, Scree, Rock, PaleRock, Snow, Sand, Shallows, Water RGB
}

// Materials are the rules that place and colour ground cover. Heights are in metres.
type Materials struct {
	Palette    Palette
	TreeLine   float32 // forest thins out about this height
	GrassLine  float32 // and grass about this one
	Blend      float32 // how far those lines wander up and down
	Forest     float32 // the share of land below the tree line that is wooded
	Vegetation float32 // 1 is lush and 0 barren
	RockSlope  float32 // the gradient about which rock is laid bare
	Rivers     float32 // from 0 to 1: how far upstream water shows
	Variation  float32 // from 0 to 1: how much noise breaks up edges and colours
	Banding    float32 // from 0 to 1: how strongly strata stripe the rock
	Clarity    float32 // the depth at which water has lost half its shallow tint
	Veneer     float32 // the depth of snow or debris that hides what is under it
	Beach      float32 // how far above the sea sand reaches; 0 where there is no sea
	SeaLevel   float32
	SandCover  bool // the blurred layer is sand, not snow
}

// A Site is what decides the cover of one sample.
type Site struct {
	Height  float32 // metres
	Normal  Vec
	Cover   float32 // metres of snow or sand
	Depth   float32 // metres of water above it
	Flow    float32 // from 0 on a ridge to 1 in the greatest river
	Deposit float32 // metres of scree or sediment
	Hollow  float32 // above 0 in gullies and below on ridges, within about ±1
	// Noise within about ±1: over hillsides, over clearings, from sample to sample, and by rock bed.
	Broad, Patchy, Grain, Bed float32
}

func ease(from, to, v float32) float32 {
	t := portable.Clamp((v-from)*(1/(to-from)), 0, 1)
	return t * t * (3 - 2*t)
}

// Weigh places the materials at a site. Each takes its share of what those before it leave.
func (m *Materials) Weigh(s *Site, w *Weights) {
	*w = Weights{}
	left := float32(1)
	take := func(material Material, share float32) {
		w[material] += left * share
		left -= left * share
	}
	broad, patchy, grain := m.Variation*s.Broad, m.Variation*s.Patchy, m.Variation*s.Grain
	slope := portable.Hypot(s.Normal[0], s.Normal[2]) / (s.Normal[1] + 1e-6)
	if s.Depth > 0 {
		take(Water, ease(0, 1, s.Depth/(0.12*m.Clarity+1e-6)))
	}
	if s.Cover > 0 {
		cover := Snow
		if m.SandCover {
			cover = Sand
		}
		take(cover, ease(0, m.Veneer+1e-12, s.Cover*(1.2+grain)))
	}
	if left < 1e-4 {
		take(Rock, 1)
		return
	}
	river := 1.05 - 0.5*m.Rivers
	if s.Flow > river-0.1 && s.Depth == 0 && m.Rivers > 0 {
		take(Water, ease(0, 0.08, s.Flow-river)*ease(0.35, 0.12, slope))
		take(Scree, 0.6*ease(-0.1, 0.03, s.Flow-river+0.05*patchy))
	}

	loose := ease(0.3, 3, s.Deposit*(1+patchy)/(m.Veneer+1e-12))
	perBlend := 1 / (m.Blend + 1e-6)
	exposure := 0.9*broad + 0.8*patchy + 0.5*grain - 0.7*s.Hollow
	green := ease(1, -1, (s.Height-m.GrassLine)*perBlend+exposure)
	steepness := slope/(m.RockSlope+1e-6) + 0.22*patchy + 0.18*grain - 0.16*s.Hollow + 0.12*m.Banding*s.Bed
	take(Rock, ease(0.88, 1.1, steepness+0.34*(1-green)-0.3*loose))
	if m.Beach > 0 {
		take(Sand, ease(1, 0.5, (s.Height-m.SeaLevel)/m.Beach+0.6*patchy+slope))
	}
	// Debris runs down the chutes, through the grass below.
	chute := ease(0.12, 0.42, s.Flow+0.1*grain) * ease(0.45, 0.8, steepness) * ease(1, -3.5, (m.GrassLine-s.Height)*perBlend*0.5-2.5)
	talus := loose * ease(0.45, 0.85, 0.6*steepness+ease(-3.5, 0, (s.Height-m.GrassLine)*perBlend+patchy))
	take(Scree, 1-green*(1-0.8*chute)*(1-0.85*talus))

	moisture := 2*m.Vegetation - 1 + 0.9*s.Flow + 0.35*s.Hollow + 0.5*patchy + 0.35*grain
	take(Soil, 1-ease(-0.25, 0.45, moisture)*(1-0.6*ease(0.72, 1.05, steepness)))
	if m.Forest > 0 {
		// Trees keep to slopes, leaving the valley floors as meadow, and like the shady side.
		shelter := 2.2*m.Forest - 1.1 + 0.9*broad + 0.4*patchy + 0.3*grain + 0.35*s.Hollow - 0.45*s.Normal[2] - 0.5*ease(0.22, 0.04, slope) - 0.35*loose + 0.15
		take(Forest, ease(-0.12, 0.12, shelter-2*ease(-1.6, 1.6, (s.Height-m.TreeLine)*perBlend)))
	}
	take(Grass, 1)
}

// Albedo is the colour of a site with the given weights.
func (m *Materials) Albedo(s *Site, w *Weights) (albedo RGB) {
	p := &m.Palette
	broad, patchy, grain := m.Variation*s.Broad, m.Variation*s.Patchy, m.Variation*s.Grain
	add := func(weight float32, a, b *RGB, toB, brightness float32) {
		toB, weight = portable.Clamp(toB, 0, 1), weight*portable.Clamp(brightness, 0.3, 2)
		albedo[0] += weight * (a[0] + toB*(b[0]-a[0]))
		albedo[1] += weight * (a[1] + toB*(b[1]-a[1]))
		albedo[2] += weight * (a[2] + toB*(b[2]-a[2]))
	}
	if w[Grass] > 0 {
		high := ease(-2.5, 1.5, (s.Height-m.TreeLine)/(m.Blend+1e-6))
		add(w[Grass], &p.Grass, &p.DryGrass, 0.28+0.55*high+0.7*broad+0.5*patchy-0.35*s.Hollow-0.5*s.Flow, 1+0.22*grain)
	}
	if w[Forest] > 0 {
		add(w[Forest], &p.Forest, &p.Grass, 0.08+0.3*patchy-0.2*broad, 1+0.8*grain)
	}
	if w[Soil] > 0 {
		add(w[Soil], &p.Soil, &p.Scree, 0.2+0.5*broad+0.4*s.Flow+0.3*m.Banding*s.Bed, 1+0.25*grain+0.15*patchy)
	}
	if w[Scree] > 0 {
		add(w[Scree], &p.Scree, &p.Rock, 0.35+0.4*patchy-0.9*s.Flow-0.2*s.Hollow-0.45*m.Banding*s.Bed, 1+0.15*grain)
	}
	if w[Rock] > 0 {
		add(w[Rock], &p.Rock, &p.PaleRock, 0.35+0.8*broad+0.4*patchy+m.Banding*s.Bed, 1+0.22*grain-0.15*s.Hollow)
	}
	if w[Snow] > 0 {
		add(w[Snow], &p.Snow, &p.Snow, 0, 1)
	}
	if w[Sand] > 0 {
		add(w[Sand], &p.Sand, &p.Soil, 0.08+0.25*broad, 1+0.05*grain)
	}
	if w[Water] > 0 {
		add(w[Water], &p.Shallows, &p.Water, 1-portable.Exp2(-s.Depth/(m.Clarity+1e-6)), 1)
	}
	return RGB{portable.Clamp(albedo[0], 0, 1), portable.Clamp(albedo[1], 0, 1), portable.Clamp(albedo[2], 0, 1)}
}
