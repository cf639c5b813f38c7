package enginetable

import "fmt"

var unity = Engine{
	Name: "unity", Formats: []string{"raw", "splat"},
	Sides: []int{33, 65, 129, 257, 513, 1025, 2049, 4097}, Square: true,
	RawSouthFirst: true, PlaceLast: true,
	TilePlace: func(x, y, rows int) string { return fmt.Sprintf("%d_%d", x, rows-1-y) }, // its z runs north
	Position:  southWestCorner,
	Scatter: func(t Terrain) Settings {
		settings := Settings{text("", "Position X, Y, Z", "x, y, -z"), text("", "Rotation Y, in degrees", "-yaw")}
		if t.isWhole() { // tiles each have their own
			settings = append(settings, numbers("", "With the Terrain at X, Y, Z", southWestCorner(t, 0, 0)...))
		}
		return settings
	},
	ImportsHeights: true,
	Import: func(t Terrain) Settings {
		height := 65536 * t.step() // it divides by 65536
		return Settings{
			text("depth", "Depth", "Bit 16"),
			numbers("resolution", "Resolution", float64(t.W)),
			text("byte_order", "Byte Order", "Windows"),
			text("flip_vertically", "Flip Vertically", "off"),
			numbers("terrain_size", "Terrain Size X, Y, Z", float64(t.W-1)*t.CellX, height, float64(t.H-1)*t.CellZ),
			numbers("position_y", "Position Y", t.Lo),
		}
	},
}

func southWestCorner(t Terrain, x, y int) []float64 {
	east := float64(x) - float64(t.WorldW-1)/2
	north := float64(t.WorldH-1)/2 - float64(y+t.H-1)
	return []float64{east * t.CellX, t.Lo, north * t.CellZ}
}
