package enginetable

import "math"

var blender = Engine{
	Name: "blender", Formats: []string{"glb"}, Camera: true,
	LongestSide: 250, // then a view of all of it is inside the viewport's clip at 1000 units
	Import: func(t Terrain) Settings {
		return Settings{
			numbers("metres_per_unit", "Metres in one Blender unit", math.Round(1/t.Scale)),
			text("shading", "Viewport shading", "Material Preview"),
		}
	},
}
