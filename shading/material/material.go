// Package material decides what covers the ground, and its colour.
package material

import (
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
)

// An RGB is a linear colour with sRGB's primaries. It is the same type as shading.RGB.
type RGB = linear.RGB

// A Vec is a direction: east, up and south. It is the same type as shading.Vec.
type Vec = linear.Vec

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

// Named finds a material by its name, in any letter case.
func Named(name string) (_ Material, known bool) {
	i := slices.Index(materialNames[:], strings.ToLower(name))
	return Material(max(i, 0)), i >= 0
}

// Weights has the share of each [Material] at one sample. They sum to 1.
type Weights [len(materialNames)]float32

// A Palette has the albedo of each material. Grass and rock vary between two.
type Palette struct {
	Grass, DryGrass, Forest, Soil, Scree, Rock, PaleRock, Snow, Sand, Shallows, Water RGB
}

// Rules place and colour ground cover. Heights are in metres.
type Rules struct {
	Palette    Palette
	TreeLine   float32 // forest thins out about this height
	GrassLine  float32 // and grass about this one
	Blend      float32 // how far those lines wander up and down
	Forest     float32 // the share of land below the tree line that is wooded
	Vegetation float32 // 1 is lush and 0 barren
	RockSlope  float32 // the gradient about which rock is laid bare
	Rivers     float32 // from 0 to 1: how far upstream water is painted where much flows
	Variation  float32 // from 0 to 1: how much noise breaks up edges and colours
	Banding    float32 // from 0 to 1: how strongly strata stripe the rock
	Clarity    float32 // the depth at which water has lost half its shallow tint
	Veneer     float32 // the depth of snow or debris that hides what is under it
	Beach      float32 // how far above the sea sand reaches; 0 where there is no sea
	SeaLevel   float32
	SandCover  bool // the blurred layer is sand, not snow
	Own        OwnColors
}

// OwnColors take the place of the palette's, where they are not nil. Such a material varies only in brightness.
type OwnColors struct {
	Of        [len(materialNames)]*RGB
	Ice, Road *RGB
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

	Crease    float32 // as Hollow, but of the sample against its neighbours
	NearCover float32 // the share of the ground around that has snow or sand; 0 leaves the edge of Cover sharp
	Ice       float32 // metres of glacier
	Crevasse  float32 // from 0 on sound ice to 1 in a crack
	Wet       float32 // the share of it that is lake or river, whose depth is then Depth
	Bank      float32 // 1 at a river's edge, and 0 a little way from it
	Road      float32 // the share of it that is road
	Cleared   float32 // 1 on a road or a pad, where nothing lies or stands
	Climate   Climate
	Woods     float32 // up to 1 where forest is asked for, whatever the climate, and down to −1 where a clearing is
}

// Climate is what a site's own latitude makes of it. How far each field moves a material may be tuned.
// The zero value leaves all to the [Rules].
type Climate struct {
	TreeRise, GrassRise float32 // metres by which those lines lie above the rules' own
	Snow                float32 // the share of the site under lasting snow, which has no depth
	SunInNorth          float32 // 0 where the noon sun stands in the south, and 1 where it stands in the north
}

// Sunward is how far the site faces the noon sun, within ±1.
func (s *Site) Sunward() float32 { return s.Normal[2] * (1 - 2*s.Climate.SunInNorth) }

// tiny keeps a setting of 0 from dividing by it.
const tiny = 1e-6

// mottle is a site's noise, as strong as the rules allow.
type mottle struct{ broad, patchy, grain float32 }

func (r *Rules) mottleAt(s *Site) mottle {
	return mottle{r.Variation * s.Broad, r.Variation * s.Patchy, r.Variation * s.Grain}
}

// ease goes smoothly from 0 at v = from to 1 at v = to.
func ease(from, to, v float32) float32 {
	t := portable.Clamp((v-from)*(1/(to-from)), 0, 1)
	return t * t * (3 - 2*t)
}
