package enginetable

import "regexp"

var looksLikeTile = regexp.MustCompile(`[0-9][xX][0-9]`)

var unreal = Engine{
	Name: "unreal", Formats: []string{"png"},
	Sides:          []int{127, 253, 505, 1009, 2017, 4033, 8129},
	DirectXNormals: true, PlaceLast: true,
	SharesNoRow: func(int) bool { return true },
	Import: func(t Terrain) Settings {
		const centimetres, spanAtScaleOne = 100, 512 // the value 32768 lands at the actor's Z
		return Settings{
			numbers("resolution", "Resolution", float64(t.W), float64(t.H)),
			numbers("scale", "Scale X, Y, Z", centimetres*t.CellX, centimetres*t.CellZ, (t.Hi-t.Lo)*centimetres/spanAtScaleOne),
			numbers("location_z", "Location Z", centimetres*(t.Lo+32768*t.step())),
		}
	},
	NameWarning: func(name string) string {
		if looksLikeTile.MatchString(name) {
			return "Unreal may take " + name + " for a tile; leave the size out of its name"
		}
		return ""
	},
}
