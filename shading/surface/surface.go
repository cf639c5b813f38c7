// Package surface is what the ground looks like from a metre away: textures that tile, and the one formula that lays them on it.
//
// The built-in textures, their sizes and the formula may improve from one release to the next.
package surface

import (
	"image"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
)

type (
	rgb = linear.RGB
	vec = linear.Vec
)

// A Kind names one surface of a [Set].
type Kind int

// The kinds that cover the ground.
const (
	Grass Kind = iota
	Forest
	Soil
	Scree
	Rock
	Snow
	Sand
	Ice
	Road
)

// Kinds lists the kinds that cover the ground, in order. A later release may add to them.
func Kinds() []Kind { return []Kind{Grass, Forest, Soil, Scree, Rock, Snow, Sand, Ice, Road} }

var kindNames = [laying.All]string{"grass", "forest", "soil", "scree", "rock", "snow", "sand", "ice", "road", "crags", "mottle"}

// String is the kind's name in lower case.
func (k Kind) String() string {
	if k < 0 || int(k) >= len(kindNames) {
		return "unknown"
	}
	return kindNames[k]
}

// Shares has how much of one sample each of [Kinds] covers. They sum to about 255.
type Shares struct{ of [laying.Count]uint8 }

// Of gives a kind's share.
func (s *Shares) Of(k Kind) uint8 { return s.of[k] }

// Set changes a kind's share, and no other.
func (s *Shares) Set(k Kind, share uint8) { s.of[k] = share }

// A Surface is four square pictures of one size, a power of two, that meet themselves on every side.
// Laid flat their top is north, and on a cliff it is up.
type Surface struct {
	Size   float64 // metres along a side
	Relief float64 // metres from a height of 0 to the greatest

	Albedo    *image.NRGBA // sRGB, with the shade of its own crevices
	Normal    *image.NRGBA // as in OpenGL and glTF: red to the right, and green to the top
	Height    *image.Gray16
	Roughness *image.Gray
}
