package detail

import "github.com/massif-terrain/massif/heightmap/detail/internal/network"

// A Style is a kind of ground.
type Style string

const (
	// Alpine has crags, scree below them, and ravines on some faces.
	Alpine Style = "alpine"
	// Soil has rounded slopes and hollows, with rock only where it is very steep.
	Soil Style = "soil"
	// Dry has close, sharp gullies, and ledges of bedded rock.
	Dry Style = "dry"
)

// A character is how a style sets each process. Those that are not in a unit are 1 for alpine ground.
type character struct {
	kind      network.Kind
	roughness float32 // doublings
	rockSlope float32 // the rise over run above which rock is bare
	ravines   float32 // their depth
	gullies   float32
	wallSlope float32 // of a ravine's side, as rise over run
	rockfall  float32
	beds      float32
	stones    float32
	crests    float32
}

var styles = map[Style]character{
	Alpine: {
		rockSlope: 0.85, wallSlope: 0.45,
		ravines: 1, gullies: 1, rockfall: 1, beds: 1, stones: 1, crests: 1,
	},
	Soil: {
		kind: network.Kind{Soil: 1}, roughness: -0.45, rockSlope: 1.05, wallSlope: 0.35,
		ravines: 0.8, gullies: 0.5, rockfall: 0.5, beds: 0.7, stones: 0.4, crests: 0.3,
	},
	Dry: {
		kind: network.Kind{Dry: 1}, rockSlope: 0.75, wallSlope: 0.55,
		ravines: 1.2, gullies: 1.5, rockfall: 0.8, beds: 1.4, stones: 1, crests: 1,
	},
}
